import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readPlot3d } from '../../src/formats/plot3d.js';
import { forEachCell } from '../../src/grid/grid.js';
import { allVertices } from '../../src/grid/vertices.js';
import { block, plot3dBinary, plot3dText } from '../support/geometry-files.js';

const read = (text) => readPlot3d(new TextEncoder().encode(text));
const plain = ({ cells, points }) => ({ cells, points: points.map((values) => [...values]) });
/** As a rank reads it. The vertices are asked for backwards, so that none follows on the last. */
function byParts(bytes: Uint8Array) {
  const { cells, points, rounding } = readPlot3d({
    length: bytes.length,
    subarray: (...range) => bytes.slice(...range),
  });
  const indices = [];
  forEachCell(allVertices(cells.map((count) => ({ cells: count }))), (index) => indices.unshift(index));
  const vertices = indices.map((index) => points(index)).reverse();
  return { cells, rounding, points: cells.map((_, c) => Float64Array.from(vertices, (vertex) => vertex[c])) };
}
const ones = ({ points }) => points[0].map(() => 1);

const side = fc.integer({ min: 2, max: 13 });
const blocks = fc
  .oneof(fc.tuple(side, side), fc.tuple(side, side, fc.integer({ min: 1, max: 4 })))
  .map((counts) => block(counts, (u, v, w) => [3 * u - v / 7, v + u * u, 0.5 + w]));

function expected({ counts, points }, round = (value) => value) {
  const cells = counts.filter((count) => count > 1).map((count) => count - 1);
  return { cells, points: points.slice(0, cells.length).map((values) => values.map(round)) };
}

it('reads text in every variant and line layout', () => {
  const variants = fc.record({
    blockCount: fc.boolean(),
    perLine: fc.integer({ min: 1, max: 9 }),
    separator: fc.constantFrom(' ', '\t', ', ', ','),
    format: fc.constantFrom(String, (value) => value.toExponential().replace('e', 'D')),
  });
  fc.assert(
    fc.property(blocks, variants, fc.boolean(), (grid, variant, hasBlanks) => {
      const bytes = plot3dText(grid, { ...variant, blanks: hasBlanks ? ones(grid) : undefined });
      expect(plain(readPlot3d(bytes))).toEqual(expected(grid));
    }),
    { seed: 1, numRuns: 100 },
  );
});

it('reads binary in every variant', () => {
  const [blockCount, isDouble, isLittleEndian, hasRecords] = Array(4).fill(fc.boolean());
  const variants = fc.record({ blockCount, isDouble, isLittleEndian, hasRecords });
  fc.assert(
    fc.property(blocks, variants, fc.boolean(), (grid, variant, hasBlanks) => {
      const bytes = plot3dBinary([grid], { ...variant, blanks: hasBlanks ? ones(grid) : undefined });
      expect(plain(readPlot3d(bytes))).toEqual(expected(grid, variant.isDouble ? undefined : Math.fround));
    }),
    { seed: 2, numRuns: 200 },
  );
});

it('reads a file by parts as it does whole', () => {
  const files = fc.oneof(
    fc
      .tuple(blocks, fc.record({ separator: fc.constantFrom(' ', ',') }))
      .map((given) => plot3dText(...given)),
    fc
      .tuple(blocks, fc.record({ isDouble: fc.boolean(), hasRecords: fc.boolean() }))
      .map(([grid, variant]) => plot3dBinary([grid], { ...variant, blanks: ones(grid) })),
    blocks.map((grid) => Buffer.from(new TextDecoder().decode(plot3dText(grid)), 'utf16le')),
  );
  fc.assert(
    fc.property(files, (bytes) => void expect(byParts(bytes)).toEqual(readPlot3d(bytes))),
    { seed: 3, numRuns: 20 },
  );
});

it('reads repeats, and columns that run together', () => {
  expect(plain(read('2*2\n-1.0E+00-0.5E+00-1.0E+00-0.5E+00\n2*0., 2*.25d1'))).toEqual({
    cells: [1, 1],
    points: [
      [-1, -0.5, -1, -0.5],
      [0, 0, 2.5, 2.5],
    ],
  });
});

it('tells how coarsely the coordinates are rounded', () => {
  const grid = block([3, 3], (u, v) => [20 * u + 1 / 3, v]);
  expect(readPlot3d(plot3dText(grid, { format: (x) => x.toFixed(3) })).rounding).toBeCloseTo(1e-3, 12);
  expect(readPlot3d(plot3dBinary([grid], { isDouble: false })).rounding / 2 ** -23).toBeCloseTo(20.333, 2);
  expect(readPlot3d(plot3dBinary([grid])).rounding).toBeLessThan(1e-14);
});

it.each([
  ['', /not a Plot3D grid/],
  ['2 2\n0 1 0 1 0 0 1', /2 x 2 points, which take 8 numbers, but 7 follow.*truncated/],
  ['2\n2 2\n2 2\n0 1 0 1 0 0 1 1\n1 2 1 2 0 0 1 1', /2 blocks/],
  ['2 2\n0 1 0 1 0 0 1 1\n1 1 0 1', /IBLANK leaves out point \(0, 1\)/],
  ['2 2 1\n0 1 0 1 0 0 1 1 0 0 1 1', /z varies/],
  ['2 1 2\n0 1 0 1 0 0 0 0 0 0 1 1', /Only the third count may be 1/],
  ['2 2\n0 1 0 1e999 0 0 1 1', /Infinity at point \(1, 1\)/],
  ['2 2\n0 1 0 NaN 0 0 1 1', /found "NaN"/],
  ['1000 1000 1000\n3000000000*0', /repeat counts/],
  ['100000 100000 100000\n0 1', /truncated/],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
  expect(() => byParts(new TextEncoder().encode(text))).toThrow(message);
});

it.each([true, false])('refuses truncated and multi-block binary files (records: %s)', (hasRecords) => {
  const grid = block([4, 3, 4], (u, v, w) => [u, v, w]);
  const options = { hasRecords, blockCount: true };
  expect(() => readPlot3d(plot3dBinary([grid], options).slice(0, -20))).toThrow(/4 x 3 x 4 .*truncated/);
  expect(() => readPlot3d(plot3dBinary([grid, grid, grid], options))).toThrow(/3 blocks/);
});
