/** Ghost-point multigrid on the vertices of a Cartesian grid, around obstacles (Coco & Russo 2011). */
import { vectorAt } from '../../grid/functions.js';
import type { Backend } from '../../kernel/backend.js';
import { withScratch } from '../../kernel/scratch.js';
import type { CycleName } from '../../multigrid/cycle.js';
import { canSolveDirectly } from '../direct/banded.js';
import { EllipticLevel } from '../level.js';
import { LevelSetDomain } from '../level-set/domain.js';
import { extendIntoBodies } from '../level-set/extension.js';
import { GHOST_REACH, GhostPointSystem } from '../level-set/system.js';
import { ghostPointTransfers } from '../level-set/transfers.js';
import type { Method } from '../problem.js';
import { EllipticSolver } from '../solver.js';
import { cycleToTolerance } from '../stopping.js';
import { gridsFor, vertexSolution } from '../vertices/hierarchy.js';
import * as need from './needs.js';

/** The coarsest grid must still resolve the shapes, so it is as fine as is cheap to solve exactly: 32² or 10³. */
const LAST_CELLS = 1100;

/** Coarsening ends early rather than lose an obstacle, if the grid is small enough to solve. */
function coarseDomains(finest: LevelSetDomain, lastCells: number): LevelSetDomain[] {
  const domains = [finest];
  for (const grid of gridsFor(finest.problem, finest.grid, lastCells).slice(1)) {
    const domain = new LevelSetDomain(finest.problem, grid, domains.at(-1));
    const isSound = domain.isAnchored() && domain.unresolvedObstacle() === undefined;
    if (!isSound && canSolveDirectly(domains.at(-1)!.grid, GHOST_REACH)) break;
    domains.push(domain);
  }
  return domains;
}

/** With the problem's data in place, and φ = 0. */
export function ghostPointSolver(
  domain: LevelSetDomain,
  backend: Backend,
  {
    shape = 'W',
    extraSweeps = 5,
    lastCells = LAST_CELLS,
  }: { shape?: CycleName; extraSweeps?: number; lastCells?: number },
): EllipticSolver {
  const systems = coarseDomains(domain, lastCells).map((each) => new GhostPointSystem(each, backend));
  const levels = systems.map(
    (system, l) =>
      new EllipticLevel(system, {
        smoother: l + 1 < systems.length ? () => system.smoothing(extraSweeps) : undefined,
        transfers: ghostPointTransfers(system, systems[l + 1]),
      }),
  );
  systems[0].pose();
  return new EllipticSolver(levels, { shape, sweeps: [1, 2] });
}

const soundDomain: need.Need = (problem) => {
  const domain = new LevelSetDomain(problem);
  const unresolved = domain.unresolvedObstacle();
  if (unresolved !== undefined)
    return `needs obstacles that border on the domain and are at least two cells thick, and "${unresolved}" is not one`;
  for (const { point } of domain.ghosts.values()) {
    if (vectorAt(problem.diffusivity, point).some((K, axis) => axis < problem.grid.dimension && !(K > 0)))
      return 'needs a diffusivity above zero on the surfaces of obstacles';
  }
  return domain.isAnchored() ? undefined : 'needs a fixed value on the boundary of every part of the domain';
};

export const levelSet: Method = {
  takes: ['tolerance', 'maxCycles', 'cycle', 'accelerate'],
  misfit: need.all(
    need.secondOrder,
    need.cartesian,
    need.cellCounts('at least 4 cells', (cells) => cells >= 4),
    need.noVelocity,
    need.smoothK,
    soundDomain,
  ),
  solve: (problem, settings, backend, observer) =>
    withScratch(backend, async (scratch) => {
      const domain = new LevelSetDomain(problem);
      const solver = ghostPointSolver(domain, scratch, { shape: settings.cycle });
      const solution = await vertexSolution(
        solver.levels[0].store,
        await cycleToTolerance(solver, problem, settings, observer),
      );
      extendIntoBodies(domain, solution.values);
      return solution;
    }),
};
