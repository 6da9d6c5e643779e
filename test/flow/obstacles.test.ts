import { describe, expect, it } from 'vitest';
import { solidsOf } from '../../src/grid/solids/of-problem.js';
import { obstacleLoads } from '../../src/flow/loads.js';
import { flowValues } from '../../src/flow/values.js';
import { FieldValues } from '../../src/grid/values.js';
import { cavity, largest, samples, solve, span } from '../support/flows.js';

const TIGHT = { tolerance: 1e-10 };

function channel(reynolds, n, obstacles) {
  return {
    grid: { x: span(3 * n, { to: 3 }), y: span(n) },
    fluid: { viscosity: 1 / reynolds },
    boundaries: {
      default: 'wall',
      entry: { side: 'xmin', type: 'inlet', velocity: ['6 * y * (1 - y)', 0] },
      exit: { side: 'xmax', type: 'outlet' },
    },
    obstacles,
  };
}

function forceOn({ problem, flow }, body = 0) {
  const values = flowValues(flow, (array) => new FieldValues(problem.grid, array));
  const loads = obstacleLoads(problem)
    .filter((load) => load.body === body)
    .map(({ position, direction, size }) => ({
      position,
      force: direction.map((part) => part * size(problem, values)),
    }));
  const total = (part) => loads.reduce((sum, load) => sum + part(load), 0);
  return {
    x: total(({ force }) => force[0]),
    y: total(({ force }) => force[1]),
    moment: total(({ position, force }) => position[0] * force[1] - position[1] * force[0]),
  };
}

describe('forces', () => {
  it.each([
    ['a disc', { distance: 'hypot(x - 0.52, y - 0.47) - 0.21' }],
    ['a turning disc', { distance: 'hypot(x - 0.5, y - 0.5) - 0.21', velocity: ['0.5 - y', 'x - 0.5'] }],
    [
      'a box off the grid lines',
      {
        box: [
          [0.31, 0.33],
          [0.6, 0.72],
        ],
      },
    ],
    [
      'a plate',
      {
        box: [
          [0.5, 0.25],
          [0.5, 0.75],
        ],
      },
    ],
  ])('on %s in a periodic box balance the body force on the fluid', async (_, body) => {
    const grid = { x: span(32), y: span(36), periodic: ['x', 'y'] };
    const result = await solve({
      grid,
      fluid: { viscosity: 0.05 },
      forcing: { acceleration: [1, 0.4] },
      obstacles: { body },
      solver: TIGHT,
    });
    const { fluidShare } = solidsOf(result.problem);
    const volume = samples(result, 'centre').reduce(
      (sum, { cell }) => sum + fluidShare.at(result.grid.index(cell)) / (32 * 36),
      0,
    );
    const { x, y } = forceOn(result);
    expect(x / volume).toBeCloseTo(1, 2);
    expect(y / volume).toBeCloseTo(0.4, 2);
  });

  it('agree with a momentum balance over a box around the body', async () => {
    const n = 48;
    const result = await solve({
      ...channel(20, n, { disc: { distance: 'hypot(x - 1, y - 0.45) - 0.15' } }),
      convection: 'central',
      solver: TIGHT,
    });
    const { grid, flow } = result;
    const h = 1 / n;
    const [u, v, p] = [...flow.flux.map((flux) => flux.map((value) => value / h)), flow.pressure].map(
      (values) => (i, j) => values[grid.index([i, j, 0])],
    );
    // The flux of x-momentum through the planes of cell centres, and through those of vertices.
    const alongX = (i, j) =>
      ((u(i, j) + u(i + 1, j)) / 2) ** 2 + p(i, j) - (u(i + 1, j) - u(i, j)) / (20 * h);
    const alongY = (i, j) =>
      ((u(i, j - 1) + u(i, j)) * (v(i - 1, j) + v(i, j))) / 4 - (u(i, j) - u(i, j - 1)) / (20 * h);
    let inflow = 0;
    for (let j = 4; j < 44; j++) inflow += h * (alongX(20, j) - alongX(80, j));
    for (let i = 21; i <= 80; i++) inflow += h * (alongY(i, 4) - alongY(i, 44));
    const { x } = forceOn(result);
    expect(x / inflow).toBeCloseTo(1, 6);
  });

  it.each([
    [
      {
        box: [
          [0.25, 0.25],
          [0.75, 0.5],
        ],
      },
      0.125,
    ],
    [{ distance: 'hypot(x - 0.5, y - 0.47) - 0.3' }, Math.PI * 0.09],
  ])('in still fluid are the buoyancy of Archimedes (%#)', async (body, volume) => {
    const result = await solve({
      ...cavity(100, 32, 32),
      boundaries: { default: 'wall' },
      forcing: { acceleration: [0, -10] },
      obstacles: { body },
    });
    expect(forceOn(result).y / (10 * volume)).toBeCloseTo(1, 2);
  });

  it('change smoothly as a body shifts by parts of a cell', async () => {
    const drags = [];
    for (let eighth = 0; eighth <= 8; eighth++) {
      const shift = eighth / (8 * 40);
      drags.push(
        forceOn(
          await solve(
            channel(20, 40, { disc: { distance: `hypot(x - 1 - ${shift}, y - 0.45 - ${shift}) - 0.15` } }),
          ),
        ).x,
      );
    }
    const bends = drags.slice(2).map((drag, n) => drag - 2 * drags[n + 1] + drags[n]);
    expect(largest(bends) / drags[0]).toBeLessThan(2e-3);
  });

  it('give the torque of circular Couette flow, to second order', async () => {
    const errorOn = async (n) => {
      const side = span(n, { from: -1.07, to: 1.05 });
      const result = await solve({
        grid: { x: side, y: side },
        fluid: { viscosity: 0.1 },
        boundaries: { default: 'wall' },
        obstacles: {
          rotor: { distance: 'x^2 + y^2 - 0.25', velocity: ['-y', 'x'] },
          casing: { distance: '1 - hypot(x, y)' },
        },
      });
      const exact = (4 * Math.PI * 0.1 * 0.25) / (1 - 0.25);
      return largest([forceOn(result, 0).moment / exact + 1, forceOn(result, 1).moment / exact - 1]);
    };
    const [coarse, fine] = [await errorOn(32), await errorOn(128)];
    expect(fine).toBeLessThan(1e-3);
    expect(Math.log2(coarse / fine) / 2).toBeGreaterThan(1.7);
  });
});

