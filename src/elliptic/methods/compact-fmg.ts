/** Full multigrid that needs the compact stencil only at the top of each cycle (FMG4C of Burgess and Fulton 1999). */
import { withScratch } from '../../kernel/scratch.js';
import type { EllipticProblem, Method } from '../problem.js';
import { lexicographic } from '../smoothers/gauss-seidel.js';
import { relativeTo } from '../stopping.js';
import { fullWeighting, injection, interpolation } from '../transfers/vertices.js';
import { suitedTo, VertexHierarchy, vertexSolution, type VertexRecipe } from '../vertices/hierarchy.js';
import { mehrstellen, secondOrder, type Scheme } from '../vertices/schemes.js';
import { Movement, settle, type Iteration } from '../vertices/settling.js';
import { compact } from './compact.js';
import * as need from './needs.js';

export function burgessCycle(problem: EllipticProblem, scheme: Scheme, schemeBelow = scheme): VertexRecipe {
  return suitedTo(problem, {
    scheme,
    schemeBelow,
    smoother: lexicographic(),
    transfers: { restrictResidual: fullWeighting, restrictUnknown: injection, prolong: interpolation(4) },
    shape: 'V',
    sweeps: [2, 1],
  });
}

/**
 * The estimate of the error is capped at this times |φ| / cells⁴, about the error of one whole wave. A larger one may
 * come from a coarse grid that misses the source.
 */
const LARGEST_ERROR = 10;

export const compactFmg: Method = {
  takes: ['maxCycles'],
  misfit: need.all(need.fourthOrder, compact.misfit),
  solve: (problem, { maxCycles }, backend, observer) =>
    withScratch(backend, async (scratch) => {
      const hierarchy = new VertexHierarchy(problem, scratch);
      const recipe = burgessCycle(problem, mehrstellen(problem), secondOrder(problem));
      const movements = hierarchy.stores.map((store) => new Movement(store));
      const atRest = await hierarchy.posed(recipe).residualOf();

      const cyclesOn = (level: number): Iteration => ({
        movement: movements[level],
        step: () => hierarchy.cycle(recipe, level),
        progress: async () => ({
          residual: relativeTo(atRest, await hierarchy.solver(recipe, level).residualOf()),
          workUnits: hierarchy.workUnits,
        }),
        // After Richardson: the next coarser grid's solution, which is marked, has 16 times the error.
        async discretisationError(_, size) {
          if (level + 1 === movements.length) return 0;
          hierarchy.inject(level);
          const { change } = await movements[level + 1].measure();
          const cells = Math.max(...hierarchy.stores[level].grid.cells);
          return Math.min(change / 15, (LARGEST_ERROR * size) / cells ** 4);
        },
      });
      await hierarchy.start(recipe, async (level) => {
        await settle(cyclesOn(level), undefined, { signal: observer?.signal });
        movements[level].mark.run();
      });
      return vertexSolution(hierarchy.stores[0], await settle(cyclesOn(0), maxCycles, observer));
    }),
};
