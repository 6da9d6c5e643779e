/** The layout of an array that holds only a range of a grid's slots. Cells keep their indices in the whole grid. */
import { paddedRowLength, type Layout, type Range } from '../grid.js';
import { minus, ORIGIN, type Triple } from '../vector.js';

export class Window implements Layout {
  readonly padding: Triple;
  readonly strides: Triple;
  readonly size: number;

  constructor(readonly held: Range) {
    const slots = minus(held.end, held.start);
    const row = paddedRowLength(slots[0]);
    this.padding = minus(ORIGIN, held.start);
    this.strides = [1, row, row * slots[1]];
    this.size = this.strides[2] * slots[2];
  }

  index(cell: Triple): number {
    const { padding, strides } = this;
    return cell[0] + padding[0] + (cell[1] + padding[1]) * strides[1] + (cell[2] + padding[2]) * strides[2];
  }
}
