/** Fluid that enters through an outlet: its equations, and what a run says about it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { backflowWarnings } from '../../src/io/flow-warnings.js';
import { FlowFields } from '../../src/measure/fields.js';
import { couette, eddyline } from '../cli/execute.js';
import { largest, samples, solve, span, step } from '../support/flows.js';

const JS = { backend: 'js' };

/** A jet along an axis, into a box whose far side is open. */
function jet(axis: 0 | 1, direction: 1 | -1) {
  const [along, across] = axis === 0 ? 'xy' : 'yx';
  const [near, far] = direction > 0 ? ['min', 'max'] : ['max', 'min'];
  const velocity = [0, 0].with(axis, direction);
  return {
    grid: { [along]: span(32, { to: 2 }), [across]: span(16) },
    fluid: { viscosity: 1e-3 },
    boundaries: {
      default: 'wall',
      entry: { side: along + near, where: `abs(${across} - 0.5) < 0.125`, type: 'inlet', velocity },
      exit: { side: along + far, type: 'outlet' },
    },
  };
}

it.each([
  [0, 1],
  [1, -1],
] as const)(
  'a jet along axis %i, direction %i, draws fluid back as if from rest',
  async (axis, direction) => {
    const result = await solve(jet(axis, direction), JS);
    expect(result.status).toBe('converged');

    // By Bernoulli, p = −u²/2 where it enters. The pressure is extrapolated from the last two cells.
    const [face, last] = direction > 0 ? [32, 31] : [0, 0];
    const layer = (location: number | 'centre', index: number): number[] =>
      samples(result, location).flatMap(({ cell, value }) => (cell[axis] === index ? [value] : []));
    const speeds = layer(axis, face).map((u) => direction * u);
    const fastest = speeds.indexOf(Math.min(...speeds));
    const pressure = 1.5 * layer('centre', last)[fastest] - 0.5 * layer('centre', last - direction)[fastest];
    expect(speeds[fastest]).toBeLessThan(-0.02);
    expect(pressure / (-0.5 * speeds[fastest] ** 2)).toBeCloseTo(1, 0);
  },
);

it('a channel that is driven between two outlets stays parallel, and is no backflow', async () => {
  const boundaries = {
    default: 'wall',
    high: { side: 'xmin', type: 'outlet', pressure: 0.8 },
    low: { side: 'xmax', type: 'outlet' },
  };
  const grid = { x: span(8, { to: 2 }), y: span(16) };
  const result = await solve({ grid, fluid: { viscosity: 0.05 }, boundaries }, JS);
  // u = 4y (1 − y), and the mirrored ghost at a wall adds h².
  const errors = samples(result, 0).map(
    ({ position: [, y], value }) => value - 4 * y * (1 - y) - 1 / 16 ** 2,
  );
  expect(largest(errors)).toBeLessThan(1e-5);
  expect(backflowWarnings(new FlowFields(result.problem, result.flow))).toEqual([]);
});

it('a slanted stream stays uniform where it enters through an outlet', async () => {
  const boundaries = { default: 'outlet', entry: { side: 'xmin', type: 'inlet', velocity: [1, 0.2] } };
  const result = await solve({ grid: { x: span(8), y: span(8) }, fluid: { viscosity: 0.1 }, boundaries }, JS);
  expect(largest(samples(result, 1).map(({ value }) => value - 0.2))).toBeLessThan(1e-5);
  expect(backflowWarnings(new FlowFields(result.problem, result.flow))).toEqual([
    expect.stringMatching(/on ymin: all of/),
  ]);
});

it('a step that is cut short names its outlet and the share that comes back', async () => {
  const description = step(400, 24, 16, 2);
  const { folder, out } = couette({ ...description, output: {}, measure: {}, expect: [] });
  const { code, stdout } = await eddyline(['run', folder, '--out', out, '--backend', 'js', '--json']);
  expect(code).toBe(0);
  const [warning] = JSON.parse(stdout).warnings;
  const [, percent] = /outlet "exit" on xmax: ([\d.]+) %/.exec(warning)!;
  expect(readFileSync(join(out, 'run.log'), 'utf8')).toContain(JSON.stringify(warning));

  // What leaves is the inflow of 1/2, and all that comes back.
  const atOutlet = samples(await solve(description, JS), 0).filter(({ cell }) => cell[0] === 24);
  const back = atOutlet.reduce((total, { value }) => total + Math.max(-value, 0) / 16, 0);
  expect(Number(percent)).toBeCloseTo((100 * back) / (0.5 + back), 1);
});

it('a step that is long enough has no warning', async () => {
  const { problem, flow } = await solve(step(50, 24, 8, 6), JS);
  expect(backflowWarnings(new FlowFields(problem, flow))).toEqual([]);
});

it('fluid at rest under an outlet has no warning', async () => {
  const { problem, flow } = await solve(
    {
      grid: { x: span(12), y: span(12) },
      fluid: { viscosity: 0.01 },
      forcing: { acceleration: [0, '-y'] },
      boundaries: { default: 'wall', top: { side: 'ymax', type: 'outlet' } },
    },
    JS,
  );
  expect(backflowWarnings(new FlowFields(problem, flow))).toEqual([]);
});

it('a plume draws its fluid from rest through the outlets around it', async () => {
  const result = await solve({
    grid: { x: span(16, { from: -1, to: 1 }), y: span(24, { to: 3 }) },
    fluid: { viscosity: 0.02 },
    scalars: { T: { diffusivity: 0.02, buoyancy: [0, 1], source: 'exp(-(x^2 + (y - 0.5)^2) / 0.02)' } },
    boundaries: {
      default: 'wall',
      around: { side: ['xmin', 'xmax'], type: 'outlet', scalars: { T: 0 } },
      top: { side: 'ymax', type: 'outlet' },
    },
  });
  expect(result.status).toBe('converged');
  expect(result.cycles).toBeLessThan(15);
  // No stream crosses the domain: as much enters from the left as from the right.
  expect(Math.abs(samples(result, 0).reduce((sum, { value }) => sum + value, 0))).toBeLessThan(1e-3);
});
