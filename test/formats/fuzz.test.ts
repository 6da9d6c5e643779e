/** Damaged geometry files give a value or a clear error, and never more numbers than they can hold. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FormatError } from '../../src/formats/error.js';
import { readPlot3d } from '../../src/formats/plot3d.js';
import { readStl } from '../../src/formats/stl.js';
import { triangleMeshShape } from '../../src/grid/solids/triangle-mesh.js';
import { joinTriangles } from '../../src/grid/solids/triangle-shells.js';
import {
  block,
  boxTriangles,
  plot3dBinary,
  plot3dText,
  stlBinary,
  stlText,
} from '../support/geometry-files.js';

const GRID = block([4, 3, 2], (u, v, w) => [u + 0.1 * v, v + 0.3, w - 0.7]);
const BOX = boxTriangles([0, 0, 0], [1, 2, 3]);

const gridNumbers = (bytes) => readPlot3d(bytes).points.flatMap((values) => [...values]);
function surfaceNumbers(bytes) {
  const shells = joinTriangles(readStl(bytes));
  const isClosed = shells.openEdges.length === 0 && shells.corners.length > 0;
  return [...shells.corners, isClosed ? triangleMeshShape(shells).distance([0.5, 0.5, 0.5]) : 0];
}

const HUGE_COUNTS = [
  [255, 255, 255, 127],
  [127, 255, 255, 255],
  [255, 255, 255, 255],
].concat(['99999999999', ' 4000000000*1 ', 'e999'].map((text) => [...new TextEncoder().encode(text)]));

function damaged(bytes) {
  const place = fc.oneof(fc.nat(bytes.length - 1), fc.nat(20), fc.constant(80));
  const damage = fc.oneof(
    place.map((at) => (file) => file.slice(0, at)),
    fc.tuple(place, fc.nat(7)).map(
      ([at, bit]) =>
        (file) =>
          file.map((byte, n) => (n === at ? byte ^ (1 << bit) : byte)),
    ),
    fc.tuple(place, fc.constantFrom(...HUGE_COUNTS)).map(
      ([at, count]) =>
        (file) =>
          file.map((byte, n) => count[n - at] ?? byte),
    ),
  );
  return fc
    .array(damage, { minLength: 1, maxLength: 3 })
    .map((steps) => steps.reduce((file, step) => step(file), bytes));
}

it.each([
  ['Plot3D text', gridNumbers, plot3dText(GRID, { blockCount: true })],
  ['Plot3D binary', gridNumbers, plot3dBinary([GRID], { isDouble: false })],
  [
    'Plot3D records',
    gridNumbers,
    plot3dBinary([GRID], { hasRecords: true, blockCount: true, isLittleEndian: false }),
  ],
  ['STL text', surfaceNumbers, stlText(BOX)],
  ['STL binary', surfaceNumbers, stlBinary(BOX)],
])('%s', (_, read, bytes) => {
  const outcomes = new Set();
  fc.assert(
    fc.property(damaged(bytes), (file) => {
      let numbers;
      try {
        numbers = read(file);
      } catch (error) {
        outcomes.add('refused');
        return error instanceof FormatError && !/undefined/.test(error.message);
      }
      outcomes.add('read');
      return numbers.length <= file.length && numbers.every(Number.isFinite);
    }),
    { seed: 3, numRuns: 600 },
  );
  expect([...outcomes].sort()).toEqual(['read', 'refused']);
});
