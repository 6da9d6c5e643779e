/** The `obstacles` section. */
import type { Obstacle } from '../../flow/problem.js';
import { boxShape, levelSetShape, type Shape } from '../../grid/solids/shape.js';
import { allDefined, type Entry } from '../document/entry.js';
import { readField } from '../field.js';
import { LENGTH } from '../formula/quantities.js';
import { exampleLine, readVector } from './domain.js';
import { readCondition, type PatchContext } from './patch.js';

export interface Bodies {
  /** Undefined if not even their names are known. */
  readonly names?: readonly string[];
  /** Defined if there are any, and all are sound. */
  readonly obstacles?: readonly Obstacle[];
}

export async function readObstacles(section: Entry, context: PatchContext): Promise<Bodies> {
  const members = section.named('named solids, such as { ball: { distance: "hypot(x, y) - 1" } }');
  if (!members?.size) return { names: members && [] };
  const obstacles: (Obstacle | undefined)[] = [];
  for (const [name, entry] of members) {
    const keys = entry.keys(['box', 'distance', 'velocity', 'shear'], ['stl', 'scalars', 'turbulence']);
    const shape = keys.box.isGiven
      ? readBox(keys.box, context)
      : readDistance(keys.distance.required('x'), context);
    const { condition } = await readCondition('wall', keys, undefined, context);
    obstacles.push(
      shape && condition?.type === 'wall'
        ? { name, shape, velocity: condition.velocity, shear: condition.shear }
        : undefined,
    );
  }
  return { names: [...members.keys()], obstacles: allDefined(obstacles) };
}

function readBox(entry: Entry, { scope, domain }: PatchContext): Shape | undefined {
  const items = entry.list(`two opposite corners, such as ${exampleLine(domain)}`, 2);
  const corners = allDefined(items?.map((item) => readVector(item, scope, domain, LENGTH)));
  return corners && boxShape(corners[0], corners[1], domain.coordinates.length);
}

function readDistance(entry: Entry, { scope, domain }: PatchContext): Shape | undefined {
  const [field, { grid }] = [readField(entry, scope, domain, LENGTH), domain];
  return field && grid && levelSetShape(field.at, 1e-6 * grid.volume([0, 0, 0]) ** (1 / grid.dimension));
}
