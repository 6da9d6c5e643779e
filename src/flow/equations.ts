/**
 * The discrete Navier-Stokes equations. Their residual alone defines the answer.
 *
 * The momentum vector is balanced over the control volume of each face, projected on the face's normal, and
 * divided by its area. The pressure then enters as a plain difference (and a skew part), just as continuity
 * is a plain sum of fluxes.
 */
import { CurvedMetrics, metricsOf } from '../grid/curved-metrics.js';
import type { GridForm, Metrics, Sampler } from '../grid/metrics.js';
import type { Side } from '../grid/sides.js';
import { wallDrag, wallPull } from '../grid/solids/fields.js';
import { ORIGIN, stepped } from '../grid/vector.js';
import { product, sum } from '../kernel/arithmetic.js';
import { toExpr, type Expr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { pointKernel, type Assignment, type Kernel } from '../kernel/kernel.js';
import { memoised } from '../kernel/memoised.js';
import { dualBasis } from '../kernel/small-vectors.js';
import { assignment } from '../kernel/vectors.js';
import type { Equation } from '../multigrid/level.js';
import { staggered } from '../multigrid/staggered.js';
import * as fields from './fields.js';
import { faceVelocity, flux, freedom, inertia, pressure, viscosity } from './fields.js';
import { ScalarEquation, type ScalarModel } from './scalars/equation.js';
import { schemeInUse, schemeOf, type Convection } from './schemes/index.js';
import { termOnFaces, type DiscreteTerm } from './terms/discrete.js';
import { Transport } from './transport.js';
import { dragFactor } from './turbulence/fields.js';
import { TurbulenceEquation } from './turbulence/k-epsilon.js';
import { eddyViscosityAtSide, transposedAcceleration } from './turbulence/mixing.js';
import { isMeanFlow, type TurbulenceName } from './turbulence/settings.js';

/** All that decides the form of the equations. Whatever else varies between problems is an argument. */
export interface FlowModel {
  readonly grid: GridForm;
  readonly convection: Convection;
  /** The periodic axes along which the mean velocity is held. */
  readonly drivenAxes: readonly number[];
  readonly scalars: readonly ScalarModel[];
  readonly turbulence?: TurbulenceName;
  /** A user's source term, in the local flow and coefficients. */
  readonly term?: readonly Expr[];
  readonly hasMovingSolids: boolean;
  /** If not, `pastFlux` is left out. */
  readonly isUnsteady: boolean;
  /** The sides on which whatever enters through an outlet is backflow. */
  readonly backflowSides?: readonly Side[];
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
  readonly scalars: readonly ScalarEquation[];
  /** The unknowns that have a rate of change, with their values in the `past`: the fluxes, then the scalars. */
  readonly evolving: readonly { unknown: Expr; past: Expr }[];
  /** Momentum along each axis, continuity, then the scalars. */
  readonly system: readonly Equation[];
  /** For momentum and continuity. */
  readonly residualKernels: readonly Kernel[];
  /**
   * In 3D, the terms that a curvilinear grid adds cost five times the rest. `freeze` moves them from a fresh
   * residual into a source, with which `residual` is cheap, and exact until the flow changes.
   */
  readonly frozenCurvature: { freeze: Kernel[]; residual: Kernel[] } | undefined;
  /** On a curvilinear grid, fills `faceVelocity`, which the residual reads. */
  readonly velocityKernel: Kernel | undefined;

  constructor(readonly model: FlowModel) {
    const metrics = (this.metrics = metricsOf(model.grid));
    const directions = (this.directions = metrics.directions);
    const { hasSolids } = model.grid;
    const hasBuoyancy = model.scalars.some(({ lifts, drifts }) => lifts.length + drifts.length > 0);
    this.scalars = model.scalars.map((scalar, n) =>
      scalar.role
        ? new TurbulenceEquation(metrics, scalar, n, hasBuoyancy)
        : new ScalarEquation(metrics, scalar, n, model.turbulence !== undefined),
    );
    this.evolving = [
      ...directions.map((axis) => ({ unknown: flux[axis], past: fields.pastFlux[axis] })),
      ...this.scalars.map(({ fields: { value, past } }) => ({ unknown: value, past })),
    ];
    this.system = [
      ...directions.map((axis) => ({
        unknown: flux[axis],
        rhs: fields.momentumSource[axis],
        residual: fields.momentumResidual[axis],
        ...staggered({ location: axis, integratedAlong: metrics.across(axis) }, [axis]),
        aperture: hasSolids ? metrics.aperture(axis) : undefined,
      })),
      {
        unknown: pressure,
        rhs: fields.massSource,
        residual: fields.massResidual,
        ...staggered(
          { location: 'centre', integratedAlong: [], jumpsAtFaces: hasSolids || !!model.term },
          directions,
        ),
      },
      ...this.scalars.map((scalar) => scalar.forMultigrid()),
    ];
    this.residualKernels = this.kernelsFor(fields.momentumSource, false);
    this.frozenCurvature =
      model.grid.isCurved && directions.length === 3
        ? {
            freeze: directions.map((axis) =>
              assignment(
                fields.frozenSource[axis],
                f`${fields.momentumResidual[axis]} - ${this.netForce(axis, true)}`,
              ),
            ),
            residual: this.kernelsFor(fields.frozenSource, true),
          }
        : undefined;
    this.velocityKernel = metrics instanceof CurvedMetrics ? velocityKernel(metrics) : undefined;
  }

  /** The velocity through a face, per unit of its flux. */
  velocityPerFlux(axis: number): Expr {
    return f`${this.metrics.narrowing(axis)} / ${this.metrics.faceArea(axis)}`;
  }

  velocity(axis: number, ofFlux: Expr = flux[axis]): Expr {
    return f`${ofFlux} * ${this.metrics.narrowing(axis)} / ${this.metrics.faceArea(axis)}`;
  }

  /** The momentum in a face's control volume, divided by the face's area as its equation is. */
  momentum(axis: number, ofFlux: Expr = flux[axis]): Expr {
    return f`${this.metrics.length(axis)} * ${this.velocity(axis, ofFlux)}`;
  }

  /** 1 on the faces whose flux is an unknown, else 0. */
  isUnknown(axis: number): Expr {
    return f`${this.metrics.inDomain(axis)} * ${freedom[axis]}`;
  }

  /** `stiffness` multiplies the eddy viscosity. */
  transport(axis: number, stiffness = 1): Transport {
    const { metrics, model } = this;
    const diffusivity = (along: number): Expr =>
      f`${viscosity} + ${stiffness} * ${model.turbulence ? eddyViscosityAtSide(metrics, axis, along) : 0}`;
    return new Transport(metrics, axis, diffusivity, freedom[axis], { backflowSides: model.backflowSides });
  }

  /** What a unit acceleration along a periodic axis adds to a face's equation. */
  drivingForce(axis: number, driven: number): Expr {
    const { metrics } = this;
    const direction = (c: number): Expr | number =>
      metrics.form.isCurved ? fields.drivingDirection[driven][c] : Number(c === driven);
    return f`${metrics.length(axis)} * ${sum(this.directions, (c) => f`${metrics.normal(axis, c)} * ${direction(c)}`)}`;
  }

  term(axis: number): DiscreteTerm {
    return termOnFaces(this.metrics, axis, this.model.term);
  }

  linearMomentum(axis: number): LinearMomentum {
    const { metrics } = this;
    // The stress of a mixing length grows with the square of the shear, so it changes twice as fast.
    const transport = this.transport(axis, this.model.turbulence === 'mixing-length' ? 2 : 1);
    const couplings = this.directions.map((along) => transport.couplings(along));
    const velocity: Sampler = (offset) => this.velocity(axis).at(offset);
    const steepness = this.transport(axis).steepness(velocity, schemeOf(this.model.convection));
    const own = f`${inertia} * ${metrics.volume(axis)} + ${sum(couplings, (c) => c.diagonal)} + ${steepness}`;
    const ofTerm = f`${metrics.length(axis)} * ${this.term(axis).stiffness} * ${this.velocityPerFlux(axis)}`;
    return {
      diagonal: f`${this.perFlux(axis, f`${own} + ${this.drag(axis)}`)} + ${ofTerm}`,
      couplings: couplings.map(({ before, after }, along) => ({
        before: this.perFlux(axis, before, stepped(ORIGIN, along, -1)),
        after: this.perFlux(axis, after, stepped(ORIGIN, along, 1)),
      })),
    };
  }

  /** Turns the coefficient of a velocity in the momentum balance into that of its flux in the equation. */
  perFlux(axis: number, coefficient: Expr, offset = ORIGIN): Expr {
    const perArea = f`${this.weight(axis)} / ${this.metrics.faceArea(axis)}`;
    return f`${coefficient} * (${this.velocityPerFlux(axis).at(offset)} * ${perArea})`;
  }

  private massResidual(): Expr {
    const outflow = sum(this.directions, (axis) => f`${flux[axis].next(axis)} - ${flux[axis]}`);
    return f`${this.metrics.inDomain('centre')} * (${fields.massSource} - ${outflow})`;
  }

  /** The net force on a face's control volume, but for the source. `asOrthogonal` leaves out what skewness and bends add. */
  private netForce(axis: number, asOrthogonal = false): Expr {
    const { metrics, model } = this;
    const velocity: Sampler =
      asOrthogonal || !model.grid.isCurved
        ? (offset) => this.velocity(axis).at(offset)
        : this.velocityAlongNormal(axis);
    const transport = this.transport(axis).outflow(velocity, schemeInUse(model.convection), asOrthogonal);
    const pull = model.hasMovingSolids ? f`${this.wallViscosity(axis)} * ${wallPull[axis]}` : 0;
    const wallFriction = f`${this.drag(axis)} * ${this.velocity(axis)} - ${pull}`;
    const driving = sum(
      model.drivenAxes,
      (a) => f`${fields.drivingAcceleration[a]} * ${this.drivingForce(axis, a)}`,
    );
    const buoyancy = sum(this.scalars, (scalar) => scalar.acceleration(axis));
    const transposed = model.turbulence ? transposedAcceleration(metrics, axis) : 0;
    const accelerations = f`${buoyancy} + ${transposed} + ${this.term(axis).rate}`;
    const gain = this.momentum(axis, f`${flux[axis]} - ${model.isUnsteady ? fields.pastFlux[axis] : 0}`);

    return f`${driving} + ${metrics.length(axis)} * ${accelerations} - ${inertia} * ${gain} - ${this.pressureRise(axis, asOrthogonal)}
      - ${this.weight(axis)} * (${transport} + ${wallFriction}) / ${metrics.faceArea(axis)}`;
  }

  /** One kernel for all equations would read more arrays than the processor can prefetch. */
  private kernelsFor(sources: readonly Expr[], asOrthogonal: boolean): Kernel[] {
    const momentum = this.directions.map(
      (axis) => f`${this.isUnknown(axis)} ? ${sources[axis]} + ${this.netForce(axis, asOrthogonal)} : 0`,
    );
    return [...momentum, this.massResidual()].map((value, n) =>
      pointKernel('residual', { stores: [[this.system[n].residual, value]] }),
    );
  }

  /** The velocity of the faces around this one, in the direction of this one's normal. */
  private velocityAlongNormal(axis: number): Sampler {
    const { metrics } = this;
    return (offset) =>
      sum(this.directions, (c) => f`${metrics.normal(axis, c)} * ${faceVelocity[axis][c].at(offset)}`);
  }

  /** The normal pressure gradient times the length of the control volume. */
  private pressureRise(axis: number, asOrthogonal: boolean): Expr {
    const { metrics } = this;
    const rise = sum(asOrthogonal ? [axis] : this.directions, (along) => {
      const share =
        along === axis
          ? 1
          : f`${metrics.conductance('centre', axis, along)} / ${metrics.conductance('centre', axis)}`;
      return f`${share} * ${metrics.difference('centre', axis, along, (offset) => pressure.at(offset))}`;
    });
    return f`${metrics.extent(axis, axis)} / ${metrics.gap('centre', axis)} * ${rise}`;
  }

  /**
   * Beside one wall that holds the fluid, a partly open face is balanced over a whole control volume. In a gap
   * between two walls, or beside a slip wall, pressure acts on the open part only, so all else weighs more.
   * So it is in a mean turbulent flow too. The wall law's friction hardly grows as a face narrows, and could not
   * hold a sliver against the pressure on a whole face.
   */
  weight(axis: number): Expr {
    const { metrics } = this;
    if (isMeanFlow(this.model.turbulence)) return metrics.narrowing(axis);
    const hasRoom = product(metrics.across(axis), (along) => {
      const isOpen = f`${metrics.isLinked(axis, along)} * ${metrics.isInterior(axis, along)}`;
      return f`${isOpen} + ${isOpen.next(along)}`;
    });
    return f`${this.drag(axis)} * ${hasRoom} > 0 ? 1 : ${metrics.narrowing(axis)}`;
  }

  drag(axis: number): Expr {
    return this.metrics.form.hasSolids ? f`${this.wallViscosity(axis)} * ${wallDrag[axis]}` : toExpr(0);
  }

  private wallViscosity(axis: number): Expr {
    return f`${viscosity} * ${this.model.turbulence ? dragFactor[axis] : 1}`;
  }
}

/**
 * The velocity vector on a face is the one that has the face's own flux, and the sum of the fluxes through
 * the other faces of both cells. It is exact for uniform flow on any grid.
 */
function velocityKernel(metrics: CurvedMetrics): Kernel {
  const { directions } = metrics;
  // Closed faces keep a trace of weight, so that the vector is defined even between walls.
  const openShare = (axis: number): Expr =>
    metrics.form.hasSolids ? f`max(${metrics.aperture(axis)}, 1e-9)` : toExpr(1);
  const stores = directions.flatMap((axis) => {
    const gathered = (onFaces: Expr, other: number): Expr => {
      if (other === axis) return onFaces;
      const throughSide = metrics.throughSide(axis, other, onFaces);
      return f`${throughSide} + ${throughSide.next(other)}`;
    };
    const duals = dualBasis(
      directions.map((a) => metrics.faceVector(a).map((c) => gathered(f`${openShare(a)} * ${c}`, a))),
    );
    const fluxes = directions.map((a) => gathered(f`${metrics.isLinked('centre', a)} * ${flux[a]}`, a));
    return directions.map((c): Assignment => [
      faceVelocity[axis][c],
      sum(duals, (dual, a) => f`${dual[c]} * ${fluxes[a]}`),
    ]);
  });
  return pointKernel('face velocities', { stores });
}

export const flowEquations = memoised((model: FlowModel) => new FlowEquations(model));
