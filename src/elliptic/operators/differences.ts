/** Three-point differences between vertices, as stencils that can be added and multiplied. */
import type { Grid } from '../../grid/grid.js';
import { axisParameters, axisTables } from '../../grid/store.js';
import { ORIGIN, plus, stepped } from '../../grid/vector.js';
import { add, sum } from '../../kernel/arithmetic.js';
import { toExpr, type Expr, type Operand } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { potential, source } from '../fields.js';
import { appliedToSteps, axisKinds, type Entry, type Operator, type Stencil } from './stencil.js';

const spacing = axisParameters('spacing', ({ length, cells }) => length / cells);
const stepAhead = axisTables('step ahead', (axis, i) => axis.width(i));

export interface Differences {
  readonly axis: number;
  /** The steps to the next vertex and to the one before. */
  readonly p: Expr;
  readonly m: Expr;
  /** p − m, which folds away on an even grid. */
  readonly skew: Expr;
  /** The derivatives of the parabola through the three vertices. */
  readonly first: Stencil;
  readonly second: Stencil;
}

/** By default, for each axis along which φ can vary. */
export function differencesOf(
  grid: Grid,
  directions: readonly number[] = grid.directions.filter((axis) => grid.cells[axis] > 1),
): Differences[] {
  const isEven = grid.axes.every((axis) => axis.isEven());
  return directions.map((axis) => {
    const p = isEven ? spacing[axis] : stepAhead[axis];
    const m = p.previous(axis);
    const skew = isEven ? toExpr(0) : f`${p} - ${m}`;
    const span = f`${p} + ${m}`;
    const along = (...weights: Expr[]): Stencil =>
      weights.map((weight, n) => ({ offset: stepped(ORIGIN, axis, n - 1), weight }));
    const first = along(f`-${p} / (${m} * ${span})`, f`${skew} / (${p} * ${m})`, f`${m} / (${p} * ${span})`);
    const second = along(f`2 / (${m} * ${span})`, f`-2 / (${p} * ${m})`, f`2 / (${p} * ${span})`);
    return { axis, p, m, skew, first, second };
  });
}

export type Term = readonly [factor: Operand, stencil: Stencil];

/** Σ factor · stencil */
export function combination(terms: readonly Term[]): Stencil {
  const entries = new Map<string, Entry>();
  for (const [factor, stencil] of terms) {
    for (const { offset, weight } of stencil) {
      const before = entries.get(offset.join())?.weight ?? 0;
      entries.set(offset.join(), { offset, weight: add(before, f`${factor} * ${weight}`) });
    }
  }
  return [...entries.values()];
}

/** One stencil after another, along different axes. The weights of both are those at the centre. */
export function tensorProduct(one: Stencil, other: Stencil): Stencil {
  return one.flatMap((a) =>
    other.map((b) => ({ offset: plus(a.offset, b.offset), weight: f`${a.weight} * ${b.weight}` })),
  );
}

/**
 * The operator with these weights on the neighbours, whose rows sum to zero. Its residual takes differences of φ
 * first. Otherwise the rounding of the weights would outgrow a fourth-order error at about 500 cells a side.
 */
export function differenceOperator(grid: Grid, neighbours: Stencil): Operator {
  const centre = { offset: ORIGIN, weight: f`-${sum(neighbours, ({ weight }) => weight)}` };
  const outflow = appliedToSteps(neighbours, potential);
  return { axes: axisKinds(grid), stencil: [centre, ...neighbours], residual: f`${source} - ${outflow}` };
}
