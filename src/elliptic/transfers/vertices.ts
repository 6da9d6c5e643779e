/** Transfers between grids of vertices, of which the coarse grid keeps some of the fine grid's. */
import type { Axis } from '../../grid/axis.js';
import type { Range } from '../../grid/grid.js';
import { lagrangeWeights } from '../../grid/lagrange.js';
import type { GridStore } from '../../grid/store.js';
import { Transfer, type Matrix } from '../../multigrid/transfer.js';
import { allVertices, innerVertices } from '../vertices/layout.js';

/** For each vertex of `to`, the polynomial through the nearest `points` vertices of `from`: one-sided at an end. */
function lagrange(from: Axis, to: Axis, points: number): Matrix {
  const count = from.periodic ? points : Math.min(points, from.cells + 1);
  let below = 0;
  return Array.from(to.vertices, (x) => {
    while (below < from.cells && from.vertex(below + 1) <= x) below++;
    if (from.vertex(below) === x) return [{ index: below, weight: 1 }];
    const centred = below + 1 - Math.ceil(count / 2);
    const first = from.periodic ? centred : Math.max(0, Math.min(centred, from.cells + 1 - count));
    const nodes = Array.from({ length: count }, (_, n) => first + n);
    const weights = lagrangeWeights(
      nodes.map((i) => from.vertex(i)),
      x,
    );
    return nodes.map((i, n) => ({
      index: from.periodic ? (i + count * from.cells) % from.cells : i,
      weight: weights[n],
    }));
  });
}

/** The transpose of linear interpolation, with rows that sum to one: (1, 2, 1) / 4 on an even axis. */
function weighting(fine: Axis, coarse: Axis): Matrix {
  const matrix: Matrix = Array.from(coarse.vertices, () => []);
  lagrange(coarse, fine, 2)
    .slice(0, fine.cells + Number(!fine.periodic))
    .forEach((row, index) => row.forEach(({ index: to, weight }) => matrix[to].push({ index, weight })));
  return matrix.map((row) => {
    const total = row.reduce((sum, { weight }) => sum + weight, 0);
    return row.map(({ index, weight }) => ({ index, weight: weight / total }));
  });
}

function between(
  from: GridStore,
  to: GridStore,
  range: Range,
  rule: (from: Axis, to: Axis) => Matrix,
): Transfer {
  return new Transfer(
    from,
    to,
    range,
    from.grid.axes.map((axis, a) => rule(axis, to.grid.axes[a])),
  );
}

/** Copies the values at the vertices that both grids have, those on the boundary too. */
export function injection(fine: GridStore, coarse: GridStore): Transfer {
  return between(fine, coarse, allVertices(coarse.grid), (from, to) => lagrange(from, to, 2));
}

export function fullWeighting(fine: GridStore, coarse: GridStore, rangeOf = innerVertices): Transfer {
  return between(fine, coarse, rangeOf(coarse.grid), weighting);
}

/** Linear with 2 points along each axis, cubic with 4, quintic with 6. By default it leaves the boundary values alone. */
export function interpolation(
  points: number,
  rangeOf = innerVertices,
): (fine: GridStore, coarse: GridStore) => Transfer {
  return (fine, coarse) =>
    between(coarse, fine, rangeOf(fine.grid), (from, to) => lagrange(from, to, points));
}
