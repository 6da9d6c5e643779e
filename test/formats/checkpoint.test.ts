import fc from 'fast-check';
import { expect, it } from 'vitest';
import { allValues, CHUNK_BYTES } from '../../src/formats/checkpoint.js';
import { readContainer } from '../../src/formats/checkpoint/read.js';
import { headerSection, writeContainer } from '../../src/formats/checkpoint/write.js';
import { PiecewiseChecksum } from '../../src/formats/checksum.js';
import { FormatError } from '../../src/formats/error.js';
import { crc32 } from '../../src/formats/packing.js';
import { blockOf, countIn, packedBlock, rangeOfShape, sourceOf } from '../../src/grid/block.js';
import { forEachCell } from '../../src/grid/grid.js';
import { ALONE } from '../../src/kernel/communicator.js';

function write({ about, arrays }) {
  const named = arrays.map(({ values, ...head }) => ({
    ...head,
    source: sourceOf(packedBlock(rangeOfShape(head.shape), values)),
  }));
  const pieces = [];
  const file = { write: (bytes) => pieces.push(Buffer.from(bytes)) };
  writeContainer([headerSection({ about, arrays: named }), ...named], file, ALONE);
  return Buffer.concat(pieces);
}

const open = (bytes: Buffer) =>
  readContainer({ size: bytes.length, read: (target, offset) => void bytes.copy(target, 0, offset) });

function read(bytes: Buffer) {
  const { about, arrays } = open(bytes);
  return {
    about,
    arrays: arrays.map((array) => ({ ...array, source: undefined, values: allValues(array) })),
  };
}

const SAMPLE = {
  about: { title: 'Ström' },
  arrays: [
    { name: 'field', shape: [2, 1], location: 0, values: Float64Array.of(1.5, -0) },
    { name: 'number', shape: [], values: Float64Array.of(Number.MIN_VALUE) },
  ],
};

it('gives back every bit', () => {
  const arrays = fc.array(fc.tuple(fc.string({ unit: 'binary' }), fc.float64Array()), { maxLength: 4 });
  const property = fc.property(fc.string({ unit: 'binary' }), arrays, (about, named) => {
    const container = {
      about,
      arrays: named.map(([name, values]) => ({ name, shape: [values.length], values })),
    };
    expect(read(write(container))).toEqual(container);
  });
  fc.assert(property, { seed: 1 });
});

