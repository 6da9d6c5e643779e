/** Measures how far a state is from the solution, in terms that do not depend on the units. */
import { flowEquations, type FlowEquations, type FlowModel } from '../flow/equations.js';
import { flux, inertia, pressure, viscosity } from '../flow/fields.js';
import { forEachCell, overlap } from '../grid/grid.js';
import { ORIGIN, type Triple } from '../grid/vector.js';
import type { Binding } from '../grid/store.js';
import { max, sum } from '../kernel/arithmetic.js';
import type { Launch, Storage } from '../kernel/backend.js';
import type { Expr, Operand } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { pointKernel, type Kernel, type Total } from '../kernel/kernel.js';
import { memoised } from '../kernel/memoised.js';
import { field } from '../kernel/variables.js';
import { assignment } from '../kernel/vectors.js';
import type { FlowLevel } from './flow-level.js';
import type { Scales } from './scales.js';
import type { Trouble } from './settings.js';
import type { Extremes } from './spreads.js';

const earlier = memoised((n: number) => field(`earlier ${n}`));

/** A residual within this many roundings of its largest terms is as small as it can get. */
const ROUNDING = 4 * Number.EPSILON;

/** The error left in the velocity, over the problem's speed, may be this many times the tolerance. */
const ERROR_PER_TOLERANCE = 2;

/** Root mean squares over the volume, in the problem's units. */
export interface Reading {
  /** By equation, per unit volume: accelerations, the divergence, then the scalars' rates of change. */
  readonly residuals: readonly number[];
  /** What rounding alone leaves of each. */
  readonly roundings: readonly number[];
  /** By equation: the sum of the absolute imbalances of all control volumes, which many papers stop by. */
  readonly sums: readonly number[];
  /** By driven axis: how far the mean velocity is off. */
  readonly shortfalls: readonly number[];
  /** The largest velocity component, and the largest difference in one from the earlier state. */
  readonly speed: number;
  readonly change: number;
  readonly scalars: readonly (Extremes & { readonly change: number })[];
}

/** Dimensionless, over all equations. */
export interface Norms {
  readonly residual: number;
  /** What rounding alone leaves of it. */
  readonly rounding: number;
}

/** Of several flows together, each with its monitor. */
export function normsOf(monitors: readonly Monitor[], readings: readonly Reading[], speed: number): Norms {
  return {
    residual: Math.hypot(...readings.map((reading, k) => monitors[k].norm(reading, speed))),
    rounding: Math.hypot(...readings.map((reading, k) => monitors[k].rounding(reading, speed))),
  };
}

/** The size of each equation's terms per unit volume, before they cancel. */
function magnitudes(equations: FlowEquations): Expr[] {
  const { directions, metrics } = equations;
  const shear = sum(directions, (axis) => f`abs(${equations.velocity(axis)}) / ${metrics.length(axis)}`);
  const curvature = sum(directions, (axis) => f`4 / square(${metrics.length(axis)})`);
  const rate = (diffusivity: Expr): Expr => f`${shear} + ${diffusivity} * ${curvature} + ${inertia}`;
  const weight = (axis: number): Expr =>
    sum(equations.scalars, (scalar) => f`abs(${scalar.buoyancy(axis)} * ${scalar.fields.value})`);
  const momentum = directions.map(
    (axis) =>
      f`abs(${pressure}) / ${metrics.length(axis)} + abs(${equations.velocity(axis)}) * ${rate(viscosity)} + ${weight(axis)}`,
  );
  const scalars = equations.scalars.map(
    ({ fields, wallConductance }) =>
      f`abs(${fields.value}) * (${rate(fields.diffusivity)} + ${wallConductance} / ${metrics.cellVolume()})`,
  );
  return [...momentum, shear, ...scalars];
}

/** Each equation's residual per unit volume. That of a partly open face counts by its open share. */
function residualsPerVolume({ system, metrics, directions }: FlowEquations): Expr[] {
  return system.map(({ residual }, n) =>
    n < directions.length
      ? f`${metrics.aperture(n)} * ${residual} / ${metrics.length(n)}`
      : f`${residual} / ${metrics.cellVolume()}`,
  );
}

const monitorKernel = memoised((model: FlowModel): Kernel => {
  const equations = flowEquations(model);
  const { directions, metrics, system } = equations;
  const integral = (value: Operand, n: number): Total => {
    const { location } = system[n];
    const counts = location === 'centre' ? metrics.inDomain(location) : equations.isUnknown(location);
    return { kind: 'sum', of: f`${counts} ? ${metrics.volume(location)} * ${value} : 0` };
  };
  const integralOfSquare = (value: Operand, n: number): Total => integral(f`square(${value})`, n);
  const largest = (fluxOf: (axis: number) => Expr): Total => ({
    kind: 'max',
    of: directions
      .map((axis) => f`${equations.isUnknown(axis)} ? abs(${fluxOf(axis)}) / ${metrics.faceArea(axis)} : 0`)
      .reduce((a, b) => max(a, b)),
  });
  return pointKernel('monitor', {
    totals: [
      integralOfSquare(1, directions.length),
      largest((axis) => flux[axis]),
      largest((axis) => f`${flux[axis]} - ${earlier(axis)}`),
      ...equations.scalars.flatMap(({ fields: { value }, isFluid }, n) =>
        [f`-${value}`, value, f`abs(${value} - ${earlier(directions.length + 1 + n)})`].map(
          (each): Total => ({
            kind: 'max',
            of: f`${isFluid} * ${metrics.inDomain('centre')} ? ${each} : -1e300`,
          }),
        ),
      ),
      ...residualsPerVolume(equations).map((residual, n) => integral(f`abs(${residual})`, n)),
      ...residualsPerVolume(equations).map(integralOfSquare),
      ...magnitudes(equations).map(integralOfSquare),
    ],
  });
});

