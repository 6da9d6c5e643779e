import { describe, expect, it } from 'vitest';
import { cavity, largest, largestVelocityDifference, samples, solve, span } from '../support/flows.js';
import { inflows, integral, rmsError, scalarSamples } from '../support/scalars.js';

const SKEWED = ['x + 0.3 * y + 0.05 * sin(3 * y)', 'y + 0.1 * sin(2 * x)'];

async function solved(description) {
  const result = await solve(description);
  expect(result.status).toBe('converged');
  return result;
}

async function orderOf(errorAt, cells = [16, 32]) {
  return Math.log2((await errorAt(cells[0])) / (await errorAt(cells[1])));
}

function heated(cells, { cold = 0, rayleigh = 1e4, ...rest } = {}) {
  return {
    grid: { x: span(cells, { ratio: 3 }), y: span(cells + 3), ...rest },
    fluid: { viscosity: 0.71 },
    scalars: { T: { diffusivity: 1, buoyancy: [0, 0.71 * rayleigh] } },
    boundaries: {
      default: 'wall',
      hot: { side: 'xmin', type: 'wall', scalars: { T: cold + 1 } },
      cold: { side: 'xmax', type: 'wall', scalars: { T: cold } },
    },
  };
}

describe('a manufactured flow with slanted buoyancy', () => {
  // u = (sin x cos y, −cos x sin y), p = 0 and T = exp(x/2) cos y, with ν = 0.1, κ = 0.2 and b = (1, 2).
  const T = 'exp(x / 2) * cos(y)';
  const velocity = ['sin(x) * cos(y)', '-cos(x) * sin(y)'];
  const source = `exp(x / 2) * (sin(x) * cos(y)^2 / 2 + cos(x) * sin(y)^2) + 0.15 * ${T}`;
  const fixed = { type: 'inlet', velocity, scalars: { T } };
  const flow = (cells, boundaries, map) => ({
    grid: { x: span(cells, { from: 0.3, to: 1.3, ratio: 2 }), y: span(cells, { from: 0.2, to: 1.2 }), map },
    fluid: { viscosity: 0.1 },
    scalars: { T: { diffusivity: 0.2, buoyancy: [1, 2], source } },
    forcing: {
      acceleration: [
        `sin(x) * cos(x) + 0.2 * sin(x) * cos(y) - ${T}`,
        `sin(y) * cos(y) - 0.2 * cos(x) * sin(y) - 2 * ${T}`,
      ],
    },
    boundaries: { default: fixed, ...boundaries },
  });
  const natural = {
    left: { ...fixed, side: 'xmin', scalars: { T: { flux: `-0.1 * ${T}` } } },
    right: { ...fixed, side: 'xmax', scalars: { T: { transfer: 2, ambient: `1.05 * ${T}` } } },
  };

  it.each([
    ['flux and transfer boundaries', natural, undefined],
    ['a skewed grid', {}, SKEWED],
  ])('converges at second order, with %s', async (_, boundaries, map) => {
    const errors = [];
    for (const cells of [16, 32]) {
      const result = await solved(flow(cells, boundaries, map));
      const ofVelocity = samples(result, 0).map(({ position: [x, y], normal, value }) => {
        return value - normal[0] * Math.sin(x) * Math.cos(y) + normal[1] * Math.cos(x) * Math.sin(y);
      });
      const ofScalar = rmsError(scalarSamples(result), (x, y) => Math.exp(x / 2) * Math.cos(y));
      errors.push([Math.hypot(...ofVelocity) / cells, ofScalar]);
    }
    for (const n of [0, 1]) expect(Math.log2(errors[0][n] / errors[1][n])).toBeGreaterThan(1.8);
  });
});

it.each([
  ['a value', 'log(0.3) + 2'],
  ['a flux', { flux: '-1 / 0.3' }],
  ['heat transfer', { transfer: 5, ambient: 'log(0.3) + 2 - 1 / 1.5' }],
])('conducts at second order from a cylinder with %s', async (_, T) => {
  const order = await orderOf(
    async (cells) => {
      const axis = span(cells, { from: -0.93, to: 1.05 });
      const result = await solved({
        grid: { x: axis, y: axis },
        fluid: { viscosity: 1 },
        scalars: { T: { diffusivity: 1 } },
        boundaries: { default: { type: 'wall', scalars: { T: 'log(hypot(x, y)) + 2' } } },
        obstacles: { rod: { distance: 'hypot(x, y) - 0.3', scalars: { T } } },
      });
      expect(result.cycles).toBeLessThanOrEqual(12);
      const outside = scalarSamples(result).filter(({ position }) => Math.hypot(...position) > 0.3);
      return rmsError(outside, (x, y) => Math.log(Math.hypot(x, y)) + 2);
    },
    [16, 64],
  );
  expect(order / 2).toBeGreaterThan(1.7);
});

