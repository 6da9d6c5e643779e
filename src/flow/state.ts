/** Moves a flow between the user's terms and a back end's arrays. */
import { forEachCell, type Grid, type Location } from '../grid/grid.js';
import { dot, minus, norm, unit, type Triple } from '../grid/vector.js';
import type { Step } from '../kernel/backend.js';
import type { Expr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { assignment } from '../kernel/vectors.js';
import type { FluxBalance } from './boundary/balance.js';
import { solidsOf } from './cut.js';
import type { Discretisation } from './discretisation.js';
import { drivingAcceleration, flux, massResidual, massSource, momentumSource, pressure } from './fields.js';
import { vectorAt, type Flow, type FlowProblem } from './problem.js';
import type { StaticPressure } from './static-pressure.js';

function sampled(
  grid: Grid,
  location: Location,
  valueAt: (cell: Triple, position: Triple) => number,
): Float64Array {
  const values = new Float64Array(grid.size);
  forEachCell(grid.range(location), (cell) => {
    values[grid.index(cell)] = valueAt(cell, grid.position(cell, location));
  });
  return values;
}

export class FlowState {
  /** The largest body force that the static pressure leaves unbalanced. */
  largestAcceleration = 0;
  private readonly integrateForce: Step[] = [];
  private readonly findVolumes: Step;

  /** Writes the sources and the initial flow. */
  constructor(
    private readonly level: Discretisation,
    private readonly problem: FlowProblem,
    private readonly balance: FluxBalance,
    private readonly statics: StaticPressure,
  ) {
    const { grid, store, equations } = level;
    this.findVolumes = store.bind(assignment(massResidual, equations.metrics.cellVolume()), grid.range());
    this.writeSources();
    this.writeInitialFlow();
  }

  /** Completes both, once the metrics are there. */
  complete(): void {
    for (const step of this.integrateForce) step.run();
    this.level.fillGhosts.run();
  }

  private writeSources(): void {
    const { grid, store, equations, unknowns } = this.level;
    const { acceleration } = this.problem;
    const solids = solidsOf(this.problem);
    for (const axis of acceleration ? grid.directions : []) {
      const source = sampled(grid, axis, (face, position) => {
        if (solids?.apertures[axis][grid.index(face)] === 0) return 0;
        const unbalanced = minus(vectorAt(acceleration!, position), this.statics.gravity);
        this.largestAcceleration = Math.max(this.largestAcceleration, norm(unbalanced));
        return dot(unbalanced, unit(grid.faceVector(face, axis)));
      });
      store.of(momentumSource[axis]).write(source);
      const integrated = f`${equations.isUnknown(axis)} ? ${momentumSource[axis]} * ${equations.metrics.length(axis)} : 0`;
      this.integrateForce.push(store.bind(assignment(momentumSource[axis], integrated), unknowns));
    }
    if (this.balance.blown.size === 0) return;
    const blown = new Float64Array(grid.size);
    for (const [slot, volume] of this.balance.blown) blown[slot] = volume;
    store.of(massSource).write(blown);
  }

  private writeInitialFlow(): void {
    const { grid, store } = this.level;
    const { velocity, pressure: initialPressure } = this.problem.initial ?? {};
    const solids = solidsOf(this.problem);
    for (const axis of velocity ? grid.directions : []) {
      const fluxes = sampled(grid, axis, (face, position) => {
        const aperture = solids?.apertures[axis][grid.index(face)] ?? 1;
        return aperture && aperture * dot(vectorAt(velocity!, position), grid.faceVector(face, axis));
      });
      store.of(flux[axis]).write(fluxes);
    }
    if (!initialPressure) return;
    store
      .of(pressure)
      .write(sampled(grid, 'centre', (_, at) => initialPressure(at) - this.statics.at(at) || 0));
  }

  async read(): Promise<Flow> {
    const { directions } = this.level.grid;
    return {
      flux: await Promise.all(directions.map((axis) => this.values(flux[axis]))),
      pressure: await this.wholePressure(),
      drivingAcceleration: await Promise.all(
        directions.map(async (axis) => (await this.values(drivingAcceleration[axis]))[0]),
      ),
    };
  }

  private async values(variable: Expr): Promise<Float64Array> {
    return (await this.level.store.of(variable).read()) as Float64Array;
  }

  /** Adds the static pressure. Each body of fluid that has no outlet gets a mean of zero. */
  private async wholePressure(): Promise<Float64Array> {
    const { grid } = this.level;
    const { statics, balance } = this;
    const solids = solidsOf(this.problem);
    const values = await this.values(pressure);
    if (!statics.isZero)
      forEachCell(grid.range(), (cell) => (values[grid.index(cell)] += statics.at(grid.position(cell))));

    this.findVolumes.run();
    const volumes = await this.values(massResidual);
    const [integrals, totals] = [0, 1].map(() => new Float64Array((solids?.regionCount ?? 1) + 1));
    const forEachSlot = (visit: (slot: number, region: number) => void): void =>
      forEachCell({ start: [0, 0, 0], end: [1, grid.cells[1], grid.cells[2]] }, (row) => {
        const start = grid.index(row);
        for (let slot = start; slot < start + grid.cells[0]; slot++)
          visit(slot, solids ? solids.regions[slot] : 1);
      });
    forEachSlot((slot, region) => {
      const volume = volumes[slot] * (solids ? solids.fluidShare[slot] : 1);
      integrals[region] += volume * values[slot];
      totals[region] += volume;
    });
    const levels = integrals.map((integral, region) =>
      balance.openRegions.has(region) ? 0 : integral / totals[region],
    );
    forEachSlot((slot, region) => (values[slot] = region === 0 ? 0 : values[slot] - levels[region]));
    grid.fillImages(values, 'centre');
    return values;
  }
}
