/** Convection and diffusion of a quantity over its control volume, and their compact linearisation. */
import type { Location } from '../grid/grid.js';
import { hasNeighbours, inside, type Metrics, type Sampler } from '../grid/metrics.js';
import { ORIGIN, stepped } from '../grid/vector.js';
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

/** Along each axis, side 0 of the control volume is the low one, and side 1 the high one. */
export class Transport {
  /** `freedom` says how a ghost follows the value inside: −1 for a prescribed value, 1 for a prescribed gradient. */
  constructor(
    private readonly metrics: Metrics,
    private readonly location: Location,
    private readonly diffusivity: Expr,
    private readonly freedom: Expr,
  ) {}

  /**
   * The net flow of the quantity out of the control volume, less the quantity times the net volume flow.
   * That term vanishes at convergence. Until then it keeps errors in continuity from acting as sources.
   */
  outflow(quantity: Sampler, scheme: Scheme, asOrthogonal = false): Expr {
    return sum(this.metrics.directions, (axis) => {
      const through = (side: number): Expr => {
        const carried = this.convected(quantity, scheme, axis, side);
        const convection = f`${this.volumeFlow(axis).shift(axis, side)} * (${carried} - ${quantity(ORIGIN)})`;
        const isLinked = this.metrics.isLinked(this.location, axis).shift(axis, side);
        return f`${isLinked} * (${convection} - ${this.diffused(quantity, axis, side, asOrthogonal)})`;
      };
      return f`${through(1)} - ${through(0)}`;
    });
  }

  /**
   * Upwind coefficients with frozen flow, and diffusion without its skew part: a diagonally dominant matrix.
   * The coefficient of a ghost moves to the diagonal.
   */
  couplings(axis: number): Couplings {
    const { metrics, location } = this;
    const [before, after] = [0, 1].map((side) => {
      const sign = 2 * side - 1;
      const inflow = f`max(${-sign} * ${this.volumeFlow(axis)}, 0)`;
      const isOpen = f`${hasNeighbours[axis]} * ${metrics.isLinked(location, axis)}`;
      const coefficient = f`${isOpen} * (${this.conductance(axis)} + ${inflow})`.shift(axis, side);
      const isInterior = metrics.isInterior(location, axis).shift(axis, side);
      return {
        neighbour: f`${coefficient} * ${isInterior}`,
        own: f`${coefficient} * (1 - (1 - ${isInterior}) * ${this.freedom.shift(axis, sign)})`,
      };
    });
    return { before: before.neighbour, after: after.neighbour, diagonal: f`${before.own} + ${after.own}` };
  }

  /** The volume flow into the control volume. */
  inflow(): Expr {
    return sum(this.metrics.directions, (axis) => {
      const flow = this.volumeFlow(axis);
      return f`${hasNeighbours[axis]} * (max(${flow}, 0) + max(-${flow.next(axis)}, 0))`;
    });
  }

  private volumeFlow(axis: number): Expr {
    return this.metrics.throughSide(this.location, axis, flux[axis]);
  }

  private conductance(axis: number, along = axis): Expr {
    return f`${this.diffusivity} * ${this.metrics.conductance(this.location, axis, along)}`;
  }

  private diffused(quantity: Sampler, axis: number, side: number, asOrthogonal: boolean): Expr {
    const { metrics, location } = this;
    // A prescribed gradient gives the whole flux, skew part included.
    const skewShare = f`${metrics.isInterior(location, axis).shift(axis, side)}
      ? 1 : (1 - ${this.freedom.shift(axis, 2 * side - 1)}) / 2`;
    return sum(asOrthogonal ? [axis] : metrics.directions, (along) => {
      const conductance = f`${this.conductance(axis, along).shift(axis, side)} * ${along === axis ? 1 : skewShare}`;
      return f`${conductance} * ${metrics.difference(location, axis, along, quantity, stepped(ORIGIN, axis, side))}`;
    });
  }

  private convected(quantity: Sampler, scheme: Scheme, axis: number, side: number): Expr {
    const { metrics, location } = this;
    const here = (value: Expr, steps = 0): Expr => value.shift(axis, side + steps);
    const at = (steps: number): Expr => quantity(stepped(ORIGIN, axis, side + steps));
    const [flow, gap] = [here(this.volumeFlow(axis)), here(metrics.gap(location, axis))];
    const inversePeclet = f`${here(this.conductance(axis))} / abs(${flow})`;
    const boundaryValue = f`(${at(-1)} + ${at(0)}) / 2`;

    const [forwards, backwards] = [1, -1].map((direction) => {
      const upwind = direction > 0 ? -1 : 0;
      const [up, down] = [at(upwind), at(upwind + direction)];
      const farGap = here(metrics.gap(location, axis), -direction);
      // Beyond a solid there is no far value, and the profile is taken to be flat.
      const far = f`${here(metrics.isLinked(location, axis), -direction)} > 0 ? ${at(upwind - direction)} : ${up}`;
      const reach = direction > 0 ? here(metrics.reach(axis)) : f`${gap} - ${here(metrics.reach(axis))}`;
      // What enters through a boundary has the boundary's value, and so has what leaves an outlet's half volume.
      const upIsInside = here(inside[axis], location === axis ? -1 : upwind);
      return f`${upIsInside} ? ${scheme({ far, up, down, farGap, gap, reach, inversePeclet })} : ${boundaryValue}`;
    });
    return f`${flow} > 0 ? ${forwards} : ${backwards}`;
  }
}
