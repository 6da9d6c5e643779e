/** The solve of a method that repeats one recipe's cycles on vertices, until the tolerance is met. */
import { withScratch } from '../../kernel/scratch.js';
import type { EllipticProblem, Method } from '../problem.js';
import { cycleToTolerance } from '../stopping.js';
import { VertexHierarchy, vertexSolution, type VertexRecipe } from '../vertices/hierarchy.js';

export function byCyclesOf(recipeFor: (problem: EllipticProblem) => VertexRecipe): Method['solve'] {
  return (problem, settings, backend, observer) =>
    withScratch(backend, async (scratch) => {
      const hierarchy = new VertexHierarchy(problem, scratch);
      const solver = hierarchy.posed({ ...recipeFor(problem), shape: settings.cycle ?? 'V' });
      return vertexSolution(hierarchy.stores[0], await cycleToTolerance(solver, problem, settings, observer));
    });
}
