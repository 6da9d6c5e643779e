/** Keeps every first, second or third point along each axis, whatever the counts. */
import { triple, type Triple } from '../../grid/vector.js';
import { Lattice } from '../operators/lattice.js';

/** Neighbouring points along an axis: one that is kept, or all those between two that are. */
export interface Stretch {
  readonly isGap: boolean;
  readonly first: number;
  readonly length: number;
  /** The coarse index of the point itself, or of the one before the gap: −1 at the start of an axis. */
  readonly low: number;
}

/** Along a bounded axis, both end points are kept, or the second point is the first that is. */
export type Placing = 'ends' | 'inside';

/** With fewer points along a periodic axis, the neighbours on both hands would be one. */
const FEWEST_PERIODIC = 3;

export class CoarsePoints {
  readonly stretches: readonly Stretch[][];
  /** For each axis and each fine index, the stretch that holds it. */
  readonly stretchAt: readonly Stretch[][];

  constructor(
    readonly fine: Lattice,
    readonly coarse: Lattice,
    /** For each axis, the fine index of each coarse point. */
    readonly kept: readonly (readonly number[])[],
    /** 1 along an axis that is too short for the wanted factor. */
    readonly factors: Triple,
  ) {
    this.stretches = kept.map((indices, a) => stretchesOf(indices, fine.counts[a]));
    this.stretchAt = this.stretches.map((list) =>
      list.flatMap((stretch) => new Array<Stretch>(stretch.length).fill(stretch)),
    );
  }

  static of(fine: Lattice, wanted: Triple, placing: Placing): CoarsePoints {
    const { counts, periodic, grid } = fine;
    const factors = triple((a) =>
      counts[a] > (periodic[a] ? (FEWEST_PERIODIC - 1) * wanted[a] : 1) ? wanted[a] : 1,
    );
    const kept = factors.map((factor, a) =>
      keptIndices(counts[a], factor, periodic[a] ? 'periodic' : placing),
    );
    const coarseCounts = grid.directions.map((a) => kept[a].length);
    return new CoarsePoints(fine, Lattice.of(coarseCounts, periodic), kept, factors);
  }

  /** The coarse slot at a corner of the coarse cell around a fine point. Bit a of `corner` means high along a. */
  corner(i: number, j: number, k: number, corner: number): number {
    const { stretchAt } = this;
    return this.coarse.slot(
      stretchAt[0][i].low + (corner & 1),
      stretchAt[1][j].low + ((corner >> 1) & 1),
      stretchAt[2][k].low + (corner >> 2),
    );
  }

  /** Bit a is set if the point lies between coarse ones along axis a. */
  gapsAt(i: number, j: number, k: number): number {
    const { stretchAt } = this;
    return (
      Number(stretchAt[0][i].isGap) + 2 * Number(stretchAt[1][j].isGap) + 4 * Number(stretchAt[2][k].isGap)
    );
  }
}

function keptIndices(count: number, factor: number, placing: Placing | 'periodic'): number[] {
  const first = Number(placing === 'inside' && factor > 1);
  const kept = Array.from({ length: Math.ceil((count - first) / factor) }, (_, n) => first + n * factor);
  return placing === 'ends' && count > 2 && kept.at(-1) !== count - 1 ? [...kept, count - 1] : kept;
}

function stretchesOf(kept: readonly number[], count: number): Stretch[] {
  const stretches = kept.flatMap((i, low) => [
    { isGap: false, first: i, length: 1, low },
    { isGap: true, first: i + 1, length: (kept[low + 1] ?? count) - i - 1, low },
  ]);
  return [{ isGap: true, first: 0, length: kept[0], low: -1 }, ...stretches].filter(
    ({ length }) => length > 0,
  );
}
