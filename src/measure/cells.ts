/** Cell indices at the edges of a grid. In measures, "cells" −1 and n stand for the boundary itself. */
import type { Grid, Range } from '../grid/grid.js';
import { ORIGIN, plus, triple, type Triple } from '../grid/vector.js';

/** The cells, and the boundary of the axes that have one. */
export function rangeWithBoundary(grid: Grid): Range {
  const layers = triple((a) => (a < grid.dimension && !grid.axes[a].periodic ? 1 : 0));
  return { start: triple((a) => -layers[a]), end: triple((a) => grid.cells[a] + layers[a]) };
}

/** Comes back through a periodic seam, or stops at the boundary. */
export function nearestCell({ axes, cells }: Grid, cell: Triple): Triple {
  return triple((a) =>
    axes[a]?.periodic ? (cell[a] + 3 * cells[a]) % cells[a] : Math.max(0, Math.min(cell[a], cells[a] - 1)),
  );
}

/** The translation from a cell to its periodic image. */
export function shiftBetween(grid: Grid, cell: Triple, image: Triple): Triple {
  let shift = ORIGIN;
  for (const a of grid.directions) {
    if (image[a] !== cell[a]) shift = plus(shift, grid.period(a), (image[a] - cell[a]) / grid.cells[a]);
  }
  return shift;
}

/** The centre of a cell of `rangeWithBoundary`, in the box. */
export function centreInBox({ axes }: Grid, cell: Triple): Triple {
  return triple((a) => {
    if (a >= axes.length) return 0;
    const i = cell[a];
    return i < 0 || i >= axes[a].cells ? axes[a].vertex(Math.max(i, 0)) : axes[a].centre(i);
  });
}

/** A point beyond the ends of the box comes back through a periodic seam, or stops at the boundary. */
export function intoBox({ axes }: Grid, point: readonly number[]): Triple {
  return triple((a) => {
    if (a >= axes.length) return 0;
    const { vertices, cells, length, periodic } = axes[a];
    if (periodic) return point[a] - length * Math.floor((point[a] - vertices[0]) / length);
    return Math.min(Math.max(point[a], vertices[0]), vertices[cells]);
  });
}

/** The least distance across a cell. */
export function thickness(grid: Grid, cell: Triple): number {
  return grid.volume(cell) / Math.max(...grid.directions.map((a) => grid.faceArea(cell, a)));
}
