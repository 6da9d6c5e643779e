/** A value in every cell, on the host. Like a store, each rank has only its block and the halo, and they work together. */
import type { Backend } from '../kernel/backend.js';
import { packedBlock, type Block } from './block.js';
import { contains, forEachCell, overlap, type Grid, type Range } from './grid.js';
import { Kinship } from './kinship.js';
import { shareOn, type Share } from './partition/backend.js';
import { triple, type Triple } from './vector.js';

export class CellField {
  readonly share: Share;
  /** In the layout of a store on this back end. Ghosts have the values that they mirror or repeat. */
  readonly values: Float64Array;

  /** Without a function, it is zero. */
  constructor(
    private readonly backend: Backend,
    readonly grid: Grid,
    valueAt?: (cell: Triple) => number,
  ) {
    const { layout, held } = (this.share = shareOn(backend, grid));
    const values = (this.values = new Float64Array(layout.size));
    if (!valueAt) return;
    const cells = overlap(held, grid.range());
    forEachCell(cells, (cell) => (values[layout.index(cell)] = valueAt(cell)));
    for (const ghosts of ghostsIn(grid, held)) {
      this.forEachImage(ghosts, grid.range(), (ghost, original) => {
        values[layout.index(ghost)] = contains(cells, original) ? this.at(original) : valueAt(original);
      });
    }
  }

  at(cell: Triple): number {
    return this.values[this.share.layout.index(cell)];
  }

  /** A new field, from each value and its place in `values`. */
  map(change: (value: number, place: number) => number): CellField {
    const result = new CellField(this.backend, this.grid);
    for (let at = 0; at < this.values.length; at++) result.values[at] = change(this.values[at], at);
    return result;
  }

  /**
   * The sum over each cell of the next coarser grid. The rank that owns the cell has all its children, in its block or
   * the halo. It adds them up just as a single process would, and tells the ranks that hold the cell or an image of it.
   */
  sumsOn(coarse: Grid): CellField {
    const result = new CellField(this.backend, coarse);
    const [{ part, crew }, target] = [this.share, result.share];
    const blocks = part?.partition.blocksOn(coarse) ?? [coarse.range()];
    const sums = this.sumsIn(blocks[crew.rank], new Kinship(this.grid, coarse));
    const outgoing = blocks.map((_, peer) => {
      const values: number[] = [];
      result.forEachImage(target.part?.heldBy(peer) ?? target.held, blocks[crew.rank], (_, original) =>
        values.push(sums.values[sums.layout.index(original)]),
      );
      return Float64Array.from(values);
    });
    const places = blocks.map((block) => {
      const found: number[] = [];
      result.forEachImage(target.held, block, (cell) => found.push(target.layout.index(cell)));
      return found;
    });
    const incoming = crew.swap(
      outgoing,
      places.map(({ length }) => length),
    );
    places.forEach((each, peer) => each.forEach((place, n) => (result.values[place] = incoming[peer][n])));
    return result;
  }

  private sumsIn(coarseCells: Range, { parents, starts }: Kinship): Block {
    const sums = packedBlock(coarseCells);
    const [start, end] = [coarseCells.start, coarseCells.end].map((cell) =>
      triple((a) => starts[a][cell[a]]),
    );
    for (let k = start[2]; k < end[2]; k++) {
      for (let j = start[1]; j < end[1]; j++) {
        const row = this.share.layout.index([0, j, k]);
        const coarseRow = sums.layout.index([0, parents[1][j], parents[2][k]]);
        for (let i = start[0]; i < end[0]; i++)
          sums.values[coarseRow + parents[0][i]] += this.values[row + i];
      }
    }
    return sums;
  }

  /** Visits the cells and ghosts of a range that are, mirror or repeat one of the `originals`. */
  private forEachImage(
    range: Range,
    originals: Range,
    visit: (cell: Triple, original: Triple) => void,
  ): void {
    const [xs, ys, zs] = range.start.map((first, a) =>
      Array.from({ length: range.end[a] - first }, (_, n) => [
        first + n,
        this.grid.originalOf(first + n, a),
      ]).filter(([, original]) => original >= originals.start[a] && original < originals.end[a]),
    );
    for (const z of zs) for (const y of ys) for (const x of xs) visit([x[0], y[0], z[0]], [x[1], y[1], z[1]]);
  }
}

/** The parts of a range that lie beyond each side. They overlap at the edges. */
function ghostsIn({ directions, cells }: Grid, { start, end }: Range): Range[] {
  return directions.flatMap((axis) => [
    { start, end: triple((a) => (a === axis ? Math.min(0, end[a]) : end[a])) },
    { start: triple((a) => (a === axis ? Math.max(cells[a], start[a]) : start[a])), end },
  ]);
}
