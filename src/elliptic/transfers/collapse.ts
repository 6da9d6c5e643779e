/**
 * Operator-induced interpolation, by the collapse rule. A coarse point keeps its value. At any other point, the
 * stencil is summed over each axis along which the point has a coarse index, and the equation that is left holds
 * without a source. Points on coarse lines come first, then those on coarse faces, then those inside coarse cells.
 */
import type { CoarsePoints, Stretch } from '../coarsening/coarse-points.js';
import { boxOffsets } from '../operators/stencil.js';
import type { StencilMatrix } from '../operators/stencil-matrix.js';
import { ROUNDING, sparseMatrix, type SparseMatrix } from '../sparse/matrix.js';

/** Sets of axes as bits, the smaller sets first. */
const GAP_SETS = [0b001, 0b010, 0b100, 0b011, 0b101, 0b110, 0b111];

const BOX = boxOffsets([0, 1, 2]);
const CENTRE = 13;

/** Two points along each of three axes, with a factor of three. */
const LARGEST_BLOCK = 8;

export function collapsed(matrix: StencilMatrix, points: CoarsePoints): SparseMatrix {
  const rule = new CollapseRule(matrix, points);
  for (const gaps of GAP_SETS) rule.solveBlocks(gaps);
  const { corners, shares } = rule;
  const diagonal = matrix.weights[matrix.offsets.findIndex((offset) => offset.every((steps) => steps === 0))];
  return sparseMatrix(points.fine, points.coarse.size, (row, slot, i, j, k) => {
    for (let corner = 0; corner < corners && diagonal[slot] !== 0; corner++) {
      const share = shares[slot * corners + corner];
      if (share !== 0) row.add(points.corner(i, j, k, corner), share);
    }
  });
}

/** A block is the points that lie in the same gaps. Their equations are solved together. */
class CollapseRule {
  readonly corners: number;
  /** For each fine point, the share of each corner of its coarse cell. */
  readonly shares: Float64Array;
  /** One point's collapsed stencil, by the places of `BOX`. */
  private readonly stencil = new Float64Array(BOX.length);
  /** A row for each point of a block: its weights on the block's points, and then on the corners. */
  private readonly rows: Float64Array[];
  private readonly slots = new Int32Array(LARGEST_BLOCK);
  /** For each of the matrix's offsets: the place that it collapses to, and a bit for each side that it lies on. */
  private places: number[] = [];
  private readonly sides: number[];
  /** The places around the centre that are left. */
  private neighbours: number[] = [];
  private gaps = 0;

  constructor(
    private readonly matrix: StencilMatrix,
    private readonly points: CoarsePoints,
  ) {
    this.corners = 2 ** points.fine.grid.dimension;
    this.shares = new Float64Array(points.fine.size * this.corners);
    this.rows = Array.from({ length: LARGEST_BLOCK }, () => new Float64Array(LARGEST_BLOCK + this.corners));
    this.sides = matrix.offsets.map((offset) =>
      offset.reduce((bits, steps, a) => bits | (steps === 0 ? 0 : 1 << (steps < 0 ? a : a + 3)), 0),
    );
    points.fine.forEach((slot, i, j, k) => {
      if (points.gapsAt(i, j, k) === 0) this.shares[slot * this.corners] = 1;
    });
  }

  solveBlocks(gaps: number): void {
    const isGap = (a: number): boolean => (gaps & (1 << a)) > 0;
    this.gaps = gaps;
    this.places = this.matrix.offsets.map((offset) =>
      offset.reduce((place, steps, a) => place + (isGap(a) ? steps * 3 ** a : 0), CENTRE),
    );
    this.neighbours = [...new Set(this.places)].filter((place) => place !== CENTRE);
    const [xs, ys, zs] = this.points.stretches.map((all, a) => all.filter((each) => each.isGap === isGap(a)));
    for (const z of zs) for (const y of ys) for (const x of xs) this.solveBlock(x, y, z);
  }

  private solveBlock(x: Stretch, y: Stretch, z: Stretch): void {
    const { rows, slots, corners, shares, stencil } = this;
    const { fine } = this.points;
    let size = 0;
    for (let k = 0; k < z.length; k++) {
      for (let j = 0; j < y.length; j++) {
        for (let i = 0; i < x.length; i++, size++) {
          const row = rows[size];
          for (let n = 0; n < row.length; n++) row[n] = 0;
          slots[size] = fine.slot(x.first + i, y.first + j, z.first + k);
          this.collapseAt(slots[size]);
          row[size] = stencil[CENTRE];
          for (const place of this.neighbours) {
            if (stencil[place] === 0) continue;
            const offset = BOX[place];
            const p = i + offset[0];
            const q = j + offset[1];
            const r = k + offset[2];
            const above = Number(p === x.length) + 2 * Number(q === y.length) + 4 * Number(r === z.length);
            if (above === 0 && p >= 0 && q >= 0 && r >= 0) {
              row[p + x.length * (q + y.length * r)] = stencil[place];
              continue;
            }
            // Along an axis on which the neighbour lies above the block, its low corners are the block's high ones.
            const known = fine.slot(x.first + p, y.first + q, z.first + r) * corners;
            for (let corner = 0; corner < corners; corner++)
              row[LARGEST_BLOCK + (corner | above)] -= stencil[place] * shares[known + corner];
          }
        }
      }
    }
    eliminate(rows, size);
    for (let n = 0; n < size; n++) {
      for (let corner = 0; corner < corners; corner++)
        shares[slots[n] * corners + corner] = rows[n][LARGEST_BLOCK + corner];
    }
  }

  /**
   * What a row sums to is mostly the tie to a fixed value, on a side without neighbours. If that side is on an axis
   * that is summed over, the tie would have cancelled like any other, so it is left out.
   */
  private collapseAt(slot: number): void {
    const { stencil, places, sides, neighbours, gaps } = this;
    const { weights } = this.matrix;
    for (const place of neighbours) stencil[place] = 0;
    let [total, size, tiedSides] = [0, 0, 0];
    for (let n = 0; n < places.length; n++) {
      const weight = weights[n][slot];
      stencil[places[n]] += weight;
      total += weight;
      size += Math.abs(weight);
      if (weight !== 0) tiedSides |= sides[n];
    }
    const openAxes = ~(tiedSides & (tiedSides >> 3)) & (this.corners - 1);
    const isTie = Math.abs(total) > ROUNDING * size && (openAxes === 0 || (openAxes & gaps) > 0);
    stencil[CENTRE] = isTie ? total : 0;
    for (const place of neighbours) stencil[CENTRE] -= stencil[place];
  }
}

/** Gauss-Jordan elimination. A point that its equation leaves free takes no share. */
function eliminate(rows: readonly Float64Array[], size: number): void {
  for (let n = 0; n < size; n++) {
    const row = rows[n];
    let largest = 0;
    for (let column = n; column < row.length; column++) largest = Math.max(largest, Math.abs(row[column]));
    const inverse = Math.abs(row[n]) > ROUNDING * largest ? 1 / row[n] : 0;
    for (let column = n; column < row.length; column++) row[column] *= inverse;
    for (let other = 0; other < size; other++) {
      const factor = other === n ? 0 : rows[other][n];
      for (let column = n; column < row.length && factor !== 0; column++)
        rows[other][column] -= factor * row[column];
    }
  }
}
