/** A matrix as weights on a point's neighbours. They are expressions: constants, tables or stored fields. */
import { forEachCell, type Grid, type Range } from '../../grid/grid.js';
import type { GridStore } from '../../grid/store.js';
import { ORIGIN, triple, type Triple } from '../../grid/vector.js';
import { sum } from '../../kernel/arithmetic.js';
import { toExpr, type ElementType, type Expr } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { pointKernel, type Assignment } from '../../kernel/kernel.js';
import { memoised } from '../../kernel/memoised.js';
import { field } from '../../kernel/variables.js';
import { potential, source } from '../fields.js';

export interface Entry {
  readonly offset: Triple;
  readonly weight: Expr;
}

export type Stencil = readonly Entry[];

/** A `flat` axis is periodic with one cell, so that nothing varies along it. */
export type AxisKind = 'bounded' | 'periodic' | 'flat';

export function axisKinds({ axes }: Grid): AxisKind[] {
  return axes.map(({ periodic, cells }) => (!periodic ? 'bounded' : cells > 1 ? 'periodic' : 'flat'));
}

/** The residual defines the answer. Smoothers relax the stencil, which need only be near the residual's matrix. */
export interface Operator {
  readonly axes: readonly AxisKind[];
  readonly stencil: Stencil;
  readonly residual: Expr;
}

/** The operator that is its stencil and no more. */
export function linearOperator(axes: readonly AxisKind[], stencil: Stencil): Operator {
  return { axes, stencil, residual: f`${source} - ${applied(stencil, potential)}` };
}

/** The axes along which φ can vary. */
export function directionsOf({ axes }: Operator): number[] {
  return axes.flatMap((kind, axis) => (kind === 'flat' ? [] : [axis]));
}

/** The 3, 9 or 27 offsets of a compact stencil, or those of a wider one, in the order of memory. */
export function boxOffsets(directions: readonly number[], steps = 1): Triple[] {
  const reach = triple((a) => (directions.includes(a) ? steps : 0));
  const offsets: Triple[] = [];
  const box = { start: triple((a) => 0 - reach[a]), end: triple((a) => reach[a] + 1) };
  forEachCell(box, (offset) => offsets.push(offset));
  return offsets;
}

/** The 3, 5 or 7 of them that lie on the axes. */
export function starOffsets(directions: readonly number[]): Triple[] {
  return boxOffsets(directions).filter((offset) => offset.filter((steps) => steps !== 0).length <= 1);
}

export function isSameOffset(a: Triple, b: Triple): boolean {
  return a.every((steps, axis) => steps === b[axis]);
}

export function weightAt(stencil: Stencil, place: Triple): Expr {
  return stencil.find(({ offset }) => isSameOffset(offset, place))?.weight ?? toExpr(0);
}

export function offCentre(stencil: Stencil): Stencil {
  return stencil.filter(({ offset }) => !isSameOffset(offset, ORIGIN));
}

/** Σ weight · values[offset] */
export function applied(stencil: Stencil, values: Expr): Expr {
  return sum(stencil, ({ offset, weight }) => f`${weight} * ${values.at(offset)}`);
}

/** Σ weight · (values[offset] − values). Where the weights sum to zero it equals `applied`, with far less rounding. */
export function appliedToSteps(stencil: Stencil, values: Expr): Expr {
  return sum(stencil, ({ offset, weight }) => f`${weight} * (${values.at(offset)} - ${values})`);
}

const storedWeight = memoised((name: string, offset: Triple, type: ElementType) =>
  field(`${name} ${offset.join()}`, type),
);

/** A stencil with a field for each weight. */
export function storedStencil(name: string, offsets: readonly Triple[], type: ElementType = 'f64'): Stencil {
  return offsets.map((offset) => ({ offset, weight: storedWeight(name, offset, type) }));
}

const storing = memoised((stores: readonly Assignment[]) => pointKernel('store a stencil', { stores }));

/** Works out the weights at the points of a range, and gives the stencil that reads them from the store. */
export function evaluatedStencil(name: string, stencil: Stencil, store: GridStore, range: Range): Stencil {
  const stored = storedStencil(
    name,
    stencil.map(({ offset }) => offset),
  );
  store.bind(storing(stored.map(({ weight }, n) => [weight, stencil[n].weight])), range).run();
  return stored;
}
