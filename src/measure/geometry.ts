/** Lines and patches laid over the grid. */
import { patchesOnSide } from '../flow/boundary/patches.js';
import type { FlowProblem } from '../flow/problem.js';
import type { Axis } from '../grid/axis.js';
import type { Grid, Range } from '../grid/grid.js';
import { triple, type Triple } from '../grid/vector.js';
import { boundarySides, faceNumber, forEachFace, type Side } from '../grid/sides.js';
import type { Line } from './definitions.js';
import { Nodes } from './nodes.js';

export function lengthOf([from, to]: Line): number {
  return Math.hypot(...triple((a) => to[a] - from[a]));
}

/** The ends are met exactly, and so is a coordinate that does not change: a line on a wall stays on it. */
export function pointAlong([from, to]: Line, fraction: number): Triple {
  return fraction === 1 ? to : triple((a) => from[a] + fraction * (to[a] - from[a]));
}

/** Rising fractions of a line that resolve the grid: its ends, and where it meets a plane of cell centres. */
export function stationsAlong(grid: Grid, [from, to]: Line): number[] {
  const apart = 1e-12;
  const crossings: number[] = [];
  grid.axes.forEach((axis, a) => {
    for (let i = 0; i < axis.cells; i++) {
      const fraction = (axis.centre(i) - from[a]) / (to[a] - from[a]);
      if (fraction > apart && fraction < 1 - apart) crossings.push(fraction);
    }
  });
  crossings.sort((s, t) => s - t);
  return [0, ...crossings.filter((fraction, m) => m === 0 || fraction - crossings[m - 1] > apart), 1];
}

/** The cells, and the boundary as "cells" −1 and n of the axes that have one. */
export function rangeWithBoundary(grid: Grid): Range {
  const layers = triple((a) => (a < grid.dimension && !grid.axes[a].periodic ? 1 : 0));
  return { start: triple((a) => -layers[a]), end: triple((a) => grid.cells[a] + layers[a]) };
}

/** Where a cell of `rangeWithBoundary` is sampled, and its widths. */
export function samplePoint({ axes }: Grid, cell: Triple): { point: Triple; widths: number[] } {
  return {
    point: triple((a) => (a < axes.length ? new Nodes(axes[a], false).position(cell[a]) : 0)),
    widths: axes.map((axis, a) => axis.width(cell[a])),
  };
}

/** A coordinate beyond the ends comes back through a periodic seam, or stops at the boundary. */
export function ontoAxis({ vertices, cells, length, periodic }: Axis, x: number): number {
  if (periodic) return x - length * Math.floor((x - vertices[0]) / length);
  return Math.min(Math.max(x, vertices[0]), vertices[cells]);
}

export function intoDomain({ axes }: Grid, point: readonly number[]): Triple {
  return triple((a) => (a < axes.length ? ontoAxis(axes[a], point[a]) : 0));
}

/** The mean over the fluid of values that come a row at a time, laid out as by `Field.readRow`. */
export function volumeMean(grid: Grid, readRow: (j: number, k: number) => Float64Array): number {
  const [nx, ny, nz] = grid.cells;
  const widths = Float64Array.from({ length: nx }, (_, i) => grid.axes[0].width(i));
  let integral = 0;
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      integral += grid.faceArea([0, j, k], 0) * weightedSum(readRow(j, k), widths);
    }
  }
  return integral / grid.axes.reduce((volume, axis) => volume * axis.length, 1);
}

function weightedSum(row: Float64Array, widths: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < widths.length; i++) sum += row[i + 1] * widths[i];
  return sum;
}

export interface BoundaryFace {
  readonly side: Side;
  /** The cell whose low face this is. */
  readonly index: Triple;
  readonly centre: Triple;
  readonly area: number;
  /** A unit vector out of the fluid. */
  readonly normal: Triple;
  /** From the face to the centre of the cell on it. */
  readonly depth: number;
}

export function facesOfPatch({ grid, patches }: FlowProblem, name: string): BoundaryFace[] {
  const faces: BoundaryFace[] = [];
  for (const side of boundarySides(grid)) {
    const { axis, outward } = side;
    const owners = patchesOnSide(grid, patches, side);
    const normal = triple((a) => (a === axis ? outward : 0));
    const depth = grid.axes[axis].width(outward < 0 ? 0 : grid.cells[axis] - 1) / 2;
    forEachFace(grid, side, (index, number) => {
      if (owners[number]?.name !== name) return;
      const centre = grid.position(index, axis);
      faces.push({ side, index, centre, area: grid.faceArea(index, axis), normal, depth });
    });
  }
  return faces;
}

/** Tells whether a point lies on a wall or symmetry plane at either end of an axis. */
export function impermeableAt(
  { grid, patches }: FlowProblem,
  axis: number,
  vertices: readonly Nodes[],
): (point: Triple) => boolean {
  const ends = boundarySides(grid)
    .filter((side) => side.axis === axis)
    .map((side) => ({ side, plane: grid.axes[axis].vertex(side.outward < 0 ? 0 : grid.cells[axis]) }));
  const owners = new Map<Side, ReturnType<typeof patchesOnSide>>();
  return (point) => {
    const side = ends.find(({ plane }) => plane === point[axis])?.side;
    if (!side) return false;
    if (!owners.has(side)) owners.set(side, patchesOnSide(grid, patches, side));
    const face = triple((a) => vertices[a]?.intervalOf(point[a]) ?? 0);
    const type = owners.get(side)?.[faceNumber(grid, side, face)]?.condition.type;
    return type === 'wall' || type === 'symmetry';
  };
}
