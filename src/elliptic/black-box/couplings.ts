/** What a matrix says about the axes to coarsen and the way to smooth. */
import { scaled } from '../../grid/vector.js';
import type { StencilMatrix } from '../operators/stencil-matrix.js';
import { isSameOffset } from '../operators/stencil.js';
import type { Site } from './site.js';

/** Points smooth well along an axis while no other is coupled this many times more strongly. */
const MOST_ANISOTROPY = 2.5;

/** What holds at a smaller share of the points than this is left to the trial of the cycle. */
const FEW = 0.01;

export class Couplings {
  /** The largest |aᵢⱼ − aⱼᵢ|, over the smaller of the two diagonals. */
  readonly asymmetry: number = 0;
  /** The number of points at which one axis is coupled much more strongly than another. */
  private readonly dominance: number[][];
  /** The number at which no axis dominates this one. */
  private readonly strong: number[];
  private readonly few: number;
  private readonly directions: readonly number[];

  constructor({ lattice, offsets, weights }: StencilMatrix, { own, crew }: Site) {
    const { directions } = lattice;
    const diagonal = weights[offsets.findIndex((offset) => offset.every((steps) => steps === 0))];
    const on = (a: number, side: number): Float64Array[] => weights.filter((_, n) => offsets[n][a] === side);
    const sides = [0, 1, 2].map((a) => [on(a, -1), on(a, 1)]);
    const strengths = new Float64Array(3);
    const [dominance, strong] = [[0, 1, 2].map(() => [0, 0, 0]), [0, 0, 0]];
    let count = 0;
    own.forEach((slot) => {
      if (diagonal[slot] === 0) return;
      count++;
      for (const a of directions) strengths[a] = Math.max(tie(sides[a][0], slot), tie(sides[a][1], slot));
      for (const b of directions) {
        let isStrong = true;
        for (const a of directions) {
          if (strengths[a] <= MOST_ANISOTROPY * strengths[b]) continue;
          dominance[a][b]++;
          isStrong = false;
        }
        if (isStrong) strong[b]++;
      }
    });
    [this.strong, ...this.dominance] = [strong, ...dominance].map((counts) => crew.sums(counts));
    [this.directions, this.few] = [directions, FEW * crew.sums([count])[0]];

    let asymmetry = 0;
    offsets.forEach((offset, n) => {
      const opposite = offsets.findIndex((other) => isSameOffset(other, scaled(offset, -1)));
      if (opposite >= n) return;
      const [there, back] = [weights[n], weights[opposite] ?? new Float64Array(lattice.size)];
      lattice.forEach((slot, i, j, k) => {
        const other = lattice.slot(i + offset[0], j + offset[1], k + offset[2]);
        const size = other < 0 ? 0 : Math.min(Math.abs(diagonal[slot]), Math.abs(diagonal[other]));
        if (size > 0) asymmetry = Math.max(asymmetry, Math.abs(there[slot] - back[other]) / size);
      });
    });
    this.asymmetry = Math.max(...crew.gather(asymmetry));
  }

  /** The axes that are not weakly coupled everywhere. */
  strongAxes(): number[] {
    return this.directions.filter((a) => this.strong[a] > this.few);
  }

  /** The axes along which lines are needed, to smooth along those that are coarsened. */
  lineAxes(coarsened: readonly number[]): number[] {
    return this.directions.filter((a) => coarsened.some((b) => this.dominance[a][b] > this.few));
  }
}

function tie(weights: readonly Float64Array[], slot: number): number {
  let total = 0;
  for (const weight of weights) total += weight[slot];
  return Math.abs(total);
}
