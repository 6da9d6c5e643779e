import { describe, expect, it } from 'vitest';
import { forEachCell } from '../../src/grid/grid.js';
import { cavity, largest, largestVelocityDifference, samples, solve, span, step } from '../support/flows.js';
import { copyOf, follow, knownFlow } from '../support/time.js';

const method = 'fractional-step';
const distorted = ['x + 0.3 * sin(x) * sin(2 * y)', 'y + 0.25 * sin(y) * sin(2 * x)'];
const disc = { distance: 'hypot(x - 0.45, y - 0.4) - 0.2' };

/** A doubly periodic array of discs. */
function discs(viscosity, bulkVelocity) {
  const grid = { x: span(12), y: span(11, { ratio: 1.5 }), periodic: ['x', 'y'] };
  return { grid, fluid: { viscosity }, obstacles: { disc }, forcing: { bulkVelocity } };
}

describe('with varying steps and boundary values', () => {
  it.each([
    ['bdf2', 2, undefined],
    ['crank-nicolson', 2, undefined],
    ['euler', 1, undefined],
    ['bdf2', 2, distorted],
    ['crank-nicolson', 2, distorted],
  ])('%s has order %i, on the map %j', async (scheme, order, map) => {
    const runs = [];
    for (const steps of [16, 32, 64]) {
      const flow = knownFlow(8, {
        method,
        scheme,
        end: 0.6,
        step: `${0.6 / steps} * (1 + 0.5 * sin(9 * t))`,
      });
      runs.push(await follow({ ...flow, grid: { ...flow.grid, map }, solver: { tolerance: 1e-9 } }));
    }
    const [coarse, fine] = [0, 1].map((n) => largestVelocityDifference(runs[n], runs[n + 1]));
    expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.2);
  });
});

it('holds a bulk velocity among obstacles, and tends to the flow of marching at second order', async () => {
  const description = discs(0.005, ['sin(t)^2', '0.3 * t^2']);
  const bothWith = async (step) => [
    await follow({ ...description, time: { end: 0.4, step, method } }),
    await follow({ ...description, time: { end: 0.4, step } }),
  ];
  const [split, coupled] = await bothWith(0.01);
  const { grid, flow } = split;
  for (const axis of [0, 1]) {
    const flowRate = ({ flux }) => {
      let total = 0;
      forEachCell(grid.range(), (face) => (total += face[axis] === 0 ? flux[axis][grid.index(face)] : 0));
      return total;
    };
    expect(flowRate(flow) / flowRate(coupled.flow)).toBeCloseTo(1, 5);
    expect(flow.drivingAcceleration[axis] / coupled.flow.drivingAcceleration[axis]).toBeCloseTo(1, 2);
  }
  const gain =
    largestVelocityDifference(...(await bothWith(0.02))) / largestVelocityDifference(split, coupled);
  expect(Math.log2(gain)).toBeGreaterThan(1.8);
});

it.each([
  [
    'a stretched cavity, at diffusion numbers up to 10⁴',
    cavity(0.02, span(12, { ratio: 20 }), span(13, { ratio: 20 })),
    0.02,
    1e-7,
  ],
  ['a cube, at a diffusion number of 2000', cavity(0.0005, 6, 6, 6), 0.028, 1e-6],
  ['a channel with an outlet', step(20, 18, 8, 3), 0.08, 1e-6],
  ['an array of discs', discs(0.2, [1, 0.5]), 0.02, 1e-6, 400],
])('settles on the steady flow in %s', async (_, description, length, tolerance, steps = 150) => {
  const steady = await solve({ ...description, solver: { tolerance: 1e-9 } });
  const result = await follow({ ...description, time: { method, step: length, end: steps * length } });
  expect(result.notes).toEqual([]);
  expect(largestVelocityDifference(result, steady)).toBeLessThan(tolerance);
});

it.each(['bdf2', 'crank-nicolson'])(
  '%s is stable in cut cells at a diffusion number of 3000',
  async (scheme) => {
    const { notes, ...result } = await follow({
      ...discs(1000, [1, 0.5]),
      time: { method, scheme, step: 0.02, end: 2 },
    });
    expect(notes).toEqual([]);
    expect(largest(samples(result, 0).map(({ value }) => value))).toBeLessThan(4);
  },
);

describe('a square wave, carried through an inviscid fluid', () => {
  async function carried(convection, scheme, cfl) {
    const result = await follow({
      grid: { x: span(16), y: span(4), periodic: ['x', 'y'] },
      fluid: { viscosity: 0 },
      initial: { velocity: [1, 'x < 0.5 ? 0.01 : -0.01'] },
      convection,
      time: { method, scheme, cfl, end: 10 },
    });
    const values = samples(result, 1).map(({ value }) => value);
    return { ...result, growth: Math.hypot(...values) / Math.sqrt(values.length) / 0.01 };
  }

  it.each(
    ['central', 'quick'].flatMap((convection) =>
      ['bdf2', 'crank-nicolson', 'euler'].map((scheme) => [convection, scheme]),
    ),
  )('does not grow at a Courant number of 1, with %s and %s', async (convection, scheme) => {
    const { notes, growth } = await carried(convection, scheme, 1);
    expect(notes).toEqual([]);
    expect(growth).toBeLessThanOrEqual(1);
  });

  it('has its steps taken again where they would blow up', async () => {
    const { status, notes, growth } = await carried('central', 'bdf2', 3);
    expect(status).toBe('completed');
    expect(notes[0]).toMatch(/diverged: trying half/);
    expect(growth).toBeLessThanOrEqual(1);
  });
});

it.each([
  ['around discs', discs(0.2, [1, 0.5])],
  ['in a box', cavity(100, 9, 7)],
])('gives the same bits when resumed, also on another back end: %s', async (_, flow) => {
  const description = {
    ...flow,
    time: { method, scheme: 'crank-nicolson', cfl: 0.7, end: flow.obstacles ? 0.2 : 0.5 },
  };
  let resume;
  const onStep = async ({ steps, save }, { grid }) =>
    void (steps === 3 && (resume = copyOf(await save(), grid)));
  const whole = await follow(description, { onStep });
  expect(resume).toBeDefined();
  for (const backend of ['wasm', 'js'])
    expect((await follow(description, { resume, backend })).flow).toEqual(whole.flow);
});
