/** Weights with which values at the centres give integrals of more than fourth order. */
import type { Axis } from '../../grid/axis.js';
import type { Grid } from '../../grid/grid.js';
import { lagrangeWeights } from '../../grid/lagrange.js';
import { stepped, type Triple } from '../../grid/vector.js';
import { rangeWithBoundary } from '../cells.js';
import { forEachRow, type Rows } from '../lattice.js';
import { rowOf } from '../node-values.js';
import { Nodes } from '../nodes.js';
import type { Element } from '../walls/surface.js';

const NODES = 5;
/** Gauss's rule on a cell: the share of the way through it, and of its width. */
const GAUSS = [
  [(1 - Math.sqrt(0.6)) / 2, 5 / 18],
  [1 / 2, 8 / 18],
  [(1 + Math.sqrt(0.6)) / 2, 5 / 18],
];

/**
 * For the cells from `start` up to `end`: each integrates the polynomial through the nearest nodes. The widths may jump
 * at a joint, so no polynomial reaches across one. Entry i + 1 is that of cell i. If `isClosed`, the ends of the axis
 * are nodes too, in the first and the last entry; that makes the error far smaller.
 */
function weightsAlong(axis: Axis, isClosed: boolean, start = 0, end = axis.cells): Float64Array {
  const { cells, periodic, joints } = axis;
  const [weights, nodes] = [new Float64Array(cells + 2), new Nodes(axis, false)];
  if (periodic && end - start === cells && axis.isEven()) return weights.fill(axis.width(0), 1, -1);
  const ends = [start, ...joints.filter((joint) => joint > start && joint < end), end];
  ends.slice(1).forEach((to, n) => {
    const from = ends[n];
    const hasNode = (vertex: number): number => Number(isClosed && !periodic && vertex % cells === 0);
    const [lowest, beyond] = [from - hasNode(from), to + hasNode(to)];
    const count = Math.min(NODES, beyond - lowest);
    for (let i = from; i < to; i++) {
      const first = Math.max(lowest, Math.min(i - (count >> 1), beyond - count));
      const positions = Array.from({ length: count }, (_, m) => nodes.position(first + m));
      for (const [fraction, share] of GAUSS) {
        lagrangeWeights(positions, axis.within(i, fraction)).forEach(
          (weight, m) => (weights[first + m + 1] += share * axis.width(i) * weight),
        );
      }
    }
  });
  return weights;
}

/** By volume. `jacobians` are the volumes over those in the box, on a curvilinear grid. */
export function meanOverBox(grid: Grid, field: Rows, jacobians?: Rows): number {
  const meanOf = (isClosed: boolean): number => {
    const [along, up, back] = grid.axes.map((axis) => weightsAlong(axis, isClosed));
    const range = isClosed ? rangeWithBoundary(grid) : grid.range();
    const [row, volumes, first] = [rowOf(range), rowOf(range).fill(1), range.start[0]];
    let [integral, total] = [0, 0];
    forEachRow(grid, range, (_, j, k) => {
      const factor = up[j + 1] * (back?.[k + 1] ?? 1);
      field.readRow(j, k, row, first);
      jacobians?.readRow(j, k, volumes, first);
      for (let i = 0; i < row.length; i++) {
        const weight = factor * along[first + i + 1] * volumes[i];
        if (weight !== 0) integral += weight * row[i];
        total += weight;
      }
    });
    return integral / total;
  };
  // A formula such as phi / x may have no value on the boundary, and still have an integral.
  const mean = meanOf(true);
  return Number.isFinite(mean) ? mean : meanOf(false);
}

/** The faces of a patch, each weighted by its place in the unbroken rows of faces through it. */
export function withWeights(grid: Grid, elements: readonly Element[]): Element[] {
  const keyOf = ({ face }: Element, cell: Triple): string => `${face!.side.name} ${grid.index(cell)}`;
  const present = new Set(elements.map((element) => keyOf(element, element.cell)));
  const weights = new Map<string, number>();
  for (const axis of grid.directions) {
    for (const element of elements.filter(({ face }) => face!.side.axis !== axis)) {
      const { cell } = element;
      const keyAt = (step: number): string => keyOf(element, stepped(cell, axis, step));
      if (present.has(keyAt(-1))) continue;
      let length = 1;
      while (present.has(keyAt(length))) length++;
      const inRow = weightsAlong(grid.axes[axis], false, cell[axis], cell[axis] + length);
      for (let m = 0; m < length; m++)
        weights.set(
          keyAt(m),
          ((weights.get(keyAt(m)) ?? 1) * inRow[cell[axis] + m + 1]) / grid.axes[axis].width(cell[axis] + m),
        );
    }
  }
  return elements.map((element) => ({
    ...element,
    weight: element.area * weights.get(keyOf(element, element.cell))!,
  }));
}
