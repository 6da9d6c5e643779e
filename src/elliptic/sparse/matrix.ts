/** Sparse matrices on the host, for set-up. Rows and columns are slots of fields, so those of ghosts are empty. */

/** Row i has the entries from `starts[i]` up to `starts[i + 1]`, in any order. */
export interface SparseMatrix {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** A sum below this share of its terms is rounding. */
export const ROUNDING = 32 * Number.EPSILON;

/** One row in the making. Entries in the same column add up. */
export class Row {
  length = 0;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  /** For each column, one more than its place in the row, or 0. */
  private readonly places: Int32Array;

  constructor(columnCount: number) {
    this.columns = new Int32Array(columnCount);
    this.values = new Float64Array(columnCount);
    this.places = new Int32Array(columnCount);
  }

  add(column: number, value: number): void {
    const place = this.places[column];
    if (place > 0) {
      this.values[place - 1] += value;
    } else {
      this.columns[this.length] = column;
      this.values[this.length] = value;
      this.places[column] = ++this.length;
    }
  }

  /** Adds a multiple of a matrix's row. */
  addRow({ starts, columns, values }: SparseMatrix, i: number, factor: number): void {
    for (let n = starts[i], end = starts[i + 1]; n < end; n++) this.add(columns[n], factor * values[n]);
  }

  has(column: number): boolean {
    return this.places[column] > 0;
  }

  at(column: number): number {
    return this.has(column) ? this.values[this.places[column] - 1] : 0;
  }

  /** Gives an entry, and leaves zero in its place. */
  take(column: number): number {
    const value = this.at(column);
    if (value !== 0) this.values[this.places[column] - 1] = 0;
    return value;
  }

  sum(): number {
    let total = 0;
    for (let n = 0; n < this.length; n++) total += this.values[n];
    return total;
  }

  clear(): void {
    while (this.length > 0) this.places[this.columns[--this.length]] = 0;
  }
}

/** Calls `visit` with the number of each row that may have entries, in rising order, and perhaps its point. */
export interface Rows {
  readonly size: number;
  forEach(visit: (slot: number, i: number, j: number, k: number) => void): void;
}

export function allRows(size: number): Rows {
  return {
    size,
    forEach(visit) {
      for (let slot = 0; slot < size; slot++) visit(slot, slot, 0, 0);
    },
  };
}

/** A few rows out of `size`, in rising order. */
export function listedRows(size: number, slots: Iterable<number>): Rows {
  return {
    size,
    forEach(visit) {
      for (const slot of slots) visit(slot, slot, 0, 0);
    },
  };
}

/** Builds a matrix row by row, and leaves out the zeros. */
export function sparseMatrix(
  rows: Rows,
  columnCount: number,
  fill: (row: Row, slot: number, i: number, j: number, k: number) => void,
): SparseMatrix {
  const [row, starts] = [new Row(columnCount), new Int32Array(rows.size + 1)];
  let columns = new Int32Array(8 * rows.size);
  let values = new Float64Array(columns.length);
  let count = 0;
  rows.forEach((slot, i, j, k) => {
    fill(row, slot, i, j, k);
    if (count + row.length > columns.length) {
      const room = 2 * (count + row.length);
      const [moreColumns, moreValues] = [new Int32Array(room), new Float64Array(room)];
      moreColumns.set(columns);
      moreValues.set(values);
      [columns, values] = [moreColumns, moreValues];
    }
    for (let n = 0; n < row.length; n++) {
      if (row.values[n] === 0) continue;
      columns[count] = row.columns[n];
      values[count++] = row.values[n];
    }
    starts[slot + 1] = count;
    row.clear();
  });
  for (let i = 0; i < rows.size; i++) starts[i + 1] = Math.max(starts[i + 1], starts[i]);
  return { rowCount: rows.size, columnCount, starts, columns, values };
}

export function transposed(matrix: SparseMatrix): SparseMatrix {
  const count = matrix.starts[matrix.rowCount];
  const starts = new Int32Array(matrix.columnCount + 1);
  for (let n = 0; n < count; n++) starts[matrix.columns[n] + 1]++;
  for (let j = 0; j < matrix.columnCount; j++) starts[j + 1] += starts[j];
  const [columns, values, next] = [new Int32Array(count), new Float64Array(count), starts.slice()];
  for (let i = 0; i < matrix.rowCount; i++) {
    for (let n = matrix.starts[i]; n < matrix.starts[i + 1]; n++) {
      const place = next[matrix.columns[n]]++;
      columns[place] = i;
      values[place] = matrix.values[n];
    }
  }
  return { rowCount: matrix.columnCount, columnCount: matrix.rowCount, starts, columns, values };
}

export function diagonalOf({ rowCount, starts, columns, values }: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(rowCount);
  for (let i = 0; i < rowCount; i++) {
    for (let n = starts[i]; n < starts[i + 1]; n++) if (columns[n] === i) diagonal[i] = values[n];
  }
  return diagonal;
}

export function rowLength({ starts }: SparseMatrix, i: number): number {
  return starts[i + 1] - starts[i];
}

/** The numbers of the rows that have entries. */
export function rowsInUse(matrix: SparseMatrix): Int32Array {
  const rows = new Int32Array(matrix.rowCount);
  let count = 0;
  for (let i = 0; i < matrix.rowCount; i++) if (rowLength(matrix, i) > 0) rows[count++] = i;
  return rows.subarray(0, count);
}
