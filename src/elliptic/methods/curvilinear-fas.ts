/** FAS V-cycles with MSI or MILU, on curvilinear finite volumes: Zanatta, Araki, Pinto & Moro (2020). */
import { metricsOf } from '../../grid/curved-metrics.js';
import { patchesOnSide } from '../../grid/patches.js';
import { boundarySides, faceNumber } from '../../grid/sides.js';
import { withScratch } from '../../kernel/scratch.js';
import { modelOf } from '../cell-multigrid.js';
import {
  boundedSystem,
  CELL_TRANSFERS,
  cellHierarchy,
  FACTORISATIONS,
  loadSource,
  type FaceValue,
} from '../curvilinear/cells.js';
import {
  boundaryInflow,
  faceDiffusivity,
  largestPeclet,
  loadCoefficients,
} from '../curvilinear/coefficients.js';
import { canSolveDirectly } from '../direct/banded.js';
import { potential, source } from '../fields.js';
import { EllipticLevel } from '../level.js';
import { CellDomain } from '../operators/cells/domain.js';
import { FreeLevels } from '../operators/cells/free-levels.js';
import { convectionDiffusion } from '../operators/convection-diffusion.js';
import type { EllipticProblem, Method } from '../problem.js';
import { incomplete } from '../smoothers/incomplete.js';
import { hasFixedFace } from '../solvability/balance.js';
import { EllipticSolver } from '../solver.js';
import { cycleToTolerance } from '../stopping.js';
import * as need from './needs.js';

/** Central differences may wiggle where a cell's Péclet number is above 2. Far above that, the cycles fail too. */
const MOST_PECLET = 10;

function fixedValues({ grid, patches }: EllipticProblem): FaceValue {
  const owners = new Map(boundarySides(grid).map((side) => [side, patchesOnSide(grid, patches, side)]));
  return (face, side) =>
    owners.get(side)![faceNumber(grid, side, face)]?.condition?.value?.(grid.position(face, side.axis));
}

export const curvilinearFas: Method = {
  takes: ['tolerance', 'maxCycles', 'cycle', 'smoother', 'accelerate'],
  smoothers: Object.keys(FACTORISATIONS),

  misfit: need.all(need.secondOrder, need.noObstacles, (problem) => {
    const { grid, diffusivity, velocity } = problem;
    if (grid.dimension !== 2) return 'works in 2D only';
    if (grid.axes.some(({ cells }) => cells < 2)) return 'needs at least two cells along each axis';
    if (grid.mapping && diffusivity[0] !== diffusivity[1])
      return 'needs one diffusivity for both axes on a curvilinear grid';
    if (velocity && !hasFixedFace(problem)) return 'needs a fixed value somewhere if there is a velocity';
    const peclet = velocity ? largestPeclet(problem) : 0;
    if (peclet > MOST_PECLET)
      return `needs cells with a Péclet number of at most ${MOST_PECLET}, and here it reaches ${Math.ceil(peclet)}`;
    return undefined;
  }),

  solve: (problem, settings, host, observer) =>
    withScratch(host, async (backend) => {
      const { grid, velocity } = problem;
      const { rule, sweeps } = FACTORISATIONS[settings.smoother ?? 'msi'];
      const { stores, form } = cellHierarchy(grid, backend);
      const [finest, metrics, valueOn] = [stores[0], metricsOf(form), fixedValues(problem)];
      const levels = stores.map((store, l) => {
        const model = modelOf(store.grid, form, faceDiffusivity);
        const operator = convectionDiffusion(
          model,
          velocity && { form: 'advective', fastest: 1, isHybrid: l > 0 },
        );
        const isExact = l === stores.length - 1 && canSolveDirectly(store.grid);
        return new EllipticLevel(boundedSystem(store, operator, grid, valueOn), {
          smoother: isExact ? undefined : incomplete(rule),
          transfers: CELL_TRANSFERS,
          usesFas: true,
        });
      });

      loadCoefficients(problem, stores);
      finest.of(source).write(boundaryInflow(problem));
      if (problem.source) loadSource(finest, metrics, problem.source);
      const free = hasFixedFace(problem) ? undefined : new FreeLevels(new CellDomain(problem));
      await free?.balance(finest, source);
      levels[0].fillGhosts.run();

      const solver = new EllipticSolver(levels, {
        shape: settings.cycle ?? 'V',
        sweeps,
        volume: metrics.cellVolume(),
      });
      const outcome = await cycleToTolerance(solver, problem, settings, observer);
      await free?.centre(finest, potential);
      return {
        ...outcome,
        at: 'centres',
        differencesOnWalls: true,
        values: await finest.hostCopy(potential),
      };
    }),
};
