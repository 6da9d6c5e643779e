/** The patches and the obstacles of a flow. */
import type { Obstacle, Patch } from '../../flow/problem.js';
import type { Grid } from '../../grid/grid.js';
import { allDefined } from '../document/entry.js';
import { checkField, stillsOf, type Positions } from '../field.js';
import type { PatchKind } from './boundaries.js';
import { positionsOf, type OpenFace } from './faces.js';
import type { ObstacleKind } from './obstacles.js';
import { readCondition, readPatch, type PatchContext, type PatchDraft } from './patch.js';
import { checkAlongWall } from './tangency.js';

export const WALL_KEYS = ['velocity', 'shear', 'roughness', 'scalars'] as const;

export function flowPatches(context: PatchContext): PatchKind<PatchDraft, Patch> {
  return {
    example: '{ default: wall }',
    mustCover: true,
    read: (name, entry) => readPatch(name, entry, context),
    patchOf: (part, draft) =>
      draft
        ? { ...part, condition: draft.condition ?? { type: 'symmetry' }, scalars: draft.scalars }
        : { ...part, condition: { type: 'wall' } },
    check: checkValues,
  };
}

export function flowObstacles(
  context: PatchContext,
): ObstacleKind<(typeof WALL_KEYS)[number], Omit<Obstacle, 'name' | 'shape'>> {
  return {
    keys: WALL_KEYS,
    async read(keys) {
      const { condition, values, scalars } = await readCondition('wall', keys, undefined, context);
      const fields = allDefined([...values.values()].flat());
      if (!fields || condition?.type !== 'wall') return undefined;
      const { velocity, shear, roughness } = condition;
      return { fields, surface: { velocity, shear, roughness, scalars } };
    },
  };
}

function checkValues(
  { type, values }: PatchDraft,
  owned: readonly (readonly OpenFace[])[],
  grid: Grid,
): boolean {
  const positions: Positions = (visit) => owned.forEach((faces) => positionsOf(faces, 'centroid')(visit));
  const checks = [...values].flatMap(([key, components]) => {
    const sound = components.map((field) => (field && checkField(field, positions) ? field : undefined));
    const tangential =
      type === 'wall' && key !== 'scalars'
        ? owned.map((faces) => stillsOf(sound).every((still) => checkAlongWall(key, still, faces, grid)))
        : [];
    return [...tangential, !sound.includes(undefined)];
  });
  return !checks.includes(false);
}
