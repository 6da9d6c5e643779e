/** Abide and Zeghmati (2017): fourth order on cells, by defect correction around second-order multigrid. */
import type { Grid } from '../../grid/grid.js';
import type { Triple } from '../../grid/vector.js';
import { CompactStaggered } from '../operators/compact-staggered/operator.js';
import { jumpOfDiffusivity, kinkOf } from '../operators/compact-staggered/smoothness.js';
import type { EllipticProblem, EllipticSettings, Method } from '../problem.js';
import { cyclicIncomplete } from '../smoothers/cyclic.js';
import { jacobi } from '../smoothers/gauss-seidel.js';
import { elimination } from '../smoothers/incomplete.js';
import type { Smoother } from '../system.js';
import * as need from './needs.js';
import { solveOnCells, type CellRecipe } from './on-cells.js';

/**
 * With the factors that are best by Fourier analysis. Skew terms can make plain ILU unstable, so on a curvilinear grid
 * the fill that it drops goes to the pivots.
 */
const SMOOTHERS: Record<string, (grid: Grid) => Smoother | undefined> = {
  ilu: ({ mapping }) => cyclicIncomplete(elimination(mapping ? 1 : 0), 0.6751),
  jacobi: () => jacobi(0.4763),
  none: () => undefined,
};

export function abideRecipe(
  problem: EllipticProblem,
  { smoother = 'ilu', cycle }: EllipticSettings,
): CellRecipe {
  return {
    discretisation: (_, { store }) => new CompactStaggered(problem, store),
    smoother: SMOOTHERS[smoother](problem.grid),
    multigrid: { cycle },
  };
}

function formatPoint({ directions }: Grid, point: Triple): string {
  return `(${directions.map((a) => Number(point[a].toPrecision(4))).join(', ')})`;
}

const smoothLines: need.Need = ({ grid }) => {
  const kink = kinkOf(grid);
  return kink && `needs smooth grid lines, and one has a kink at ${formatPoint(grid, kink)}`;
};

const noJump: need.Need = (problem) => {
  const jump = jumpOfDiffusivity(problem);
  return jump && `needs a smooth diffusivity, and this one jumps at ${formatPoint(problem.grid, jump)}`;
};

export const compactStaggered: Method = {
  takes: ['tolerance', 'maxCycles', 'accelerate', 'cycle', 'smoother'],
  smoothers: Object.keys(SMOOTHERS),
  misfit: need.all(need.fourthOrder, need.noObstacles, smoothLines, noJump),
  solve: (problem, settings, backend, observer) =>
    solveOnCells(problem, abideRecipe(problem, settings), settings, backend, observer),
};
