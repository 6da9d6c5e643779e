/** Chooses the grids of a multigrid hierarchy. A coarse cell is always a union of fine cells. */
import { Axis } from './axis.js';
import { forEachCell, Grid } from './grid.js';
import { dot, stepped, unit } from './vector.js';

/** With fewer cells than this across, a grid says too little about the flow to correct a finer one. */
export const FEWEST_CELLS = 3;

/**
 * Axes that the user has chosen go further. Their coarsest grid is as long as the domain or has long cells,
 * so that pressure is slow to cross it, and its many smoothing steps must be cheap.
 */
export const FEWEST_CELLS_IF_CHOSEN = 2;

/** An axis waits while its cells are longer than those of the finest axis by more than this factor. */
const MOST_ANISOTROPY = 2.2;

/** In 3D, a cell waits while it is this many times longer than the thinnest: lines cannot smooth needles. */
const MOST_NEEDLE_RATIO = 8.5;

/** A coarse grid keeps at most this share of the cells, if it can, which bounds time and memory. */
const MOST_CELLS_KEPT = 0.45;

/** Thin walls stay on grid planes unless that would leave an axis more than this share of its cells. */
const MOST_KEPT_FOR_WALLS = 0.8;

/** On a curvilinear grid, the two faces of a coarse cell may differ in direction by 50°. */
const LEAST_ALIGNMENT = Math.cos((50 * Math.PI) / 180);
/** Grids of more cells than this follow any shape that the finest grid does, and are not checked. */
const MOST_CELLS_CHECKED = 3000;

/**
 * Joins cells that are no wider than `widest` in pairs, but not across the given planes, and gives the vertices
 * that remain. An odd run of cells leaves one single: the widest that can be, so that repeated coarsening evens
 * the cells out. Ties go to the middle, away from walls.
 */
function halved(axis: Axis, widest: number, planes: ReadonlySet<number> = new Set()): number[] {
  const kept = [0];
  for (let start = 0, end = 0; start < axis.cells; start = end) {
    while (end < axis.cells && axis.width(end) <= widest && (end === start || !planes.has(end))) end++;
    if (end === start) end++;
    let single = end;
    if ((end - start) % 2 === 1) {
      const merit = (i: number): number =>
        axis.width(i) * (1 - 1e-6 * Math.abs((i + 0.5) / axis.cells - 0.5));
      single = start;
      for (let i = start + 2; i < end; i += 2) if (merit(i) > merit(single)) single = i;
    }
    for (let i = start; i < end;) kept.push((i += i === single ? 1 : 2));
  }
  return kept;
}

function spacing({ length, cells }: Axis): number {
  return length / cells;
}

/** The grid with only the given vertices of each axis. */
export function thinnedOut({ axes, mapping }: Grid, kept: readonly number[][]): Grid {
  const coarseAxes = axes.map(
    ({ vertices, periodic }, a) =>
      new Axis(
        Float64Array.from(kept[a], (i) => vertices[i]),
        periodic,
      ),
  );
  return new Grid(coarseAxes, mapping?.thinnedOut(coarseAxes, kept));
}

/** Whether some cell bends too far along the axis, or is folded. */
export function isDistorted(grid: Grid, axis: number, mayBend = false): boolean {
  if (!grid.mapping || grid.cellCount > MOST_CELLS_CHECKED) return false;
  let distorted = false;
  forEachCell(grid.range(), (cell) => {
    const [low, high] = [cell, stepped(cell, axis, 1)].map((face) => unit(grid.faceVector(face, axis)));
    if ((!mayBend && dot(low, high) < LEAST_ALIGNMENT) || !(grid.volume(cell) > 0)) distorted = true;
  });
  return distorted;
}

/** Per axis, the vertices that should remain. */
type WallPlanes = readonly ReadonlySet<number>[];

/** Per axis, the vertices that remain; and the axes that were chosen to lose some. */
interface Thinning {
  readonly kept: number[][];
  readonly chosen: readonly number[];
}

