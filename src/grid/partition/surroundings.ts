/** The cells in and around each rank's block, for set-up and products that go by slots of their own choosing. */
import type { HostArray } from '../../kernel/backend.js';
import { forEachCell, overlap, type Range } from '../grid.js';
import { minus, plus, times, triple, type Triple } from '../vector.js';
import { HALO, withHalo, type Part } from './part.js';
import { ship, type Route } from './shipping.js';

export class Surroundings {
  /** This rank's block and halo. Where a periodic axis is cut, they go on through the seam, in the slots of ghosts. */
  readonly range: Range;
  private readonly routes: Route[] = [];

  /** Of a grid that is kept whole, they are all its cells. */
  constructor(private readonly part: Part) {
    const { grid, partition, ranks, shares, isWhole, padding, strides, size } = part;
    const seams = triple((a) => Number(!isWhole && partition.cutAxes.includes(a) && grid.axes[a].periodic));
    const cells = grid.range();
    const within = { start: plus(cells.start, seams, -HALO), end: plus(cells.end, seams, HALO) };
    const rangeOf = (rank: number): Range =>
      isWhole ? cells : overlap(withHalo(grid, shares[rank], [HALO, HALO]), within);
    this.range = rangeOf(ranks.rank);

    forEachCell({ start: minus(cells.start, seams), end: plus(seams, [1, 1, 1]) }, (periods) => {
      const shift = times(periods, grid.cells);
      const originals = (rank: number): Range => {
        const { start, end } = rangeOf(rank);
        return overlap({ start: minus(start, shift), end: minus(end, shift) }, cells);
      };
      const shifted = { padding, strides, size, index: (cell: Triple) => part.index(plus(cell, shift)) };
      this.routes.push(...part.routes(originals, shifted, periods.some(Boolean)));
    });
  }

  /** Gives the cells around the block their owners' values. The arrays have the layout of the part. */
  fill(arrays: readonly HostArray[]): void {
    const { part, routes } = this;
    ship(
      part.ranks,
      arrays.map((array) => ({ from: array, to: array, routes })),
    );
  }
}
