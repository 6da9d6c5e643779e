/** What all curvilinear grids go through: their seams are closed, and their cells checked. */
import type { Axis } from '../../../grid/axis.js';
import { AXIS_NAMES, Grid } from '../../../grid/grid.js';
import { SOLO } from '../../../grid/partition/crew.js';
import { surveyOf } from '../../../grid/quality.js';
import { norm } from '../../../grid/vector.js';
import {
  allVertices,
  boundsOf,
  joinedBounds,
  sizeOf,
  sourceOf,
  tabulated,
  type VertexSource,
  type Vertices,
} from '../../../grid/vertices.js';
import { closeSeam, type SeamGap } from '../../../meshing/seam.js';
import type { Entry } from '../../document/entry.js';
import { formatList, formatNumber, formatPosition } from '../../wording.js';
import { POSITION_TOLERANCE } from '../domain.js';
import type { PatchContext } from '../patch.js';

export type ShapingContext = PatchContext;

/** One way to give the box a shape. */
export interface Shaping {
  /** Undefined after reporting a mistake. */
  vertices(axes: readonly Axis[]): Vertices | VertexSource | undefined;
  /** Called if some vertex is not finite. True if it has reported why. */
  explain?(axes: readonly Axis[]): boolean;
  /** How far apart rounding in a file may leave two vertices that should coincide. */
  readonly tolerance?: number;
  /** What to do about folded cells. */
  readonly cure: string;
}

/** A single process keeps all vertices. Of several, each checks a slab, and then asks the source for what it needs. */
export function shapedGrid(
  entry: Entry,
  axes: readonly Axis[],
  shaping: Shaping,
  crew = SOLO,
): Grid | undefined {
  const kept = (vertices: Vertices | VertexSource | undefined): Vertices | VertexSource | undefined =>
    vertices && crew.count === 1 ? tabulated(axes, vertices) : vertices;
  const given = kept(shaping.vertices(axes));
  if (!given) return undefined;
  const slabs = crew.overSlabs(allVertices(axes), (slab) => boundsOf(tabulated(axes, given, slab)));
  if (!slabs.flat(2).every(Number.isFinite)) {
    if (shaping.explain?.(axes)) return undefined;
    return entry.refuse('Some vertices are too far away to compute with. Check the units.');
  }
  const tolerance = Math.max(shaping.tolerance ?? 0, POSITION_TOLERANCE * sizeOf(joinedBounds(slabs)));
  const points = kept(withSeamsClosed(entry, axes, given, tolerance));
  if (!points) return undefined;
  const grid = new Grid(axes, points);
  const { broken } = surveyOf(grid, crew);
  if (!broken) return grid;
  const { first, fault, count } = broken;
  const cell = `Cell ${formatList(first.slice(0, grid.dimension))}`;
  const meaning = fault === 'folded' ? 'grid lines cross there' : 'one of its corners has no volume';
  const others = count > 1 ? ` In all, ${count} cells are folded or collapsed.` : '';
  return entry.refuse(
    `${cell}, at ${formatPosition(grid.position(first), grid.directions)}, is ${fault}: ${meaning}.${others} ${shaping.cure}`,
  );
}

/** Undefined after reporting where the seam of a periodic axis gapes. */
export function withSeamsClosed(
  entry: Entry,
  axes: readonly Axis[],
  vertices: Vertices | VertexSource,
  tolerance: number,
): Vertices | VertexSource | undefined {
  for (const [axis, { periodic }] of axes.entries()) {
    if (!periodic) continue;
    const closed = closeSeam(axes, sourceOf(axes, vertices), axis, tolerance);
    if (typeof closed !== 'function') return refuseGap(entry, axes, axis, closed);
    vertices = closed;
  }
  return vertices;
}

function refuseGap(entry: Entry, axes: readonly Axis[], axis: number, gap: SeamGap): undefined {
  const name = AXIS_NAMES[axis];
  const [vertex, translation] = [gap.vertex, gap.translation].map((triple) =>
    formatList(triple.slice(0, axes.length)),
  );
  const moved = norm(gap.translation) > 0 ? `, moved by ${translation} as at the first vertex` : '';
  return entry.refuse(
    `The seam of the periodic axis ${name} does not close. Vertex ${vertex}, at ` +
      `${formatPosition(gap.position, [...axes.keys()])}, is ${formatNumber(gap.width, 3)} away from its ` +
      `partner on ${name}min${moved}. Make ${name}max the same as ${name}min, or a shifted copy of it.`,
  );
}
