import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { runCase, sweepCase } from '../../src/index.js';
import { folderNames } from '../../src/study/sweep-files.js';
import { COUETTE, couette, eddyline } from '../cli/execute.js';
import { scratchFolder } from '../support/scratch.js';

const sweep = ({ folder, out }, ...args) =>
  eddyline(['sweep', folder, ...args, '--out', out, '--backend', 'js']);

async function watched(source, values, options) {
  const events = [];
  const study = await sweepCase(source, values, {
    backend: 'js',
    ...options,
    onEvent: (event) => events.push(event),
  });
  const kept = events.filter(({ type }) => type === 'run').map(({ isKept }) => isKept);
  return { ...study, kept, notes: events.map(({ message }) => message).join() };
}

it('runs every combination, for one table and one plot', async () => {
  const place = couette();
  const { code, stdout } = await sweep(
    place,
    'fluid.viscosity=0.1,0.3',
    'boundaries.lid.velocity=[1, 0],["max(-3, -4)", 0]',
    '--json',
  );
  const { runs } = JSON.parse(stdout);
  // The drag is ν U times the length, 3.
  const drags = [0.3, -0.9, 0.9, -2.7].map((drag) => expect.closeTo(drag, 4));
  expect([code, runs.map(({ measures }) => measures.drag)]).toEqual([0, drags]);
  for (const { folder } of runs) expect(existsSync(join(place.out, folder, 'summary.json'))).toBe(true);
  const [header, first] = readFileSync(join(place.out, 'sweep.csv'), 'utf8').split('\n');
  expect(header).toMatch(/^fluid.viscosity,boundaries.lid.velocity,status,drag,fastest,/);
  expect(first).toMatch(/^0.1,"\[1, 0]",converged,0\.[23]/);
  expect(readFileSync(join(place.out, 'sweep.svg'), 'utf8')).toContain('>fluid.viscosity<');
});

