/** The words of a binary Plot3D file, in either byte order, with or without Fortran's record marks. */
import { joined, type Bytes } from '../bytes.js';
import { findLayout, pieceAt, type Words } from './layout.js';

const WORD = 4;
/** Integers are read so many at a time. */
const WORDS_PER_PAGE = 1024;

export function binaryWords(bytes: Bytes): Words {
  // The file starts with two small integers, which the wrong byte order makes huge.
  const opening = (isLittleEndian: boolean): number => {
    const words = wordsOf(bytes, isLittleEndian);
    return (words.integerAt(0) >>> 0) + (words.integerAt(1) >>> 0);
  };
  const isLittleEndian = opening(true) <= opening(false);
  const plain = wordsOf(bytes, isLittleEndian);
  const hasRecords = [1, 2, 3].some((size) => plain.integerAt(0) === size * WORD && isRecord(plain, 0));
  return hasRecords && !findLayout(plain) ? wordsOf(withoutMarks(bytes, plain), isLittleEndian) : plain;
}

/** Fortran writes the length of a record, in bytes, before it and after it. */
function isRecord(words: Words, start: number): boolean {
  const length = words.integerAt(start);
  return length > 0 && length % WORD === 0 && words.integerAt(start + 1 + length / WORD) === length;
}

/** The content of all records, up to the first that is broken. */
function withoutMarks(bytes: Bytes, words: Words): Bytes {
  // Where in the content each record starts, and where the last ends.
  const starts = [0];
  for (let word = 0; isRecord(words, word); word += 2 + words.integerAt(word) / WORD)
    starts.push(starts[starts.length - 1] + words.integerAt(word));
  const length = starts[starts.length - 1];
  return {
    length,
    subarray(start, end) {
      const parts: Uint8Array[] = [];
      for (let n = pieceAt(starts, start); starts[n] < Math.min(end, length); n++) {
        const marks = (2 * n + 1) * WORD;
        parts.push(bytes.subarray(marks + Math.max(start, starts[n]), marks + Math.min(end, starts[n + 1])));
      }
      return parts.length === 1 ? parts[0] : joined(parts);
    },
  };
}

function wordsOf(bytes: Bytes, isLittleEndian: boolean): Words {
  const viewOf = (word: number, count: number): DataView => {
    const { buffer, byteOffset, length } = bytes.subarray(word * WORD, (word + count) * WORD);
    return new DataView(buffer, byteOffset, length);
  };
  const length = bytes.length / WORD;
  let page: { first: number; view: DataView } | undefined;
  return {
    length,
    unit: { name: 'bytes', perWord: WORD },
    realSizes: [1, 2],
    integerAt(word) {
      if (word + 1 > length) return NaN;
      const first = word - (word % WORDS_PER_PAGE);
      if (page?.first !== first) page = { first, view: viewOf(first, WORDS_PER_PAGE) };
      return page.view.getInt32((word - first) * WORD, isLittleEndian);
    },
    realsAt(word, count, realSize) {
      const [reals, view] = [new Float64Array(count), viewOf(word, count * realSize)];
      for (let n = 0, at = 0; n < count; n++, at += realSize * WORD) {
        reals[n] = realSize === 1 ? view.getFloat32(at, isLittleEndian) : view.getFloat64(at, isLittleEndian);
      }
      return reals;
    },
  };
}
