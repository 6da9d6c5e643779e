/** Which patch owns each boundary face. */
import type { Grid } from '../../grid/grid.js';
import { faceCount, forEachFace, type Side } from '../../grid/sides.js';
import type { Patch } from '../problem.js';

/** The patch of each face of a side, by face number; undefined where none covers it. */
export function patchesOnSide(grid: Grid, patches: readonly Patch[], side: Side): (Patch | undefined)[] {
  const owners = new Array<Patch | undefined>(faceCount(grid, side)).fill(undefined);
  for (const patch of patches) {
    const { sides, where } = patch;
    if (!sides.includes(side)) continue;
    if (!where) owners.fill(patch);
    else {
      forEachFace(grid, side, (face, number) => {
        if (where(grid.position(face, side.axis))) owners[number] = patch;
      });
    }
  }
  return owners;
}
