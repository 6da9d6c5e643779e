/** Fields at the cell centres, for files and pictures. */
import type { Grid, Range } from '../grid/grid.js';
import type { Solids } from '../grid/solids/solids.js';
import type { Rows } from './lattice.js';
import { rowOf } from './node-values.js';

/**
 * Yields one row of a range of cells at a time, always in the same array, with `stride` entries to a cell.
 * Entries beyond the given components are zero.
 */
export function* cellRows(
  range: Range,
  components: readonly Rows[],
  stride: number,
): Generator<Float64Array> {
  const { start, end } = range;
  const row = rowOf(range);
  const cells = stride === 1 ? row : new Float64Array(stride * row.length);
  for (let k = start[2]; k < end[2]; k++) {
    for (let j = start[1]; j < end[1]; j++) {
      for (let m = 0; m < components.length; m++) {
        components[m].readRow(j, k, row, start[0]);
        if (stride > 1) interleave(row, cells, m, stride);
      }
      yield cells;
    }
  }
}

/** The share of each cell that obstacles fill. */
export function solidShare(grid: Grid, { fluidShare }: Solids): Rows {
  return {
    readRow(j, k, row, first) {
      fluidShare.copyTo(row, grid.index([first, j, k]));
      for (let i = 0; i < row.length; i++) row[i] = 1 - row[i];
    },
  };
}

function interleave(values: Float64Array, target: Float64Array, start: number, stride: number): void {
  for (let i = 0; i < values.length; i++) target[start + stride * i] = values[i];
}
