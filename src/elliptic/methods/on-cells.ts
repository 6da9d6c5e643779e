/** What the methods on cells share: defect correction around black-box multigrid on second-order finite volumes. */
import type { Backend } from '../../kernel/backend.js';
import { withScratch } from '../../kernel/scratch.js';
import { BlackBox } from '../black-box/black-box.js';
import type { Recipe } from '../black-box/recipes.js';
import { DefectCorrection } from '../boosters/defect-correction.js';
import { cellEquations, type CellEquations } from '../operators/cells/equations.js';
import { FreeLevels } from '../operators/cells/free-levels.js';
import { compactSystem } from '../operators/cells/matrix.js';
import type { EllipticProblem, EllipticSettings, EllipticSolution, Observer } from '../problem.js';
import { checkExcess } from '../solvability/balance.js';
import type { Smoother, System } from '../system.js';

/** The equations that define the answer. The compact system only proposes corrections. */
export interface Discretisation {
  computeDefect(): void | Promise<void>;
  /** Makes the equations linear, and says whether they were not. */
  dropLimiter?(): boolean;
  /** The solution at the centres. `isFree` if no fixed value holds its level. */
  values(isFree: boolean): Promise<Float64Array>;
}

export interface CellRecipe {
  discretisation(equations: CellEquations, system: System): Discretisation;
  readonly multigrid: Recipe;
  /** One step of it comes before each cycle. */
  readonly smoother?: Smoother;
}

/** The default, by the order of accuracy. */
const TOLERANCE = { 2: 1e-10, 4: 1e-12 };
const MOST_CYCLES = 2000;

/** Where K is n times larger, φ varies n times less. The tolerance is tightened to find that within this share. */
const FLAT_PARTS = 1e-6;
const TIGHTEST = 1e-13;

/** Builds the equations and their solver. The caller frees the storage. */
export async function poseOnCells(
  problem: EllipticProblem,
  recipe: CellRecipe,
  backend: Backend,
): Promise<{ correction: DefectCorrection; discretisation: Discretisation; contrast: number }> {
  const equations = cellEquations(problem);
  const system = compactSystem(equations, backend);
  const discretisation = recipe.discretisation(equations, system);
  const correction = new DefectCorrection({
    solver: (await BlackBox.of(system, recipe.multigrid)).solver,
    computeDefect: () => discretisation.computeDefect(),
    freeLevels: new FreeLevels(equations.domain),
    smoother: recipe.smoother,
  });
  return { correction, discretisation, contrast: equations.contrast };
}

export function solveOnCells(
  problem: EllipticProblem,
  recipe: CellRecipe,
  { tolerance, maxCycles = MOST_CYCLES, accelerate }: EllipticSettings,
  backend: Backend,
  observer?: Observer,
): Promise<EllipticSolution> {
  return withScratch(backend, async (scratch) => {
    const { correction, discretisation, contrast } = await poseOnCells(problem, recipe, scratch);
    tolerance ??= Math.min(TOLERANCE[problem.order], Math.max(FLAT_PARTS / contrast, TIGHTEST));
    const aim = { ...observer, tolerance, maxCycles, accelerate };
    let result = await correction.iterate(aim);
    // Where streamlines close and diffusion all but vanishes, a limiter can keep the cycles from settling.
    const hasFailed = result.status === 'stalled' || result.status === 'diverged';
    if (hasFailed && result.cycles < maxCycles && discretisation.dropLimiter?.())
      result = await correction.iterate(aim);
    const { domain, regions, excesses } = correction.parts.freeLevels;
    if (problem.velocity && result.status === 'converged')
      regions.forEach((region, n) => checkExcess(problem, domain, region, excesses[n]));
    const values = await discretisation.values(regions.length > 0);
    problem.grid.fillImages(values, 'centre', true);
    return { ...result, at: 'centres', values };
  });
}
