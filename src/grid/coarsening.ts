/** Chooses the grids of a multigrid hierarchy. A coarse cell is always a union of fine cells. */
import { Axis } from './axis.js';
import { Grid } from './grid.js';

/** With fewer cells than this across, a grid says too little about the flow to correct a finer one. */
const FEWEST_CELLS = 3;

/** An axis waits while its cells are longer than those of the finest axis by more than this factor. */
const MOST_ANISOTROPY = 2.2;

/** In 3D, a cell waits while it is this many times longer than the thinnest: lines cannot smooth needles. */
const MOST_NEEDLE_RATIO = 8.5;

/** A coarse grid keeps at most this share of the cells, if it can, which bounds time and memory. */
const MOST_CELLS_KEPT = 0.45;

/**
 * Joins the cells that are no wider than `widest` in pairs. An odd run of them leaves one single: the widest
 * that can be, so that repeated coarsening evens the cells out. Ties go to the middle, away from walls.
 */
function halved(axis: Axis, widest: number): Axis {
  const kept = [axis.vertices[0]];
  for (let start = 0, end = 0; start < axis.cells; start = end) {
    while (end < axis.cells && axis.width(end) <= widest) end++;
    if (end === start) end++;
    let single = end;
    if ((end - start) % 2 === 1) {
      const merit = (i: number): number =>
        axis.width(i) * (1 - 1e-6 * Math.abs((i + 0.5) / axis.cells - 0.5));
      single = start;
      for (let i = start + 2; i < end; i += 2) if (merit(i) > merit(single)) single = i;
    }
    for (let i = start; i < end;) kept.push(axis.vertices[(i += i === single ? 1 : 2)]);
  }
  return new Axis(Float64Array.from(kept), axis.periodic);
}

function spacing({ length, cells }: Axis): number {
  return length / cells;
}

/** The next coarser grid, if there is one. Thin cells are joined first, so that cells tend to cubes. */
function coarsened({ axes, cellCount }: Grid): Grid | undefined {
  const canHalve = (axis: Axis): boolean => {
    // Across a periodic axis that is thin beside the others' cells, the flow cannot vary on their scale.
    const isThin = axes.some((other) => spacing(other) > MOST_ANISOTROPY * spacing(axis));
    return Math.ceil(axis.cells / 2) >= FEWEST_CELLS || (axis.periodic && axis.cells > 1 && isThin);
  };
  const candidates = axes.filter(canHalve);
  if (candidates.length === 0) return undefined;
  const finest = Math.min(...candidates.map(spacing));
  const chosen = candidates.filter((axis) => spacing(axis) <= MOST_ANISOTROPY * finest);
  const thinnest = Math.min(...chosen.map((axis) => axis.thinnest()));
  for (let widest = axes.length === 3 ? MOST_NEEDLE_RATIO * thinnest : Infinity; ; widest *= 2) {
    const coarse = new Grid(axes.map((axis) => (chosen.includes(axis) ? halved(axis, widest) : axis)));
    if (
      coarse.cellCount <= MOST_CELLS_KEPT * cellCount ||
      widest > Math.max(...chosen.map(({ length }) => length))
    )
      return coarse;
  }
}

/** The mean length of the cells along the axis where it is greatest. An axis of one cell resolves nothing. */
export function longestSpacing({ axes }: Grid): number {
  return Math.max(...axes.map((axis) => (axis.cells > 1 ? spacing(axis) : 0)));
}

/** The given grid, then ever coarser ones. */
export function hierarchyOf(finest: Grid, mostLevels = Infinity): Grid[] {
  const coarser = mostLevels > 1 ? coarsened(finest) : undefined;
  return coarser ? [finest, ...hierarchyOf(coarser, mostLevels - 1)] : [finest];
}

/** For each cell of a fine axis, the coarse cell that holds it. */
export function parentCells(fine: Axis, coarse: Axis): number[] {
  let parent = 0;
  return Array.from({ length: fine.cells }, (_, i) => {
    if (fine.vertices[i] >= coarse.vertices[parent + 1]) parent++;
    return parent;
  });
}
