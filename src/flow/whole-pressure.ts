/** The pressure as users know it: the solver's, plus the static one, with a mean of zero wherever no outlet sets its level. */
import { GHOSTS } from '../grid/axis.js';
import { CellField } from '../grid/cell-field.js';
import { overlap, type Range } from '../grid/grid.js';
import type { Solids } from '../grid/solids/solids.js';
import { norm, triple, type Triple } from '../grid/vector.js';
import type { Step } from '../kernel/backend.js';
import { assignment } from '../kernel/vectors.js';
import type { FluxBalance } from './boundary/balance.js';
import type { Discretisation } from './discretisation.js';
import { massResidual, pressure } from './fields.js';
import type { Ambient } from './scalars/ambient.js';
import type { StaticPressure } from './static-pressure.js';

/** All arrays are in the layout of the level's store. */
export class WholePressure {
  /** The cells that the store holds, and the ghosts on periodic axes. */
  private readonly cells: Range;
  private readonly findVolumes: Step;
  private volumes: Float64Array | undefined;
  private regions: Int32Array | undefined;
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
    const ghosts = triple((a) => (grid.axes[a]?.periodic ? GHOSTS : 0));
    const withGhosts = { start: triple((a) => -ghosts[a]), end: triple((a) => grid.cells[a] + ghosts[a]) };
    this.cells = overlap(withGhosts, store.held);
    this.findVolumes = store.bind(assignment(massResidual, equations.metrics.cellVolume()), grid.range());
  }

  /** All that the solver's pressure leaves out. Undefined if that is nothing. */
  staticPart(statics: StaticPressure): Float64Array | undefined {
    if (this.latest?.statics === statics) return this.latest.values;
    const weights = (this.weights ??= this.ambients
      .filter(({ lift }) => norm(lift) > 0)
      .map((each) => this.sampled((position) => each.pressureAt(position))));
    const parts = statics.isZero ? weights : [this.sampled((position) => statics.at(position)), ...weights];
    const values =
      parts.length > 0
        ? parts.reduce((sum, part) => sum.map((value, slot) => value + part[slot]))
        : undefined;
    this.latest = { statics, values };
    return values;
  }

  /**
   * Many measures never ask for the pressure, so the function that this gives completes it on its first call.
   * Ranks do that at once, as it takes all of them.
   */
  async read(statics: StaticPressure): Promise<() => Float64Array> {
    const { store } = this.level;
    const values = await store.hostCopy(pressure);
    const volumes = (this.volumes ??= await this.fluidVolumes());
    let whole = store.part && this.complete(values, volumes, statics);
    return () => (whole ??= this.complete(values, volumes, statics));
  }

  private complete(values: Float64Array, volumes: Float64Array, statics: StaticPressure): Float64Array {
    const added = this.staticPart(statics);
    if (added) for (let slot = 0; slot < values.length; slot++) values[slot] += added[slot];

    const regions = (this.regions ??= this.regionsOfCells());
    const levels = this.levelsOf(values, volumes);
    this.forEachRow(this.cells, (from, to) => {
      for (let slot = from; slot < to; slot++) {
        const region = regions ? regions[slot] : 1;
        values[slot] = region === 0 ? 0 : values[slot] - levels[region];
      }
    });
    return values;
  }

  /** By body of fluid: its mean pressure, or 0 if it has an outlet. */
  private levelsOf(values: Float64Array, volumes: Float64Array): Float64Array {
    const { grid, store } = this.level;
    const { regions } = this;
    const count = (this.solids?.regionCount ?? 1) + 1;
    const [integrals, totals] = [new Float64Array(count), new Float64Array(count)];
    this.forEachRow(overlap(grid.range(), store.owned), (from, to) => {
      for (let slot = from; slot < to; slot++) {
        const region = regions ? regions[slot] : 1;
        integrals[region] += volumes[slot] * values[slot];
        totals[region] += volumes[slot];
      }
    });
    const sums = store.totalsOverRanks([...integrals, ...totals]);
    return integrals.map((_, n) => (this.balance.openRegions.has(n) ? 0 : sums[n] / sums[count + n]));
  }

  private regionsOfCells(): Int32Array | undefined {
    const regions = this.solids?.regions.copy();
    regions?.fillImages('centre', true);
    return regions?.toArray(this.level.store.layout, this.cells) as Int32Array | undefined;
  }

  private async fluidVolumes(): Promise<Float64Array> {
    this.findVolumes.run();
    const { store } = this.level;
    const volumes = await store.readResult(store.of(massResidual));
    this.solids?.fluidShare
      .toArray(store.layout, store.held)
      .forEach((share, slot) => (volumes[slot] *= share));
    return volumes;
  }

  private forEachRow({ start, end }: Range, visit: (from: number, to: number) => void): void {
    const { layout } = this.level.store;
    for (let k = start[2]; k < end[2]; k++) {
      for (let j = start[1]; j < end[1]; j++) {
        const from = layout.index([start[0], j, k]);
        visit(from, from + end[0] - start[0]);
      }
    }
  }

  private sampled(valueAt: (position: Triple) => number): Float64Array {
    const { grid, store } = this.level;
    return new CellField(store.backend, grid, (cell) => valueAt(grid.position(cell))).values;
  }
}
