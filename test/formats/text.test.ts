import { expect, test } from 'vitest';
import { decodeText, parseNumber } from '../../src/formats/text.js';

const TEXT = 'title: Le Quéré – “µ”\nn: 4\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16', utf16(`\uFEFF${TEXT}`)],
  ['UTF-16, big-endian', utf16(`\uFEFF${TEXT}`).swap16()],
  ['UTF-16 without a mark', utf16(TEXT)],
  ['UTF-16, big-endian, without a mark', utf16(TEXT).swap16()],
  ['Windows-1252', Buffer.from('title: Le Qu\xe9r\xe9 \x96 \x93\xb5\x94\nn: 4\n', 'latin1')],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
])('decodes %s', (_, bytes) => expect(decodeText(bytes)).toBe(TEXT));

test('one stray byte does not spoil the rest of a UTF-8 file', () => {
  expect(decodeText(Buffer.from([...Buffer.from(TEXT), 0xe9]))).toBe(`${TEXT}\uFFFD`);
});

test('reads decimal numbers, and nothing else', () => {
  expect(['1.', ' +.5', '−2E3', '1.5D-3'].map(parseNumber)).toEqual([1, 0.5, -2000, 0.0015]);
  for (const text of ['', '.', '0x10', '1e', 'Infinity', '1 2']) expect(parseNumber(text)).toBeUndefined();
});