export class Monitor {
  readonly names: readonly string[];
  /** The time step that is being solved. */
  step = Infinity;
  private readonly launch: Launch;

  /** `from` holds the unknowns of the state that changes are measured from. */
  constructor(
    private readonly level: FlowLevel,
    readonly scales: Scales,
    from?: readonly Storage[],
  ) {
    const { store, grid, equations, unknowns } = level.discretisation;
    const bindings = equations.system.map(({ unknown }, n): Binding => [
      earlier(n),
      from?.[n] ?? store.of(unknown),
    ]);
    this.launch = store.bind(monitorKernel(equations.model), unknowns, bindings);
    this.names = [
      ...['u', 'v', 'w'].slice(0, grid.dimension),
      'continuity',
      ...scales.scalars.map(({ name }) => name),
    ];
  }

  async read(): Promise<Reading> {
    const { level, names } = this;
    level.computeResidual.run();
    const [volume, speed, change, ...integrals] = await this.launch.totals();
    const scalars = this.scales.scalars.map(() => {
      const [negated, highest, change] = integrals.splice(0, 3);
      return { lowest: -negated, highest, change };
    });
    const sums = integrals.splice(0, names.length);
    const rms = integrals.map((integral) => Math.sqrt(integral / volume));
    return {
      speed,
      change,
      scalars,
      sums,
      residuals: rms.slice(0, names.length),
      roundings: rms.slice(names.length).map((magnitude) => ROUNDING * magnitude),
      shortfalls: await Promise.all(level.bulkForcings.map((forcing) => forcing.shortfall())),
    };
  }

  /** The residual of each equation, made dimensionless for a flow of the given speed. */
  dimensionless({ residuals, shortfalls }: Reading, speed: number): number[] {
    return this.units(speed).map((unit, n) => {
      const isContinuity = n === this.level.store.grid.dimension;
      const others = isContinuity ? shortfalls.map((shortfall) => shortfall / this.scales.speed(speed)) : [];
      return Math.hypot(residuals[n] / unit, ...others);
    });
  }

  norm(reading: Reading, speed = reading.speed): number {
    return Math.hypot(...this.dimensionless(reading, speed));
  }

  /**
   * The speed on whose scale to compare a state with a trusted one. A runaway state would look good on its own
   * scale. But fluid that was at rest may well reach the speed that its forces can cause.
   */
  fairSpeed(reading: Reading, trusted: Reading): number {
    return Math.max(trusted.speed, Math.min(reading.speed, this.scales.forcedSpeed) || 0);
  }

  /** The residual of a state over that of a trusted one. */
  shareLeft(reading: Reading, trusted: Reading): number {
    const speed = this.fairSpeed(reading, trusted);
    return this.norm(reading, speed) / this.norm(trusted, speed);
  }

  /** The norm that rounding alone leaves. */
  rounding(reading: Reading, speed = reading.speed): number {
    const units = this.units(speed);
    return Math.hypot(...reading.roundings.map((value, n) => value / units[n]));
  }

  isAtRoundingLevel(reading: Reading): boolean {
    const rounding = this.rounding(reading);
    return this.norm(reading) <= rounding && rounding < Infinity;
  }

  /**
   * A small residual can hide a large smooth error, so the changes still to come must be small too. They are
   * summed as a geometric series, with the factor of the last few `residuals`.
   */
  hasConverged(reading: Reading, residuals: readonly number[], tolerance: number): boolean {
    const recent = residuals.slice(-4);
    const factor = Math.min(0.99, (recent[recent.length - 1] / recent[0]) ** (1 / (recent.length - 1)));
    const change = Math.max(
      reading.change / this.scales.speed(reading.speed),
      ...reading.scalars.map((scalar, n) => scalar.change / this.scales.spread(n, reading.speed)),
    );
    const error = (change * factor) / (1 - factor);
    const isSmall = this.norm(reading) <= tolerance && error <= ERROR_PER_TOLERANCE * tolerance;
    return isSmall || this.isAtRoundingLevel(reading);
  }

  private units(speed: number): number[] {
    const { scales } = this;
    return [
      ...this.level.store.grid.directions.map(() => scales.acceleration(speed)),
      scales.divergence(speed, this.step),
      ...scales.scalars.map((_, n) => scales.spread(n, speed) * scales.mixingRate(n, speed)),
    ];
  }

  /** Where the present state has its largest residual. */
  async locateTrouble(speed: number): Promise<Trouble> {
    const { store, equations, computeResidual, discretisation } = this.level;
    const { grid } = store;
    computeResidual.run();
    const perVolume = residualsPerVolume(discretisation.equations);
    const launches = equations.map(({ residual }, n) =>
      store.bind(assignment(residual, perVolume[n]), discretisation.unknowns),
    );
    let worst = { size: -1, n: 0, cell: ORIGIN };
    for (const [n, unit] of this.units(speed).entries()) {
      launches[n].run();
      const residual = await store.readResult(store.of(equations[n].residual));
      forEachCell(overlap(discretisation.unknowns, store.owned), (cell) => {
        const size = Math.abs(residual[store.layout.index(cell)]) / unit;
        if (size > worst.size) worst = { size, n, cell };
      });
    }
    const [, n, i, j, k] = store.highestOnAnyRank([worst.size, worst.n, ...worst.cell]);
    const cell: Triple = [i, j, k];
    return { field: this.names[n], cell, position: grid.position(cell, equations[n].location) };
  }
}
