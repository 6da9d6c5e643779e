/** Each rank writes and reads its own part of a checkpoint, and any number of ranks goes on from it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { allValues, lengthOf } from '../../src/formats/checkpoint.js';
import { readContainer } from '../../src/formats/checkpoint/read.js';
import { Workplace } from '../io/support.js';
import { bundled, hasMpi, mpirun, NEEDS_MPI } from './launch.js';

const JS = { backend: 'js' };
const span = (cells: number, length = 1) => ({ range: [0, length], cells });

const ENTRY = { side: 'xmin', type: 'inlet', velocity: [1, 0], scalars: { T: 'y' } };
const DUCT = {
  parameters: { stage: 1 },
  fluid: { viscosity: 0.05 },
  scalars: { T: { diffusivity: 0.05, buoyancy: [0, 0.1] } },
  boundaries: { default: 'wall', entry: ENTRY, exit: { side: 'xmax', type: 'outlet' } },
  obstacles: { disc: { distance: 'hypot(x - 1, y - 0.45) - 0.23' } },
};
const TURBULENT_DUCT = {
  ...DUCT,
  grid: { x: span(15, 3), y: span(9) },
  fluid: { viscosity: 1e-3 },
  turbulence: { model: 'k-epsilon' },
  boundaries: { ...DUCT.boundaries, entry: { ...ENTRY, turbulence: { intensity: 0.05, length: 0.1 } } },
  obstacles: undefined,
  solver: { maxCycles: 1 },
};
const IN_TIME = {
  time: { end: 'stage / 64', step: 1 / 64 },
  solver: { tolerance: 1e-10 },
  output: { average: true },
};
const EDDIES = {
  parameters: { stage: 1 },
  grid: { x: span(6, 2), y: span(6), z: span(6), periodic: ['x', 'z'] },
  fluid: { viscosity: 1e-3 },
  turbulence: { model: 'smagorinsky' },
  boundaries: { default: 'wall' },
  forcing: { bulkVelocity: [1, 0, 0] },
  initial: { velocity: [1, 0, 0], perturbation: { amplitude: 0.2, seed: 1 } },
  ...IN_TIME,
  time: { ...IN_TIME.time, method: 'fractional-step' },
};
const bent = (x: number, y: number) => ({ x: span(x, 3), y: span(y), map: ['x + 0.1 * y * sin(x)', 'y'] });

const bytesIn = ({ out }) => readFileSync(join(out, 'checkpoint.bin'));

/** With the first byte of each array, and the one after its last. */
function arraysIn(place: Workplace) {
  const bytes = bytesIn(place);
  const { arrays } = readContainer({ size: bytes.length, read: (into, at) => void bytes.copy(into, 0, at) });
  let end = 16 + bytes.readUInt32LE(12);
  return arrays.map((array) => ({ ...array, start: end, end: (end += 8 * lengthOf(array)) }));
}

const fieldsIn = (place: Workplace) => arraysIn(place).filter(({ shape }) => shape.length > 1);
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

function expectSameFields(place: Workplace, reference: Workplace) {
  const [found, expected] = [place, reference].map(fieldsIn);
  expect(found.map(({ name }) => name)).toEqual(expected.map(({ name }) => name));
  expected.forEach((array, n) => {
    const [a, b] = [array, found[n]].map(allValues);
    // The solver's own pressure may have any level.
    const level = array.name.startsWith('solver.pressure') ? a[0] - b[0] : 0;
    const difference = largest(a.map((value, at) => value - b[at] - level));
    expect(difference, array.name).toBeLessThan(1e-6 * Math.max(largest(a), 1e-3));
  });
}

