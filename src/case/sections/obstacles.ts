/** The `obstacles` section: each solid on its own, then what they leave of the grid. */
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { Obstacle } from '../../flow/problem.js';
import type { Grid } from '../../grid/grid.js';
import type { Crew } from '../../grid/partition/crew.js';
import type { Solids } from '../../grid/solids/solids.js';
import { allDefined, type Entry } from '../document/entry.js';
import { CaseError } from '../error.js';
import { checkField, type Field } from '../field.js';
import type { PatchContext } from './patch.js';
import { readShape, SHAPE_KEYS } from './shapes.js';

type Body = Pick<Obstacle, 'name' | 'shape'>;

/** What the obstacles of flows and of scalar problems differ in: what they prescribe on their surface. */
export interface ObstacleKind<Key extends string, Surface> {
  readonly keys: readonly Key[];
  readonly foreign?: Readonly<Record<string, string>>;
  /** `fields` are all the values that it holds. */
  read(keys: Record<Key, Entry>): Promise<{ surface: Surface; fields: readonly Field[] } | undefined>;
}

export interface Bodies<Surface> {
  /** By name. Undefined if not even their names are known. */
  readonly entries?: ReadonlyMap<string, Entry>;
  /** Whether it is known which faces are open. It is if there are no obstacles. */
  readonly isKnown: boolean;
  /** Both are defined if there are obstacles, and all are sound. */
  readonly obstacles?: readonly (Body & Surface)[];
  readonly solids?: Solids;
}

interface ObstacleDraft<Surface> {
  readonly entry: Entry;
  readonly obstacle: Body & Surface;
  readonly fields: readonly Field[];
}

export async function readObstacles<Key extends string, Surface>(
  section: Entry,
  context: PatchContext,
  kind: ObstacleKind<Key, Surface>,
): Promise<Bodies<Surface>> {
  const entries = section.named('named solids, such as { ball: { distance: "hypot(x, y) - 1" } }');
  if (!entries?.size) return { entries, isKnown: entries !== undefined };
  const read: (ObstacleDraft<Surface> | undefined)[] = [];
  for (const [name, entry] of entries) {
    const keys = entry.keys([...SHAPE_KEYS, ...kind.keys], kind.foreign);
    const shape = await readShape(entry, keys, context);
    const own = await kind.read(keys);
    read.push(shape && own && { entry, fields: own.fields, obstacle: { name, shape, ...own.surface } });
  }

  const [drafts, { grid, crew }] = [allDefined(read), context.domain];
  const obstacles = drafts?.map(({ obstacle }) => obstacle);
  const solids = grid && obstacles && cut(grid, obstacles, crew);
  if (!drafts || !solids) return { entries, isKnown: false };
  if (solids.regionCount === 0) {
    section.refuse(
      'The obstacles fill the whole grid, and leave no fluid. A distance is negative inside the solid.',
    );
    return { entries, isKnown: false };
  }
  const isSound = !drafts.map((draft, body) => checkSurface(draft, body, solids)).includes(false);
  return { entries, isKnown: true, solids, obstacles: isSound ? obstacles : undefined };
}

/** Undefined if a distance formula turned out to have no value somewhere. It has reported that itself. */
function cut(grid: Grid, obstacles: readonly Body[], crew?: Crew): Solids | undefined {
  try {
    return solidsOf({ grid, obstacles }, crew);
  } catch (error) {
    if (error instanceof CaseError) return undefined;
    throw error;
  }
}

function checkSurface({ entry, fields }: ObstacleDraft<unknown>, body: number, solids: Solids): boolean {
  const pieces = solids.surface.filter((piece) => piece.body === body);
  if (pieces.length === 0) {
    entry.warn(
      'This obstacle touches no cell of fluid, so it has no effect. It is outside the grid, inside another ' +
        'obstacle, or too small: check its position and units, or refine the grid.',
    );
  } else if (solids.isUnresolved[body]) {
    entry.warn(
      'This obstacle is in places thinner than the grid resolves, and is moved onto the nearest faces there. ' +
        'Refine the grid, or put a grid line along it.',
    );
  }
  const checks = fields.map((field) =>
    checkField(field, (visit) => pieces.forEach(({ centre }) => visit(centre))),
  );
  return !checks.includes(false);
}
