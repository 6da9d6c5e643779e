import { potential, residual } from '../../../src/elliptic/fields.js';
import { VertexHierarchy, gridsFor, type VertexRecipe } from '../../../src/elliptic/vertices/hierarchy.js';
import { atVertices } from '../../../src/elliptic/vertices/sampling.js';
import { boundaryValues } from '../../../src/elliptic/vertices/boundary.js';
import type { Backend } from '../../../src/kernel/backend.js';
import { errorIn, normsOf, type Manufactured } from '../vertex-problems.js';

/** The papers coarsen down to one unknown. */
export function fullHierarchy(problem: Manufactured, backend: Backend) {
  return new VertexHierarchy(problem, backend, gridsFor(problem, problem.grid, 1));
}

/** Cycles from zero until the residual is no larger than that of the exact solution. */
export async function cycleToTruncation(
  problem: Manufactured,
  recipe: VertexRecipe,
  backend: Backend,
  norm: 'l2' | 'max',
) {
  const hierarchy = fullHierarchy(problem, backend);
  const [{ store, computeResidual }] = hierarchy.posed(recipe).levels;
  const residualNorm = async () => {
    computeResidual.run();
    return normsOf(store.grid, await store.of(residual).read())[norm];
  };
  store.of(potential).write(atVertices(store.grid, problem.exact));
  const truncation = await residualNorm();
  store.of(potential).write(boundaryValues(problem));
  let cycles = 0;
  for (; cycles < 20 && (await residualNorm()) > truncation; cycles++) await hierarchy.cycle(recipe, 0);
  return { truncation, cycles, error: (await errorIn(problem, store))[norm] };
}
