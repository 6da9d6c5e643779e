import { tauExtrapolation } from '../../../src/elliptic/boosters/tau-extrapolation.js';
import { allAxes, vertexGrids } from '../../../src/elliptic/coarsening/vertices.js';
import { potential } from '../../../src/elliptic/fields.js';
import { defectStepped, garyCycle, garyImprovement } from '../../../src/elliptic/methods/defect-step.js';
import { interpolation } from '../../../src/elliptic/transfers/vertices.js';
import { VertexHierarchy } from '../../../src/elliptic/vertices/hierarchy.js';
import { atVertices } from '../../../src/elliptic/vertices/sampling.js';
import { cycleToTolerance } from '../../../src/elliptic/stopping.js';
import type { Backend } from '../../../src/kernel/backend.js';
import type { Expr } from '../../../src/kernel/expression.js';
import { f } from '../../../src/kernel/formula.js';
import {
  axisOf,
  errorOf,
  manufactured,
  normsOf,
  unitSquare,
  x,
  y,
  type Manufactured,
} from '../vertex-problems.js';
import { withinFactor, withinPercent, type Paper } from './figures.js';

const variable = (n: number) =>
  manufactured(unitSquare(n), f`sin(${Math.PI} * (${x} + ${y}))`, { K: f`exp(-${x} - ${y})` });

const constant = () =>
  manufactured([axisOf(24, (s) => 3 * s), axisOf(16, (s) => 2 * s)], f`sin(3 * (${x} + ${y}))`);

/** Converged errors are the largest and the root mean square. Those of τ are at all vertices and at the coarse ones. */
const SMOOTH = [
  {
    name: 'K = exp(−x − y)',
    pose: () => variable(16),
    second: [2.22e-3, 9.63e-4],
    improved: [9.69e-6, 4.61e-6],
    fmg: 1.04e-5,
    tau: [1.3e-4, 4.38e-5],
  },
  {
    name: 'K = 1',
    pose: constant,
    second: [1.38e-2, 6.86e-3],
    improved: [1.55e-4, 4.11e-5],
    fmg: 1.39e-4,
    tau: [5.86e-3, 7.08e-4],
  },
];

/** n; second order with the jump at h/2 and at h/4; improved with it at h/4. */
const ROUGH = [
  [16, 6.17e-3, 6.05e-2, 5.83e-2],
  [32, 1.58e-3, 2.97e-2, 2.93e-2],
  [64, 3.92e-4, 1.48e-2, 1.47e-2],
];

/** The second derivatives of φ jump at x = t and at y = t, which is this share of a cell. */
function rough(n: number, share: number) {
  const t = (share * 2) / n;
  const a = (1 - 2 * t - t * t) / 2;
  const V = (s: Expr) => f`${s} < ${t} ? ${t + (a - 1) / 2} * (${s} + 1) : (${s} - 1) * (${s} + ${a}) / 2`;
  const axis = axisOf(n, (s) => 2 * s - 1);
  return manufactured([axis, axis], f`${V(x)} * ${V(y)}`);
}

/** Over the largest |φ|. The mean is over all vertices. */
function relativeErrors(problem: Manufactured, values: ArrayLike<number>, stride = 1) {
  const { grid, exact } = problem;
  const size = normsOf(grid, atVertices(grid, exact)).max;
  const { max, squares } = errorOf(problem, values, stride);
  return [max / size, Math.sqrt(squares / ((grid.cells[0] + 1) * (grid.cells[1] + 1))) / size];
}

async function secondOrder(problem: Manufactured, backend: Backend) {
  const hierarchy = new VertexHierarchy(problem, backend);
  await cycleToTolerance(hierarchy.posed(garyCycle(problem)), problem, {});
  return relativeErrors(problem, await hierarchy.stores[0].of(potential).read());
}

async function improved(problem: Manufactured, backend: Backend) {
  return relativeErrors(problem, (await defectStepped.solve(problem, {}, backend)).values);
}

