/** Steady flows on which coarse grids easily go wrong. None has a `solver` key. */
import { describe, expect, it } from 'vitest';
import { runCase } from '../../src/index.js';
import { solve, span } from '../support/flows.js';
import { inflows } from '../support/scalars.js';
import { scratchFolder } from '../support/scratch.js';

async function solvedWithin(mostCycles, description) {
  const result = await solve(description);
  expect(result.status).toBe('converged');
  expect(result.cycles).toBeLessThanOrEqual(mostCycles);
  return result;
}

describe('k-epsilon converges over a rib that leaves slivers of cells', () => {
  // Coarse grids miss the rib's wake, and so correct a flow rate that is free too far.
  it.each([
    [{ bulkVelocity: [1, 0] }, 15],
    [{ acceleration: [0.004, 0] }, 40],
  ])('with %j', (forcing, mostCycles) =>
    solvedWithin(mostCycles, {
      grid: { x: span(40, { to: 4 }), y: span(16), periodic: ['x'] },
      fluid: { viscosity: 1e-5 },
      turbulence: { model: 'k-epsilon' },
      forcing,
      boundaries: { default: 'wall' },
      obstacles: {
        rib: {
          box: [
            [1, 0],
            [1.3, 0.246],
          ],
        },
      },
    }),
  );
});

describe('a plume in a box that is open only at the top', () => {
  const jet = { side: 'ymin', where: 'abs(x) < 0.25', type: 'inlet', velocity: [0, 0.1], scalars: { T: 0 } };

  it.each([
    ['slow', 0.1, {}],
    ['faster', 0.025, {}],
    ['fed by a jet', 0.05, { jet }],
  ])('converges, and lets out the heat of its source: %s', async (_, viscosity, more) => {
    const source = 'exp(-((x - 0.1)^2 + (y - 0.5)^2) / 0.02)';
    const result = await solvedWithin(15, {
      grid: { x: span(16, { from: -1, to: 1 }), y: span(24, { to: 3 }) },
      fluid: { viscosity },
      scalars: { T: { diffusivity: viscosity, buoyancy: [0, 1], source } },
      boundaries: { default: 'wall', top: { side: 'ymax', type: 'outlet', scalars: { T: 0 } }, ...more },
    });
    const { ymin, ymax } = inflows(result);
    expect(-(ymin + ymax) / (0.02 * Math.PI)).toBeCloseTo(1, 2);
  });
});

it('a sphere on four cells keeps its coarse grids', async () => {
  const { summary } = await runCase('sphere', { set: { n: 4 }, backend: 'wasm', out: scratchFolder() });
  expect(summary.status).toBe('converged');
  expect(summary.cycles).toBeLessThanOrEqual(35);
});
