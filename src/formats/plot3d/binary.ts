/** The words of a binary Plot3D file, in either byte order, with or without Fortran's record marks. */
import { findLayout, type Words } from './layout.js';

const WORD = 4;

export function binaryWords(bytes: Uint8Array): Words {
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
function withoutMarks(bytes: Uint8Array, words: Words): Uint8Array {
  const content = new Uint8Array(bytes.length);
  let [start, filled] = [0, 0];
  while (isRecord(words, start)) {
    const [first, length] = [(start + 1) * WORD, words.integerAt(start)];
    content.set(bytes.subarray(first, first + length), filled);
    filled += length;
    start += 2 + length / WORD;
  }
  return content.subarray(0, filled);
}

function wordsOf(bytes: Uint8Array, isLittleEndian: boolean): Words {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const length = bytes.length / WORD;
  return {
    length,
    unit: { name: 'bytes', perWord: WORD },
    realSizes: [1, 2],
    integerAt: (word) => (word + 1 <= length ? view.getInt32(word * WORD, isLittleEndian) : NaN),
    realsAt(word, count, realSize) {
      const reals = new Float64Array(count);
      for (let n = 0, at = word * WORD; n < count; n++, at += realSize * WORD) {
        reals[n] = realSize === 1 ? view.getFloat32(at, isLittleEndian) : view.getFloat64(at, isLittleEndian);
      }
      return reals;
    },
  };
}
