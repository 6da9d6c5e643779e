/** Runs with the large-eddy models. */
import { expect, it } from 'vitest';
import { forEachCell } from '../../src/grid/grid.js';
import { span } from '../support/flows.js';
import { copyOf, follow } from '../support/time.js';

const MODELS = ['smagorinsky', 'dynamic-smagorinsky'];
const side = span(10, { to: 2 * Math.PI, ratio: 1.5 });

/** The kinetic energy of a Taylor-Green vortex with next to no viscosity, at the start and after each step. */
async function energies(model) {
  const found = [];
  const onStep = async (moment, { grid }) => {
    const { flux } = await moment.read();
    let energy = 0;
    for (const axis of grid.directions) {
      forEachCell(grid.range(), (cell) => {
        const length = (grid.axes[axis].width(cell[axis] - 1) + grid.axes[axis].width(cell[axis])) / 2;
        energy += (flux[axis][grid.index(cell)] ** 2 * length) / grid.faceArea(cell, axis);
      });
    }
    found.push(energy);
  };
  const vortex = {
    grid: { x: side, y: side, z: side, periodic: ['x', 'y', 'z'] },
    fluid: { viscosity: 1e-6 },
    boundaries: {},
    ...(model && { turbulence: { model } }),
    initial: { velocity: ['sin(x) * cos(y) * cos(z)', '-cos(x) * sin(y) * cos(z)', 0] },
    convection: 'central',
    time: { end: 4, step: 0.05, scheme: 'crank-nicolson', method: 'fractional-step' },
  };
  await follow(vortex, { onStep, backend: 'js' });
  return found.map((energy) => energy / found[0]);
}

it('only the model takes energy out of a vortex, and it puts none in', async () => {
  expect((await energies(undefined)).at(-1)).toBeCloseTo(1, 3);
  for (const model of MODELS) {
    const history = await energies(model);
    expect(history.filter((energy, n) => energy > history[n - 1])).toEqual([]);
    expect(history.at(-1)).toBeLessThan(0.98);
  }
});

/** Eddies pass a cylinder, on a wavy and uneven grid. */
function wake(model, method) {
  return {
    grid: {
      x: span(16, { to: 2 }),
      y: span(12, { ratio: 2 }),
      periodic: ['x'],
      map: ['x', 'y + 0.05 * sin(pi * x)'],
    },
    fluid: { viscosity: 1e-4 },
    boundaries: { default: 'wall' },
    obstacles: { post: { distance: 'hypot(x - 1, y - 0.5) - 0.15' } },
    forcing: { bulkVelocity: [1, 0] },
    ...(model && { turbulence: { model } }),
    convection: 'central',
    initial: { velocity: [1, 0], perturbation: { amplitude: 0.2 } },
    time: { end: 0.08, step: 0.02, method },
  };
}

it.each([
  ['smagorinsky', 'marching'],
  ['dynamic-smagorinsky', 'fractional-step'],
])('%s with %s gives the same bits when resumed on another back end', async (model, method) => {
  let resume;
  const onStep = async ({ steps, save }, { grid }) =>
    void (steps === 2 && (resume = copyOf(await save(), grid)));
  const whole = await follow(wake(model, method), { onStep, backend: 'js' });
  expect([whole.status, whole.notes]).toEqual(['completed', []]);
  const resumed = await follow(wake(model, method), { resume });
  expect(resumed.flow.flux).toEqual(whole.flow.flux);
  expect(resumed.flow.turbulence.eddyViscosity).toEqual(whole.flow.turbulence.eddyViscosity);
});

it('marching needs hardly more cycles with a model, though coarse grids have none', async () => {
  const cycles = async (model) => (await follow(wake(model, 'marching'), { backend: 'js' })).last.cycles;
  expect(await cycles('smagorinsky')).toBeLessThan(1.25 * (await cycles(undefined)));
});
