/** What the readers of large files share: telling text from binary, and pointing at a place in text. */
import type { Bytes } from './bytes.js';
import { FormatError } from './error.js';

/** Binary counts have zero bytes side by side. No text has, not even in UTF-16. */
export function looksBinary(bytes: Bytes): boolean {
  return bytes.subarray(0, 257).some((byte, index, opening) => byte === 0 && opening[index + 1] === 0);
}

/** The error for finding something else than `expected` at an offset into the text. */
export function unexpectedWord(text: string, offset: number, expected: string): FormatError {
  const word = /^\S+/.exec(text.slice(offset, offset + 30))?.[0];
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  const found = word ? `found "${word}".` : 'the file ends. It is truncated: copy or export it again.';
  return new FormatError(`Expected ${expected}, but ${found}`, line);
}
