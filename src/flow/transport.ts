/** Convection and diffusion of a quantity over its control volume, and their compact linearisation. */
import type { Location } from '../grid/grid.js';
import { hasNeighbours, inside, type Metrics } from '../grid/metrics.js';
import { sum } from '../kernel/arithmetic.js';
import type { Expr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { flux } from './fields.js';
import type { Scheme } from './schemes/scheme.js';

/** How strongly a value is tied to its two neighbours along an axis, and what that adds to the diagonal. */
export interface Couplings {
  readonly before: Expr;
  readonly after: Expr;
  readonly diagonal: Expr;
}

/** Each method speaks of the low side of the control volume along an axis; `next` gives the high side. */
export class Transport {
  constructor(
    private readonly metrics: Metrics,
    private readonly location: Location,
    private readonly diffusivity: Expr,
  ) {}

  /**
   * The net flow of the quantity out of the control volume, less the quantity times the net volume flow.
   * That term vanishes at convergence. Until then it keeps errors in continuity from acting as sources.
   */
  outflow(quantity: Expr, scheme: Scheme): Expr {
    return sum(this.metrics.directions, (axis) => {
      const [flow, carried] = [this.volumeFlow(axis), this.convected(quantity, scheme, axis)];
      const diffusion = f`${this.conductance(axis)} * (${quantity} - ${quantity.previous(axis)})`;
      const through = (side: number): Expr =>
        f`${flow.shift(axis, side)} * (${carried.shift(axis, side)} - ${quantity}) - ${diffusion.shift(axis, side)}`;
      return f`${through(1)} - ${through(0)}`;
    });
  }

  /**
   * Upwind coefficients with frozen flow, which make a diagonally dominant matrix. A ghost follows the value
   * inside by the factor `freedom`, so its coefficient moves to the diagonal.
   */
  couplings(axis: number, freedom: Expr): Couplings {
    const [flow, conductance] = [this.volumeFlow(axis), this.conductance(axis)];
    const before = f`${hasNeighbours[axis]} * (${conductance} + max(${flow}, 0))`;
    const after = f`${hasNeighbours[axis]} * (${conductance} + max(-${flow}, 0))`.next(axis);
    const beforeIsInside = inside[axis].previous(axis);
    const afterIsInside = this.location === axis ? inside[axis] : inside[axis].next(axis);
    const onDiagonal = (coefficient: Expr, isInside: Expr, step: number): Expr =>
      f`${coefficient} * (1 - (1 - ${isInside}) * ${freedom.shift(axis, step)})`;
    return {
      before: f`${before} * ${beforeIsInside}`,
      after: f`${after} * ${afterIsInside}`,
      diagonal: f`${onDiagonal(before, beforeIsInside, -1)} + ${onDiagonal(after, afterIsInside, 1)}`,
    };
  }

  /** The sides of a staggered volume take half the flux of each cell that it overlaps. */
  volumeFlow(axis: number): Expr {
    const { location } = this;
    if (location === 'centre') return flux[axis];
    const half = location === axis ? f`${flux[axis]} / 2` : f`${inside[location]} / 2 * ${flux[axis]}`;
    return f`${half.previous(location)} + ${half}`;
  }

  private conductance(axis: number): Expr {
    const { metrics, location } = this;
    return f`${this.diffusivity} / ${metrics.gap(location, axis)} * ${metrics.sideArea(location, axis)}`;
  }

  private convected(quantity: Expr, scheme: Scheme, axis: number): Expr {
    const { metrics, location } = this;
    const flow = this.volumeFlow(axis);
    const at = (steps: number): Expr => quantity.shift(axis, steps);
    const gap = metrics.gap(location, axis);
    const reach = metrics.reach(axis);
    const common = { gap, inversePeclet: f`${this.conductance(axis)} / abs(${flow})` };
    const forwards = scheme({
      ...common,
      far: at(-2),
      up: at(-1),
      down: at(0),
      farGap: gap.previous(axis),
      reach,
    });
    const backwards = scheme({
      ...common,
      far: at(1),
      up: at(0),
      down: at(-1),
      farGap: gap.next(axis),
      reach: f`${gap} - ${reach}`,
    });

    // What enters through a boundary has the boundary's value: the mean of the ghost and the value inside.
    // So has what leaves through the half volume of an outlet face.
    const boundaryValue = f`(${at(-1)} + ${at(0)}) / 2`;
    const upIsInside = [inside[axis].previous(axis), inside[axis].shift(axis, location === axis ? -1 : 0)];
    return f`${flow} > 0
      ? (${upIsInside[0]} ? ${forwards} : ${boundaryValue})
      : (${upIsInside[1]} ? ${backwards} : ${boundaryValue})`;
  }
}
