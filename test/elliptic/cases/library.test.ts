/** The examples of docs/elliptic.md test the rest of `eddyline/elliptic`. */
import { expect, it } from 'vitest';
import {
  InputError,
  solveBurgers,
  solveElliptic,
  solveStreamed,
  stencilSolver,
} from '../../../src/io/elliptic/index.js';
import { noise, times, volumes } from '../black-box/matrices.js';

const JS = { backend: 'js' };
const axis = (cells) => ({ range: [0, 1], cells });
const grid = { x: axis(4), y: axis(4) };
const fixed = { default: { value: 0 } };
const largest = (values) => Math.max(...values.map(Math.abs));

it('gives each value with its position, and none inside an obstacle', async () => {
  const plane = (x, y) => x + 2 * y;
  const hole = { distance: (x, y) => Math.hypot(x - 0.6, y - 0.5) - 0.2, value: plane };
  const { phi, x, y, counts, status } = await solveElliptic(
    {
      grid: { x: [0, 0.1, 0.25, 0.4, 0.5, 0.65, 0.8, 1], y: axis(9), map: (x, y) => [x + 0.2 * y, y] },
      boundaries: { top: { side: 'ymax', flux: 2 }, default: { value: plane } },
      obstacles: { hole },
    },
    JS,
  );
  expect([status, counts]).toEqual(['converged', [7, 9]]);
  expect([...phi]).toEqual(
    [...x].map((_, n) => (hole.distance(x[n], y[n]) < 0 ? NaN : expect.closeTo(plane(x[n], y[n]), 6))),
  );
});

it('solves for several right sides at once, and from a start', async () => {
  const matrix = volumes({ counts: [6, 5, 4], periodic: [true, false, false], isFixed: (a) => a === 1 });
  const solver = await stencilSolver(matrix, { ...JS, smoother: 'auto' });
  const wanted = [1, 2].map((seed) => noise(120, seed));
  const solves = wanted.map((values) => solver.solve(times(matrix, values)));
  const again = solver.solve(times(matrix, wanted[0]), { start: wanted[0] });
  solver.dispose();
  for (const [m, { values }] of (await Promise.all(solves)).entries())
    expect(largest(values.map((value, n) => value - wanted[m][n]))).toBeLessThan(1e-8);
  expect(await again).toMatchObject({ status: 'converged', cycles: 0 });
  await expect(solver.solve(wanted[0])).rejects.toThrow(/disposed/);
});

const elliptic =
  (changes, options = {}) =>
  () =>
    solveElliptic({ grid, boundaries: fixed, ...changes }, { ...JS, ...options });
const stencil = (entry, rightSide) => async () =>
  (await stencilSolver({ counts: [3, 2], stencil: [entry] }, JS)).solve(rightSide);
const streamed =
  (changes, options = {}) =>
  () =>
    solveStreamed({ grid, source() {}, solution() {}, ...changes }, { ...JS, ...options });

it.each([
  [/^grid\.x\.cells: Expected a whole number/, elliptic({ grid: { ...grid, x: axis(2.5) } })],
  [/^grid\.y\[2]: Each vertex/, elliptic({ grid: { ...grid, y: [0, 1, 1] } })],
  [/^grid\.map: Cell .* folded/, elliptic({ grid: { ...grid, map: (x, y) => [x * (1.4 - x), y] } })],
  [/^grid: It needs about/, elliptic({ grid: { x: axis(1e4), y: axis(1e4), z: axis(1e4) } })],
  [/Did you mean "source"/, elliptic({ sorce: 1 })],
  [/^source at x = 0.125, .* found NaN/, elliptic({ source: (x) => Math.sqrt(x - 0.5) })],
  [/^source: .* found "x"/, elliptic({ source: 'x' })],
  [/^velocity: Expected a list of 2/, elliptic({ velocity: [1, 2, 3] })],
  [/must be positive/, elliptic({ diffusivity: (x) => x - 0.5 })],
  [/incompatible/, elliptic({ source: 1, boundaries: {} })],
  [/no side zmin: the grid has no z/, elliptic({ boundaries: { a: { side: 'zmin' } } })],
  [/fill the whole grid/, elliptic({ obstacles: { a: { distance: (x) => x - 2 } } })],
  [/What fits/, elliptic({}, { method: 'defect-step' })],
  [/^tolerance: .* found NaN/, elliptic({}, { tolerance: NaN })],
  [
    /^stencil\[0]\.weights: Expected a list of 6 numbers, but found a list of 2/,
    stencil({ offset: [0, 0], weights: [1, 2] }),
  ],
  [/^stencil\[0]\.offset\[1]: Expected -1, 0 or 1/, stencil({ offset: [0, 2], weights: 1 })],
  [/^signal: Expected an AbortSignal/, elliptic({}, { signal: new AbortController() })],
  [/"sawtooth" has no setting "cycle"/, () => stencilSolver({}, { method: 'sawtooth', cycle: 'W' })],
  [
    /"sawtooth" has no smoother "points"/,
    () => stencilSolver({}, { method: 'sawtooth', smoother: 'points' }),
  ],
  [/no weight on itself/, stencil({ offset: [1, 0], weights: 1 })],
  [/^rightSide\[5]: .* found Infinity/, stencil({ offset: [0, 0], weights: 1 }, [1, 1, 1, 1, 1, Infinity])],
  [/its sum is 4/, async () => (await stencilSolver(volumes({ counts: [2, 2] }), JS)).solve([1, 1, 1, 1])],
  [/not a finite number in plane 0/, streamed({ source: ({ values }) => void values.fill(NaN) })],
  [/must add up to zero/, streamed({ fixed: [], source: ({ values }) => void values.fill(1) })],
  [/Cannot keep the planes/, streamed({}, { folder: import.meta.filename })],
  [
    /two cells along a periodic axis/,
    () => solveBurgers({ grid: { ...grid, x: axis(1), periodic: 'x' }, viscosity: 1, boundary: [0, 0] }, JS),
  ],
  [/viscosity must be a number above zero/, () => solveBurgers({ grid, viscosity: 0, boundary: [0, 0] }, JS)],
])('refuses with %s', async (reason, call) => {
  const refusal = call();
  await expect(refusal).rejects.toThrow(reason);
  await expect(refusal).rejects.toThrow(InputError);
});