it("keeps users' text from becoming a path, a formula or markup", async () => {
  const place = couette();
  await sweep(place, 'title=../../up,=1+1,a<b>');
  expect(readdirSync(place.folder).sort()).toEqual(['case.json', 'results']);
  expect(readFileSync(join(place.out, 'sweep.csv'), 'utf8')).toContain("\n'=1+1,");
  expect(readFileSync(join(place.out, 'sweep.svg'), 'utf8')).not.toContain('<b>');
  expect(readFileSync(join(place.out, 'sweep.svg'), 'utf8')).toMatch(/>=1\+1<\/text>.*>title</s);

  const texts = fc.uniqueArray(
    fc.oneof(fc.string({ unit: 'binary', size: 'medium' }), fc.constantFrom('v', 'V', '.', 'a/b', 'a_b')),
  );
  const property = fc.property(texts, (values) => {
    const names = folderNames(values.map((value) => ({ key: value })));
    expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(values.length);
    for (const name of names)
      expect(Buffer.byteLength(name) < 256 && !/[\p{C}\s/\\:*?"<>|]|\.$/u.test(name)).toBe(true);
  });
  fc.assert(property, { seed: 1 });
});

it.each([
  [['fluid.viscosity=0.1,-1'], /With fluid.viscosity=-1:\n.*\n.*above zero/],
  [['V=1,2'], /^The case has a mistake:\n.*Unknown parameter "V".*\nNothing was solved/],
  [['U=1,1'], /twice/],
  [['U=1', 'U=2'], /swept twice/],
  [['U=1,'], /missing/],
  [['U=1,2', '--set', 'U=3'], /both swept and set/],
  [['U=[1,2'], /brackets/],
  [['U'], /key=a,b,c/],
])('refuses %j before it writes anything', async (args, message) => {
  const place = couette();
  expect(await sweep(place, ...args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(place.out)).toBe(false);
});

it('goes on past a failed run, whose measures it does not show', async () => {
  const place = { folder: 'cavity', out: scratchFolder() };
  const { code, stdout } = await sweep(place, 'solver.maxCycles=1,50', '--set', 'n=8', '--set', 'Re=10');
  expect(code).toBe(3);
  expect(stdout).toMatch(/1 +STALLED {20,}1 .*\n +50 +converged +-0\.\d+.*\n1 run of 2 failed/);
});

it('resumes after an interruption, and does again what has changed', async () => {
  const { folder, out } = couette();
  const values = { U: [1, 2, 3] };
  const stop = new AbortController();
  const onEvent = (event) => event.number === 2 && stop.abort();
  const cut = await sweepCase(folder, values, { out, backend: 'js', signal: stop.signal, onEvent });
  expect([cut.status, cut.runs.map(({ status }) => status)]).toEqual([
    'interrupted',
    ['converged', 'interrupted'],
  ]);

  const whole = await watched(folder, values, { out, resume: true });
  expect(whole).toMatchObject({
    status: 'completed',
    kept: [true, false, false],
    notes: expect.stringMatching(/Resuming/),
  });
  expect(whole.runs[1].measures.drag).toBeCloseTo(0.6, 4);
  expect((await watched(folder, { U: [4, 3] }, { out, resume: true })).kept).toEqual([false, true]);
  expect((await watched(folder, { U: [3] }, { out })).kept).toEqual([false]);
  expect((await watched(folder, { U: [3] }, { out, resume: true, set: { title: 'b' } })).kept).toEqual([
    false,
  ]);
  writeFileSync(join(folder, 'case.json'), JSON.stringify({ ...COUETTE, fluid: { viscosity: 0.2 } }));
  expect((await watched(folder, { U: [1] }, { out, resume: true })).runs[0].measures.drag).toBeCloseTo(
    0.6,
    4,
  );
});

it('does not resume from the files of a later version, and leaves them', async () => {
  const { folder, out } = couette();
  const mark = join(out, 'U=1', 'study-run.json');
  mkdirSync(dirname(mark), { recursive: true });
  writeFileSync(mark, '{ "format": 2 }');
  await expect(sweepCase(folder, { U: [1] }, { out, resume: true })).rejects.toThrow(
    /format 2.*later version/,
  );
  expect(readdirSync(dirname(mark))).toEqual(['study-run.json']);
});

it('does a run again when a file that the case names has changed', async () => {
  const lid = { side: 'ymax', type: 'wall', velocity: { file: 'lid.csv' } };
  const { folder, out } = couette({ boundaries: { ...COUETTE.boundaries, lid } });
  for (const speed of [1, 2]) {
    writeFileSync(join(folder, 'lid.csv'), `x,u\n0,${speed}\n3,${speed}\n`);
    expect((await watched(folder, { U: [1] }, { out, resume: true })).runs[0].measures.drag).toBeCloseTo(
      0.3 * speed,
      4,
    );
  }
});

const CHANNEL = {
  grid: { x: { range: [0, 2], cells: 12 }, y: { range: [0, 1], cells: 6 } },
  boundaries: {
    floor: { side: ['ymin', 'ymax'], type: 'wall' },
    entry: { side: 'xmin', type: 'inlet', velocity: ['U', 0] },
    exit: { side: 'xmax', type: 'outlet' },
  },
};

it('starts from a near neighbour, for the same answer with less work', async () => {
  const { folder, out } = couette(CHANNEL);
  const { runs, notes } = await watched(folder, { U: [2, 4, 2.002] }, { out });
  expect(notes.match(/Starting from [^,]*/g)).toEqual(['Starting from the flow of U=2.']);
  const { summary } = await runCase(folder, { out, backend: 'js', set: { U: 2.002 } });
  expect(runs[2].measures.drag / summary.measures.drag).toBeCloseTo(1, 5);
  expect(runs[2].workUnits).toBeLessThan(summary.workUnits);
});

it('keeps the level of a scalar that nothing fixes, whatever the start', async () => {
  const heated = (side, flux) => ({ side, type: 'wall', scalars: { T: { flux } } });
  const { folder, out } = couette({
    grid: { x: { range: [0, 1], cells: 8 }, y: { range: [0, 1], cells: 8 } },
    scalars: { T: { diffusivity: 1 } },
    boundaries: { default: 'wall', floor: heated('ymin', 'U'), lid: heated('ymax', '-U') },
    measure: { level: { mean: 'T' } },
    expect: [],
  });
  const { runs, notes } = await watched(folder, { U: [1, 1.1] }, { out });
  expect(notes).toMatch(/Starting from/);
  expect(runs[1].measures.level).toBeCloseTo(0, 9);
});

it('gives each run its own start when solvers are compared, even through a parameter', async () => {
  const { folder, out } = couette({
    ...CHANNEL,
    parameters: { U: 2, most: 50 },
    solver: { maxCycles: 'most' },
  });
  expect((await watched(folder, { most: [50, 51] }, { out })).notes).not.toMatch(/Starting from/);
});

it("begins afresh if the neighbour's flow does not converge", async () => {
  // The values lie close together, but the flows do not: at U = 100 the fluid is at rest.
  const entry = { ...CHANNEL.boundaries.entry, velocity: ['U - 100', 0] };
  const { folder, out } = couette({ ...CHANNEL, boundaries: { ...CHANNEL.boundaries, entry } });
  const { cycles } = (await runCase(folder, { out, backend: 'js', set: { U: 101 } })).summary;
  const { notes, runs } = await watched(
    folder,
    { U: [101, 100] },
    { out, set: { 'solver.maxCycles': cycles } },
  );
  expect(notes).toMatch(/Starting from.*begins afresh/);
  expect(runs[1]).toMatchObject({ status: 'converged', measures: { drag: expect.closeTo(0, 12) } });
});
