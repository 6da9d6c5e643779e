/** The connected bodies of fluid. */
import { forEachCell, type Grid } from '../grid.js';
import type { Solids } from './solids.js';

/** Floods through open faces. A cell with no open face is in no region. */
export function findRegions(
  grid: Grid,
  apertures: Solids['apertures'],
): Pick<Solids, 'regions' | 'regionCount'> {
  const { directions, strides } = grid;
  const UNSEEN = -1;
  const regions = new Int32Array(grid.size);
  forEachCell(grid.range(), (cell) => {
    const slot = grid.index(cell);
    if (directions.some((a) => apertures[a][slot] + apertures[a][slot + strides[a]] > 0))
      regions[slot] = UNSEEN;
  });

  let regionCount = 0;
  const waiting: number[] = [];
  const reach = (slot: number): void => {
    if (regions[slot] !== UNSEEN) return;
    regions[slot] = regionCount;
    waiting.push(slot);
  };
  for (let seed = regions.indexOf(UNSEEN); seed >= 0; seed = regions.indexOf(UNSEEN, seed)) {
    regionCount++;
    reach(seed);
    for (let slot = waiting.pop(); slot !== undefined; slot = waiting.pop()) {
      for (const a of directions) {
        const { periodic, cells } = grid.axes[a];
        const index = periodic ? grid.cellAt(slot)[a] : NaN;
        if (apertures[a][slot] > 0) reach(slot + strides[a] * (index === 0 ? cells - 1 : -1));
        if (apertures[a][slot + strides[a]] > 0)
          reach(slot + strides[a] * (index === cells - 1 ? 1 - cells : 1));
      }
    }
  }
  return { regions, regionCount };
}
