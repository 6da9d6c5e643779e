/** Geometric full multigrid on cells, with no stored matrix: the flow's pressure solver, started from coarse grids. */
import { withScratch } from '../../kernel/scratch.js';
import { potential, source } from '../fields.js';
import { FullMultigrid } from '../poisson/full-multigrid.js';
import { PosedPoisson } from '../poisson/posed.js';
import type { Method } from '../problem.js';
import { cycleToTolerance } from '../stopping.js';
import * as need from './needs.js';

export const multigrid: Method = {
  takes: ['tolerance', 'maxCycles', 'cycle', 'accelerate'],
  misfit: need.poissonOnBox,

  solve: (problem, settings, lent, observer) =>
    withScratch(lent, async (backend) => {
      const posed = new PosedPoisson(problem);
      const full = new FullMultigrid(posed, backend, { shape: settings.cycle ?? 'V' });
      const { store, solver } = full;

      store.of(source).write(posed.source());
      const atRest = await solver.residualOf();
      await full.start();
      const outcome = await cycleToTolerance(solver, problem, settings, observer, atRest);
      return { ...outcome, at: 'centres', values: posed.levelled(await store.hostCopy(potential)) };
    }),
};