it('gives back any range of an array that spans chunks, wherever they cut its rows', () => {
  const along = (most) =>
    fc.tuple(
      fc.nat(most),
      fc.integer({ min: 1, max: most }),
      fc.nat(most).map((n) => n * (n % 2)),
    );
  const property = fc.property(fc.tuple(along(30), along(20), along(20)), fc.boolean(), (spans, isWide) => {
    const shape = spans.map(([before, count, after]) => before + count + after);
    const values = new Float64Array(shape[0] * shape[1] * shape[2]).map((_, n) => n);
    const filler = {
      name: 'filler',
      shape: [CHUNK_BYTES / 8 - 99],
      values: new Float64Array(CHUNK_BYTES / 8),
    };
    const [, { source }] = open(write({ about: 0, arrays: [filler, { name: 'a', shape, values }] })).arrays;
    const range = { start: spans.map(([at]) => at), end: spans.map(([at, count]) => at + count) };
    if (isWide) [range.start[0], range.end[0]] = [0, shape[0]];
    const expected = [];
    forEachCell(range, ([i, j, k]) => expected.push(i + shape[0] * (j + shape[1] * k)));
    expect(blockOf(source, range).values.join()).toBe(expected.join());
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

/** The ranks take turns, again and again: each pass hears what the one before has said. */
function writeOnRanks(count: number, sections) {
  const [mail, sums] = [new Map(), new Float64Array(count)];
  let writes;
  for (let pass = 0; pass < 3; pass++) {
    writes = [];
    for (let rank = 0; rank < count; rank++) {
      const tallies = new Map();
      const next = (route) => `${route} ${tallies.set(route, (tallies.get(route) ?? 0) + 1).get(route)}`;
      const exchange = (sends, receives) => {
        for (const { peer, data } of sends) mail.set(next(`${rank} to ${peer}`), data.slice());
        for (const { peer, data } of receives) data.set(mail.get(next(`${peer} to ${rank}`)) ?? []);
      };
      const ranks = { rank, count, exchange, allGather: ([sum]) => ((sums[rank] = sum), sums) };
      const write = (bytes, position) => writes.push({ rank, position, bytes: Buffer.from(bytes) });
      writeContainer(sections(rank), { write }, ranks);
    }
  }
  return writes.sort((a, b) => a.position - b.position);
}

it('is the same file from any blocks, and no two ranks write into one chunk', () => {
  const [cells, blocks] = [fc.integer({ min: 20, max: 45 }), fc.integer({ min: 1, max: 2 })];
  const property = fc.property(
    fc.tuple(cells, cells, cells),
    fc.tuple(blocks, blocks, blocks),
    (shape, cuts) => {
      const whole = rangeOfShape(shape);
      const values = new Float64Array(countIn(whole)).map((_, n) => n + 1);
      const arrays = ['a', 'b'].map((name) => ({ name, shape, values }));
      const shares = [];
      const corner = (block, side) =>
        shape.map((count, a) => Math.round(((block[a] + side) * count) / cuts[a]));
      forEachCell(rangeOfShape(cuts), (block) =>
        shares.push({ start: corner(block, 0), end: corner(block, 1) }),
      );
      const writes = writeOnRanks(shares.length, (rank) => {
        const source = sourceOf(blockOf(sourceOf(packedBlock(whole, values)), shares[rank]));
        return [headerSection({ about: 0, arrays }), ...arrays.map(() => ({ shape, shares, source }))];
      });
      expect(Buffer.concat(writes.map(({ bytes }) => bytes)).equals(write({ about: 0, arrays }))).toBe(true);
      const [checksum, ...chunks] = [writes.pop(), ...writes];
      expect(chunks.map(({ position }) => position)).toEqual(chunks.map((_, n) => n * CHUNK_BYTES));
      expect(checksum.rank).toBe(chunks.at(-1).rank);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 8 });
});

it("puts zlib's checksum together from pieces in any order", () => {
  const property = fc.property(fc.array(fc.uint8Array({ maxLength: 300, size: 'max' })), (pieces) => {
    const whole = Buffer.concat(pieces);
    const checksum = new PiecewiseChecksum(whole.length);
    pieces.reduceRight(
      (end, piece) => (checksum.add(piece, end - piece.length), end - piece.length),
      whole.length,
    );
    expect(checksum.total(ALONE)).toBe(crc32(whole));
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

it('reads format 1, laid out by hand as the docs describe it', () => {
  const header = Buffer.from('{"about":7,"arrays":[{"name":"a","shape":[2]}]} ');
  const bytes = Buffer.alloc(16 + header.length + 16 + 4);
  bytes.write('EDDYLINE');
  bytes.writeUInt32LE(1, 8);
  bytes.writeUInt32LE(header.length, 12);
  header.copy(bytes, 16);
  [0.1, -2].forEach((value, n) => bytes.writeDoubleLE(value, 16 + header.length + 8 * n));
  bytes.writeUInt32LE(crc32(bytes.subarray(0, -4)), bytes.length - 4);
  const container = { about: 7, arrays: [{ name: 'a', shape: [2], values: Float64Array.of(0.1, -2) }] };
  expect(read(bytes)).toEqual(container);
  expect(write(container)).toEqual(bytes);
});

it('notices any changed byte, and any cut', () => {
  const bytes = write(SAMPLE);
  for (let at = 0; at < bytes.length; at++) {
    const changed = Buffer.from(bytes);
    changed[at] ^= 1 << (at % 8);
    for (const damaged of [changed, bytes.subarray(0, at)]) {
      expect(() => read(damaged)).toThrow(FormatError);
      expect(() => read(damaged)).toThrow(/damaged/);
    }
  }
});

it('tells a later format from damage', () => {
  const bytes = write(SAMPLE);
  bytes.writeUInt32LE(2, 8);
  bytes.writeUInt32LE(crc32(bytes.subarray(0, -4)), bytes.length - 4);
  expect(() => read(bytes)).toThrow(/format 2, which needs a later version/);
});
