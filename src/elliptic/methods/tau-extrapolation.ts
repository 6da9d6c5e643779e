/** Fourth order from the second-order stencil alone, after full multigrid (TAU4 of Burgess and Fulton 1999). */
import { coarsened } from '../../grid/coarsening.js';
import { withScratch } from '../../kernel/scratch.js';
import { tauExtrapolation } from '../boosters/tau-extrapolation.js';
import type { Method } from '../problem.js';
import { relativeTo } from '../stopping.js';
import { gridsFor, VertexHierarchy, vertexSolution, type VertexRecipe } from '../vertices/hierarchy.js';
import { secondOrder } from '../vertices/schemes.js';
import { Movement, settle, type Iteration } from '../vertices/settling.js';
import { burgessCycle } from './compact-fmg.js';
import * as need from './needs.js';

/** Smooths, extrapolates, takes two cycles on the next coarser grid, and corrects. */
export function tauPass(hierarchy: VertexHierarchy, recipe: VertexRecipe): () => Promise<void> {
  const { levels, multigrid } = hierarchy.solver(recipe);
  const { descend, correct } = tauExtrapolation(levels[0], levels[1]);
  return async () => {
    multigrid.relaxation.smooth({ levels: [0], cellCount: levels[0].store.grid.cellCount }, 2);
    descend.run();
    await hierarchy.cycle(recipe, 1, 2);
    correct.run();
  };
}

export const tauExtrapolated: Method = {
  takes: ['maxCycles'],
  misfit: need.all(
    need.fourthOrder,
    need.boxWithValues,
    need.evenSpacing,
    need.cellCounts('an even number of cells, 6 or more,', (cells) => cells % 2 === 0 && cells >= 6),
    need.noVelocity,
    need.smoothK,
    need.squarishCells,
    need.resolvedWallLayers,
  ),
  solve: (problem, { maxCycles }, backend, observer) =>
    withScratch(backend, async (scratch) => {
      const { grid } = problem;
      const halved = coarsened(grid, [], { along: grid.directions, fewest: 1 });
      const hierarchy = new VertexHierarchy(problem, scratch, [grid, ...gridsFor(problem, halved)]);
      const recipe = burgessCycle(problem, secondOrder(problem));
      const passes: Iteration = {
        movement: new Movement(hierarchy.stores[0]),
        step: tauPass(hierarchy, recipe),
        // Only the coarse grid has equations that the answer satisfies.
        progress: async () => ({
          residual: relativeTo(atRest, await hierarchy.solver(recipe, 1).residualOf()),
          workUnits: hierarchy.workUnits,
        }),
        // The first pass removes an error of second order. Relative to φ, that of fourth order is about its square.
        discretisationError: (firstChange, size) => firstChange ** 2 / size,
      };
      const atRest = await hierarchy.posed(recipe).residualOf();
      await hierarchy.start(recipe, (level) => hierarchy.cycle(recipe, level, 2));
      return vertexSolution(hierarchy.stores[0], await settle(passes, maxCycles, observer));
    }),
};
