/** A problem's own scales. Each takes the largest speed in the flow, as forcing alone does not tell it. */
import { shearViscosity } from '../flow/boundary/values.js';
import { solidsOf } from '../grid/solids/of-problem.js';
import type { Discretisation } from '../flow/discretisation.js';
import { vectorAt } from '../grid/functions.js';
import type { FlowProblem, Scalar } from '../flow/problem.js';
import { driveOf } from '../flow/terms/local.js';
import { norm, ORIGIN } from '../grid/vector.js';
import { joined, NO_VALUES, scalarDrive, type Extremes, type ScalarDrive } from './spreads.js';

/** A force may be balanced by pressure alone. The speed that it could cause then sets a floor, at this share. */
const SHARE_OF_FORCED_SPEED = 1e-4;

/** Where nothing moves or rubs, this keeps the scales from vanishing. */
const LEAST_SPEED = 1e-100;

/** Divergence D leaves an error of about D L² / 10 Δt in the pressure, so it weighs more in steps below L / 100 U. */
const SHORT_STEP = 100;

/** The spread of a uniform scalar is rounding. It counts as this share of its value. */
const SHARE_OF_VALUE = 1e-6;

/** A turbulent flow runs this many times as fast as its friction velocity. */
const TURBULENT_REACH = 25;

export class Scales {
  readonly length: number;
  readonly viscosity: number;
  /** Of boundaries, and the largest acceleration by forces and pressure differences. */
  private imposed = { speed: 0, acceleration: 0 };
  private readonly reach: number;
  readonly scalars: readonly Scalar[];
  drives: readonly ScalarDrive[] = [];
  /** Of each scalar in the flow, as the driver last accepted it. */
  seen: readonly Extremes[] = [];

  constructor(problem: FlowProblem, level: Discretisation, largestAcceleration: number) {
    this.length = level.grid.width();
    this.viscosity = problem.viscosity;
    this.reach = problem.turbulence ? TURBULENT_REACH : 1;
    this.scalars = problem.scalars ?? [];
    this.follow(problem, level, largestAcceleration);
  }

  /** Takes up what drives the flow at present. */
  follow(problem: FlowProblem, { sides }: Discretisation, largestAcceleration: number): void {
    const { length } = this;
    let speed = norm(vectorAt(problem.bulkVelocity ?? [], ORIGIN));
    let acceleration = Math.max(largestAcceleration, driveOf(problem, problem.momentumTerm ?? []));
    let [lowest, highest] = [Infinity, -Infinity];
    for (const { body, centre } of solidsOf(problem)?.surface ?? []) {
      const { velocity = [], shear = [] } = problem.obstacles![body];
      speed = Math.max(speed, norm(vectorAt(velocity, centre)));
      acceleration = Math.max(acceleration, norm(vectorAt(shear, centre)) / length);
    }
    for (const { velocity, gradient } of sides.filter(({ isMoving }) => isMoving)) {
      speed = Math.max(speed, largestMagnitude(velocity));
      acceleration = Math.max(acceleration, (shearViscosity(problem) * largestMagnitude(gradient)) / length);
    }
    for (const { open, pressure } of sides) {
      for (let n = 0; n < open.length; n++)
        if (open[n]) [lowest, highest] = [Math.min(lowest, pressure[n]), Math.max(highest, pressure[n])];
    }
    acceleration = Math.max(acceleration, (highest - lowest) / length);
    this.imposed = { speed, acceleration };
    this.drives = this.scalars.map((_, n) => scalarDrive(problem, sides, n));
  }

  /** What forces could cause at most. Inertia or friction limits it, whichever acts first. */
  get forcedSpeed(): number {
    const { length, viscosity } = this;
    const acceleration = this.scalars.reduce(
      (most, { buoyancy = ORIGIN }, n) => Math.max(most, norm(buoyancy) * this.actualSpread(n)),
      this.imposed.acceleration,
    );
    return Math.min(
      this.reach * Math.sqrt(acceleration * length),
      (acceleration * length ** 2) / viscosity || 0,
    );
  }

  speed(flowSpeed: number): number {
    const driven = Math.max(this.imposed.speed, SHARE_OF_FORCED_SPEED * this.forcedSpeed);
    // With nothing to drive it, the flow comes to rest, and only viscosity gives a speed.
    return Math.max(flowSpeed, driven || this.viscosity / this.length || LEAST_SPEED);
  }

  /** Until a flux or a source has had an effect, a share of the effect that it could have sets a floor. */
  spread(n: number, flowSpeed: number): number {
    if (this.scalars[n].role) return 1; // a logarithm
    const { lowest, highest } = this.extremes(n);
    const { flux, source } = this.drives[n];
    const driven = (flux / this.length + source) / this.mixingRate(n, flowSpeed);
    const size = highest >= lowest ? Math.max(-lowest, highest) : 0;
    return Math.max(this.actualSpread(n), SHARE_OF_VALUE * Math.max(size, driven)) || LEAST_SPEED;
  }

  /** U/L + κ/L². */
  mixingRate(n: number, flowSpeed: number): number {
    return this.strainRate(flowSpeed) + this.scalars[n].diffusivity / this.length ** 2;
  }

  private extremes(n: number): Extremes {
    return joined(this.drives[n], this.seen[n] ?? NO_VALUES);
  }

  private actualSpread(n: number): number {
    const { lowest, highest } = this.extremes(n);
    return Math.max(highest - lowest, 0);
  }

  strainRate(flowSpeed: number): number {
    return this.speed(flowSpeed) / this.length;
  }

  /** What continuity is measured by, in a time step of the given length. */
  divergence(flowSpeed: number, step: number): number {
    return Math.min(
      this.strainRate(flowSpeed),
      (SHORT_STEP * step * this.acceleration(flowSpeed)) / this.length,
    );
  }

  /** U²/L + νU/L²: inertia and friction. */
  acceleration(flowSpeed: number): number {
    return this.strainRate(flowSpeed) * (this.speed(flowSpeed) + this.viscosity / this.length);
  }
}

function largestMagnitude(arrays: readonly Float64Array[]): number {
  let largest = 0;
  for (const values of arrays) for (const value of values) largest = Math.max(largest, Math.abs(value));
  return largest;
}
