/** Gives every cell that is not at a wall the friction velocity of its nearest wall. */
import { GhostRules } from '../../grid/ghosts.js';
import { contains, forEachCell } from '../../grid/grid.js';
import type { GridStore } from '../../grid/store.js';
import type { Step } from '../../kernel/backend.js';
import { sequence } from '../../kernel/vectors.js';
import type { TurbulentDomain } from './domain.js';
import { nearestFriction } from './fields.js';

/** A value from another rank's wall comes once, into the first cell that wants it. The others then take it from there. */
export function spreadFromWalls(store: GridStore, { pieces, nearestWall }: TurbulentDomain): Step {
  if (!nearestWall) return sequence([]);
  const { grid } = store;
  const { own, crew } = nearestWall.pieces.share;
  const atWalls = new Set(pieces.map(({ cell }) => grid.index(cell)));
  const landings = new Map<number, number>();
  const [fetching, spreading] = [new GhostRules(), new GhostRules()];
  forEachCell(own, (cell) => {
    const wallCell = pieces[nearestWall.pieces.at(cell)].cell;
    const [slot, source] = [grid.index(cell), grid.index(wallCell)];
    if (atWalls.has(slot)) return;
    if (contains(own, wallCell) || landings.has(source))
      spreading.add(slot, landings.get(source) ?? source, 1, 0);
    else landings.set(source, slot);
  });
  for (const [source, slot] of crew.gather([...landings]).flat()) fetching.add(slot, source, 1, 0);
  const lists = fetching.length > 0 ? [fetching, spreading] : [spreading];
  return sequence(lists.map((rules) => rules.bind(store.backend, [store.of(nearestFriction)])));
}
