/** The methods for curved domains are of second order, and their cycles do not multiply on finer grids. */
import { beforeAll, describe, expect, it } from 'vitest';
import { solveBurgers } from '../../src/elliptic/burgers.js';
import { boundaryFitted } from '../../src/elliptic/methods/boundary-fitted.js';
import { curvilinearFas } from '../../src/elliptic/methods/curvilinear-fas.js';
import { levelSet } from '../../src/elliptic/methods/level-set.js';
import { Grid } from '../../src/grid/grid.js';
import { wasmBackend } from '../../src/kernel/backends/wasm.js';
import { extrudedVertices } from '../../src/meshing/vertices.js';
import { axisOf, ball, box, errorOf, manufactured, sweptRing, wavyBox } from './curved-domains.js';

let backend;
beforeAll(async () => void (backend = await wasmBackend()));

const exact = ([x, y, z]) => Math.sin(2 * x + 1) * Math.exp(y) * Math.cos(z) + x * y;
const diffusivity = [([x, y]) => 1 + x * x + Math.sin(3 * y) / 2];
const velocity = [([, y]) => 3 + 3 * y, ([x, y]) => 3 * (x - 0.5 + y * y)];
const ALL_SIDES = ['xmin', 'xmax', 'ymin', 'ymax'];

/** `problemOn` takes a number of cells: the given one, and twice that. */
async function expectSecondOrder(method, problemOn, cells, { mostCycles, smoother, ...measuring }) {
  const errors = [];
  for (const problem of [cells, 2 * cells].map(problemOn)) {
    expect(method.misfit(problem)).toBeUndefined();
    const solution = await method.solve(problem, { smoother }, backend);
    expect(solution.status).toBe('converged');
    expect(solution.cycles).toBeLessThanOrEqual(mostCycles);
    errors.push(errorOf(problem, solution, problem.exact, measuring));
  }
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.8);
}

describe('curvilinear-fas', () => {
  it.each([
    ['a velocity through sides with a flux', 'msi', wavyBox, { velocity, fluxSides: ['xmax', 'ymin'] }],
    ['fluxes alone', 'msi', wavyBox, { fluxSides: ALL_SIDES }],
    ['an O-grid', 'milu', (n) => sweptRing(2 * n, n), { velocity }],
  ])('with %s', (_, smoother, gridOf, options) =>
    expectSecondOrder(
      curvilinearFas,
      (n) => manufactured(gridOf(n, n), exact, { diffusivity, ...options }),
      11,
      {
        mostCycles: 6,
        smoother,
        isLevelFree: !options.velocity,
      },
    ),
  );
});

describe("Burgers' equations", () => {
  // (u²)′ = ν u″ has this front, along any direction.
  const viscosity = 0.15;
  const front = ([x, y]) => -Math.tanh((0.8 * x + 0.6 * y + 0.1) / viscosity / 4) / 4;
  const boundary = [0.8, 0.6].map((share) => (point) => share * front(point));

  it('finds a front that only the nonlinear term sustains, to second order', async () => {
    const errors = [];
    for (const cells of [16, 32]) {
      const grid = wavyBox(cells, cells);
      const { status, velocity } = await solveBurgers({ grid, viscosity, boundary }, {}, backend);
      expect(status).toBe('converged');
      errors.push(Math.max(...velocity.map((values, c) => errorOf({ grid }, { values }, boundary[c]))));
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.8);
  });
});

describe('boundary-fitted', () => {
  const oneLayer = ({ axes, mapping }) => {
    const z = axisOf(1, [0, 0.1], { periodic: true });
    return new Grid([...axes, z], extrudedVertices([...axes, z], mapping.within()));
  };
  const plane = ([x, y]) => exact([x, y, 0]);

  it.each([
    ['an O-grid with odd counts', (n) => manufactured(sweptRing(3 * n + 1, n + 1), exact), 24],
    [
      'a diffusivity for each axis',
      (n) => manufactured(wavyBox(n, n), exact, { diffusivity: [() => 1, () => 30] }),
      32,
    ],
    ['a single periodic layer', (n) => manufactured(oneLayer(wavyBox(n, n)), plane), 24],
    ['three dimensions', (n) => manufactured(wavyBox(n, n, n), exact), 12],
  ])('with %s', (_, problemOn, cells) =>
    // An adaptive cycle may be as little as one sweep.
    expectSecondOrder(boundaryFitted, problemOn, cells, { mostCycles: 28 }),
  );
});

describe('level-set', () => {
  const square = (n, options) => new Grid([axisOf(n, [0, 1], options), axisOf(n)]);
  const two = { value: [ball([0.3, 0.3, 0], 0.15)], flux: [ball([0.68, 0.66, 0], 0.2)] };
  const wave = ([x, y]) => Math.sin(2 * Math.PI * x + 1) * Math.exp(y);

  it.each([
    [
      'two bodies and a variable diffusivity',
      (n) => manufactured(square(n), exact, { bodies: two, diffusivity }),
    ],
    ['stretched cells', (n) => manufactured(square(n, { ratio: 10 }), exact, { bodies: two })],
    [
      'odd counts, and fluxes on all sides',
      (n) => manufactured(square(n + 1), exact, { bodies: two, fluxSides: ALL_SIDES }),
    ],
    [
      'a body that cuts the sides',
      (n) =>
        manufactured(square(n), exact, { bodies: { flux: [ball([0, 0, 0], 0.43)] }, fluxSides: ['xmin'] }),
    ],
    [
      'a box on grid lines',
      (n) => manufactured(square(n), exact, { bodies: { value: [box([0.25, 0.25], [0.5, 0.75])] } }),
    ],
    [
      'a body across a periodic seam',
      (n) =>
        manufactured(square(n, { periodic: true }), wave, { bodies: { value: [ball([0.05, 0.5, 0], 0.2)] } }),
    ],
  ])('with %s', (_, problemOn) => expectSecondOrder(levelSet, problemOn, 48, { mostCycles: 11 }));

  it('in three dimensions', () => {
    const bodies = { value: [ball([0.3, 0.3, 0.4], 0.2)], flux: [ball([0.7, 0.7, 0.6], 0.22)] };
    const problemOn = (n) =>
      manufactured(new Grid([n, n, n].map((cells) => axisOf(cells))), exact, { bodies, fluxSides: ['zmin'] });
    return expectSecondOrder(levelSet, problemOn, 18, { mostCycles: 12 });
  });
});