describe.skipIf(!hasMpi)(`checkpoints on ranks ${NEEDS_MPI}`, () => {
  const program = bundled('file-traffic');

  async function runOn(ranks: number, runs: [Workplace, object?][]) {
    const list = runs.map(([{ folder, out }, options]) => ({ folder, out, ...options }));
    const { code, stderr } = await mpirun(ranks, [program, JSON.stringify(list)]);
    expect(code, stderr).toBe(0);
  }

  it('go on with 1, 2, 3 and 4 ranks, and end as they do on one', async () => {
    const source = new Workplace({ ...DUCT, grid: bent(11, 7), solver: { maxCycles: 2 } }, JS);
    await source.run();
    const flows = [
      TURBULENT_DUCT,
      { ...DUCT, ...IN_TIME, grid: bent(15, 9), initial: { from: source.out } },
      EDDIES,
    ];
    const [places, references] = [0, 1].map(() => flows.map((flow) => new Workplace(flow, JS)));
    const [steady, inheriting, eddies] = places;
    const unbroken = new Workplace(flows[1]);
    const stage = (number: number, resume = true) => ({ resume, set: { stage: number } });

    for (const place of [steady, eddies]) await place.run();
    await runOn(2, [[inheriting], [inheriting, stage(2)], [unbroken, stage(2, false)]]);
    expect(bytesIn(inheriting).equals(bytesIn(unbroken))).toBe(true);
    await runOn(
      3,
      [steady, eddies].map((place) => [place, stage(2)]),
    );
    await runOn(4, [[inheriting, stage(3)]]);
    for (const place of places) await place.run(stage(4));

    // A steady run takes fresh tactics on resuming, so its reference stops as often.
    for (const number of [1, 2, 4]) await references[0].run(stage(number, number > 1));
    for (const reference of references.slice(1)) await reference.run(stage(4, false));
    places.forEach((place, n) => expectSameFields(place, references[n]));
    expect(fieldsIn(inheriting).map(({ name }) => name)).toEqual(
      expect.arrayContaining([
        'grid.points.x',
        'initial.scalar.T',
        'solver.scalar T 2',
        'average.T.integral',
      ]),
    );
  });

  it('are neither read nor written by any rank beyond its share, field by field', async () => {
    const RANKS = 4;
    const drift = {
      parameters: { stage: 1 },
      grid: { x: span(256), y: span(512, 2), periodic: ['x', 'y'] },
      fluid: { viscosity: 1e-6 },
      initial: { velocity: [1e-3, 0] },
      ...IN_TIME,
      time: EDDIES.time,
      solver: {},
    };
    const first = new Workplace(drift);
    const coarser = { ...drift.grid, x: span(30), y: span(70, 2) };
    const started = new Workplace({ ...drift, grid: coarser, initial: { from: first.out } });
    await runOn(RANKS, [[first], [first, { resume: true }], [started]]);

    const bytesOf = ({ start, end }, stretches) =>
      stretches.reduce((sum, [from, to]) => sum + Math.max(0, Math.min(to, end) - Math.max(from, start)), 0);
    const checked = bytesIn(first).length - 4;
    for (let rank = 0; rank < RANKS; rank++) {
      const [{ writes }, ...readers] = JSON.parse(
        readFileSync(join(first.folder, `traffic-${rank}.json`), 'utf8'),
      );
      const checksummed = [[rank, rank + 1].map((n) => (n * checked) / RANKS)];
      for (const field of fieldsIn(first)) {
        const shareOf = (stretches) => bytesOf(field, stretches) / (field.end - field.start);
        // A field is four chunks long, so a rank gets one or two.
        expect(shareOf(writes), field.name).toBeLessThan(0.51);
        // A quarter, with the halo of the coarser grid and the tiles around that.
        for (const { reads } of readers)
          expect(shareOf(reads) - shareOf(checksummed), field.name).toBeLessThan(0.4);
      }
      const whole = { start: 0, end: Infinity };
      expect(bytesOf(whole, writes) / checked).toBeCloseTo(1 / RANKS, 1);
      for (const { reads } of readers) expect(bytesOf(whole, reads)).toBeGreaterThan((1.1 * checked) / RANKS);
    }
  });
});
