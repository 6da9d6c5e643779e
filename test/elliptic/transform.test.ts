import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { solveStreamed } from '../../src/elliptic/direct/transform/streamed.js';
import { Axis } from '../../src/grid/axis.js';
import { jsBackend } from '../../src/kernel/backends/js.js';
import { planeFileIn } from '../../src/io/plane-file.js';
import { noise, unevenAxis } from '../support/random.js';
import { scratchFolder } from '../support/scratch.js';
import { applied, distance, evenAxis, solved, storeInMemory, unknownsOf } from './boxes.js';

const backend = jsBackend();
const ENDS = [[false, false], [true, true], [true, false], [false, true], 'periodic'];

function boxAxis(cells, ends, seed?) {
  const periodic = ends === 'periodic';
  const axis =
    seed === undefined
      ? evenAxis(cells, (1 + (cells % 4)) / 16, periodic)
      : unevenAxis(cells, seed, periodic);
  return { axis, isFixed: periodic ? [false, false] : ends, diffusivity: 1 + (cells % 3) };
}

/** Solves for a random field. Gives the largest residual over the largest source, and the error up to any free level. */
async function missOn(box, along) {
  const next = noise(1);
  const exact = Float64Array.from({ length: unknownsOf(box).size }, next);
  const source = applied(box, exact);
  const values = await solved(box, source, backend, along);
  const isFree = !box.absorption && box.axes.every(({ isFixed }) => !isFixed.includes(true));
  const level = isFree ? values[0] - exact[0] : 0;
  return {
    residual: distance(applied(box, values), source) / (1 + distance(source)),
    error: distance(
      values.map((value) => value - level),
      exact,
    ),
  };
}

it.each([0, 2])('takes a single cell along axis %i, with any ends', async (single) => {
  for (const ends of ENDS) {
    const axes = [boxAxis(6, ENDS[2]), boxAxis(18, ENDS[0], 3), boxAxis(6, ENDS[2])];
    const box = { axes: axes.with(single, boxAxis(1, ends)), at: 'centres' };
    expect((await missOn(box, 1)).residual).toBeLessThan(1e-14);
  }
});

it('inverts the difference operator on any box', async () => {
  const axis = (most) => fc.tuple(fc.integer({ min: 2, max: most }), fc.constantFrom(...ENDS));
  const axes = fc.oneof(fc.tuple(axis(40), axis(70)), fc.tuple(axis(7), axis(6), axis(9)));
  const [at, absorption] = [fc.constantFrom('centres', 'vertices'), fc.constantFrom(0, 0, 2.5)];
  await fc.assert(
    fc.asyncProperty(axes, at, absorption, fc.nat(), async (list, at, absorption, seed) => {
      const along = seed % list.length;
      const axes = list.map(([cells, ends], a) => boxAxis(cells, ends, a === along ? seed : undefined));
      expect((await missOn({ axes, at, absorption }, along)).residual).toBeLessThan(1e-14);
    }),
    { seed: 1, numRuns: 25 },
  );
});

it.each(ENDS.map((ends) => [ends]))('takes single cells with the ends %j', async (ends) => {
  const box = { axes: [boxAxis(1, ends), boxAxis(3, ends), boxAxis(1, ends)], at: 'centres' };
  expect((await missOn(box, 2)).error).toBeLessThan(1e-14);
});

it('finds the free level on an axis stretched a million to one', async () => {
  const axis = Axis.fromSegments([{ range: [0, 1], cells: 300, cluster: { at: 'end', ratio: 1e6 } }]);
  const box = { axes: [boxAxis(4, 'periodic'), { ...boxAxis(1, ENDS[0]), axis }], at: 'centres' };
  expect((await missOn(box, 1)).error).toBeLessThan(1e-7);
});

it('goes through a file as through memory, and leaves no file', async () => {
  const folder = scratchFolder();
  const box = { axes: [boxAxis(6, ENDS[2]), boxAxis(75, 'periodic')], at: 'centres' };
  const source = Float64Array.from({ length: 450 }, noise(2));
  expect(await solved(box, source, backend, 1, planeFileIn(folder))).toEqual(
    await solved(box, source, backend),
  );
  expect(readdirSync(folder)).toEqual([]);
});

it.each([
  ['add up to zero', {}, 1],
  ['not a finite number in plane 0', {}, NaN],
  ['absorption', { absorption: -1 }, 0],
  ['uneven cells', { axes: [boxAxis(4, ENDS[0], 1), boxAxis(4, ENDS[0])] }, 0],
  ['no unknowns', { axes: [boxAxis(1, ENDS[1]), boxAxis(4, ENDS[0])], at: 'vertices' }, 0],
])('refuses what it cannot solve: %s', async (message, change, value) => {
  const box = { axes: [boxAxis(4, ENDS[0]), boxAxis(4, ENDS[0])], at: 'centres', ...change };
  const stream = { source: (_, values) => void values.fill(value), solution() {}, openStore: storeInMemory };
  await expect(solveStreamed(box, stream, backend)).rejects.toThrow(message);
});
