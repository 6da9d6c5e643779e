/** Rows of a sparse matrix on a back end. They are cut into pieces of one width, which a kernel takes as a list. */
import { sum } from '../../kernel/arithmetic.js';
import type { Backend, Box, HostArray, Storage } from '../../kernel/backend.js';
import type { Expr, Variable } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { memoised } from '../../kernel/memoised.js';
import { element, field, table, variableOf } from '../../kernel/variables.js';
import type { SparseMatrix } from './matrix.js';

/** The array that the matrix multiplies, and the row of each piece. */
export const x = field('x');
export const row = table('row', 0, 'i32');

const entriesOf = memoised((width: number) =>
  Array.from({ length: width }, (_, n) => ({
    column: table(`column ${n}`, 0, 'i32'),
    value: table(`value ${n}`, 0),
  })),
);

/** Σ value · x[column] over a piece. */
export function pieceTimesX(width: number): Expr {
  return sum(entriesOf(width), ({ column, value }) => f`${value} * ${element(x, column)}`);
}

/** One piece from each of some rows. */
export interface Pieces {
  readonly rows: Int32Array;
  /** The entries of each row that come before its piece. */
  readonly taken: number;
  /** The place of the first piece in the list. */
  readonly start: number;
}

/** The launch that visits a part of the list. */
export function listBox(start: number, end: number): Box {
  return { start: [start, 0, 0], end: [end, 1, 1], strides: [1, 0, 0] };
}

/** The tables of the list. Short pieces are padded with zeros in column 0, which no unknown has. */
export function uploadPieces(
  backend: Backend,
  matrix: SparseMatrix,
  width: number,
  batches: readonly Pieces[],
): Map<Variable, Storage> {
  const tables = new Map<Variable, Storage>();
  const put = (list: Expr, entries: HostArray): void => {
    const storage = backend.allocate(variableOf(list).type, entries.length);
    storage.write(entries);
    tables.set(variableOf(list), storage);
  };
  const count = batches.reduce((total, { rows }) => total + rows.length, 0);
  const [indices, values] = [new Int32Array(count), new Float64Array(count)];
  for (const { rows, start } of batches) indices.set(rows, start);
  put(row, indices);
  entriesOf(width).forEach(({ column, value }, n) => {
    for (const { rows, start, taken } of batches) {
      for (let r = 0; r < rows.length; r++) {
        const entry = matrix.starts[rows[r]] + taken + n;
        const exists = entry < matrix.starts[rows[r] + 1];
        indices[start + r] = exists ? matrix.columns[entry] : 0;
        values[start + r] = exists ? matrix.values[entry] : 0;
      }
    }
    put(column, indices);
    put(value, values);
  });
  return tables;
}
