/** The cell in which a field is highest or lowest: first in each block, and then in all. */
import type { Location, Range } from '../grid/grid.js';
import { ORIGIN, triple, type Triple } from '../grid/vector.js';
import { nearestCell, nodesIn } from './cells.js';
import type { FlowFields } from './fields.js';
import type { Fluid } from './fluid.js';
import { forEachRow, type Rows } from './lattice.js';
import { rowOf } from './node-values.js';
import { survey } from './sharing.js';

/** 1 seeks a maximum, −1 a minimum. */
export type Sense = 1 | -1;

/** Gives the greatest height, which is the value times the sense, and then the indices of its cell. Solids do not count. */
export function scan(
  { grid, bodies }: Pick<Fluid, 'grid' | 'bodies'>,
  range: Range,
  field: Rows,
  sense: Sense,
): Float64Array {
  const [row, first] = [rowOf(range), range.start[0]];
  let [best, bestCell] = [-Infinity, ORIGIN];
  forEachRow(grid, range, (_, j, k) => {
    field.readRow(j, k, row, first);
    for (const i of bodies?.nearInRow(j, k, first, row.length, 0) ?? [])
      if (!bodies!.hasFluid(nearestCell(grid, [i, j, k]))) row[i - first] = -sense * Infinity;
    const n = indexOfBest(row, sense);
    if (sense * row[n] > best) bestCell = [first + n, j, k];
    best = Math.max(best, sense * row[n]);
  });
  return Float64Array.of(best, ...bestCell);
}

/** From the scans of all blocks. Of equal ones it takes the first in memory, as a single scan does. */
export function bestCellOf(scans: readonly Float64Array[]): { height: number; cell: Triple } {
  const inOrder = scans.toSorted((a, b) => a[3] - b[3] || a[2] - b[2] || a[1] - b[1]);
  const best =
    inOrder[
      indexOfBest(
        Float64Array.from(inOrder, ([height]) => height),
        1,
      )
    ];
  return { height: best[0], cell: triple((a) => best[a + 1]) };
}

const scanSizes = survey('largest size', ({ grid, flow, block }: FlowFields, location: Location) => {
  const [range, values] = [
    nodesIn(grid, block, location),
    location === 'centre' ? flow.pressure : flow.flux[location],
  ];
  const readRow: Rows['readRow'] = (j, k, row, first) => {
    values.readRow(j, k, row, first);
    for (let i = 0; i < row.length; i++) row[i] = Math.abs(row[i]);
  };
  return scan({ grid, bodies: undefined }, range, { readRow }, 1);
});

/** Of the pressure, or of the flux along an axis. */
export function largestSize(fields: FlowFields, location: Location): number {
  return bestCellOf(scanSizes(fields, location)).height;
}

/** A NaN wins, so that it is not overlooked. */
export function indexOfBest(values: Float64Array, sense: Sense): number {
  let best = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] !== values[i]) return i;
    if (sense * values[i] > sense * values[best]) best = i;
  }
  return best;
}
