/** Fields at the cell centres, for pictures. */
import type { Grid } from '../grid/grid.js';
import type { Solids } from '../grid/solids/solids.js';
import type { Rows } from './lattice.js';
import { newRow } from './node-values.js';

/**
 * Yields one row of cells at a time, always in the same array, with `stride` entries to a cell.
 * Entries beyond the given components are zero. The rows are whole, whatever the range says of x.
 */
export function* cellRows(
  grid: Grid,
  components: readonly Rows[],
  stride: number,
  { start, end } = grid.range(),
): Generator<Float64Array> {
  const [nx] = grid.cells;
  const row = newRow(grid);
  const inside = row.subarray(1, -1);
  const cells = stride === 1 ? inside : new Float64Array(stride * nx);
  for (let k = start[2]; k < end[2]; k++) {
    for (let j = start[1]; j < end[1]; j++) {
      for (let m = 0; m < components.length; m++) {
        components[m].readRow(j, k, row);
        if (stride > 1) interleave(inside, cells, m, stride);
      }
      yield cells;
    }
  }
}

/** The share of each cell that obstacles fill. */
export function solidShare(grid: Grid, { fluidShare }: Solids): Rows {
  return {
    readRow(j, k, row) {
      fluidShare.copyTo(row, grid.index([-1, j, k]));
      for (let i = 0; i < row.length; i++) row[i] = 1 - row[i];
    },
  };
}

function interleave(values: Float64Array, target: Float64Array, start: number, stride: number): void {
  for (let i = 0; i < values.length; i++) target[start + stride * i] = values[i];
}
