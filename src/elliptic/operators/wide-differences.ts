/** ∇·(K∇φ) to fourth order at the inner vertices, from five vertices along each axis, or six beside a wall. */
import type { Axis } from '../../grid/axis.js';
import type { GridStore } from '../../grid/store.js';
import type { Step, Storage } from '../../kernel/backend.js';
import type { Operand } from '../../kernel/expression.js';
import { sequence } from '../../kernel/vectors.js';
import { Transfer, type Matrix } from '../../multigrid/transfer.js';
import { potential } from '../fields.js';
import { lagrange } from '../transfers/vertices.js';
import { innerVertices } from '../vertices/layout.js';

export const FEWEST_CELLS_FOR_WIDE_DIFFERENCES = 5;

/** For each vertex, the first or second derivative of the polynomial through those near it. */
function derivative(axis: Axis, order: 1 | 2): Matrix {
  const { cells, periodic } = axis;
  return Array.from(axis.vertices, (x, i) => {
    const isBesideWall = !periodic && (i < 2 || i > cells - 2);
    const first = !isBesideWall ? i - 2 : i < 2 ? 0 : cells - 5;
    const nodes = Array.from({ length: isBesideWall ? 6 : 5 }, (_, n) => first + n);
    return nodes.map((node) => {
      // The Lagrange polynomial of this node and its derivatives at x, built up one factor at a time.
      let [value, slope, curvature] = [1, 0, 0];
      for (const other of nodes.filter((each) => each !== node)) {
        const rate = 1 / (axis.vertex(node) - axis.vertex(other));
        const factor = (x - axis.vertex(other)) * rate;
        curvature = curvature * factor + 2 * slope * rate;
        slope = slope * factor + value * rate;
        value *= factor;
      }
      return { index: periodic ? (node + 2 * cells) % cells : node, weight: order === 1 ? slope : curvature };
    });
  });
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
    const matrices = grid.axes.map((axis, a) =>
      a === along ? derivative(axis, order) : lagrange(axis, axis, 2),
    );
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
