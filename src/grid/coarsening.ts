/** Chooses the grids of a multigrid hierarchy. A coarse cell is always a union of fine cells. */
import { Axis } from './axis.js';
import { Grid } from './grid.js';

/** With fewer cells than this across, a grid says too little about the flow to correct a finer one. */
const FEWEST_CELLS = Number(process.env.FEW ?? 6);

/** An axis waits while its cells are longer than those of the finest axis by more than this factor. */
const MOST_ANISOTROPY = Number(process.env.ANI ?? 1.7);

/**
 * Joins cells in pairs. An odd count leaves one cell single: the widest that can be, so that
 * repeated coarsening evens the cells out. Ties go to the middle, away from boundary layers.
 */
function halved(axis: Axis): Axis {
  const { cells } = axis;
  let single = cells;
  if (cells % 2 === 1) {
    const merit = (i: number): number => axis.width(i) * (1 - (1e-6 * Math.abs(i - (cells - 1) / 2)) / cells);
    single = 0;
    for (let i = 2; i < cells; i += 2) if (merit(i) > merit(single)) single = i;
  }
  const kept = axis.vertices.filter((_, i) => i % 2 === (i <= single ? 0 : 1));
  return new Axis(kept, axis.periodic);
}

/** The next coarser grid, if there is one. Thin cells are joined first, so that cells tend to cubes. */
function coarsened({ axes }: Grid): Grid | undefined {
  const spacing = (axis: Axis): number => axis.length / axis.cells;
  const canHalve = (axis: Axis): boolean => {
    // Across a periodic axis that is thin beside the others' cells, the flow cannot vary on their scale.
    const isThin = axes.some((other) => spacing(other) > MOST_ANISOTROPY * spacing(axis));
    return Math.ceil(axis.cells / 2) >= FEWEST_CELLS || (axis.periodic && axis.cells > 1 && isThin);
  };
  const candidates = axes.filter(canHalve);
  if (candidates.length === 0) return undefined;
  const widest = MOST_ANISOTROPY * Math.min(...candidates.map(spacing));
  return new Grid(axes.map((axis) => (canHalve(axis) && spacing(axis) <= widest ? halved(axis) : axis)));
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
