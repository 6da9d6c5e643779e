/**
 * The compact staggered derivative. A step in a quantity is the integral of its derivative, which three neighbouring
 * values give to fourth order:
 *
 *     h (g[i−1] + 22 g[i] + g[i+1]) / 24 = φ[i+½] − φ[i−½]
 *
 * So one tridiagonal solve leads from centres to faces, or from faces to centres. The weights are fitted to the
 * actual widths, and need no smooth mapping. At a wall the three values lie on one side; the next row eliminates the
 * farthest, which on an even axis leaves d[3/2] − d[1/2] = (g[0] − 2 g[1] + g[2]) / h.
 */
import type { Axis } from '../../../grid/axis.js';
import { seamOf } from '../../../grid/seams.js';
import { axisTables } from '../../../grid/store.js';
import type { Expr, Operand } from '../../../kernel/expression.js';
import { f } from '../../../kernel/formula.js';
import { lineKernel, type Kernel } from '../../../kernel/kernel.js';
import { memoised } from '../../../kernel/memoised.js';
import { tridiagonal } from '../../../kernel/tridiagonal.js';
import { countOf, integralAround, type Nodes } from './polynomials.js';

/** lower · g[i−1] + diagonal · g[i] + upper · g[i+1] = before · step[i−1] + own · step[i] + after · step[i+1] */
const COEFFICIENTS = ['lower', 'diagonal', 'upper', 'before', 'own', 'after', 'size'] as const;

/** `size` is the diagonal before any elimination. */
type Row = Record<(typeof COEFFICIENTS)[number], number>;

function rowOf(axis: Axis, nodes: Nodes, i: number): Row {
  if (i < 0 || i >= countOf(axis, nodes))
    return { lower: 0, diagonal: 1, upper: 0, before: 0, own: 0, after: 0, size: 0 };
  const integral = integralAround(axis, nodes, i);
  const far = integral.find(({ index }) => Math.abs(index - i) > 1)?.index;
  const next = far === undefined ? [] : integralAround(axis, nodes, (i + far) / 2);
  const weightIn = (row: typeof integral, at: number): number =>
    row.find(({ index }) => index === at)?.weight ?? 0;
  const multiple = far === undefined ? 0 : weightIn(integral, far) / weightIn(next, far);
  const eliminated = (at: number): number => weightIn(integral, at) - multiple * weightIn(next, at);
  return {
    lower: eliminated(i - 1),
    diagonal: eliminated(i),
    upper: eliminated(i + 1),
    before: far === i - 2 ? -multiple : 0,
    own: 1,
    after: far === i + 2 ? -multiple : 0,
    size: weightIn(integral, i),
  };
}

const rowTables = memoised((nodes: Nodes) =>
  COEFFICIENTS.map((name) =>
    axisTables(`compact ${nodes} ${name} `, (axis, i) => rowOf(axis, nodes, i)[name]),
  ),
);

export interface Derivative {
  readonly axis: number;
  readonly isPeriodic: boolean;
  /** Where the derivative is found. */
  readonly at: Nodes;
  /** The difference of the quantity across each such node. */
  readonly step: Expr;
  /** A value for the derivative, and the share by which it replaces the row. */
  readonly knownShare?: Operand;
  readonly known?: Operand;
}

/** Stores `base` + `factor` × the derivative. */
export const derivativeKernel = memoised(
  (derivative: Derivative, target: Expr, base: Operand = 0, factor: Operand = 1): Kernel => {
    const { axis, isPeriodic, at, step, knownShare = 0, known = 0 } = derivative;
    const [lower, diagonal, upper, before, own, after, size] = rowTables(at).map((tables) => tables[axis]);
    const steps = f`${before} * ${step.previous(axis)} + ${own} * ${step} + ${after} * ${step.next(axis)}`;
    const blended = (usual: Expr, given: Operand): Expr =>
      f`(1 - ${knownShare}) * ${usual} + ${knownShare} * ${size} * ${given}`;
    const row = { lower: blended(lower, 0), diagonal: blended(diagonal, 1), upper: blended(upper, 0) };
    const rhs = blended(steps, known);
    const { solution, ...sweeps } = tridiagonal(row, rhs, isPeriodic ? seamOf(axis) : undefined);
    return lineKernel('compact derivative', {
      axis,
      steps: [1, 1, 1],
      ...sweeps,
      stores: [[target, f`${base} + ${factor} * ${solution}`]],
    });
  },
);
