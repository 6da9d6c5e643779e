/** Poisson's equation at the vertices of a curvilinear grid, by the adaptive cycle with four colours (Ohring 1983). */
import { f } from '../../kernel/formula.js';
import { withScratch } from '../../kernel/scratch.js';
import { assignment } from '../../kernel/vectors.js';
import { source } from '../fields.js';
import { jacobian, mappedOperator } from '../operators/mapped.js';
import type { EllipticProblem, Method } from '../problem.js';
import { alternatingLines, multicolour } from '../smoothers/gauss-seidel.js';
import { cycleToTolerance } from '../stopping.js';
import type { Smoother } from '../system.js';
import { fullWeighting, interpolation } from '../transfers/vertices.js';
import { constantDiffusivity } from '../vertices/coefficients.js';
import { gridsFor, VertexHierarchy, vertexSolution, type VertexRecipe } from '../vertices/hierarchy.js';
import { innerVertices } from '../vertices/layout.js';
import { atVertices } from '../vertices/sampling.js';
import type { Scheme } from '../vertices/schemes.js';
import * as need from './needs.js';

const SMOOTHERS: Readonly<Record<string, Smoother>> = {
  'four-colour': multicolour(),
  lines: alternatingLines,
};

/** Points smooth well while no cell is more than this many times as strongly coupled along one axis as along another. */
const MOST_ANISOTROPY = 6;
const CELLS_SAMPLED = 1000;

/** Coarser grids would no longer follow the outline, and this one is cheap to solve exactly. */
const LAST_CELLS = 500;

function suitedSmoother(problem: EllipticProblem): Smoother {
  const { grid } = problem;
  const K = constantDiffusivity(problem)!;
  const isMild = grid.scatteredCells(CELLS_SAMPLED).every((cell) => {
    const couplings = grid.directions
      .filter((axis) => grid.cells[axis] > 1)
      .map((axis) => grid.faceVector(cell, axis).reduce((sum, part, c) => sum + (K[c] ?? 0) * part ** 2, 0));
    return Math.max(...couplings) <= MOST_ANISOTROPY * Math.min(...couplings);
  });
  return SMOOTHERS[isMild ? 'four-colour' : 'lines'];
}

function mapped(problem: EllipticProblem): Scheme {
  const K = constantDiffusivity(problem)!;
  return {
    operator: (store) => mappedOperator(store, K),
    loadSource(store) {
      if (!problem.source) return;
      const inner = innerVertices(store.grid);
      store.of(source).write(atVertices(store.grid, problem.source, inner));
      store.bind(assignment(source, f`${jacobian} * ${source}`), inner).run();
    },
  };
}

export function ohringCycle(problem: EllipticProblem, smoother: Smoother): VertexRecipe {
  return {
    scheme: mapped(problem),
    smoother,
    transfers: { restrictResidual: fullWeighting, prolong: interpolation(2) },
    shape: 'adaptive',
    thresholds: { efficient: 0.3, targetShare: 0.15 },
    sweeps: [2, 2],
    volume: jacobian,
  };
}

export const boundaryFitted: Method = {
  takes: ['tolerance', 'maxCycles', 'cycle', 'smoother', 'accelerate'],
  smoothers: ['auto', ...Object.keys(SMOOTHERS)],
  misfit: need.all(
    need.secondOrder,
    need.noObstacles,
    need.valuesAllRound,
    need.cellsAtLeast(2),
    need.noVelocity,
    need.constantK,
  ),
  solve: (problem, settings, backend, observer) =>
    withScratch(backend, async (scratch) => {
      const { smoother = 'auto', cycle = 'adaptive' } = settings;
      const hierarchy = new VertexHierarchy(problem, scratch, gridsFor(problem, problem.grid, LAST_CELLS));
      const recipe = ohringCycle(
        problem,
        smoother === 'auto' ? suitedSmoother(problem) : SMOOTHERS[smoother],
      );
      const solver = hierarchy.posed({ ...recipe, shape: cycle });
      return vertexSolution(hierarchy.stores[0], await cycleToTolerance(solver, problem, settings, observer));
    }),
};
