/** Reads a single-block Plot3D grid, text or binary. */
import type { VertexSource, Vertices } from '../grid/vertices.js';
import type { Bytes } from './bytes.js';
import { FormatError } from './error.js';
import { binaryWords } from './plot3d/binary.js';
import { findLayout, misfit, product, type Layout, type Words } from './plot3d/layout.js';
import { textWords } from './plot3d/text.js';
import { looksBinary } from './words.js';

export interface Plot3dGrid {
  /** Along each of the two or three axes. */
  readonly cells: readonly number[];
  /** Arrays if the file was given as one. Else they are read when they are asked for. */
  readonly points: Vertices | VertexSource;
  /** The size of the last digit, or bit, of the largest coordinate. */
  readonly rounding: number;
}

/** Text with no more digits than this may have been printed from single precision. */
const DIGITS_OF_SINGLE = 9;
/** A file of numbers such as 0.5 and 1 is exact, not coarse. */
const FEWEST_DIGITS = 4;

/** Coordinates are checked, and read on demand, so many at a time. */
const [PER_CHECK, PER_READ] = [512, 32];

/** The values of one coordinate at some points in a row. */
type Coordinate = (first: number, count: number) => Float64Array;

/** @throws FormatError */
export function readPlot3d(bytes: Bytes): Plot3dGrid {
  const text = looksBinary(bytes) ? undefined : textWords(bytes);
  const words = text ?? binaryWords(bytes);
  const layout = findLayout(words);
  if (!layout) throw misfit(words);
  const { counts, realSize, start } = layout;
  if (counts[0] < 2 || counts[1] < 2) {
    throw new FormatError(
      `The grid has ${counts.join(' x ')} points. Only the third count may be 1: reorder the axes.`,
    );
  }

  const total = product(counts);
  const inFile = counts.map(
    (_, axis): Coordinate =>
      (first, count) =>
        words.realsAt(start + (axis * total + first) * realSize, Math.min(count, total - first), realSize),
  );
  const arrays = bytes instanceof Uint8Array ? inFile.map((read) => read(0, total)) : undefined;
  const coordinates =
    arrays?.map(
      (values): Coordinate =>
        (first, count) =>
          values.subarray(first, first + count),
    ) ?? inFile;
  if (layout.hasBlanks) checkBlanks(words, layout);
  const rounding = roundingOf(coordinates, counts, text?.digits ?? Infinity);
  const dimension = counts[2] > 1 ? 3 : 2;
  if (dimension < counts.length) checkFlat(coordinates[2], total, rounding);
  const cells = counts.slice(0, dimension).map((count) => count - 1);
  return {
    cells,
    points: arrays?.slice(0, dimension) ?? onDemand(inFile.slice(0, dimension), counts),
    rounding,
  };
}

function onDemand(coordinates: readonly Coordinate[], [row, rows]: readonly number[]): VertexSource {
  let [first, latest] = [NaN, [] as Float64Array[]];
  return ([i, j, k]) => {
    const point = i + row * (j + rows * k);
    if (!(point >= first && point < first + latest[0].length))
      [first, latest] = [point, coordinates.map((read) => read(point, PER_READ))];
    return [latest[0][point - first], latest[1][point - first], latest[2]?.[point - first] ?? 0];
  };
}

function checkFlat(heights: Coordinate, total: number, rounding: number): void {
  const [level] = heights(0, 1);
  for (let first = 0; first < total; first += PER_CHECK) {
    if (heights(first, PER_CHECK).every((z) => Math.abs(z - level) <= rounding)) continue;
    throw new FormatError(
      'The grid has one k plane, so it is 2D, but its z varies. Put it in the x-y plane.',
    );
  }
}

/** IBLANK is 0 in a hole. Other whole numbers mark walls and neighbours, which the case describes itself. */
function checkBlanks(words: Words, { counts, start, realSize }: Layout): void {
  const total = product(counts);
  const first = start + counts.length * total * realSize;
  for (let point = 0; point < total; point++) {
    const mark = words.integerAt(first + point);
    if (!Number.isInteger(mark)) throw misfit(words);
    if (mark !== 0) continue;
    throw new FormatError(
      `IBLANK leaves out ${describePoint(point, counts)}. Export all points, and describe holes under "obstacles".`,
    );
  }
}

function roundingOf(coordinates: readonly Coordinate[], counts: readonly number[], digits: number): number {
  let [largest, fitsSingle] = [0, true];
  for (const read of coordinates) {
    for (let first = 0; first < product(counts); first += PER_CHECK) {
      const values = read(first, PER_CHECK);
      for (let n = 0; n < values.length; n++) {
        const value = values[n];
        if (!Number.isFinite(value)) {
          throw new FormatError(
            `There is a coordinate ${value} at ${describePoint(first + n, counts)}. Export the grid again.`,
          );
        }
        largest = Math.max(largest, Math.abs(value));
        fitsSingle &&= Math.fround(value) === value;
      }
    }
  }
  const lastBit = fitsSingle || digits <= DIGITS_OF_SINGLE ? 2 ** -23 : Number.EPSILON;
  const lastDigit = 10 ** (Math.floor(Math.log10(largest)) + 1 - Math.max(digits, FEWEST_DIGITS));
  return Math.max(lastBit * largest, lastDigit);
}

function describePoint(point: number, counts: readonly number[]): string {
  const index = counts.map((count, axis) => Math.floor(point / product(counts.slice(0, axis))) % count);
  return `point (${index.join(', ')}), counted from 0`;
}
