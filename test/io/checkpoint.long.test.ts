/** Stopping and going on. */
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { checkCase } from '../../src/index.js';
import { readCheckpoint } from '../../src/io/checkpoint/file.js';
import { SWINGING, Workplace } from './support.js';

function restoreSystem() {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
}
afterEach(restoreSystem);

const checkpointOf = ({ out }) => join(out, 'checkpoint.bin');
const timeOfCheckpoint = (place) => readCheckpoint(checkpointOf(place), '', '').time;
const STEADY = {
  ...SWINGING,
  boundaries: { default: 'wall', lid: { side: 'ymax', type: 'wall', velocity: [1, 0] } },
  time: undefined,
  output: undefined,
  measure: { probe: SWINGING.measure.probe },
};

const references = new Map();

async function unbroken(base: object = SWINGING, options = {}) {
  const key = JSON.stringify(base);
  if (!references.has(key)) {
    const place = new Workplace(base, options);
    const { measures } = await place.run();
    references.set(key, { measures, contents: place.contents() });
  }
  return references.get(key);
}

describe('a resumed run', () => {
  it.each([
    { cfl: 0.4 },
    { tolerance: 3e-3, scheme: 'crank-nicolson' },
    { step: 0.05, method: 'parabolic', window: 3 },
    { method: 'fractional-step' },
  ])('has the bits of the unbroken one with %j, when extended and when interrupted', async (time) => {
    const base = { ...SWINGING, time: { end: 'end', ...time } };
    const place = new Workplace(base);
    const { steps } = await place.run({ set: { end: 0.25 } });
    expect((await place.runUntil(steps + 2, { resume: true })).status).toBe('interrupted');
    await place.run({ resume: true });
    // Once more, with nothing left to do.
    const { measures } = await place.run({ resume: true });
    expect({ measures, contents: place.contents() }).toEqual(await unbroken(base));
  });

  it('takes a case that is worded otherwise, with other output and other values for later times', async () => {
    const place = new Workplace();
    await place.run({ set: { end: 0.5 } });
    const lid = { velocity: ['t > 0.6 ? 0 : sin(t * 5) + 1', 0], type: 'wall', side: 'ymax' };
    const changes = { fluid: { viscosity: '1 / 50' }, solver: { cycle: 'V' }, output: { every: 0.5 } };
    place.write({ ...changes, boundaries: { top: lid, default: 'wall' }, time: { end: 1, step: 0.1 } });
    expect(await place.run({ resume: true })).toMatchObject({ status: 'completed', warnings: [] });
    expect(place.snapshots().map(({ time }) => time)).toEqual([0, 0.25, 0.5, 1]);
  });

  it('keeps the old history apart if the measures have changed', async () => {
    const place = new Workplace();
    await place.run({ set: { end: 0.5 } });
    const before = place.text('history.csv');
    const { warnings } = await place.run({
      resume: true,
      set: { 'measure.probe.value': 'v', 'output.average': 'true' },
    });
    expect(place.text('history-earlier-1.csv')).toBe(before);
    expect(place.rows('history.csv')[0][0]).toBeGreaterThan(0.5);
    expect(warnings.join('\n')).toMatch(/measures have changed[^]*mean starts at t = 0.5, not 0/);
  });

  it('goes on from the best state of a steady run', async () => {
    const base = { ...STEADY, parameters: { n: 16 }, solver: { tolerance: 1e-10 } };
    const place = new Workplace(base);
    const stopped = await place.runUntil(3);
    const resumed = await place.run({ resume: true });
    const rows = place.rows('residuals.csv');
    expect(rows.map(([cycle]) => cycle)).toEqual([...Array(resumed.cycles + 1).keys()]);
    expect(rows[4][2]).toBeLessThan(stopped.residual);
    expect(resumed.measures.probe).toBeCloseTo((await unbroken(base)).measures.probe, 8);
  });
});

it('goes on from a checkpoint that version 0.1.0 has stored', async () => {
  const stored = (name: string) => join(import.meta.dirname, 'stored', name);
  const place = new Workplace(JSON.parse(fs.readFileSync(stored('case.json'), 'utf8')), { backend: 'js' });
  fs.mkdirSync(place.out);
  fs.copyFileSync(stored('format-1.bin'), checkpointOf(place));
  expect(await place.run({ resume: true, set: { end: 0.03 } })).toMatchObject({
    status: 'completed',
    steps: 3,
  });
  expect(place.rows('residuals.csv')).toHaveLength(1);
  expect(readCheckpoint(checkpointOf(place), '', '').average).toEqual({ after: 0, from: 0, to: 0.03 });
});

