/**
 * A variable's values on its nodes. They are worked out from the solver's arrays when asked for, so a probe costs
 * the same on any grid, and a sum over the volume needs no more memory than a row.
 */
import type { Grid, Range } from '../grid/grid.js';

export interface NodeValues {
  at(i: number, j: number, k: number): number;
  /** Fills `row` with the nodes of row (j, k), from i = `first` on. */
  readRow(j: number, k: number, row: Float64Array, first: number): void;
}

/** Per axis, a factor for each index from −1 to n, stored one place further on. */
export type Factors = readonly Float64Array[];

export function tabulateFactors(grid: Grid, factor: (axis: number, i: number) => number): Factors {
  return grid.cells.map((cells, a) =>
    Float64Array.from({ length: cells + 2 }, (_, i) => (a < grid.dimension ? factor(a, i - 1) : 1)),
  );
}

/** For the rows of a range. */
export function rowOf({ start, end }: Range): Float64Array {
  return new Float64Array(end[0] - start[0]);
}

/** Gives room for a row of any length, and the same again whenever that length is asked for. */
export function spareRow(): (length: number) => Float64Array {
  const rows: Float64Array[] = [];
  return (length) => (rows[length] ??= new Float64Array(length));
}

/** Times a factor per axis. */
export function scaledBy(source: NodeValues, [alongX, alongY, alongZ]: Factors): NodeValues {
  return {
    at: (i, j, k) => source.at(i, j, k) * alongX[i + 1] * (alongY[j + 1] * alongZ[k + 1]),
    readRow(j, k, row, first) {
      source.readRow(j, k, row, first);
      scaleRow(row, alongX, first + 1, alongY[j + 1] * alongZ[k + 1]);
    },
  };
}

/** Loops along rows are functions of their own, so that each is optimised once and early. */
function scaleRow(row: Float64Array, along: Float64Array, start: number, factor: number): void {
  for (let i = 0; i < row.length; i++) row[i] = row[i] * along[start + i] * factor;
}

export function addToRow(row: Float64Array, other: Float64Array, factor: number): void {
  for (let i = 0; i < row.length; i++) row[i] += factor * other[i];
}

/**
 * Makes each node on the two sides of an axis a weighted sum of the ghost there and the nodes further inside.
 * A ghost whose weight is zero is not read.
 */
export function withSides(
  grid: Grid,
  inner: NodeValues,
  axis: number,
  [low, high]: readonly (readonly number[])[],
): NodeValues {
  const last = grid.cells[axis];
  const spare = spareRow();
  const at = (i: number, j: number, k: number): number => {
    const index = axis === 0 ? i : axis === 1 ? j : k;
    if (index >= 0 && index < last) return inner.at(i, j, k);
    const weights = index < 0 ? low : high;
    let sum = 0;
    for (let m = 0; m < weights.length; m++) {
      const n = index < 0 ? index + m : index - m;
      if (weights[m])
        sum += weights[m] * inner.at(axis === 0 ? n : i, axis === 1 ? n : j, axis === 2 ? n : k);
    }
    return sum;
  };
  return {
    at,
    readRow(j, k, row, first) {
      const index = axis === 1 ? j : k;
      if (axis === 0) {
        inner.readRow(j, k, row, first);
        if (first < 0) row[0] = at(first, j, k);
        if (first + row.length > last) row[last - first] = at(last, j, k);
      } else if (index >= 0 && index < last) {
        inner.readRow(j, k, row, first);
      } else {
        const other = spare(row.length);
        row.fill(0);
        (index < 0 ? low : high).forEach((weight, m) => {
          if (!weight) return;
          const n = index < 0 ? index + m : index - m;
          inner.readRow(axis === 1 ? n : j, axis === 2 ? n : k, other, first);
          addToRow(row, other, weight);
        });
      }
    },
  };
}
