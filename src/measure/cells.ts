/** Cell indices at the edges of a grid. In measures, "cells" −1 and n stand for the boundary itself. */
import type { Grid, Location, Range } from '../grid/grid.js';
import { minus, ORIGIN, plus, triple, type Triple } from '../grid/vector.js';

/** Some cells, and the boundary wherever they touch one. */
export function rangeWithBoundary(grid: Grid, { start, end } = grid.range()): Range {
  const isBounded = (a: number): boolean => a < grid.dimension && !grid.axes[a].periodic;
  return {
    start: triple((a) => start[a] - Number(isBounded(a) && start[a] === 0)),
    end: triple((a) => end[a] + Number(isBounded(a) && end[a] === grid.cells[a])),
  };
}

/** The cells of a block, or its faces along an axis. A face between two blocks counts to the later one. */
export function nodesIn(grid: Grid, { start, end }: Range, location: Location): Range {
  return { start, end: triple((a) => end[a] + Number(a === location && end[a] === grid.cells[a])) };
}

export function grown({ dimension }: Grid, { start, end }: Range, layers: number): Range {
  const margin = triple((a) => (a < dimension ? layers : 0));
  return { start: minus(start, margin), end: plus(end, margin) };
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
