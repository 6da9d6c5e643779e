/** Reads a field by the indices of the whole grid, though its array may hold only one rank's part. */
import type { Grid } from './grid.js';
import type { Window } from './partition/window.js';

/** What a rank holds of a field, and how it comes by any other value. */
export interface Holding {
  readonly layout: Window;
  elsewhere(i: number, j: number, k: number): number;
}

export class FieldValues {
  private readonly origin: number;
  private readonly up: number;
  private readonly back: number;

  /** Without a holding, the array is the whole field in the grid's layout. */
  constructor(
    private readonly grid: Grid,
    readonly array: Float64Array,
    private readonly holding?: Holding,
  ) {
    const layout = holding?.layout ?? grid;
    this.origin = layout.index([0, 0, 0]);
    this.up = layout.strides[1];
    this.back = layout.strides[2];
  }

  at(i: number, j: number, k: number): number {
    if (!this.holds(i, j, k)) return this.holding!.elsewhere(i, j, k);
    return this.array[this.placeOf(i, j, k)];
  }

  /** The slot is one of the whole grid. */
  inSlot(slot: number): number {
    return this.holding ? this.at(...this.grid.cellAt(slot)) : this.array[slot];
  }

  /** Fills `row` with the values at i = `first`, `first` + 1, and so on. */
  readRow(j: number, k: number, row: Float64Array, first: number): void {
    const { length } = row;
    const start = this.placeOf(first, j, k);
    if (length < SHORTEST_COPY || !this.holds(first, j, k) || !this.holds(first + length - 1, j, k))
      for (let n = 0; n < length; n++) row[n] = this.at(first + n, j, k);
    else row.set(this.array.subarray(start, start + length));
  }

  /** In the array, of a value that it holds. */
  placeOf(i: number, j: number, k: number): number {
    return this.origin + i + j * this.up + k * this.back;
  }

  private holds(i: number, j: number, k: number): boolean {
    if (!this.holding) return true;
    const { start, end } = this.holding.layout.held;
    return i >= start[0] && i < end[0] && j >= start[1] && j < end[1] && k >= start[2] && k < end[2];
  }
}

/** Fewer values are read faster one by one. */
const SHORTEST_COPY = 8;
