/** The numbers of a Plot3D text file, as Fortran's list-directed input takes them. */
import { FormatError } from '../error.js';
import { unexpectedWord } from '../words.js';
import type { Words } from './layout.js';

/** A cell has edges, so neighbouring points differ: repeats cannot shorten a real grid by more than this. */
const MOST_NUMBERS_PER_ITEM = 16;

export interface TextWords extends Words {
  /** The most significant digits that a number is written with. */
  readonly digits: number;
}

export function textWords(text: string): TextWords {
  const { values, repeats, digits } = readItems(text);
  const numbers = repeats.size > 0 ? expanded(values, repeats) : Float64Array.from(values);
  return {
    length: numbers.length,
    unit: { name: 'numbers', perWord: 1 },
    realSizes: [1],
    digits,
    integerAt: (word) => numbers[word] ?? NaN,
    realsAt: (word, count) => numbers.slice(word, word + count),
  };
}

/** An item is a number, or `3*0.5` for three of them. `repeats` has those counts, by item. */
function readItems(text: string): { values: number[]; repeats: Map<number, number>; digits: number } {
  const gap = /[\s,]*/y;
  // In columns of fixed width, a minus sign may be all that parts two numbers.
  const item = /(?:(\d+)\*)?([-+]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ed]([-+]?\d+))?(?=[\s,-]|$)/iy;
  const values: number[] = [];
  const repeats = new Map<number, number>();
  let digits = 0;
  for (gap.test(text); gap.lastIndex < text.length; gap.test(text)) {
    item.lastIndex = gap.lastIndex;
    const match = item.exec(text);
    if (!match) throw unexpectedWord(text, gap.lastIndex, 'a number of a Plot3D grid');
    const [, repeat, mantissa, exponent] = match;
    if (repeat) repeats.set(values.length, Number(repeat));
    values.push(Number(exponent ? `${mantissa}e${exponent}` : mantissa));
    if (mantissa.length > digits) digits = Math.max(digits, significantDigits(mantissa));
    gap.lastIndex = item.lastIndex;
  }
  return { values, repeats, digits };
}

function significantDigits(mantissa: string): number {
  const first = mantissa.search(/[1-9]/);
  return first < 0 ? 0 : mantissa.length - first - Number(mantissa.includes('.', first));
}

function expanded(values: readonly number[], repeats: ReadonlyMap<number, number>): Float64Array {
  let total = values.length;
  for (const count of repeats.values()) total += count - 1;
  if (total > MOST_NUMBERS_PER_ITEM * values.length) {
    throw new FormatError(
      `The repeats (n*value) make ${total} numbers out of ${values.length}, so most points would coincide. ` +
        'Check the repeat counts.',
    );
  }
  const numbers = new Float64Array(total);
  let filled = 0;
  values.forEach((value, item) => numbers.fill(value, filled, (filled += repeats.get(item) ?? 1)));
  return numbers;
}
