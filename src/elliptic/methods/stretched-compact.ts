/** Convection and diffusion to fourth order on stretched grids, with partial semi-coarsening (Cao, Ge and Sun 2017). */
import type { EllipticProblem, Method } from '../problem.js';
import { alternatingLines } from '../smoothers/gauss-seidel.js';
import { fullWeighting, interpolation } from '../transfers/vertices.js';
import { compactConvection } from '../vertices/convection.js';
import type { VertexRecipe } from '../vertices/hierarchy.js';
import * as need from './needs.js';
import { byCyclesOf } from './on-vertices.js';

export function caoCycle(problem: EllipticProblem): VertexRecipe {
  return {
    scheme: compactConvection(problem),
    smoother: alternatingLines,
    transfers: { restrictResidual: fullWeighting, prolong: interpolation(2) },
    shape: 'V',
    sweeps: [2, 2],
  };
}

export const stretchedCompact: Method = {
  takes: ['tolerance', 'maxCycles', 'cycle', 'accelerate'],
  misfit: need.all(
    need.fourthOrder,
    need.boxWithValues,
    need.cellsAtLeast(2),
    need.constantOrIsotropicK,
    need.smoothK,
  ),
  solve: byCyclesOf(caoCycle),
};
