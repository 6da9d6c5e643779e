/** The obstacles of a problem, laid over its grid. */
import type { Grid } from '../grid.js';
import { SOLO } from '../partition/crew.js';
import { cutSolids } from './cutting.js';
import type { Shape } from './shape.js';
import type { Solids } from './solids.js';

interface Obstructed {
  readonly grid: Grid;
  readonly obstacles?: readonly { readonly shape: Shape }[];
}

const known = new WeakMap<Shape, { grid: Grid; shapes: readonly Shape[]; solids: Solids }>();

/** Undefined without obstacles. It is worked out once for each list of shapes, by the first call's crew. */
export function solidsOf({ grid, obstacles }: Obstructed, crew = SOLO): Solids | undefined {
  if (!obstacles?.length) return undefined;
  const last = known.get(obstacles[0].shape);
  const isKnown =
    last?.grid === grid &&
    last.shapes.length === obstacles.length &&
    obstacles.every(({ shape }, n) => shape === last.shapes[n]);
  if (isKnown) return last.solids;
  const shapes = obstacles.map(({ shape }) => shape);
  const solids = cutSolids(grid, shapes, crew);
  known.set(shapes[0], { grid, shapes, solids });
  return solids;
}
