/** The numbers of a Plot3D text file, as Fortran's list-directed input takes them. */
import type { Bytes } from '../bytes.js';
import { FormatError } from '../error.js';
import { decodeText } from '../text.js';
import { unexpectedWord } from '../words.js';
import { pieceAt, type Words } from './layout.js';

/** A cell has edges, so neighbouring points differ: repeats cannot shorten a real grid by more than this. */
const MOST_NUMBERS_PER_ITEM = 16;

export interface TextWords extends Words {
  /** The most significant digits that a number is written with. */
  readonly digits: number;
}

/** A file that stays on the disk is read in passages of about this many bytes. */
const PASSAGE = 512;
const GAPS = new Set(new TextEncoder().encode(' \t\r\n,'));
const AS_NUMBERS = { unit: { name: 'numbers', perWord: 1 }, realSizes: [1] };

export function textWords(bytes: Bytes): TextWords {
  try {
    if (!(bytes instanceof Uint8Array)) return wordsByPassages(bytes);
  } catch (error) {
    // Only the whole text can tell a mistake, with its line, from UTF-16 or a long repeat.
    if (!(error instanceof FormatError)) throw error;
  }
  const { numbers, digits } = numbersIn(decodeText(bytes.subarray(0, bytes.length)));
  return {
    ...AS_NUMBERS,
    length: numbers.length,
    digits,
    integerAt: (word) => numbers[word] ?? NaN,
    realsAt: (word, count) => numbers.slice(word, word + count),
  };
}

/** One pass notes the byte and the word at which each passage starts. No numbers are kept but the latest. */
function wordsByPassages(bytes: Bytes): TextWords {
  const decoder = new TextDecoder();
  const [offsets, firstWords] = [[0], [0]];
  let digits = 0;
  for (let [offset, word] = [0, 0]; offset < bytes.length;) {
    let passage = bytes.subarray(offset, offset + PASSAGE);
    if (offset + PASSAGE < bytes.length)
      passage = passage.subarray(0, passage.findLastIndex((byte) => GAPS.has(byte)) + 1);
    if (passage.length === 0) throw new FormatError('The numbers run together.');
    const found = numbersIn(decoder.decode(passage));
    digits = Math.max(digits, found.digits);
    offsets.push((offset += passage.length));
    firstWords.push((word += found.numbers.length));
  }

  let latest: { passage: number; numbers: Float64Array } | undefined;
  const length = firstWords[firstWords.length - 1];
  const numberAt = (word: number): number => {
    if (word >= length) return NaN;
    if (!latest || word < firstWords[latest.passage] || word >= firstWords[latest.passage + 1]) {
      const passage = pieceAt(firstWords, word);
      latest = {
        passage,
        ...numbersIn(decoder.decode(bytes.subarray(offsets[passage], offsets[passage + 1]))),
      };
    }
    return latest.numbers[word - firstWords[latest.passage]];
  };
  return {
    ...AS_NUMBERS,
    length,
    digits,
    integerAt: numberAt,
    realsAt: (word, count) => new Float64Array(count).map((_, n) => numberAt(word + n)),
  };
}

function numbersIn(text: string): { numbers: Float64Array; digits: number } {
  const { values, repeats, digits } = readItems(text);
  return { numbers: repeats.size > 0 ? expanded(values, repeats) : Float64Array.from(values), digits };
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
