/** A value in every cell, on the host. Like a store, each rank has only its block and the halo, and they work together. */
import type { Backend } from '../kernel/backend.js';
import { contains, forEachCell, isEmpty, overlap, type Grid, type Layout, type Range } from './grid.js';
import { Kinship } from './kinship.js';
import { shareOn, type Share } from './partition/backend.js';
import { Window } from './partition/window.js';
import { ORIGIN, plus, triple, type Triple } from './vector.js';

const ONES: Triple = [1, 1, 1];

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

  /** The sum over each cell of a coarser grid. Each rank sums its block, and sends that to those who hold the cells. */
  sumsOn(coarse: Grid): CellField {
    const kinship = new Kinship(this.grid, coarse);
    const result = new CellField(this.backend, coarse);
    const [{ part, own }, target] = [this.share, result.share];
    const reachOf = (block: Range): Range =>
      isEmpty(block)
        ? { start: ORIGIN, end: ORIGIN }
        : {
            start: kinship.parentOf(block.start),
            end: plus(kinship.parentOf(plus(block.end, ONES, -1)), ONES),
          };
    const window = new Window(reachOf(own));
    const sums = this.sumsOfBlock(kinship, window);

    const blocks = part?.partition.blocksOn(this.grid) ?? [own];
    const outgoing = blocks.map((_, peer) => {
      const values: number[] = [];
      const held = target.part?.heldBy(peer) ?? target.held;
      result.forEachImage(held, window.held, (_, original) => values.push(sums[window.index(original)]));
      return Float64Array.from(values);
    });
    const slots = blocks.map((block) => {
      const found: number[] = [];
      result.forEachImage(target.held, reachOf(block), (cell) => found.push(target.layout.index(cell)));
      return found;
    });
    const incoming = this.share.crew.swap(
      outgoing,
      slots.map(({ length }) => length),
    );
    slots.forEach((each, peer) => each.forEach((slot, n) => (result.values[slot] += incoming[peer][n])));
    return result;
  }

  private sumsOfBlock({ parents }: Kinship, window: Layout): Float64Array {
    const { layout, own } = this.share;
    const sums = new Float64Array(window.size);
    const { start, end } = own;
    forEachCell({ start: [0, start[1], start[2]], end: [1, end[1], end[2]] }, ([, j, k]) => {
      const [row, coarseRow] = [layout.index([0, j, k]), window.index([0, parents[1][j], parents[2][k]])];
      for (let i = start[0]; i < end[0]; i++) sums[coarseRow + parents[0][i]] += this.values[row + i];
    });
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
