/** Which cells of a fine grid make up each cell of a coarser one. */
import { parentCells } from './coarsening.js';
import { forEachCell, type Grid, type Location, type Range } from './grid.js';
import type { Runs, SparseField } from './sparse-field.js';
import { triple, type Triple } from './vector.js';

export class Kinship {
  /** Per axis, the fine index of each coarse vertex. */
  readonly starts: readonly (readonly number[])[];
  /** Per axis, the coarse index of each fine cell. */
  readonly parents: readonly (readonly number[])[];

  constructor(
    readonly fine: Grid,
    readonly coarse: Grid,
  ) {
    this.parents = [0, 1, 2].map((a) => (fine.axes[a] ? parentCells(fine.axes[a], coarse.axes[a]) : [0]));
    this.starts = this.parents.map((parents) => [
      ...parents.flatMap((parent, i) => (parent === parents[i - 1] ? [] : i)),
      parents.length,
    ]);
  }

  /** The last face along an axis counts as the last cell. */
  parentOf(cell: Triple): Triple {
    return triple((a) => this.parents[a][Math.min(cell[a], this.fine.cells[a] - 1)]);
  }

  /** The fine cells in a coarse cell, or the fine faces in a coarse face. */
  childrenOf(cell: Triple, location: Location = 'centre'): Range {
    const start = triple((a) => this.starts[a][cell[a]]);
    return { start, end: triple((a) => (a === location ? start[a] + 1 : this.starts[a][cell[a] + 1])) };
  }

  /**
   * Gives a coarse field some mean of what the children have in `inputs`. That is worked out once for each stretch
   * along which no row of the children changes.
   */
  average(
    result: SparseField,
    location: Location,
    inputs: readonly Runs[],
    meanIn: (cell: Triple) => number,
  ): void {
    const { fine, coarse } = this;
    const { start, end } = coarse.range(location);
    forEachCell({ start, end: [1, end[1], end[2]] }, ([, j, k]) => {
      const row = coarse.index([0, j, k]);
      for (let i = 0, next; i < end[0]; i = next) {
        const children = this.childrenOf([i, j, k], location);
        let alike = Infinity;
        fine.forEachRow(children, (first) => {
          for (const input of inputs) alike = Math.min(alike, input.runEnd(first) - first);
        });
        next = Math.max(i + 1, this.parents[0][children.start[0] + alike] ?? coarse.cells[0]);
        result.fill(meanIn([i, j, k]), row + i, row + next);
      }
    });
  }
}
