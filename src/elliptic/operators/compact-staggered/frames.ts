/** The smooth mapping x(X) from the box of a grid's axes, which quintics through the vertices recover. */
import { forEachCell, type Grid, type Location, type Range } from '../../../grid/grid.js';
import { solveRows } from '../../../grid/linear-system.js';
import { cross, dot, ORIGIN, plus, stepped, triple, type Triple } from '../../../grid/vector.js';
import type { Matrix } from '../../../multigrid/transfer.js';
import { countOf, fitted, placeOf, type Nodes } from './polynomials.js';

export interface Frame {
  readonly position: Triple;
  /** ∇X for each axis. */
  readonly gradients: readonly Triple[];
  /** Physical volume over that in the box. */
  readonly jacobian: number;
}

const POINTS = 6;
const UNITS = [0, 1, 2].map((axis) => stepped(ORIGIN, axis, 1));

const nodesAlong = (location: Location, axis: number): Nodes => (location === axis ? 'faces' : 'centres');

/** All centres, or all faces along an axis. A periodic seam counts once. */
export function rangeOf({ axes }: Grid, location: Location): Range {
  return { start: ORIGIN, end: triple((a) => (axes[a] ? countOf(axes[a], nodesAlong(location, a)) : 1)) };
}

/** The mapping at the images of the box's centres, or of the centres of its faces along an axis. */
export function framesOf(grid: Grid, location: Location): (cell: Triple) => Frame {
  const { axes, directions, mapping } = grid;
  if (!mapping) return (cell) => ({ position: grid.position(cell, location), gradients: UNITS, jacobian: 1 });

  // Less its steady drift along periodic axes, the position repeats.
  const driftAt = (cell: Triple, nodes: (axis: number) => Nodes): Triple =>
    directions.reduce(
      (total, a) => plus(total, mapping.periods[a], placeOf(axes[a], nodes(a), cell[a]) / axes[a].length),
      mapping.vertex(ORIGIN),
    );
  const vertices = directions.map(() => new Float64Array(grid.size));
  forEachCell({ start: ORIGIN, end: triple((a) => (axes[a] ? axes[a].cells + 1 : 1)) }, (vertex) => {
    const point = plus(
      mapping.vertex(vertex),
      driftAt(vertex, () => 'faces'),
      -1,
    );
    for (const c of directions) vertices[c][grid.index(vertex)] = point[c];
  });

  const vectorField = (slopeAxis?: number): ((slot: number) => Triple) => {
    const matrices = axes.map((axis, a) => {
      const to = nodesAlong(location, a);
      return fitted(axis, {
        from: 'faces',
        to,
        points: POINTS + Number(to === 'faces'),
        isSlope: a === slopeAxis,
      });
    });
    const [x, y, z] = vertices.map((values) =>
      matrices.reduce((result, matrix, a) => appliedAlong(grid, a, matrix, result), values),
    );
    return (slot) => [x[slot], y[slot], z ? z[slot] : 0];
  };
  const [positions, slopes] = [vectorField(), directions.map(vectorField)];

  return (cell) => {
    const slot = grid.index(cell);
    const tangents = slopes.map((slope, a) => plus(slope(slot), mapping.periods[a], 1 / axes[a].length));
    return {
      position: plus(
        positions(slot),
        driftAt(cell, (a) => nodesAlong(location, a)),
      ),
      gradients: directions.map((a) => solveRows(tangents, UNITS[a])),
      jacobian: Math.abs(dot(cross(tangents[0], tangents[1]), tangents[2] ?? UNITS[2])),
    };
  };
}

function appliedAlong(
  grid: Grid,
  axis: number,
  matrix: Matrix,
  values: Float64Array,
): Float64Array<ArrayBuffer> {
  const result = new Float64Array(grid.size);
  matrix.forEach((row, i) => {
    const end = triple((a) => (a === axis ? i + 1 : grid.cells[a] + Number(a < grid.dimension)));
    for (const { index, weight } of row) {
      const shift = (index - i) * grid.strides[axis];
      grid.forEachRow({ start: stepped(ORIGIN, axis, i), end }, (from, to) => {
        for (let slot = from; slot < to; slot++) result[slot] += weight * values[slot + shift];
      });
    }
  });
  return result;
}
