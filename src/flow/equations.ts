/**
 * The discrete Navier-Stokes equations. Their residual alone defines the answer.
 *
 * Momentum is balanced over the control volume of each face and divided by the face's area. The pressure
 * then enters as a plain difference, just as continuity is a plain sum of fluxes.
 */
import { hasNeighbours, Metrics, type GridForm } from '../grid/metrics.js';
import { sum } from '../kernel/arithmetic.js';
import type { Expr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { pointKernel, type Kernel } from '../kernel/kernel.js';
import { memoised } from '../kernel/memoised.js';
import type { Equation } from '../multigrid/level.js';
import * as fields from './fields.js';
import { flux, freedom, inertia, pressure, viscosity } from './fields.js';
import { schemes, type SchemeName } from './schemes/index.js';
import type { Scheme } from './schemes/scheme.js';
import { Transport } from './transport.js';

/** All that decides the form of the equations. Whatever else varies between problems is an argument. */
export interface FlowModel {
  readonly grid: GridForm;
  readonly convection: SchemeName;
  /** The axes along which a bulk velocity is held. */
  readonly drivenAxes: readonly number[];
}

/**
 * The momentum equation of a face, linearised for corrections δ:
 * diagonal · δflux − Σ (before · δflux[−1] + after · δflux[+1]) + δp − δp[−1] = residual.
 */
export interface LinearMomentum {
  readonly diagonal: Expr;
  /** By axis. */
  readonly couplings: readonly { before: Expr; after: Expr }[];
}

export class FlowEquations {
  readonly directions: readonly number[];
  readonly metrics: Metrics;
  /** Momentum along each axis, then continuity. */
  readonly system: readonly Equation[];
  readonly residualKernel: Kernel;

  constructor(readonly model: FlowModel) {
    this.metrics = new Metrics(model.grid);
    const { directions } = this.metrics;
    this.directions = directions;
    this.system = [
      ...directions.map((axis) => ({
        unknown: flux[axis],
        rhs: fields.momentumSource[axis],
        residual: fields.momentumResidual[axis],
        unknownIs: { location: axis, integratedAlong: this.metrics.across(axis) },
        residualIs: { location: axis, integratedAlong: [axis] },
      })),
      {
        unknown: pressure,
        rhs: fields.massSource,
        residual: fields.massResidual,
        unknownIs: { location: 'centre', integratedAlong: [] },
        residualIs: { location: 'centre', integratedAlong: directions },
      },
    ];
    const residuals = [...directions.map((axis) => this.momentumResidual(axis)), this.massResidual()];
    this.residualKernel = pointKernel('residual', {
      stores: this.system.map(({ residual }, n) => [residual, residuals[n]]),
    });
  }

  velocity(axis: number): Expr {
    return f`${flux[axis]} / ${this.metrics.faceArea(axis)}`;
  }

  /** The momentum in a face's control volume, divided by the face's area as its equation is. */
  momentum(axis: number): Expr {
    return f`${this.metrics.extent(axis, axis)} * ${this.velocity(axis)}`;
  }

  /** 1 on the faces whose flux is an unknown, else 0. */
  isUnknown(axis: number): Expr {
    return f`${this.metrics.inDomain(axis)} * ${freedom[axis]}`;
  }

  private massResidual(): Expr {
    const outflow = sum(this.directions, (axis) => f`${flux[axis].next(axis)} - ${flux[axis]}`);
    return f`${this.metrics.inDomain('centre')} * (${fields.massSource} - ${outflow})`;
  }

  private momentumResidual(axis: number): Expr {
    const { metrics, model } = this;
    const u = this.velocity(axis);
    const scheme: Scheme = (stencil) =>
      f`${stencil.up} + ${fields.schemeShare} * (${schemes[model.convection](stencil)} - ${stencil.up})`;
    const transport = new Transport(metrics, axis, viscosity).outflow(u, scheme);
    const length = metrics.extent(axis, axis);
    const pressureRise = f`${length} / ${metrics.gap('centre', axis)} * (${pressure} - ${pressure.previous(axis)})`;
    const driving = model.drivenAxes.includes(axis) ? fields.drivingAcceleration[axis] : 0;

    return f`${this.isUnknown(axis)} * (
      ${fields.momentumSource[axis]} + ${length} * ${driving} - ${inertia} * ${this.momentum(axis)}
      - ${transport} / ${metrics.faceArea(axis)} - ${pressureRise})`;
  }

  linearMomentum(axis: number): LinearMomentum {
    const { metrics } = this;
    const area = metrics.faceArea(axis);
    const transport = new Transport(metrics, axis, viscosity);
    // The equation is divided by this face's area, and a velocity is a flux divided by its own face's.
    const perFlux = (coefficient: Expr, neighbourArea: Expr): Expr =>
      f`${coefficient} / (${area} * ${neighbourArea})`;
    const couplings = this.directions.map((along) => transport.couplings(along, freedom[axis]));
    return {
      diagonal: perFlux(f`${inertia} * ${metrics.volume(axis)} + ${sum(couplings, (c) => c.diagonal)}`, area),
      couplings: couplings.map(({ before, after }, along) => ({
        before: perFlux(before, area.previous(along)),
        after: perFlux(after, area.next(along)),
      })),
    };
  }

  /** The volume flow into a face's control volume. */
  inflow(axis: number): Expr {
    const transport = new Transport(this.metrics, axis, viscosity);
    return sum(this.directions, (along) => {
      const flow = transport.volumeFlow(along);
      return f`${hasNeighbours[along]} * (max(${flow}, 0) + max(-${flow.next(along)}, 0))`;
    });
  }
}

export const flowEquations = memoised((model: FlowModel) => new FlowEquations(model));