interface Choice {
  /** All cells are joined along these axes. Without them, thin cells are joined first, so that cells tend to cubes. */
  readonly along?: readonly number[];
  /** The cells that an axis must keep. */
  readonly fewest?: number;
  readonly barred?: readonly number[];
  /** If so, only folded cells bar an axis. At a sharp edge, cells bend on every grid. */
  readonly mayBend?: boolean;
}

/** The next step of coarsening, if an axis that is not barred has cells enough. */
export function thinning(
  grid: Grid,
  wallPlanes: WallPlanes = [],
  { along, fewest = FEWEST_CELLS, barred = [] }: Choice = {},
): Thinning | undefined {
  const axes = grid.directions.map((a) => grid.typicalAxis(a));
  const candidates = (along ?? grid.directions).filter((a) => {
    const axis = axes[a];
    // Across a periodic axis that is thin beside the others' cells, the flow cannot vary on their scale.
    const isThin = axes.some((other) => spacing(other) > MOST_ANISOTROPY * spacing(axis));
    // Lines cannot spread pressure along a bundle of needles, but solve a single one exactly.
    const isAcrossNeedles =
      !along && axes.length === 3 && axes.some((other) => spacing(other) > MOST_NEEDLE_RATIO * spacing(axis));
    const mayVanish = (axis.periodic && isThin) || isAcrossNeedles;
    const hasEnough = Math.ceil(axis.cells / 2) >= fewest || (axis.cells > 1 && mayVanish);
    return hasEnough && !barred.includes(a);
  });
  if (candidates.length === 0) return undefined;
  const finest = Math.min(...candidates.map((a) => spacing(axes[a])));
  const chosen = along ? candidates : candidates.filter((a) => spacing(axes[a]) <= MOST_ANISOTROPY * finest);

  const keptVertices = (widest: number): number[][] =>
    axes.map((axis, a) => {
      if (!chosen.includes(a)) return halved(axis, 0);
      const withWalls = halved(axis, widest, wallPlanes[a]);
      return withWalls.length - 1 <= MOST_KEPT_FOR_WALLS * axis.cells ? withWalls : halved(axis, widest);
    });
  const cellsOf = (kept: number[][]): number =>
    kept.reduce((product, { length }) => product * (length - 1), 1);
  const longest = Math.max(...chosen.map((a) => axes[a].length));
  const thinnest = Math.min(...chosen.map((a) => axes[a].thinnest()));
  let widest = axes.length === 3 && !along ? MOST_NEEDLE_RATIO * thinnest : longest;
  while (widest < longest && cellsOf(keptVertices(widest)) > MOST_CELLS_KEPT * grid.cellCount) widest *= 2;
  return { kept: keptVertices(widest), chosen };
}

/** The next coarser grid, if there is one. */
export function coarsened(grid: Grid, wallPlanes?: WallPlanes, choice: Choice = {}): Grid | undefined {
  const step = thinning(grid, wallPlanes, choice);
  if (!step) return undefined;
  const coarse = thinnedOut(grid, step.kept);
  const distorted = step.chosen.filter((axis) => isDistorted(coarse, axis, choice.mayBend));
  if (distorted.length === 0) return coarse;
  return coarsened(grid, wallPlanes, { ...choice, barred: [...(choice.barred ?? []), ...distorted] });
}

/** The mean length of the cells along an axis. */
export function axisSpacing(grid: Grid, axis: number): number {
  return spacing(grid.typicalAxis(axis));
}

/** The same along the axis where it is greatest. An axis of one cell resolves nothing. */
export function longestSpacing(grid: Grid): number {
  return Math.max(...grid.directions.map((a) => (grid.cells[a] > 1 ? axisSpacing(grid, a) : 0)));
}

/** For each cell of a fine axis, the coarse cell that holds it. */
export function parentCells(fine: Axis, coarse: Axis): number[] {
  let parent = 0;
  return Array.from({ length: fine.cells }, (_, i) => {
    if (fine.vertices[i] >= coarse.vertices[parent + 1]) parent++;
    return parent;
  });
}
