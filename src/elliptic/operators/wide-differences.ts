/** ∇·(K∇φ) to fourth order at the inner vertices, from five vertices along each axis, or six beside a wall. */
import type { Axis } from '../../grid/axis.js';
import { lagrangeCurvatures, lagrangeSlopes } from '../../grid/lagrange.js';
import type { GridStore } from '../../grid/store.js';
import type { Step, Storage } from '../../kernel/backend.js';
import type { Operand } from '../../kernel/expression.js';
import { sequence } from '../../kernel/vectors.js';
import { Transfer, type Matrix } from '../../multigrid/transfer.js';
import { potential } from '../fields.js';
import { innerVertices } from '../vertices/layout.js';

export const FEWEST_CELLS_FOR_WIDE_DIFFERENCES = 5;

/** For each vertex, the first or second derivative of the polynomial through those near it. */
function derivative(axis: Axis, order: 1 | 2): Matrix {
  const { cells, periodic } = axis;
  return Array.from(axis.vertices, (x, i) => {
    const isBesideWall = !periodic && (i < 2 || i > cells - 2);
    const first = !isBesideWall ? i - 2 : i < 2 ? 0 : cells - 5;
    const nodes = Array.from({ length: isBesideWall ? 6 : 5 }, (_, n) => first + n);
    const weights = (order === 1 ? lagrangeSlopes : lagrangeCurvatures)(
      nodes.map((node) => axis.vertex(node)),
      x,
    );
    return nodes.map((node, n) => ({
      index: periodic ? (node + 2 * cells) % cells : node,
      weight: weights[n],
    }));
  });
}

function identity({ vertices }: Axis): Matrix {
  return Array.from(vertices, (_, index) => [{ index, weight: 1 }]);
}

/** Adds Σ (Kₐ ∂ₐₐφ + ∂ₐKₐ ∂ₐφ) to an array. */
export function addWideDiffusion(
  store: GridStore,
  K: readonly Operand[],
  slopeOfK: readonly Operand[],
  to: Storage,
): Step {
  const { grid } = store;
  const term = (along: number, order: 1 | 2, factor: Operand): Step => {
    const matrices = grid.axes.map((axis, a) => (a === along ? derivative(axis, order) : identity(axis)));
    return new Transfer(store, store, innerVertices(grid), matrices).bind(
      store.of(potential),
      to,
      'add',
      factor,
    );
  };
  return sequence(
    grid.directions
      .filter((a) => grid.cells[a] > 1)
      .flatMap((a) => [term(a, 2, K[a]), term(a, 1, slopeOfK[a])]),
  );
}
