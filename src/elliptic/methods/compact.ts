/** V-cycles for Poisson's equation on vertices, of second or fourth order (Taft 1987). */
import type { EllipticProblem, Method } from '../problem.js';
import { lexicographic } from '../smoothers/gauss-seidel.js';
import { injection, interpolation } from '../transfers/vertices.js';
import { suitedTo, type VertexRecipe } from '../vertices/hierarchy.js';
import { mehrstellen, secondOrder } from '../vertices/schemes.js';
import * as need from './needs.js';
import { byCyclesOf } from './on-vertices.js';

export function taftCycle(problem: EllipticProblem): VertexRecipe {
  return suitedTo(problem, {
    scheme: problem.order === 4 ? mehrstellen(problem) : secondOrder(problem),
    smoother: lexicographic(),
    transfers: { restrictResidual: injection, prolong: interpolation(2) },
    shape: 'V',
    sweeps: [2, 1],
  });
}

export const compact: Method = {
  takes: ['tolerance', 'maxCycles', 'cycle', 'accelerate'],
  misfit: need.all(
    need.boxWithValues,
    need.cellsAtLeast(2),
    need.noVelocity,
    need.constantK,
    need.sourceOnBoundary,
  ),
  solve: byCyclesOf(taftCycle),
};
