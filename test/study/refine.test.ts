import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { refineCase } from '../../src/index.js';
import { COUETTE, couette, eddyline } from '../cli/execute.js';
import { scratchFolder } from '../support/scratch.js';

const refine = ({ folder, out }, ...args) =>
  eddyline(['refine', folder, ...args, '--out', out, '--backend', 'js']);

/** Between walls at rest, the force sin(π y) drives u = sin(π y) / (ν π²), whose mean is 2 / (ν π³). */
const DRIVEN = {
  grid: { ...COUETTE.grid, x: { range: [0, 3], cells: 1 }, y: { ...COUETTE.grid.y, cells: 37 } },
  boundaries: { default: 'wall' },
  forcing: { acceleration: ['sin(pi * y)', 0] },
  measure: { bulk: { mean: 'u' }, across: { value: 'v', at: [1, 0.5] } },
  expect: [],
};

it('extrapolates an odd number of clustered cells to the exact solution', async () => {
  const place = couette(DRIVEN);
  const { code, stdout, stderr } = await refine(place, '--json');
  const { bulk, across } = JSON.parse(stdout).measures;
  const exact = 2 / (0.1 * Math.PI ** 3);
  const error = Math.abs(bulk.values[2] - exact);
  expect([code, bulk.verdict, across.verdict]).toEqual([0, 'asymptotic', 'within-tolerance']);
  expect(bulk.order).toBeCloseTo(2, 1);
  expect(Math.abs(bulk.extrapolated - exact)).toBeLessThan(error / 20);
  expect(bulk.uncertainty / error).toBeCloseTo(1.25, 1);
  expect(stderr).toMatch(/bulk .* 0\.645\d{0,2} +± 0\.00\d+ \(0\.\d+ %\) +asymptotic/);
  expect(readFileSync(join(place.out, 'refine.csv'), 'utf8')).toContain(`${bulk.extrapolated},`);
  const [coarsest] = JSON.parse(stdout).runs;
  expect(readFileSync(join(place.out, coarsest.folder, 'report.html'), 'utf8')).toMatch(
    /solved this case with 1 × \d cells/,
  );
  expect((await refine(place, '--resume')).stderr.match(/kept from before/g)).toHaveLength(3);
});

const ZERO_BY_SYMMETRY = {
  'a flow': {
    grid: { x: { range: [0, 1], cells: 8 }, y: { range: [0, 1], cells: 8 } },
    fluid: { viscosity: 1 },
    scalars: { T: { diffusivity: 1 } },
    boundaries: {
      default: { type: 'wall', scalars: { T: 'x - 0.5' } },
      lid: { side: ['ymin', 'ymax'], type: 'wall', velocity: [1, 0] },
    },
    measure: {
      spin: { mean: 'vorticity' },
      stream: { value: 'psi', at: [0.3, 0.5] },
      lift: { force: 'default', direction: [0, 1] },
      tilt: { mean: 'T * (y - 0.5)' },
      heat: { flux: 'T', through: 'default' },
      twice: { formula: '2 * spin' },
    },
  },
  'a scalar problem': {
    grid: { x: { range: [0, 1], cells: 16 }, y: { range: [0, 1], cells: 16 } },
    elliptic: { diffusivity: 3 },
    boundaries: { default: { value: 'x - 0.5' } },
    measure: {
      level: { mean: 'phi' },
      error: { max: 'abs(phi - x + 0.5)' },
      heat: { flux: 'phi', through: 'default' },
    },
  },
};

it.each(Object.keys(ZERO_BY_SYMMETRY))(
  'sees no trend in measures that are zero for %s, even when resumed',
  async (name) => {
    const options = { out: scratchFolder(), backend: 'js' };
    const { measures } = await refineCase(ZERO_BY_SYMMETRY[name], options);
    for (const [measure, { verdict, uncertainty }] of Object.entries(measures)) {
      expect(verdict, measure).toBe('within-tolerance');
      expect(uncertainty, measure).toBeLessThan(1e-3);
    }
    expect((await refineCase(ZERO_BY_SYMMETRY[name], { ...options, resume: true })).measures).toEqual(
      measures,
    );
  },
);

/** A uniform flow that the force exp(t) speeds up: u = exp(t), with no error in space. */
const speedingUp = (time, output = {}) => ({
  grid: { x: { range: [0, 1], cells: 4 }, y: { range: [0, 1], cells: 4 }, periodic: ['x', 'y'] },
  boundaries: {},
  initial: { velocity: [1, 0] },
  forcing: { acceleration: ['exp(t)', 0] },
  time: { end: 1, ...time },
  output,
  measure: { speed: { mean: 'u' } },
  expect: [],
});

it.each([
  [{ step: 1 / 22, scheme: 'crank-nicolson' }, 2, {}],
  [{ step: 0.04, scheme: 'euler' }, 1, { every: 0.1 }],
  [{ tolerance: 1e-6 }, 2, {}],
  [{ cfl: 0.1, method: 'fractional-step' }, 2, {}],
])('finds the order in time with %j', async (time, order, output) => {
  const { folder, out } = couette(speedingUp(time, output));
  const { speed } = (await refineCase(folder, { out, backend: 'js', time: true })).measures;
  expect(Math.abs(speed.order / order - 1)).toBeLessThan(0.15);
  expect(Math.abs(speed.extrapolated - Math.E)).toBeLessThan(Math.abs(speed.values[2] - Math.E) / 3);
});

it('draws no conclusion from runs that failed', async () => {
  const place = { folder: 'cavity', out: couette().out };
  const { code, stdout } = await refine(place, '--set', 'n=12', '--set', 'solver.maxCycles=1', '--json');
  expect([code, JSON.parse(stdout).measures.uMin]).toMatchObject([
    3,
    { verdict: 'incomplete', extrapolated: null },
  ]);
});

it.each([
  [{}, ['--time'], /steady/],
  [{ measure: {}, expect: [] }, [], /no measure/],
  [speedingUp({ step: 0.5 }), ['--time'], /4 steps or more/],
  [speedingUp({ cfl: 1, method: 'fractional-step' }), ['--time'], /no room/],
])('refuses %#, before it writes anything', async (changes, args, message) => {
  const place = couette(changes);
  expect(await refine(place, ...args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(place.out)).toBe(false);
});
