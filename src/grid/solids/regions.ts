/** The connected bodies of fluid. Stretches of cells that are open to each other along x join up across open faces. */
import type { Grid } from '../grid.js';
import { forEachStretch, SparseField } from '../sparse-field.js';
import { ORIGIN, stepped } from '../vector.js';
import type { Solids } from './solids.js';

/** Regions are numbered in the order of their first cells. A cell with no open face is in none. */
export function findRegions(
  grid: Grid,
  apertures: Solids['apertures'],
): Pick<Solids, 'regions' | 'regionCount'> {
  const { stretches, count } = numberedStretches(grid, apertures);
  // Each stretch points to an earlier one that it is joined with, or else to itself.
  const earlier = Int32Array.from({ length: count + 1 }, (_, n) => n);
  const firstOf = (n: number): number => {
    while (earlier[n] !== n) n = earlier[n] = earlier[earlier[n]];
    return n;
  };

  grid.axes.forEach(({ cells, periodic }, axis) => {
    const { end } = grid.range();
    const inner = { range: { start: stepped(ORIGIN, axis, 1), end }, steps: -1 };
    const seam = { range: { start: ORIGIN, end: stepped(end, axis, 1 - cells) }, steps: cells - 1 };
    for (const { range, steps } of periodic ? [inner, seam] : [inner]) {
      const neighbours = stretches.shifted(steps * grid.strides[axis]);
      forEachStretch(grid, range, [apertures[axis], stretches, neighbours], (slot) => {
        if (apertures[axis].at(slot) === 0) return;
        const [one, other] = [firstOf(stretches.at(slot)), firstOf(neighbours.at(slot))];
        earlier[Math.max(one, other)] = Math.min(one, other);
      });
    }
  });

  let regionCount = 0;
  const numbers = new Int32Array(count + 1);
  for (let n = 1; n <= count; n++) numbers[n] = earlier[n] === n ? ++regionCount : numbers[earlier[n]];
  return { regions: stretches.map((n) => numbers[n]), regionCount };
}

function numberedStretches(
  grid: Grid,
  apertures: Solids['apertures'],
): { stretches: SparseField; count: number } {
  const faces = apertures.flatMap((low, axis) => [low, low.shifted(grid.strides[axis])]);
  const stretches = new SparseField(grid, 'i32');
  let [count, lastEnd] = [0, NaN];
  forEachStretch(grid, grid.range(), faces, (from, to) => {
    if (faces.every((face) => face.at(from) === 0)) return;
    if (apertures[0].at(from) > 0) stretches.fill(from === lastEnd ? count : ++count, from, to);
    else for (let slot = from; slot < to; slot++) stretches.set(slot, ++count);
    lastEnd = to;
  });
  return { stretches, count };
}
