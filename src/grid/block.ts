/** A field's values in some range of the grid, and how they get from one layout to another. */
import type { Layout, Range } from './grid.js';
import { dot, minus, ORIGIN, triple, type Triple } from './vector.js';

/** Cells keep their indices in the whole grid. Those of a row along x lie side by side. */
export interface Block<Values = Float64Array | Float32Array> {
  readonly layout: Pick<Layout, 'strides' | 'index'>;
  readonly values: Values;
}

/** A field that may be in memory, in a file, or yet to be worked out. It writes its values in a range into a block. */
export type FieldSource = (range: Range, into: Block) => void;

/** All of an array of up to three dimensions. */
export function rangeOfShape(shape: readonly number[]): Range {
  return { start: ORIGIN, end: triple((a) => shape[a] ?? 1) };
}

export function countIn({ start, end }: Range): number {
  return end.reduce((count, last, a) => count * Math.max(0, last - start[a]), 1);
}

/** Without padding. The first value of the range has the index `first`. */
export function packedLayout({ start, end }: Range, first = 0): Block['layout'] {
  const [length, rows] = minus(end, start);
  const strides: Triple = [1, length, length * rows];
  const origin = first - dot(start, strides);
  return { strides, index: (cell) => origin + dot(cell, strides) };
}

export function packedBlock(
  range: Range,
  values: Float64Array = new Float64Array(countIn(range)),
): Block<Float64Array> {
  return { layout: packedLayout(range), values };
}

export function sourceOf(from: Block): FieldSource {
  return ({ start, end }, into) => {
    const [length, rows, layers] = minus(end, start);
    const [first, target] = [from.layout.index(start), into.layout.index(start)];
    const [[, up, back], [, targetUp, targetBack]] = [from.layout.strides, into.layout.strides];
    for (let k = 0; k < layers && length > 0; k++) {
      for (let j = 0; j < rows; j++) {
        const row = first + j * up + k * back;
        into.values.set(from.values.subarray(row, row + length), target + j * targetUp + k * targetBack);
      }
    }
  };
}

/** A copy of the values in a range, without padding. */
export function blockOf(source: FieldSource, range: Range): Block<Float64Array> {
  const block = packedBlock(range);
  source(range, block);
  return block;
}
