import { caoCycle } from '../../../src/elliptic/methods/stretched-compact.js';
import { cycleToTolerance } from '../../../src/elliptic/stopping.js';
import type { Expr } from '../../../src/kernel/expression.js';
import { f } from '../../../src/kernel/formula.js';
import { axisOf, errorIn, manufactured, x, y, type Manufactured } from '../vertex-problems.js';
import { atMost, withinPercent, type Paper } from './figures.js';
import { fullHierarchy } from './truncation.js';

const stretched = (cells: number, lambda: number, waves = 1) =>
  axisOf(cells, (s) => s + (lambda / (waves * Math.PI)) * Math.sin(waves * Math.PI * s));

const swirl = (strength: number, along: Expr, across: Expr) =>
  f`${strength} * ${along} * (${along} - 1) * (1 - 2 * ${across})`;

type Pose = (nx: number, ny: number, lambda: number) => Manufactured;

const A: Pose = (nx, ny, lambda) =>
  manufactured(
    [axisOf(nx), stretched(ny, lambda)],
    f`exp(${y} - ${x}) + (1 + ${y}) * pow((1 + ${y}) / 2, 100)`,
    {
      K: 0.01,
      velocity: [0, f`1 / (1 + ${y})`],
    },
  );

const B: Pose = (nx, ny, lambda) =>
  manufactured([stretched(nx, lambda, 2), axisOf(ny)], f`exp(-1000 * square(${x} - 0.5) - square(${y}))`, {
    velocity: [swirl(1000, x, y), swirl(1000, y, x)],
  });

const C =
  (Re: number): Pose =>
  (nx, ny, lambda) => {
    const layer = (s: Expr) => f`(1 - exp(${-Re} * ${s})) / ${1 - Math.exp(-Re)}`;
    return manufactured([stretched(nx, lambda), stretched(ny, lambda)], f`${layer(x)} * ${layer(y)}`, {
      velocity: [swirl(Re, x, y), swirl(-Re, y, x)],
    });
  };

/** The test, its sweeps and its cells; then λ, the error and the cycles, on the even grid and on the stretched one. */
const TABLE = [
  ['A', A, 2, 32, 32, [0, 6.642e-3, 8], [0.55, 6.215e-5, 9]],
  ['A', A, 2, 64, 64, [0, 4.063e-4, 8], [0.55, 3.7e-6, 10]],
  ['A', A, 2, 16, 64, [0, 4.062e-4, 4], [0.55, 3.917e-6, 4]],
  ['A', A, 2, 64, 256, [0, 1.578e-6, 8], [0.55, 1.576e-8, 9]],
  ['B', B, 5, 64, 64, [0, 1.23e-2, 8], [0.6, 4.136e-4, 8]],
  ['B', B, 5, 64, 16, [0, 1.217e-2, 3], [0.6, 9.465e-4, 4]],
  ['B', B, 5, 256, 64, [0, 4.883e-5, 5], [0.6, 3.74e-6, 5]],
  ['C, Re = 10', C(10), 2, 64, 64, [0, 8.39e-7, 7], [-0.3, 1.08e-7, 7]],
  ['C, Re = 100', C(100), 2, 64, 64, [0, 1.34e-2, 7], [-0.75, 2.02e-5, 8]],
  ['C, Re = 1000', C(1000), 5, 64, 64, [0, 0.993, 8], [-0.95, 5.74e-4, 26]],
  ['C, Re = 1000', C(1000), 5, 128, 128, [0, 0.845, 8], [-0.95, 3.44e-5, 27]],
] as const;

export const caoGeSun: Paper = {
  source:
    'F. Cao, Y. Ge and H.-W. Sun (2017), Partial Semi-Coarsening Multigrid Method Based on the HOC Scheme on ' +
    'Nonuniform Grids for the Convection-Diffusion Problems',
  setting:
    'A boundary layer (A), an inner layer (B) and two boundary layers (C) on the unit square, with grids stretched ' +
    'by λ. The V-cycles of `stretched-compact`, unaccelerated, reduce the residual by 10¹⁰. ' +
    'Errors are the largest, after three more digits: with the finest stretched grid of A, they still matter.',
  async *figures(backend, isFull) {
    for (const [test, pose, sweeps, nx, ny, even, uneven] of isFull ? TABLE : [TABLE[5]]) {
      for (const [lambda, error, cycles] of isFull ? [even, uneven] : [uneven]) {
        const problem = pose(nx, ny, lambda);
        const hierarchy = fullHierarchy(problem, backend);
        const solver = hierarchy.posed({
          ...caoCycle(problem),
          sweeps: [sweeps, sweeps],
          overDiagonal: false,
        });
        const outcome = await cycleToTolerance(solver, problem, { tolerance: 1e-10, accelerate: false });
        await cycleToTolerance(solver, problem, { tolerance: 1e-3 });
        const name = `${test}, ${nx} × ${ny}, λ = ${lambda}`;
        yield withinPercent(`${name}: error`, error, (await errorIn(problem, hierarchy.stores[0])).max, 1);
        yield atMost(
          `${name}: cycles`,
          cycles,
          outcome.status === 'converged' ? outcome.cycles : Infinity,
          1.5 * cycles,
        );
      }
    }
  },
};
