/** The pressure as users know it: the solver's, plus the static one, with a mean of zero wherever no outlet sets its level. */
import { sampled } from '../grid/grid.js';
import type { Solids } from '../grid/solids/solids.js';
import { norm } from '../grid/vector.js';
import type { Step } from '../kernel/backend.js';
import { assignment } from '../kernel/vectors.js';
import type { FluxBalance } from './boundary/balance.js';
import type { Discretisation } from './discretisation.js';
import { massResidual, pressure } from './fields.js';
import type { Ambient } from './scalars/ambient.js';
import type { StaticPressure } from './static-pressure.js';

export class WholePressure {
  private readonly findVolumes: Step;
  private volumes: Float64Array | undefined;
  /** What the weight of the ambient fluids adds to the pressure of each cell. */
  private weights: Float64Array[] | undefined;
  private latest: { statics: StaticPressure; values: Float64Array | undefined } | undefined;

  constructor(
    private readonly level: Discretisation,
    private readonly solids: Solids | undefined,
    private readonly balance: FluxBalance,
    private readonly ambients: readonly Ambient[],
  ) {
    const { grid, store, equations } = level;
    this.findVolumes = store.bind(assignment(massResidual, equations.metrics.cellVolume()), grid.range());
  }

  /** By slot: all that the solver's pressure leaves out. Undefined if that is nothing. */
  staticPart(statics: StaticPressure): Float64Array | undefined {
    if (this.latest?.statics === statics) return this.latest.values;
    const { grid } = this.level;
    this.weights ??= this.ambients.filter(({ lift }) => norm(lift) > 0).map((each) => each.pressure());
    const parts = statics.isZero
      ? this.weights
      : [sampled(grid, 'centre', (_, position) => statics.at(position)), ...this.weights];
    const values =
      parts.length > 0
        ? parts.reduce((sum, part) => sum.map((value, slot) => value + part[slot]))
        : undefined;
    this.latest = { statics, values };
    return values;
  }

  /** Many measures never ask for the pressure, so the function that this gives completes it on its first call. */
  async read(statics: StaticPressure): Promise<() => Float64Array> {
    const values = await this.level.store.hostCopy(pressure);
    const volumes = (this.volumes ??= await this.fluidVolumes());
    let whole: Float64Array | undefined;
    return () => (whole ??= this.complete(values, volumes, statics));
  }

  private complete(values: Float64Array, volumes: Float64Array, statics: StaticPressure): Float64Array {
    const { grid } = this.level;
    const added = this.staticPart(statics);
    if (added) for (let slot = 0; slot < values.length; slot++) values[slot] += added[slot];

    const levels = this.levelsOf(values, volumes);
    const regions = this.solids?.regions;
    grid.forEachRow(grid.range(), (from, to) => {
      for (let slot = from; slot < to; slot++) {
        const region = regions ? regions.at(slot) : 1;
        values[slot] = region === 0 ? 0 : values[slot] - levels[region];
      }
    });
    grid.fillImages(values, 'centre');
    return values;
  }

  /** By body of fluid: its mean pressure, or 0 if it has an outlet. */
  private levelsOf(values: Float64Array, volumes: Float64Array): Float64Array {
    const { grid } = this.level;
    const { regions, regionCount = 1 } = this.solids ?? {};
    const { openRegions } = this.balance;
    const [integrals, totals] = [0, 1].map(() => new Float64Array(regionCount + 1));
    grid.forEachRow(grid.range(), (from, to) => {
      for (let slot = from; slot < to; slot++) {
        const region = regions ? regions.at(slot) : 1;
        integrals[region] += volumes[slot] * values[slot];
        totals[region] += volumes[slot];
      }
    });
    return integrals.map((integral, region) => (openRegions.has(region) ? 0 : integral / totals[region]));
  }

  private async fluidVolumes(): Promise<Float64Array> {
    this.findVolumes.run();
    const { store } = this.level;
    const volumes = await store.readResult(store.of(massResidual));
    this.solids?.fluidShare.forEachSlot((share, slot) => (volumes[slot] *= share));
    return volumes;
  }
}