describe('walls', () => {
  it('of a box on grid lines brake as those of the domain do', async () => {
    const plain = await solve({ ...cavity(0.01, 16, 16), solver: TIGHT });
    const padded = await solve({
      ...cavity(0.01, 16, span(20, { from: -0.25 })),
      obstacles: {
        floor: {
          box: [
            [0, -0.25],
            [1, 0],
          ],
        },
      },
      solver: TIGHT,
    });
    const inside = samples(padded, 0);
    expect(largest(samples(plain, 0).map(({ value }, n) => value - inside[n].value))).toBeLessThan(1e-6);
  });

  it.each([
    [
      'a plate on grid lines',
      {
        box: [
          [0, 0.5],
          [1, 0.5],
        ],
      },
    ],
    [
      'a plate between them',
      {
        box: [
          [0, 0.512],
          [1, 0.512],
        ],
      },
    ],
    ['a thin, slanting wall', { distance: 'abs(y - 0.3 - 0.37 * x) - 0.002' }],
    ['a ring', { distance: 'abs(hypot(x - 0.5, y - 0.25) - 0.2) - 0.01' }],
  ])('such as %s seal off a pocket, which rests at its own pressure level', async (_, wall) => {
    const result = await solve({ ...cavity(100, 50, 46), obstacles: { wall }, solver: TIGHT });
    const { regions, regionCount } = solidsOf(result.problem);
    const inPocket = ({ cell }) =>
      regions.at(result.grid.index(cell)) === regions.at(result.grid.index([25, 11, 0]));
    expect(result.status).toBe('converged');
    expect(regionCount).toBe(2);
    for (const location of [0, 1, 'centre']) {
      expect(
        largest(
          samples(result, location)
            .filter(inPocket)
            .map(({ value }) => value),
        ),
      ).toBeLessThan(1e-8);
    }
    expect(largest(samples(result, 0).map(({ value }) => value))).toBeGreaterThan(0.5);
  });

  it.each([
    [
      'a baffle with a narrow gap',
      1,
      {
        a: {
          box: [
            [1, 0],
            [1, 0.95],
          ],
        },
      },
    ],
    [
      'a labyrinth',
      5,
      {
        a: {
          box: [
            [0.7, 0],
            [0.7, 0.9],
          ],
        },
        b: {
          box: [
            [1.3, 0.1],
            [1.3, 1],
          ],
        },
        c: {
          box: [
            [2, 0],
            [2.1, 0.9],
          ],
        },
      },
    ],
    [
      'a long slot',
      1,
      {
        a: {
          box: [
            [1, 0],
            [2, 0.47],
          ],
        },
        b: {
          box: [
            [1, 0.52],
            [2, 1],
          ],
        },
      },
    ],
    ['a slanting vane', 20, { a: { distance: 'max(abs(x - 1 - 0.6 * y) - 0.005, y - 0.8)' } }],
    ['a slippery disc', 20, { a: { distance: 'hypot(x - 1, y - 0.5) - 0.2', shear: [0, 0] } }],
  ])('survive coarsening, so %s takes few cycles', async (_, reynolds, obstacles) => {
    const { status, cycles, notes } = await solve(channel(reynolds, 60, obstacles));
    expect(status).toBe('converged');
    expect(cycles).toBeLessThanOrEqual(15);
    expect(notes[0].split(',').length).toBeGreaterThan(4);
  });

  it('of a slippery box act as a symmetry plane', async () => {
    const description = channel(20, 16, {
      floor: {
        box: [
          [0, 0],
          [3, 0.25],
        ],
        shear: [0, 0],
      },
    });
    description.boundaries.default = 'symmetry';
    description.boundaries.entry.velocity = [2, 0];
    expect(largest(samples(await solve(description), 0).map(({ value }) => value - 2))).toBeLessThan(1e-5);
  });
});

