/** Measures how far a state is from the solution, in terms that do not depend on the units. */
import { flowEquations, type FlowEquations, type FlowModel } from '../flow/equations.js';
import { flux, perAxis, pressure, viscosity } from '../flow/fields.js';
import { forEachCell } from '../grid/grid.js';
import type { Triple } from '../grid/vector.js';
import type { Binding } from '../grid/store.js';
import { max, sum } from '../kernel/arithmetic.js';
import type { Launch, Storage } from '../kernel/backend.js';
import type { Expr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { pointKernel, type Kernel, type Total } from '../kernel/kernel.js';
import { memoised } from '../kernel/memoised.js';
import type { FlowLevel } from './flow-level.js';
import type { Scales } from './scales.js';
import type { Trouble } from './settings.js';

const earlierFlux = perAxis('earlier flux');

/** A residual within this many roundings of its largest terms is as small as it can get. */
const ROUNDING = 4 * Number.EPSILON;

/** The error left in the velocity, over the problem's speed, may be this many times the tolerance. */
const ERROR_PER_TOLERANCE = 2;

/** Root mean squares over the volume, in the problem's units. */
export interface Reading {
  /** By equation, per unit volume: accelerations, then the divergence. */
  readonly residuals: readonly number[];
  /** What rounding alone leaves of each. */
  readonly roundings: readonly number[];
  /** By driven axis: how far the mean velocity is off. */
  readonly shortfalls: readonly number[];
  /** The largest velocity component, and the largest difference in one from the earlier state. */
  readonly speed: number;
  readonly change: number;
}

/** The size of each equation's terms per unit volume, before they cancel. */
function magnitudes(equations: FlowEquations): Expr[] {
  const { directions, metrics } = equations;
  const width = (axis: number): Expr => metrics.extent('centre', axis);
  const shear = sum(directions, (axis) => f`abs(${equations.velocity(axis)}) / ${width(axis)}`);
  const diffusion = sum(directions, (axis) => f`4 * ${viscosity} / square(${width(axis)})`);
  const momentum = directions.map(
    (axis) =>
      f`abs(${pressure}) / ${width(axis)} + abs(${equations.velocity(axis)}) * (${shear} + ${diffusion})`,
  );
  return [...momentum, shear];
}

const monitorKernel = memoised((model: FlowModel): Kernel => {
  const equations = flowEquations(model);
  const { directions, metrics, system } = equations;
  const volumeOf = (n: number): Expr => {
    const { location } = system[n].unknownIs;
    return f`${metrics.inDomain(location)} * ${metrics.volume(location)}`;
  };
  const integralOfSquare = (value: Expr, n: number): Total => ({
    kind: 'sum',
    of: f`${volumeOf(n)} * square(${value})`,
  });
  const largest = (component: (axis: number) => Expr): Total => ({
    kind: 'max',
    of: directions
      .map((axis) => f`${equations.isUnknown(axis)} * abs(${component(axis)})`)
      .reduce((a, b) => max(a, b)),
  });
  const perVolume = system.map(({ residual }, n) =>
    n < directions.length
      ? f`${residual} / ${metrics.extent(n, n)}`
      : f`${residual} / ${metrics.volume('centre')}`,
  );
  return pointKernel('monitor', {
    totals: [
      largest((axis) => equations.velocity(axis)),
      largest((axis) => f`(${flux[axis]} - ${earlierFlux[axis]}) / ${metrics.faceArea(axis)}`),
      ...perVolume.map(integralOfSquare),
      ...magnitudes(equations).map(integralOfSquare),
    ],
  });
});

export class Monitor {
  readonly names: readonly string[];
  private readonly launch: Launch;

  /** `earlier` holds the fluxes of the state that changes are measured from. */
  constructor(
    private readonly level: FlowLevel,
    readonly scales: Scales,
    earlier?: readonly Storage[],
  ) {
    const { store, grid, equations, unknowns } = level.discretisation;
    const bindings = grid.directions.map((axis): Binding => [
      earlierFlux[axis],
      earlier?.[axis] ?? store.of(flux[axis]),
    ]);
    this.launch = store.bind(monitorKernel(equations.model), unknowns, bindings);
    this.names = [...['u', 'v', 'w'].slice(0, grid.dimension), 'continuity'];
  }

  async read(): Promise<Reading> {
    const { level, names } = this;
    level.computeResidual.run();
    const [speed, change, ...integrals] = await this.launch.totals();
    const volume = level.store.grid.axes.reduce((product, axis) => product * axis.length, 1);
    const rms = integrals.map((integral) => Math.sqrt(integral / volume));
    return {
      speed,
      change,
      residuals: rms.slice(0, names.length),
      roundings: rms.slice(names.length).map((magnitude) => ROUNDING * magnitude),
      shortfalls: await Promise.all(level.bulkForcings.map((forcing) => forcing.shortfall())),
    };
  }

  /** The residual of each equation, made dimensionless for a flow of the given speed. */
  dimensionless({ residuals, shortfalls }: Reading, speed: number): number[] {
    return this.units(speed).map((unit, n) => {
      const isContinuity = n === residuals.length - 1;
      const others = isContinuity ? shortfalls.map((shortfall) => shortfall / this.scales.speed(speed)) : [];
      return Math.hypot(residuals[n] / unit, ...others);
    });
  }

  norm(reading: Reading, speed = reading.speed): number {
    return Math.hypot(...this.dimensionless(reading, speed));
  }

  isAtRoundingLevel(reading: Reading): boolean {
    const units = this.units(reading.speed);
    const rounding = Math.hypot(...reading.roundings.map((value, n) => value / units[n]));
    return this.norm(reading) <= rounding && rounding < Infinity;
  }

  /**
   * A small residual can hide a large smooth error, so the changes still to come must be small too. They are
   * summed as a geometric series, with the factor of the last few `residuals`.
   */
  hasConverged(reading: Reading, residuals: readonly number[], tolerance: number): boolean {
    const recent = residuals.slice(-4);
    const factor = Math.min(0.99, (recent[recent.length - 1] / recent[0]) ** (1 / (recent.length - 1)));
    const error = ((reading.change / this.scales.speed(reading.speed)) * factor) / (1 - factor);
    const isSmall = this.norm(reading) <= tolerance && error <= ERROR_PER_TOLERANCE * tolerance;
    return isSmall || this.isAtRoundingLevel(reading);
  }

  private units(speed: number): number[] {
    const { scales, names } = this;
    return names.map((name) =>
      name === 'continuity' ? scales.strainRate(speed) : scales.acceleration(speed),
    );
  }

  /** Where the present state has its largest residual. */
  async locateTrouble(speed: number): Promise<Trouble> {
    const { store, equations, computeResidual, discretisation } = this.level;
    const { grid } = store;
    computeResidual.run();
    let worst = { size: -1, n: 0, cell: [0, 0, 0] as Triple };
    for (const [n, unit] of this.units(speed).entries()) {
      const residual = await store.of(equations[n].residual).read();
      forEachCell(discretisation.unknowns, (cell) => {
        const extent = n < grid.dimension ? grid.axes[n].width(cell[n]) : grid.volume(cell);
        const size = Math.abs(residual[grid.index(cell)]) / (extent * unit);
        if (size > worst.size) worst = { size, n, cell };
      });
    }
    const { n, cell } = worst;
    return { field: this.names[n], cell, position: grid.position(cell, equations[n].unknownIs.location) };
  }
}
