/** What is refused, and which method is chosen. */
import { describe, expect, it } from 'vitest';
import { ImbalanceError, imbalanceOf } from '../../../src/elliptic/solvability/balance.js';
import { chooseMethod, refusalOf } from '../../../src/elliptic/methods/choice.js';
import { METHODS } from '../../../src/elliptic/methods/index.js';
import { badDiffusivity } from '../../../src/elliptic/solvability/diffusivity.js';
import { Axis } from '../../../src/grid/axis.js';
import { Grid } from '../../../src/grid/grid.js';
import { boxShape } from '../../../src/grid/solids/shape.js';
import { jsBackend } from '../../../src/kernel/backends/js.js';
import { ball, boxGrid, constant, manufactured, MAPS, problemOn, solved, valuesOn } from './support.js';

const grid = boxGrid([16, 12]);
const walls = { patches: valuesOn({ xmin: 0, xmax: 0, ymin: 0, ymax: 0 }) };
const disc = ball([0.5, 0.5, 0], 0.2);
const obstacles = [{ name: 'disc', shape: disc.shape }];
const fluxes = ['xmin', 'xmax', 'ymin', 'ymax'];

describe('the diffusivity', () => {
  it('is refused with its axis and a place', () => {
    const bad = badDiffusivity(problemOn(grid, [constant(1), ([x]) => 0.7 - x]));
    expect(bad.axis).toBe(1);
    expect(bad.value).toBeCloseTo(0.7 - bad.position[0]);
    expect(bad.value).toBeLessThan(0);
    for (const value of [0, NaN, Infinity])
      expect(badDiffusivity(problemOn(grid, constant(value))).value).toBe(value);
  });

  it('may be anything in an obstacle, and vanish on the boundary at second order', () => {
    expect(badDiffusivity(problemOn(grid, disc.shape.distance, { obstacles }))).toBeUndefined();
    expect(badDiffusivity(problemOn(grid, ([x]) => x))).toBeUndefined();
    expect(badDiffusivity(problemOn(grid, ([x]) => x, { order: 4 })).position[0]).toBe(0);
  });
});

describe('pure-flux data', () => {
  it('pass if only quadrature unbalances them', () => {
    const problems = [1, 2, 3].flatMap((seed) => [
      manufactured(grid, { seed, fluxes }).problem,
      manufactured(grid, { seed, fluxes, bodies: [{ ...disc, holds: 'flux' }] }).problem,
      manufactured(boxGrid([24, 6], { ...MAPS.ring, periodic: [true] }), { ...MAPS.ring, seed, fluxes })
        .problem,
    ]);
    const sources = [
      ([x]) => (x < 0.3 ? 0.7 : -0.3),
      (point) => Number(disc.shape.distance(point) < 0) - 0.04 * Math.PI,
    ];
    for (const source of sources) problems.push(problemOn(grid, constant(1), { source }));
    expect(problems.map(imbalanceOf).filter(Boolean)).toEqual([]);
  });

  it('are refused with what is left over', () => {
    const imbalance = imbalanceOf(problemOn(grid, constant(1), { source: ([x]) => x - 0.499 }));
    expect(imbalance.net).toBeCloseTo(0.001, 10);
    expect(imbalance.isWholeDomain).toBe(true);
  });

  it('pass if a patch ends within a face', () => {
    const [inlet, outlet] = valuesOn({ xmin: 0, xmax: 0 });
    const balance = (flux) =>
      imbalanceOf(
        problemOn(grid, constant(1), {
          patches: [
            { ...inlet, where: ([, y]) => y < 0.3, condition: { flux: constant(1) } },
            { ...outlet, condition: { flux: constant(flux) } },
          ],
        }),
      );
    expect(balance(-0.3)).toBeUndefined();
    expect(balance(-0.32).net).toBeLessThan(0);
  });

  it('are refused where the grid is too coarse to tell', () => {
    const source = ([x, y]) => Math.cos(4 * Math.PI * x) * Math.cos(4 * Math.PI * y) + 0.01;
    expect(imbalanceOf(problemOn(grid, constant(1), { source })).net).toBeCloseTo(0.01, 6);
  });

  it('are refused without a solve if the velocity only stirs', () => {
    const velocity = [([x, y]) => x * (1 - x) * (1 - 2 * y), ([x, y]) => y * (1 - y) * (2 * x - 1)];
    const source = ([x]) => x - 0.49;
    expect(imbalanceOf(problemOn(grid, constant(1), { source, velocity })).net).toBeCloseTo(0.01, 10);
    for (const other of [
      [velocity[0], constant(0)],
      [constant(1), constant(0)],
    ])
      expect(imbalanceOf(problemOn(grid, constant(1), { source, velocity: other }))).toBeUndefined();
  });

  it('are refused in a region that a wall cuts off from the fixed value', () => {
    const wall = { name: 'wall', shape: boxShape([0.5, -1, 0], [0.75, 2, 0], 2) };
    const rest = { source: constant(2), patches: valuesOn({ xmin: 0 }) };
    expect(imbalanceOf(problemOn(grid, constant(1), rest))).toBeUndefined();
    const imbalance = imbalanceOf(problemOn(grid, constant(1), { ...rest, obstacles: [wall] }));
    expect(imbalance).toMatchObject({ net: expect.closeTo(0.5), isWholeDomain: false });
    expect(imbalance.position[0]).toBeGreaterThan(0.75);
  });

  it('count by the weight exp(−v x / K) with a velocity', async () => {
    const solve = (source) =>
      solved(
        problemOn(boxGrid([40, 1]), constant(1), { velocity: [4, 0].map(constant), source }),
        jsBackend(),
      );
    const weightedMean = 1 / 4 - 1 / Math.expm1(4);
    expect((await solve(([x]) => x - weightedMean)).status).toBe('converged');
    await expect(solve(([x]) => x - 0.5)).rejects.toThrow(ImbalanceError);
  });
});