describe('at the edges of the grid', () => {
  const belt = (top, wall) => ({
    grid: { x: span(6), y: span(16), periodic: ['x'] },
    fluid: { viscosity: 1 },
    boundaries: { default: 'wall' },
    obstacles: {
      belt: {
        box: [
          [-1, -1],
          [2, top],
        ],
        ...wall,
      },
    },
    solver: TIGHT,
  });

  it.each([0, 0.03, 0.2])(
    'a moving surface at y = %f drives Couette flow, and feels its drag',
    async (top) => {
      const result = await solve(belt(top, { velocity: [1, 0] }));
      expect(
        largest(samples(result, 0).map(({ position: [, y], value }) => value - (1 - y) / (1 - top))),
      ).toBeLessThan(1e-3);
      expect(forceOn(result).x * (1 - top)).toBeCloseTo(-1, 3);
    },
  );

  it('a sheared surface between grid lines passes on its whole stress', async () => {
    const result = await solve(belt(0.3, { shear: [0.1, 0] }));
    const whole = samples(result, 0).filter(({ position: [, y] }) => y > 0.35);
    expect(largest(whole.map(({ position: [, y], value }) => value - 0.1 * (1 - y)))).toBeLessThan(1e-7);
  });

  it.each([
    [
      'box',
      (x) => ({
        box: [
          [x, 0.25],
          [x + 0.25, 0.5],
        ],
      }),
    ],
    [
      'plate',
      (x) => ({
        box: [
          [x, 0.25],
          [x, 0.75],
        ],
      }),
    ],
    ['disc', (x) => ({ distance: `hypot(x - ${x + 0.2}, y - 0.5) - 0.2` })],
  ])('a %s at a periodic seam feels what it would elsewhere', async (_, bodyAt) => {
    const dragAt = async (x) => {
      const grid = { x: span(16), y: span(16), periodic: ['x'] };
      const forcing = { bulkVelocity: [1, 0] };
      return forceOn(
        await solve({
          grid,
          fluid: { viscosity: 0.1 },
          boundaries: { default: 'wall' },
          forcing,
          obstacles: { body: bodyAt(x) },
          solver: TIGHT,
        }),
      ).x;
    };
    expect((await dragAt(0)) / (await dragAt(0.375))).toBeCloseTo(1, 3);
  });

  it('a bulk velocity needs a way through', async () => {
    const { grid, fluid } = belt(0, {});
    const slab = {
      grid: { ...grid, periodic: ['x', 'y'] },
      fluid,
      obstacles: {
        slab: {
          box: [
            [0, 0],
            [1, 0.5],
          ],
        },
      },
    };
    expect((await solve({ ...slab, forcing: { bulkVelocity: [1, 0] } })).status).toBe('converged');
    await expect(solve({ ...slab, forcing: { bulkVelocity: [0, 1] } })).rejects.toThrow('no way along y');
  });
});
