/** div(K grad φ), integrated over each cell: the sum of the fluxes through its faces. */
import { metricsOf } from '../../grid/curved-metrics.js';
import type { GridForm, Metrics } from '../../grid/metrics.js';
import { ORIGIN, stepped, type Triple } from '../../grid/vector.js';
import { product, sum } from '../../kernel/arithmetic.js';
import { toExpr, type Expr } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { memoised } from '../../kernel/memoised.js';
import { field } from '../../kernel/variables.js';
import { potential, source } from '../fields.js';
import { starOffsets, type AxisKind, type Operator, type Stencil } from './stencil.js';

/** In a ghost behind a boundary, its value over that of the cell inside: −1 for φ = 0, and 1 for no flux. Else 0. */
export const ghostWeight = field('ghost weight', 'f32');

/** All that decides the form of the operator. */
export interface EllipticModel {
  readonly grid: GridForm;
  readonly axes: readonly AxisKind[];
  /** K on the faces along each axis. */
  readonly coefficient: readonly Expr[];
}

export class FiniteVolumes {
  readonly metrics: Metrics;
  /** The axes along which φ can vary. */
  readonly directions: readonly number[];
  readonly outflow: Expr;
  /** For multigrid. Its diagonal is negative, or zero in a cell that is closed all round. */
  readonly operator: Operator;

  constructor(readonly model: EllipticModel) {
    this.metrics = metricsOf(model.grid);
    this.directions = this.metrics.directions.filter((axis) => model.axes[axis] !== 'flat');
    this.outflow = sum(this.directions, (axis) => f`${this.flux(axis).next(axis)} - ${this.flux(axis)}`);
    const stencil = this.stencilOn(starOffsets(this.directions));
    this.operator = { axes: model.axes, stencil, residual: f`${source} - ${this.outflow}` };
  }

  /** The matrix of `outflow`, or a part of it. A ghost's weight has gone to the cell that it follows. */
  stencilOn(offsets: readonly Triple[]): Stencil {
    return offsets.map((offset) => {
      const isCell = product(this.directions, (axis) =>
        offset[axis] === 0 ? 1 : this.isInterior(axis).shift(axis, Math.max(offset[axis], 0)),
      );
      return { offset, weight: f`${this.weightOf(offset)} * ${isCell}` };
    });
  }

  /** K grad φ through a cell's low face. A prescribed flux has no skew part. */
  flux(axis: number): Expr {
    const { metrics } = this;
    const skewShare = f`${this.isInterior(axis)} ? 1 : (1 - ${this.ghostWeight(axis)}) / 2`;
    const gradient = sum(this.directions, (along) => {
      const conductance = f`${metrics.conductance('centre', axis, along)} * ${along === axis ? 1 : skewShare}`;
      return f`${conductance} * ${metrics.difference('centre', axis, along, (offset) => potential.at(offset))}`;
    });
    return f`${this.model.coefficient[axis]} * ${gradient}`;
  }

  /** The weight of the value at an offset: the operator, applied to a field that is 1 there and else 0. */
  private weightOf(place: Triple): Expr {
    const { metrics } = this;
    const unit = (offset: Triple): Expr => toExpr(Number(offset.every((steps, a) => steps === place[a])));
    return sum(this.directions, (axis) => {
      const [low, high] = [0, 1].map((side) =>
        sum(this.directions, (along) => {
          // A ghost follows the cell inside, which changes the step to it. Their steps along the boundary cancel.
          const share = along === axis ? f`1 - ${this.ghostWeight(axis)}` : this.isInterior(axis);
          const conductance = f`${this.model.coefficient[axis]} * ${metrics.conductance('centre', axis, along)} * ${share}`;
          const step = metrics.difference('centre', axis, along, unit, stepped(ORIGIN, axis, side));
          return f`${conductance.shift(axis, side)} * ${step}`;
        }),
      );
      return f`${high} - ${low}`;
    });
  }

  private isInterior(axis: number): Expr {
    return this.model.axes[axis] === 'bounded' ? this.metrics.isInterior('centre', axis) : toExpr(1);
  }

  /** The weight of the ghost on either side of a face, or 0 if there is none. */
  ghostWeight(axis: number): Expr {
    return this.model.axes[axis] === 'bounded'
      ? f`${ghostWeight.previous(axis)} + ${ghostWeight}`
      : toExpr(0);
  }
}

export const finiteVolumes = memoised((model: EllipticModel) => new FiniteVolumes(model));
