/**
 * A field on the host that is constant but near some surfaces, as all that describes solids and walls is. Each row
 * along x is kept as runs of equal values. So memory and work grow with the surfaces and the rows, not with the cells.
 */
import { HOST_ARRAYS, type HostArray } from '../kernel/backend.js';
import type { ElementType } from '../kernel/expression.js';
import type { Block } from './block.js';
import type { Grid, Layout, Location, Range } from './grid.js';

/** Values by their slot in the whole grid's layout. */
export interface Runs {
  at(slot: number): number;
  /** The first slot after this one that may have another value. Runs end with their row. */
  runEnd(slot: number): number;
}

/** Visits the rows of a range in stretches of slots, along each of which all the fields keep their values. */
export function forEachStretch(
  grid: Grid,
  range: Range,
  fields: readonly Runs[],
  visit: (from: number, to: number) => void,
): void {
  grid.forEachRow(range, (from, end) => {
    for (let to = end; from < end; from = to, to = end) {
      for (const field of fields) to = Math.min(to, field.runEnd(from));
      visit(from, to);
    }
  });
}

export class SparseField implements Runs {
  /** Per row, for one run after another: where in the row it starts, and its value. Absent until the row is changed. */
  private readonly rows: (number[] | undefined)[];
  private readonly rowLength: number;

  /** It starts as `background` everywhere. Values are rounded as an array of the type would round them. */
  constructor(
    readonly grid: Grid,
    readonly type: ElementType,
    readonly background = 0,
  ) {
    this.rowLength = grid.strides[1];
    this.rows = new Array<undefined>(grid.size / this.rowLength);
  }

  at(slot: number): number {
    const row = Math.floor(slot / this.rowLength);
    const runs = this.rows[row];
    return runs ? runs[runAt(runs, slot - row * this.rowLength) + 1] : this.background;
  }

  runEnd(slot: number): number {
    const row = Math.floor(slot / this.rowLength);
    const [runs, origin] = [this.rows[row], row * this.rowLength];
    const next = runs ? runAt(runs, slot - origin) + 2 : 0;
    return origin + (runs && next < runs.length ? runs[next] : this.rowLength);
  }

  /** Seen from some slots away: `shifted(offset).at(slot)` is `at(slot + offset)`. */
  shifted(offset: number): Runs {
    return { at: (slot) => this.at(slot + offset), runEnd: (slot) => this.runEnd(slot + offset) - offset };
  }

  /** The slots must be of one row. */
  fill(given: number, from: number, to: number): void {
    const value = this.type === 'f32' ? Math.fround(given) : given;
    const row = Math.floor(from / this.rowLength);
    if (value === this.background && !this.rows[row]) return;
    const runs = (this.rows[row] ??= [0, this.background]);
    const [first, end] = [from - row * this.rowLength, to - row * this.rowLength];
    const [low, high] = [runAt(runs, first), runAt(runs, end)];
    const after = runs[high + 1];
    if (low === high && after === value) return;
    // Most calls come in the order of the slots, and only lengthen the run before.
    if (low === high && low > 0 && runs[low] === first && runs[low - 1] === value) runs[low] = end;
    else {
      const kept = runs[low] < first ? low + 2 : low;
      const added = kept > 0 && runs[kept - 1] === value ? [] : [first, value];
      if (after !== value) added.push(end, after);
      runs.splice(kept, high + 2 - kept, ...added);
    }
  }

  set(slot: number, value: number): void {
    this.fill(value, slot, slot + 1);
  }

  add(slot: number, amount: number): void {
    this.set(slot, this.at(slot) + amount);
  }

  /** A new field, of a function of this one's values. */
  map(change: (value: number) => number): SparseField {
    const result = new SparseField(this.grid, this.type, change(this.background));
    const changed = this.type === 'f32' ? (value: number) => Math.fround(change(value)) : change;
    this.rows.forEach((runs, row) => {
      result.rows[row] = runs?.map((entry, n) => (n % 2 === 1 ? changed(entry) : entry));
    });
    return result;
  }

  copy(): SparseField {
    return this.map((value) => value);
  }

  /** Visits, in the order of the slots, the runs whose value is not the background. */
  forEachRun(visit: (value: number, from: number, to: number) => void): void {
    this.rows.forEach((runs = [], row) => {
      const origin = row * this.rowLength;
      for (let n = 0; n < runs.length; n += 2) {
        const end = n + 2 < runs.length ? runs[n + 2] : this.rowLength;
        if (runs[n + 1] !== this.background) visit(runs[n + 1], origin + runs[n], origin + end);
      }
    });
  }

  /** The same, slot by slot. */
  forEachSlot(visit: (value: number, slot: number) => void): void {
    this.forEachRun((value, from, to) => {
      for (let slot = from; slot < to; slot++) visit(value, slot);
    });
  }

  /** As `Grid.fillImages` does for an array. */
  fillImages(location: Location, onlyPeriodic = false): void {
    this.grid.forEachImageRow(location, onlyPeriodic, (from, end, toOriginal) => {
      while (from < end) {
        const to = Math.min(end, this.runEnd(from + toOriginal) - toOriginal);
        this.fill(this.at(from + toOriginal), from, to);
        from = to;
      }
    });
  }

  /** Copies the values from a slot on, as many as fit, into part of an array. */
  copyTo(target: HostArray, slot: number, start = 0, end = target.length): void {
    for (let at = start, count; at < end; at += count, slot += count) {
      const value = this.at(slot);
      count = Math.min(end - at, this.runEnd(slot) - slot);
      if (count === 1) target[at] = value;
      else target.fill(value, at, at + count);
    }
  }

  /** As a `FieldSource`. */
  readonly source = ({ start, end }: Range, { layout, values }: Block<HostArray>): void => {
    for (let k = start[2]; k < end[2]; k++) {
      for (let j = start[1]; j < end[1]; j++) {
        const first = layout.index([start[0], j, k]);
        this.copyTo(values, this.grid.index([start[0], j, k]), first, first + end[0] - start[0]);
      }
    }
  };

  /** An array with the values within a range, and zeros elsewhere. Without arguments, that of the whole grid. */
  toArray(layout: Layout = this.grid, range = this.grid.slotRange()): HostArray {
    const values = new HOST_ARRAYS[this.type](layout.size);
    this.source(range, { layout, values });
    return values;
  }
}

/** Where in a row's list the run is that holds a place of the row. */
function runAt(runs: readonly number[], place: number): number {
  let low = 0;
  for (let high = runs.length >> 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (runs[2 * middle] <= place) low = middle;
    else high = middle;
  }
  return 2 * low;
}