describe('the choice of method', () => {
  const variable = ([x]) => 1 + x;

  it('takes the narrowest that fits the problem and the settings', () => {
    expect(chooseMethod(problemOn(grid, constant(1), walls))).toBe('sine-transform');
    expect(chooseMethod(problemOn(grid, constant(1), walls), { tolerance: 1e-6 })).toBe('multigrid');
    expect(chooseMethod(problemOn(grid, variable, walls))).toBe('black-box');
    expect(chooseMethod(problemOn(grid, constant(1), { ...walls, order: 4 }))).toBe('compact');
    expect(chooseMethod(problemOn(grid, variable, { order: 4 }))).toBe('compact-staggered');
    const segments = new Grid([grid.axes[0], new Axis(Float64Array.of(0, 1, 2, 3, 5, 7, 9))]);
    expect(chooseMethod(problemOn(segments, variable, { ...walls, order: 4 }))).toBe('compact-staggered');
    const carried = (speed) =>
      problemOn(grid, variable, { ...walls, order: 4, velocity: [speed, 0].map(constant) });
    expect([100, 1000].map((speed) => chooseMethod(carried(speed)))).toEqual([
      'stretched-compact',
      'compact-staggered',
    ]);
  });

  it('takes one that is fast with an anisotropy of 1e4 and a patch that ends', async () => {
    const patches = [{ ...valuesOn({ ymin: 0 })[0], where: ([x]) => x < 0.5 }];
    const problem = problemOn(boxGrid([32, 32]), [1, 1e4].map(constant), { patches, source: constant(1) });
    const { residual, cycles } = await METHODS[chooseMethod(problem)].solve(problem, {}, jsBackend());
    expect(chooseMethod(problem)).toBe('black-box');
    expect(residual).toBeLessThan(Math.min(1e-10, 0.25 ** cycles));
  });

  it('says why a method or a setting does not fit, and what would', () => {
    const problem = problemOn(grid, variable, walls);
    expect(refusalOf(problem, 'black-box')).toBeUndefined();
    expect(refusalOf(problem, 'sine-transform')).toMatch(/diffusivit.*What fits: "black-box"/);
    expect(refusalOf(problem, 'sawtooth', { cycle: 'W' })).toMatch(
      /no setting "cycle".*What fits: "black-box"/,
    );
    expect(refusalOf(problem, 'sawtooth', { smoother: 'points' })).toMatch(
      /no smoother "points"; it has "ilu"/,
    );
  });

  it.each([
    [/obstacles/, problemOn(grid, variable, { obstacles })],
    [/jumps at \(0.3, /, problemOn(grid, ([x]) => (x < 0.3 ? 1 : 1.1))],
    [
      /kink at \(0.5, /,
      problemOn(boxGrid([16, 12], { map: ([x, y]) => [x, y + Math.abs(x - 0.5), 0] }), variable),
    ],
  ])('refuses what cannot be of fourth order: %s', (reason, posed) => {
    const problem = { ...posed, order: 4 as const };
    const refusal = refusalOf(problem, chooseMethod(problem));
    expect(refusal).toMatch(reason);
    expect(refusal).toMatch(/What fits at order 2: "black-box"/);
  });
});