/** On four grids, with two cycles on each but the finest. */
function fullMultigrid(problem: Manufactured, backend: Backend) {
  const hierarchy = new VertexHierarchy(problem, backend, vertexGrids(problem.grid, allAxes).slice(0, 4));
  const recipe = garyCycle(problem);
  const { multigrid, plan } = hierarchy.posed(recipe);
  const solve = async (cyclesOnFinest: number) => {
    await multigrid.start(plan, (level) => hierarchy.cycle(recipe, level, 2).then(() => true));
    await hierarchy.cycle(recipe, 0, cyclesOnFinest);
  };
  return { hierarchy, recipe, solve, store: hierarchy.stores[0] };
}

async function improvedByFmg(problem: Manufactured, backend: Backend) {
  const { solve, store } = fullMultigrid(problem, backend);
  await solve(2);
  garyImprovement(problem, store).run();
  await solve(2);
  return relativeErrors(problem, await store.of(potential).read())[0];
}

/** The second cycle on the finest grid extrapolates, and ends with quintic interpolation. */
async function extrapolated(problem: Manufactured, backend: Backend) {
  const { hierarchy, recipe, solve, store } = fullMultigrid(problem, backend);
  const { levels } = hierarchy.solver({
    ...recipe,
    transfers: { ...recipe.transfers, interpolate: interpolation(6) },
  });
  const { descend, interpolateSolution } = tauExtrapolation(levels[0], levels[1]);
  await solve(1);
  for (let sweep = 0; sweep < 2; sweep++) levels[0].smooth.run();
  descend.run();
  await hierarchy.cycle(recipe, 1, 2);
  interpolateSolution.run();
  const values = await store.of(potential).read();
  return [1, 2].map((stride) => relativeErrors(problem, values, stride)[0]);
}

export const gary: Paper = {
  source:
    'J. Gary (1982), On Higher Order Multigrid Methods with Application to a Geothermal Reservoir Model',
  setting:
    'φ = sin π(x + y) with K = exp(−x − y) on 16 × 16 cells, φ = sin 3(x + y) with K = 1 on 24 × 16, and a rough φ ' +
    'whose second derivatives jump at t. "Improved" is `defect-step`. Errors are relative to the largest |φ|.',
  async *figures(backend, isFull) {
    for (const { name, pose, ...published } of isFull ? SMOOTH : SMOOTH.slice(0, 1)) {
      const problem = pose();
      const ours = {
        second: await secondOrder(problem, backend),
        improved: await improved(problem, backend),
      };
      for (const [n, norm] of ['largest', 'RMS'].entries()) {
        yield withinPercent(`${name}, second order: ${norm} error`, published.second[n], ours.second[n], 5);
        yield withinPercent(`${name}, improved: ${norm} error`, published.improved[n], ours.improved[n], 5);
      }
      yield withinFactor(
        `${name}, improved by FMG: error`,
        published.fmg,
        await improvedByFmg(problem, backend),
        2,
      );
      const tau = await extrapolated(problem, backend);
      yield withinFactor(`${name}, τ: error at all vertices`, published.tau[0], tau[0], 2);
      yield withinFactor(`${name}, τ: error at coarse vertices`, published.tau[1], tau[1], 2);
    }
    if (!isFull) return;
    for (const [name, solve, published] of [
      ['second order', secondOrder, 1.99],
      ['improved', improved, 3.74],
    ] as const) {
      const [[coarse], [fine]] = [await solve(variable(12), backend), await solve(variable(64), backend)];
      const order = Math.log(coarse / fine) / Math.log(64 / 12);
      yield withinPercent(`${SMOOTH[0].name}, ${name}: order from n = 12 to 64`, published, order, 5);
    }
    for (const [n, half, quarter, afterStep] of ROUGH) {
      const name = `rough, n = ${n}`;
      yield withinPercent(
        `${name}, t = h/2, second order`,
        half,
        (await secondOrder(rough(n, 1 / 2), backend))[0],
        5,
      );
      yield withinPercent(
        `${name}, t = h/4, second order`,
        quarter,
        (await secondOrder(rough(n, 1 / 4), backend))[0],
        5,
      );
      yield withinPercent(
        `${name}, t = h/4, improved`,
        afterStep,
        (await improved(rough(n, 1 / 4), backend))[0],
        5,
      );
    }
  },
};
