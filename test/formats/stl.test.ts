import { expect, it } from 'vitest';
import { readStl } from '../../src/formats/stl.js';
import { boxTriangles, stlBinary, stlText } from '../support/geometry-files.js';

const BOX = boxTriangles([0, -1, 0.5], [1, 2, 0.75]);
const TEXT = new TextDecoder().decode(stlText(BOX));
const read = (text) => [...readStl(new TextEncoder().encode(text))];

it('reads binary, also if it begins with "solid"', () => {
  for (const title of ['', 'solid body']) expect([...readStl(stlBinary(BOX, title))]).toEqual(BOX.flat(2));
});

it.each([
  ['as written', TEXT],
  ['in capitals, with Windows line ends', TEXT.toUpperCase().replaceAll('\n', '\r\n')],
  ['on one line', TEXT.replaceAll('\n', ' ')],
  ['without names', TEXT.replaceAll(' a body', '')],
  ['with useless normals', TEXT.replaceAll('normal 0 0 0', 'normal nan -1.#IND inf')],
  ['with decimal commas', TEXT.replaceAll('.', ',')],
])('reads text %s', (_, text) => {
  expect(read(text)).toEqual(BOX.flat(2));
});

it('reads all solids of a text', () => {
  expect(read(TEXT + TEXT)).toEqual([BOX, BOX].flat(3));
});

it.each([
  ['ply\n', 1, /Expected "solid"/],
  [TEXT.slice(0, TEXT.indexOf('endsolid')), 86, /truncated/],
  [TEXT.replace('vertex 0 -1 0.5', 'vertex 0 -1'), 5, /Expected a number, but found "vertex"/],
  [TEXT.replace('endloop', 'vertex 0 0 0'), 7, /after three corners/],
  ['solid\nendsolid', undefined, /no triangles/],
])('refuses faulty text, with its line (%#)', (text, line, message) => {
  expect(() => read(text)).toThrow(
    expect.objectContaining({ line, message: expect.stringMatching(message) }),
  );
});

it('refuses a count that the file cannot hold, and coordinates that are not numbers', () => {
  const bytes = stlBinary(BOX);
  expect(() => readStl(bytes.slice(0, -1))).toThrow(/gives 12 triangles, but the file holds 11.*truncated/);
  expect(() => readStl(bytes.fill(255, 80, 84))).toThrow(/gives 4294967295 triangles/);
  expect(() => readStl(stlBinary(boxTriangles([0, 0, 0], [1, NaN, 1])))).toThrow(/Triangle 1 .* NaN/);
});
