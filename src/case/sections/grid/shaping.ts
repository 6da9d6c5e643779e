/** What all curvilinear grids go through: their seams are closed, and their cells checked. */
import type { Axis } from '../../../grid/axis.js';
import { AXIS_NAMES, Grid } from '../../../grid/grid.js';
import { findBrokenCells } from '../../../grid/quality.js';
import { norm } from '../../../grid/vector.js';
import { closeSeam } from '../../../meshing/seam.js';
import { sizeOf, type Vertices } from '../../../meshing/vertices.js';
import type { Entry } from '../../document/entry.js';
import { formatList, formatNumber, formatPosition } from '../../wording.js';
import { POSITION_TOLERANCE } from '../domain.js';
import type { PatchContext } from '../patch.js';

export type ShapingContext = PatchContext;

/** One way to give the box a shape. */
export interface Shaping {
  /** Undefined after reporting a mistake. */
  vertices(axes: readonly Axis[]): Vertices | undefined;
  /** How far apart rounding in a file may leave two vertices that should coincide. */
  readonly tolerance?: number;
  /** What to do about folded cells. */
  readonly cure: string;
}

export function shapedGrid(entry: Entry, axes: readonly Axis[], shaping: Shaping): Grid | undefined {
  const points = shaping.vertices(axes);
  if (!points || !checkSeams(entry, axes, points, shaping.tolerance)) return undefined;
  const grid = new Grid(axes, points);
  const broken = findBrokenCells(grid);
  if (!broken) return grid;
  const { first, fault, count } = broken;
  const cell = `Cell ${formatList(first.slice(0, grid.dimension))}`;
  const meaning = fault === 'folded' ? 'grid lines cross there' : 'one of its corners has no volume';
  const others = count > 1 ? ` In all, ${count} cells are folded or collapsed.` : '';
  return entry.refuse(
    `${cell}, at ${formatPosition(grid.position(first), grid.directions)}, is ${fault}: ${meaning}.${others} ${shaping.cure}`,
  );
}

/** Closes the seam of each periodic axis, or reports where it gapes. */
export function checkSeams(entry: Entry, axes: readonly Axis[], points: Vertices, rounding = 0): boolean {
  const tolerance = Math.max(rounding, POSITION_TOLERANCE * sizeOf(points));
  return axes.every(({ periodic }, axis) => {
    const gap = periodic && closeSeam(axes, points, axis, tolerance);
    if (!gap) return true;
    const name = AXIS_NAMES[axis];
    const [vertex, translation] = [gap.vertex, gap.translation].map((triple) =>
      formatList(triple.slice(0, axes.length)),
    );
    const moved = norm(gap.translation) > 0 ? `, moved by ${translation} as at the first vertex` : '';
    entry.refuse(
      `The seam of the periodic axis ${name} does not close. Vertex ${vertex}, at ` +
        `${formatPosition(gap.position, [...axes.keys()])}, is ${formatNumber(gap.width, 3)} away from its ` +
        `partner on ${name}min${moved}. Make ${name}max the same as ${name}min, or a shifted copy of it.`,
    );
    return false;
  });
}
