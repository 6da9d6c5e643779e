/** The vertices of a plane grid as a lattice of indices, and the coarser lattices that keep every second one. */

/** One direction of a lattice. */
export class Stations {
  readonly cells: number;
  /** The stations that may move are those from this one up to, not including, the last. */
  readonly firstFree: number;

  /** `places` are the indices of the stations on the finest lattice. If periodic, the last repeats the first. */
  constructor(
    readonly places: readonly number[],
    readonly periodic: boolean,
  ) {
    this.cells = places.length - 1;
    this.firstFree = periodic ? 0 : 1;
  }

  before(i: number): number {
    return i === 0 ? this.cells - 1 : i - 1;
  }

  after(i: number): number {
    return this.periodic && i === this.cells - 1 ? 0 : i + 1;
  }

  /** The distance from station i to the next. */
  gap(i: number): number {
    return this.places[i + 1] - this.places[i];
  }

  /** Itself, if it is too short to coarsen. */
  coarsened(): Stations {
    if (this.cells <= (this.periodic ? 4 : 2)) return this;
    const kept = this.places.filter((_, i) => i % 2 === 0 || i === this.cells);
    return new Stations(kept, this.periodic);
  }

  /** For each station but the last: the two of a coarser direction around it, each with its linear weight. */
  parentsIn(coarse: Stations): { station: number; weight: number }[][] {
    return this.places.slice(0, -1).map((place, i) => {
      const low = coarse === this ? i : i >> 1;
      const share = (place - coarse.places[low]) / coarse.gap(low);
      const parents = [
        { station: low, weight: 1 - share },
        { station: coarse.after(low), weight: share },
      ];
      return parents.filter(({ weight }) => weight > 0);
    });
  }
}

/** Values on a lattice are stored with the first direction running fastest. */
export class Lattice {
  readonly strides: readonly number[];
  readonly size: number;

  constructor(readonly directions: readonly Stations[]) {
    this.strides = [1, directions[0].cells + 1];
    this.size = this.strides[1] * (directions[1].cells + 1);
  }

  forEachFree(visit: (at: number, i: number, j: number) => void): void {
    const [along, across] = this.directions;
    for (let j = across.firstFree; j < across.cells; j++) {
      for (let i = along.firstFree; i < along.cells; i++) visit(i + j * this.strides[1], i, j);
    }
  }

  coarsened(): Lattice | undefined {
    const directions = this.directions.map((stations) => stations.coarsened());
    return directions.some((stations, d) => stations !== this.directions[d])
      ? new Lattice(directions)
      : undefined;
  }
}

/** Bilinear interpolation from a coarse lattice to a fine one, and averaging with the same weights. */
export class LatticeTransfer {
  /** The entries of the interpolation matrix. */
  private readonly fineSlots: Int32Array;
  private readonly coarseSlots: Int32Array;
  private readonly weights: Float64Array;
  private readonly totals: Float64Array;

  constructor(fine: Lattice, coarse: Lattice) {
    const [columns, rows] = fine.directions.map((stations, d) => stations.parentsIn(coarse.directions[d]));
    const [fineSlots, coarseSlots, weights]: number[][] = [[], [], []];
    this.totals = new Float64Array(coarse.size);
    fine.forEachFree((at, i, j) => {
      for (const row of rows[j]) {
        for (const column of columns[i]) {
          const parent = column.station + row.station * coarse.strides[1];
          fineSlots.push(at);
          coarseSlots.push(parent);
          weights.push(column.weight * row.weight);
          this.totals[parent] += column.weight * row.weight;
        }
      }
    });
    this.fineSlots = Int32Array.from(fineSlots);
    this.coarseSlots = Int32Array.from(coarseSlots);
    this.weights = Float64Array.from(weights);
  }

  average(fine: Float64Array, coarse: Float64Array): void {
    const { fineSlots, coarseSlots, weights, totals } = this;
    coarse.fill(0);
    for (let n = 0; n < weights.length; n++) coarse[coarseSlots[n]] += weights[n] * fine[fineSlots[n]];
    for (let at = 0; at < coarse.length; at++) coarse[at] /= totals[at] || 1;
  }

  addInterpolated(coarse: Float64Array, fine: Float64Array): void {
    const { fineSlots, coarseSlots, weights } = this;
    for (let n = 0; n < weights.length; n++) fine[fineSlots[n]] += weights[n] * coarse[coarseSlots[n]];
  }
}
