/**
 * A Plot3D file does not say which variant it is. Its header and its length do:
 *
 *     [blocks]  ni nj [nk]  all x  all y  [all z]  [all IBLANK]
 */
import { FormatError } from '../error.js';

/** A file as a row of words. A word is a number of a text file, or four bytes of a binary one. */
export interface Words {
  readonly length: number;
  /** What the length counts, and how many of those make a word. */
  readonly unit: { readonly name: string; readonly perWord: number };
  /** The words that a coordinate may take. */
  readonly realSizes: readonly number[];
  integerAt(word: number): number;
  realsAt(word: number, count: number, realSize: number): Float64Array;
}

export interface Layout {
  /** The number of points along each of the two or three stored axes. */
  readonly counts: readonly number[];
  readonly realSize: number;
  readonly hasBlanks: boolean;
  /** The word at which the coordinates start. */
  readonly start: number;
}

export function product(counts: readonly number[]): number {
  return counts.reduce((total, count) => total * count, 1);
}

/** The last of some pieces, given by where each starts, that does not start beyond a place. */
export function pieceAt(starts: readonly number[], place: number): number {
  let low = 0;
  for (let high = starts.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (starts[middle] <= place) low = middle;
    else high = middle;
  }
  return low;
}

/** The variant whose length is exactly that of the file, if there is one. */
export function findLayout(words: Words): Layout | undefined {
  const first = firstCount(words);
  for (const dimension of [3, 2]) {
    const counts = countsAt(words, first, dimension);
    const start = first + dimension;
    const storage = counts && storageFilling(words, start, product(counts), dimension);
    if (storage) return { counts, start, ...storage };
  }
  return undefined;
}

/** Says why no variant fits. */
export function misfit(words: Words): FormatError {
  if (isMultiBlock(words)) {
    return new FormatError(
      `The file has ${words.integerAt(0)} blocks, and only one can be read. Merge them into a single block.`,
    );
  }
  const first = firstCount(words);
  const counts = countsAt(words, first, 3) ?? countsAt(words, first, 2);
  if (!counts) {
    return new FormatError(
      'This is not a Plot3D grid. One starts with its numbers of points along each axis, such as 65 33.',
    );
  }
  const { name, perWord } = words.unit;
  const needs = words.realSizes.map((size) => product(counts) * counts.length * size * perWord);
  const found = (words.length - first - counts.length) * perWord;
  const cause =
    found < Math.max(...needs)
      ? 'It is truncated, or its header is wrong: copy or export it again.'
      : 'It must hold a single block, and nothing but its coordinates and IBLANK.';
  return new FormatError(
    `The header gives ${counts.join(' x ')} points, which take ${needs.join(' or ')} ${name}, ` +
      `but ${found} follow it. ${cause}`,
  );
}

/** No grid is one point wide, so a leading 1 is the number of blocks. */
function firstCount(words: Words): number {
  return words.integerAt(0) === 1 ? 1 : 0;
}

function countsAt(words: Words, first: number, dimension: number): number[] | undefined {
  const counts = Array.from({ length: dimension }, (_, axis) => words.integerAt(first + axis));
  return counts.every((count) => Number.isInteger(count) && count >= 1) ? counts : undefined;
}

/** The way to store some points that takes exactly the rest of the file. */
function storageFilling(
  { length, realSizes }: Words,
  start: number,
  points: number,
  dimension: number,
): Pick<Layout, 'realSize' | 'hasBlanks'> | undefined {
  return realSizes
    .flatMap((realSize) => [false, true].map((hasBlanks) => ({ realSize, hasBlanks })))
    .find(
      ({ realSize, hasBlanks }) => start + points * (dimension * realSize + Number(hasBlanks)) === length,
    );
}

function isMultiBlock(words: Words): boolean {
  const blocks = words.integerAt(0);
  if (!Number.isInteger(blocks) || blocks < 2) return false;
  return [3, 2].some((dimension) => {
    let points = 0;
    for (let block = 0; block < blocks; block++) {
      const counts = countsAt(words, 1 + block * dimension, dimension);
      if (!counts) return false;
      points += product(counts);
    }
    return storageFilling(words, 1 + blocks * dimension, points, dimension) !== undefined;
  });
}