it('takes the flux of a cylinder once, where it just touches the centres of faces', async () => {
  const axis = span(15, { from: -0.5, to: 0.5 });
  const result = await solved({
    grid: { x: axis, y: axis },
    fluid: { viscosity: 1 },
    scalars: { T: { diffusivity: 1 } },
    boundaries: { default: { type: 'wall', scalars: { T: 0 } } },
    obstacles: { rod: { distance: 'hypot(x, y) - 0.3', scalars: { T: { flux: 1 } } } },
  });
  const outflow = Object.values(inflows(result)).reduce((total, inflow) => total - inflow, 0);
  expect(outflow / (2 * Math.PI * 0.3)).toBeCloseTo(1, 2);
});

it('lets out the heat that comes in, on a skewed grid', async () => {
  const { xmin, xmax, ymin, ymax } = inflows(await solved(heated(16, { map: SKEWED })));
  expect(xmin).toBeGreaterThan(1);
  expect(largest([xmin + xmax, ymin, ymax])).toBeLessThan(1e-5);
});

it('is not changed by a constant that is added to a scalar', async () => {
  const stream = (offset) => {
    const description = heated(12, { cold: offset, rayleigh: 300, map: SKEWED });
    Object.assign(description.boundaries.hot, {
      type: 'inlet',
      velocity: [20, 0],
      scalars: { T: `${offset} + y` },
    });
    description.boundaries.cold = { side: 'xmax', type: 'outlet' };
    return description;
  };
  for (const flow of [stream, (cold) => heated(12, { cold, map: SKEWED })]) {
    const [plain, raised] = [await solved(flow(0)), await solved(flow(300))];
    expect(largestVelocityDifference(plain, raised)).toBeLessThan(1e-7);
    expect(raised.cycles).toBe(plain.cycles);
  }
});

it('leaves a stratified stream as it is at an outlet, under its hydrostatic pressure', async () => {
  const result = await solved({
    grid: { x: span(12, { to: 4 }), y: span(9, { at: 'start', ratio: 3 }) },
    fluid: { viscosity: 0.01 },
    scalars: { rho: { diffusivity: 0, buoyancy: [0, -2] } },
    boundaries: {
      default: 'symmetry',
      entry: { side: 'xmin', type: 'inlet', velocity: [1, 0], scalars: { rho: '1000 - y' } },
      exit: { side: 'xmax', type: 'outlet' },
    },
  });
  expect(largest(samples(result, 1).map(({ value }) => value))).toBeLessThan(1e-5);
  const levels = samples(result, 'centre').map(({ position: [, y], value }) => value + 2000 * y - y * y);
  expect(Math.max(...levels) - Math.min(...levels)).toBeLessThan(1e-4);
});

it('keeps the initial mean of a scalar that only fluxes bound', async () => {
  const box = heated(12, { rayleigh: 1e3 });
  box.boundaries.hot.scalars.T = { flux: 1 };
  box.boundaries.cold.scalars.T = { flux: -1 };
  const result = await solved({ ...box, initial: { scalars: { T: 5 } } });
  expect(integral(scalarSamples(result))).toBeCloseTo(5, 9);
});

it('keeps several scalars apart, and within their boundary values, in 3D', async () => {
  const box = cavity(100, 8, span(9, { ratio: 2 }), 7);
  box.boundaries.lid.scalars = { a: 1, b: -2 };
  box.boundaries.floor = { side: 'ymin', type: 'wall', scalars: { a: 0, b: 0 } };
  const result = await solved({ ...box, scalars: { a: { diffusivity: 1e-3 }, b: { diffusivity: 1e-3 } } });
  const [a, b] = [0, 1].map((n) => scalarSamples(result, n).map(({ value }) => value));
  expect(largest(a.map((value, n) => 2 * value + b[n]))).toBeLessThan(1e-9);
  expect(largest(a.map((value) => value - 0.5))).toBeLessThan(0.5);
});

it('reaches one answer with every smoother', async () => {
  const reference = await solved(heated(12));
  for (const smoother of ['scgs', 'clgs', 'simple', 'simplec']) {
    const result = await solved({ ...heated(12), solver: { smoother } });
    expect(largestVelocityDifference(result, reference)).toBeLessThan(2e-4); // of speeds near 20
  }
});

it('sums the absolute residuals over the control volumes', async () => {
  // With a uniform source and no gradient yet, each cell lacks its volume's share.
  const { history } = await solve({
    grid: { x: span(9, { to: 2, ratio: 3 }), y: span(7, { to: 3, ratio: 2 }) },
    fluid: { viscosity: 1 },
    scalars: { T: { diffusivity: 1, source: -5 } },
    boundaries: { default: { type: 'wall', scalars: { T: 0 } } },
    solver: { fullMultigrid: false },
  });
  expect(history[0].largestSum).toBeCloseTo(5 * 2 * 3, 10);
});
