/** Cycles in single precision, refined in double, against the same solve in double precision alone. */
import { describe, expect, it } from 'vitest';
import { forEachCell } from '../../src/grid/grid.js';
import { openBackend } from '../../src/kernel/backends/open.js';
import { solveSteady } from '../../src/solve/steady.js';
import { solveTransient } from '../../src/solve/time/transient.js';
import { caseOf, cavity, largest, largestVelocityDifference, span, step } from '../support/flows.js';
import { GPU, hasAdapter } from '../support/gpu.js';
import { withRoundingDevice } from '../support/single-precision.js';

/** Single precision alone leaves residuals of 1e-6 or more on these grids. */
const TOLERANCE = 1e-10;

/** No residual follows the last pass of a fractional step. It changes the flow by less than 1, in single precision. */
const ROUNDING_OF_LAST_PASS = 2 ** -24;

async function solveOn(backend, description) {
  const { problem, solver, time } = await caseOf(description);
  const settings = { tolerance: TOLERANCE, ...solver };
  const common = { problem, grid: problem.grid };
  try {
    if (!time) return { ...common, ...(await solveSteady(problem, settings, backend)) };
    const { status, last } = await solveTransient(problem, time, settings, backend, {});
    return { ...common, status, cycles: last.cycles, flow: await last.read() };
  } finally {
    backend.dispose();
  }
}

async function expectRefined(backend, description) {
  const expected = await solveOn(await openBackend({ name: 'wasm' }), description);
  const actual = await solveOn(backend, description);
  expect(backend.accelerator.isUsed).toBe(true);
  expect(actual.status).toBe(description.time ? 'completed' : 'converged');

  const isFractional = description.time?.method === 'fractional-step';
  // In 2D, and without obstacles, the host has a faster solver than geometric multigrid for that pressure.
  if (!isFractional || (description.obstacles && description.grid.z))
    expect(actual.cycles).toBeLessThanOrEqual(1.1 * expected.cycles + 1);
  const allowed = isFractional ? ROUNDING_OF_LAST_PASS : 10 * TOLERANCE;
  expect(largestVelocityDifference(actual, expected)).toBeLessThan(allowed);
  expected.flow.scalars?.forEach(({ values }, n) => {
    const differences = values.map((value, slot) => value - actual.flow.scalars[n].values[slot]);
    expect(largest(differences)).toBeLessThan(allowed);
  });
  expect(largestImbalance(actual)).toBeLessThan(10 * TOLERANCE);
}

/** Of the fluxes through any cell. */
function largestImbalance({ grid, flow }) {
  const imbalances = [];
  forEachCell(grid.range(), (cell) => {
    const slot = grid.index(cell);
    const outflows = grid.directions.map((a) => flow.flux[a][slot + grid.strides[a]] - flow.flux[a][slot]);
    imbalances.push(outflows.reduce((a, b) => a + b));
  });
  return largest(imbalances);
}

/** A hot ball in a stream. With a span along z it is 3D, and periodic there. */
function hotBall(x, y, z, inflow = 1) {
  const vector = (...components) => components.slice(0, z ? 3 : 2);
  return {
    grid: { x: span(x, { to: 2 }), y: span(y, { ratio: 2 }), ...(z && { z: span(z), periodic: ['z'] }) },
    fluid: { viscosity: 0.1 },
    scalars: { T: { diffusivity: 0.1, buoyancy: vector(0, 1, 0) } },
    boundaries: {
      default: 'wall',
      entry: { side: 'xmin', type: 'inlet', velocity: vector(inflow, 0, 0), scalars: { T: 0 } },
      exit: { side: 'xmax', type: 'outlet' },
    },
    obstacles: {
      ball: { distance: `hypot(${vector('x - 0.8', 'y - 0.5', 'z - 0.4')}) - 0.25`, scalars: { T: 1 } },
    },
  };
}

const SWELLING = '1 + sin(5 * t)';

const RODS = {
  grid: { x: span(8), y: span(12), periodic: ['x'] },
  fluid: { viscosity: 0.02 },
  boundaries: { default: 'wall' },
  forcing: { bulkVelocity: [2, 0] },
  obstacles: { rod: { distance: 'hypot(x - 0.5, y - 0.5) - 0.2' } },
};

const FRACTIONAL = { end: 0.02, step: 0.01, method: 'fractional-step' };

describe('on a stand-in that rounds every operation', () => {
  it.each([
    ['a creeping cavity', cavity(0.1, 32, 32)],
    ['a cavity with very thin cells', cavity(100, span(16, { ratio: 300 }), span(16, { ratio: 300 }))],
    ['a long channel, whose slow modes could leave the linear range', step(200, 48, 8)],
    [
      'a cavity with a sealed slit',
      {
        ...cavity(100, 16, 16),
        obstacles: {
          block: {
            distance:
              'max(abs(x - 0.5) - 0.3, abs(y - 0.4) - 0.2, -max(abs(x - 0.5) - 1 / 8, abs(y - 13 / 32) - 1 / 32))',
          },
        },
      },
    ],
    ['a held bulk velocity', RODS],
    ['SIMPLE', { ...cavity(100, 12, 12), solver: { smoother: 'simple' } }],
    [
      'a window of steps',
      {
        ...hotBall(12, 8, 0, SWELLING),
        time: { end: 0.3, step: 0.05, method: 'waveform', scheme: 'crank-nicolson' },
      },
    ],
    ['fractional steps in 3D', { ...hotBall(8, 6, 5, SWELLING), time: FRACTIONAL }],
    ['fractional steps with a held bulk velocity', { ...RODS, time: FRACTIONAL }],
    [
      'fractional steps of a scalar that is too stiff for single precision',
      {
        ...cavity(100, 12, 12),
        scalars: { T: { diffusivity: 1e6 } },
        initial: { scalars: { T: 'x + y^2' } },
        time: FRACTIONAL,
      },
    ],
  ])('%s', async (_, description) =>
    expectRefined(withRoundingDevice(await openBackend({ name: 'wasm' })), description),
  );
});

describe.skipIf(!hasAdapter)('on the gpu back end (needs a WebGPU adapter)', { timeout: 600_000 }, () => {
  it.each([
    ['a steady 3D flow', cavity(10, 4, 4, 4)],
    [
      'steps of a 2D flow with a scalar and an obstacle',
      {
        ...hotBall(8, 6, 0, SWELLING),
        time: { end: 0.02, step: 0.01 },
      },
    ],
    ['fractional steps in 3D, with both', { ...hotBall(8, 6, 5, SWELLING), time: FRACTIONAL }],
  ])('%s', async (_, description) => expectRefined(await openBackend(GPU), description));
});
