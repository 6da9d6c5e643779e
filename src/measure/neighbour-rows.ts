/** A row of nodes beside those that lie one step behind them along an axis. */
import { triple, type Triple } from '../grid/vector.js';
import { spareRow, type NodeValues } from './node-values.js';

type Neighbours = [behind: Float64Array, here: Float64Array];

/** Gives their reader. What that gives holds until its next call. */
export function neighbourRows(): (
  values: NodeValues,
  axis: number,
  j: number,
  k: number,
  first: number,
  length: number,
) => Neighbours {
  const [spare, otherSpare] = [spareRow(), spareRow()];
  return (values, axis, j, k, first, length) => {
    if (axis === 0) {
      const both = spare(length + 1);
      values.readRow(j, k, both, first - 1);
      return [both, both.subarray(1)];
    }
    const [behind, here] = [spare(length), otherSpare(length)];
    values.readRow(j - Number(axis === 1), k - Number(axis === 2), behind, first);
    values.readRow(j, k, here, first);
    return [behind, here];
  };
}

/** The same for a vector: it gives the difference between the two at each place of the row. */
export function differences(
  components: readonly NodeValues[],
  axis: number,
): (j: number, k: number, first: number, length: number) => (place: number) => Triple {
  const readers = components.map(() => neighbourRows());
  return (j, k, first, length) => {
    const pairs = components.map((values, m) => readers[m](values, axis, j, k, first, length));
    return (place) => triple((m) => (m < pairs.length ? pairs[m][1][place] - pairs[m][0][place] : 0));
  };
}
