/** The obstacles of a problem, laid over its grid. */
import type { Grid } from '../grid/grid.js';
import { cutSolids } from '../grid/solids/cutting.js';
import type { Solids } from '../grid/solids/solids.js';
import type { FlowProblem } from './problem.js';

const known = new WeakMap<object, { grid: Grid; solids: Solids }>();

/** Undefined without obstacles. It is worked out once for each list of obstacles. */
export function solidsOf({ grid, obstacles }: Pick<FlowProblem, 'grid' | 'obstacles'>): Solids | undefined {
  if (!obstacles?.length) return undefined;
  if (known.get(obstacles)?.grid !== grid) {
    const shapes = obstacles.map(({ shape }) => shape);
    known.set(obstacles, { grid, solids: cutSolids(grid, shapes) });
  }
  return known.get(obstacles)!.solids;
}