describe('resuming is refused, and nothing is touched,', () => {
  it('for another grid or other physics, by name', async () => {
    const place = new Workplace({ ...SWINGING, initial: { velocity: ['y', 0] } });
    await place.run({ set: { end: 0.25 } });
    const before = place.contents();
    const changes = [
      ['n', 9, /grid \(8 × 10 cells then, 9 × 11 now\)/],
      ['grid.y.cluster.ratio', 2.001, /grid \(the positions/],
      ['fluid.viscosity', 0.03, /fluid.viscosity \(0.02 then, 0.03 now\)/],
      ['boundaries.lid.velocity[0]', '1 + sin(6 * t)', /differs in boundaries\./],
      ['boundaries.default', 'symmetry', /differs in boundaries\./],
      ['obstacles', '{ block: { box: [[0, 0], [0.3, 0.3]] } }', /differs in obstacles\./],
      ['forcing.acceleration', '[y * t, 0]', /differs in forcing.acceleration\./],
      ['initial.velocity[0]', '2 * y', /differs in initial\./],
      ['convection', '{ kappa: 0 }', /convection \(quick then, kappa 0 now\)/],
      ['time.scheme', 'euler', /time.scheme \(bdf2 then, euler now\)/],
      ['end', 0.22, /at t = 0.25, beyond time.end/],
    ];
    for (const [key, value, message] of changes) {
      await expect(place.run({ resume: true, set: { [key]: value } })).rejects.toThrow(message);
    }
    place.write(STEADY);
    await expect(place.run({ resume: true })).rejects.toThrow(
      /time-dependent run, and this case has no "time"/,
    );
    expect(place.contents()).toEqual(before);
  });

  it('without a checkpoint, or with a damaged one', async () => {
    const place = new Workplace(STEADY);
    await expect(place.run({ resume: true })).rejects.toThrow(/there is no checkpoint.*leave out --resume/);
    expect(fs.existsSync(place.out)).toBe(false);
    await place.run();
    fs.truncateSync(checkpointOf(place), 1000);
    await expect(place.run({ resume: true })).rejects.toThrow(/checkpoint\.bin" is damaged/);
  });
});

describe('a checkpoint', () => {
  const CHECKPOINTED = { ...SWINGING, output: { ...SWINGING.output, checkpoint: 0.3 } };

  /** From the first write that `isFirst` picks, the disk takes a few more bytes and then nothing new. */
  function fillDisk(isFirst: (text: string) => boolean) {
    const { writeSync } = fs;
    let isFull = false;
    vi.spyOn(fs, 'writeSync').mockImplementation((file, bytes, offset, length, position) => {
      const overwrites = position !== null && position + length <= fs.fstatSync(file).size;
      if (isFull && !overwrites)
        throw Object.assign(new Error('ENOSPC: no space left on device, write'), {
          code: 'ENOSPC',
          errno: -28,
        });
      const fills = !isFull && (isFull = isFirst(Buffer.from(bytes).toString('latin1')));
      return writeSync(file, bytes, offset, fills ? length - 5 : length, position);
    });
    syncBuiltinESMExports();
  }

  it.each([
    ['the next checkpoint', /^EDDYLINE.*"time":0\.6/s],
    ['the index', /timestep="0.5"/],
  ])('stays whole when the disk fills in %s', async (_, pattern) => {
    const place = new Workplace(CHECKPOINTED);
    fillDisk((text) => pattern.test(text));
    await expect(place.run()).rejects.toThrow(/no space left on device.*--resume/);
    restoreSystem();
    expect(timeOfCheckpoint(place)).toBeGreaterThanOrEqual(0.3);
    expect(timeOfCheckpoint(place)).toBeLessThan(0.5);
    expect(place.text('flow.pvd')).toMatch(/-->\s+<\/Collection>\s+<\/VTKFile>\n$/);
    await place.run({ resume: true });
    expect(place.contents()).toEqual((await unbroken(CHECKPOINTED)).contents);
  });

  it('is not put in its place if the disk fails to take it, and then there is no summary', async () => {
    const place = new Workplace(STEADY);
    await place.runUntil(1);
    const before = fs.readFileSync(checkpointOf(place));
    fs.rmSync(join(place.out, 'summary.json'));
    const failure = Object.assign(new Error('EIO: i/o error, fsync'), { code: 'EIO', errno: -5 });
    vi.spyOn(fs, 'fsync').mockImplementation((_, done) => setImmediate(done, failure));
    syncBuiltinESMExports();
    await expect(place.run({ resume: true })).rejects.toThrow(/Cannot write results.*i\/o error/);
    expect(fs.readFileSync(checkpointOf(place))).toEqual(before);
    expect(fs.readdirSync(place.out).filter((name) => /^(\.draft|summary)/.test(name))).toEqual([]);
  });

  it('is there even if the results that follow it cannot be written', async () => {
    const place = new Workplace(STEADY);
    fs.mkdirSync(join(place.out, 'flow.vtr'), { recursive: true });
    await expect(place.run()).rejects.toThrow(/Cannot write results/);
    expect(readCheckpoint(checkpointOf(place), '', '').cycles).toBeGreaterThan(0);
  });

  it.each([SWINGING, STEADY])('comes by the wall clock, and does not change the run: %#', async (base) => {
    const place = new Workplace(base);
    const { contents } = await unbroken(base);
    const now = performance.now.bind(performance);
    let [events, wasSaved] = [0, false];
    vi.spyOn(performance, 'now').mockImplementation(() => now() + 200_000 * events);
    const onEvent = ({ type }) => {
      events++;
      if (type !== 'end') wasSaved = fs.existsSync(checkpointOf(place));
    };
    await place.run({ onEvent });
    expect(wasSaved).toBe(true);
    expect(place.contents()).toEqual(contents);
  });

  it('outlives a fresh run until that has its own, and its files are not mixed with those of that run', async () => {
    const place = new Workplace();
    await place.run({ set: { end: 0.5 } });
    const crash = (event) => {
      if (event.time > 0.7) throw new Error('crash');
    };
    await expect(place.run({ set: { 'fluid.viscosity': 0.1 }, onEvent: crash })).rejects.toThrow('crash');
    expect(timeOfCheckpoint(place)).toBe(0.5);
    const { measures, warnings } = await place.run({ resume: true });
    expect(measures).toEqual((await unbroken()).measures);
    expect(warnings).toContainEqual(expect.stringMatching(/history.csv starts anew/));
    expect(place.snapshots().map(({ time }) => time)).toEqual([0.75, 1]);
  });
});

describe('initial.from', () => {
  const BLOCK = { obstacles: { block: { distance: 'hypot(x - 0.5, y - 0.4) - 0.2' } } };
  const BENT = {
    grid: { ...SWINGING.grid, map: ['x + 0.1 * sin(pi * x) * y', 'y + 0.1 * sin(pi * y) * x'] },
  };

  it.each([BLOCK, BENT])('gives back the solution on the same grid, with %j', async (geometry) => {
    const source = new Workplace({ ...STEADY, ...geometry });
    await source.run({ set: { 'solver.tolerance': 1e-11 } });
    const place = new Workplace({ ...STEADY, ...geometry, initial: { from: source.out } });
    await place.run();
    expect(place.rows('residuals.csv')[0][2]).toBeLessThan(1e-9);
  });

  it('carries a flow to another grid, and is not needed to resume', async () => {
    const grid = (n) => ({
      x: { range: [0, 1], cells: n },
      y: { range: [0, 1], cells: n },
      periodic: ['x', 'y'],
    });
    const wave = {
      fluid: { viscosity: 0 },
      time: { end: 1e-9, step: 1 },
      measure: { error: { max: 'hypot(u - sin(2 pi y), v - 0.5)' } },
    };
    const source = new Workplace({ ...wave, grid: grid(32), initial: { velocity: ['sin(2 pi y)', 0.5] } });
    await source.run();
    const place = new Workplace({ ...wave, grid: grid(45), initial: { from: checkpointOf(source) } });
    // Linear interpolation errs by at most h² max|u''| / 8.
    const bound = (2 * Math.PI) ** 2 / (8 * 32 ** 2);
    expect((await place.run()).measures.error).toBeLessThan(1.1 * bound);
    fs.rmSync(source.out, { recursive: true });
    expect((await place.run({ resume: true, set: { 'time.end': 2e-9 } })).status).toBe('completed');
    await expect(checkCase(place.folder)).rejects.toThrow(
      /case.json:1: initial.from: .*there is no checkpoint/,
    );
  });

  it('tells when the grids do not cover each other', async () => {
    const source = new Workplace(STEADY);
    await source.run();
    const { folder } = new Workplace({ ...STEADY, measure: undefined, initial: { from: source.out } });
    const over = (range) => checkCase(folder, { set: { 'grid.x.range': range } });
    expect((await over('[0, 2]')).warnings).toEqual([expect.stringMatching(/50 % of the cells lie outside/)]);
    await expect(over('[2, 3]')).rejects.toThrow(/its grid lies elsewhere/);
  });
});

describe('scalars', () => {
  const options = { backend: 'wasm' };
  const HEATED = {
    ...SWINGING,
    scalars: { θ: { diffusivity: 0.03, buoyancy: [0, 2] }, dye: { diffusivity: 0, source: 'x * t' } },
    initial: { scalars: { θ: 'y', dye: 'x > 0.5' } },
    boundaries: {
      ...SWINGING.boundaries,
      hot: { side: 'xmin', type: 'wall', scalars: { θ: '1 + t' } },
      exit: { side: 'xmax', type: 'outlet' },
    },
    measure: { heat: { flux: 'θ', through: 'hot' }, amount: { mean: 'dye' } },
  };

  it.each([{ cfl: 0.4 }, { method: 'fractional-step' }])('resume bit for bit with %j', async (time) => {
    const base = { ...HEATED, time: { end: 'end', ...time } };
    const place = new Workplace(base, options);
    const { steps } = await place.run({ set: { end: 0.25 } });
    expect((await place.runUntil(steps + 2, { resume: true })).status).toBe('interrupted');
    const { measures } = await place.run({ resume: true });
    expect({ measures, contents: place.contents() }).toEqual(await unbroken(base, options));
    for (const file of ['flow.vtr', 'average.vtr', 'snapshots/flow-000001.vtr'])
      expect(place.text(file)).toContain('Name="θ"');
    expect(place.cellArray('snapshots/flow-000000.vtr', 'dye').slice(0, 8)).toEqual([0, 0, 0, 0, 1, 1, 1, 1]);
  });

  it('resume in any order, but not with other physics', async () => {
    const place = new Workplace(HEATED, options);
    await place.run({ set: { end: 0.25 } });
    const changes = [
      ['scalars.θ.diffusivity', 0.04, /scalars.θ.diffusivity \(0.03 then, 0.04 now\)/],
      ['scalars.θ.buoyancy', '[0, 3]', /in scalars.θ.buoyancy\./],
      ['scalars.dye.source', 'y * t', /in scalars.dye.source\./],
      ['scalars.salt', '{ diffusivity: 1 }', /in scalars.salt/],
      ['boundaries.hot.scalars.θ', '{ flux: 1 + t }', /in boundaries.\*.scalars.θ\./],
      ['initial.scalars.dye', 0, /in initial.scalars.dye\./],
    ];
    for (const [key, value, message] of changes) {
      await expect(place.run({ resume: true, set: { [key]: value } })).rejects.toThrow(message);
    }
    place.write({ scalars: { dye: HEATED.scalars.dye, θ: HEATED.scalars.θ } });
    const { measures } = await place.run({ resume: true });
    expect(measures.heat).toBeCloseTo((await unbroken(HEATED, options)).measures.heat, 4);
  });

  it('come from another run by name, and resume without it', async () => {
    const scalars = { T: { diffusivity: 0.03, buoyancy: [0, 2] } };
    const ends = (T) => ({ side: ['ymin', 'ymax'], type: 'wall', scalars: { T } });
    const source = new Workplace(
      { ...STEADY, scalars, boundaries: { default: 'wall', ends: ends('300 + y') } },
      options,
    );
    await source.runUntil(1);
    await source.run({ resume: true });
    expect(source.text('residuals.csv')).toMatch(/^cycle.*,continuity,T\n/);
    const base = {
      ...SWINGING,
      scalars: { dye: { diffusivity: 0 }, salt: { diffusivity: 0 }, ...scalars },
      boundaries: { default: 'outlet', ends: ends(301) },
      initial: { from: source.out, scalars: { dye: 7 } },
    };
    const [place, reference] = [new Workplace(base, options), await unbroken(base, options)];
    const { warnings } = await place.run({ set: { end: 0.25 } });
    expect(warnings[0]).toMatch(/no scalar "salt"/);
    const start = (name: string) => place.cellArray('snapshots/flow-000000.vtr', name);
    expect(start('T')).toEqual(source.cellArray('flow.vtr', 'T').map((value) => expect.closeTo(value, 10)));
    expect(new Set(start('dye'))).toEqual(new Set([7]));
    fs.rmSync(source.out, { recursive: true });
    const { measures } = await place.run({ resume: true });
    expect({ measures, contents: place.contents() }).toEqual(reference);
  });
});
