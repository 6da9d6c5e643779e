/** Fourth order for a smooth, variable K from two second-order solves (Gary 1982). */
import type { GridStore } from '../../grid/store.js';
import type { Step } from '../../kernel/backend.js';
import { withScratch } from '../../kernel/scratch.js';
import { field } from '../../kernel/variables.js';
import { defectStep } from '../boosters/defect-step.js';
import { addWideDiffusion, FEWEST_CELLS_FOR_WIDE_DIFFERENCES } from '../operators/wide-differences.js';
import type { EllipticProblem, Method, Progress } from '../problem.js';
import { lexicographic } from '../smoothers/gauss-seidel.js';
import { cycleToTolerance, MOST_CYCLES } from '../stopping.js';
import { injection, interpolation } from '../transfers/vertices.js';
import { samplerOf, slopeOf } from '../vertices/derivatives.js';
import { suitedTo, VertexHierarchy, vertexSolution, type VertexRecipe } from '../vertices/hierarchy.js';
import { secondOrder } from '../vertices/schemes.js';
import * as need from './needs.js';

export function garyCycle(problem: EllipticProblem): VertexRecipe {
  return suitedTo(problem, {
    scheme: secondOrder(problem),
    smoother: lexicographic(),
    usesFas: true,
    transfers: {
      restrictResidual: injection,
      restrictUnknown: injection,
      prolong: interpolation(2),
      interpolate: interpolation(4),
    },
    shape: 'F',
    sweeps: [2, 1],
  });
}

const [K, slopeOfK] = ['K', 'slope of K'].map((name) => [0, 1, 2].map((axis) => field(`${name} ${axis}`)));

export function garyImprovement({ diffusivity }: EllipticProblem, store: GridStore): Step {
  const { grid } = store;
  diffusivity.forEach((valueAt, axis) => {
    const sample = samplerOf(grid, valueAt);
    store.of(K[axis]).write(sample());
    if (!valueAt.isUniform) store.of(slopeOfK[axis]).write(slopeOf(grid, sample, axis)());
  });
  return defectStep(store, (from) => addWideDiffusion(store, K, slopeOfK, from));
}

export const defectStepped: Method = {
  takes: ['tolerance', 'maxCycles', 'cycle', 'accelerate'],
  misfit: need.all(
    need.fourthOrder,
    need.boxWithValues,
    need.cellsAtLeast(FEWEST_CELLS_FOR_WIDE_DIFFERENCES),
    need.smoothSpacing,
    need.noVelocity,
    need.smoothK,
    need.resolvedWallLayers,
  ),
  solve: (problem, settings, backend, observer = {}) =>
    withScratch(backend, async (scratch) => {
      const hierarchy = new VertexHierarchy(problem, scratch);
      const [store] = hierarchy.stores;
      const improvement = garyImprovement(problem, store);
      const solver = hierarchy.posed({ ...garyCycle(problem), shape: settings.cycle ?? 'F' });
      const atRest = await solver.residualOf();
      const first = await cycleToTolerance(solver, problem, settings, observer);
      if (first.status !== 'converged') return vertexSolution(store, first);

      improvement.run();
      const inAll = <P extends Progress>(second: P): P => ({
        ...second,
        cycles: first.cycles + second.cycles,
        workUnits: first.workUnits + second.workUnits,
      });
      const second = await cycleToTolerance(
        solver,
        problem,
        { ...settings, maxCycles: (settings.maxCycles ?? MOST_CYCLES) - first.cycles },
        { signal: observer.signal, onCycle: (progress) => observer.onCycle?.(inAll(progress)) },
        atRest,
      );
      return vertexSolution(store, inAll(second));
    }),
};
