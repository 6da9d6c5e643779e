/** The smoothers, by the names that cases use. */
import type { Discretisation } from '../../flow/discretisation.js';
import type { Step } from '../../kernel/backend.js';
import { redBlackCells } from './cells.js';
import { lexicographicBlocks } from './lexicographic.js';
import { alternatingLines } from './lines.js';
import { DEFAULT_RELAXATION, pressureCorrection, type Relaxation } from './simple.js';

export const SMOOTHER_NAMES = ['auto', 'scal', 'scgs', 'clgs', 'simple', 'simplec'] as const;
export const ORDERINGS = ['lexicographic', 'red-black'] as const;

export interface SmootherSettings {
  readonly smoother?: (typeof SMOOTHER_NAMES)[number];
  /** Of `scgs`. */
  readonly ordering?: (typeof ORDERINGS)[number];
  /** Of `clgs`: the axis along which its lines run. */
  readonly lines?: number;
  /** Of `simple` and `simplec`. */
  readonly relaxation?: Partial<Relaxation>;
}

/** Binds one smoothing step to a level: a pass for each colour, if it goes by colours. */
type Smoother = (level: Discretisation, settings: SmootherSettings) => Step | Step[];

/** Across the flow is best, and flows mostly run along x. */
const DEFAULT_LINES = 1;

const smoothers: Record<(typeof SMOOTHER_NAMES)[number], Smoother> = {
  auto: alternatingLines,
  scal: alternatingLines,
  // Two sweeps, as there are forward and back in lexicographic order.
  scgs: (level, { ordering }) =>
    ordering === 'red-black' ? redBlackCells(level, 2) : lexicographicBlocks(level),
  clgs: (level, { lines = DEFAULT_LINES }) => lexicographicBlocks(level, lines),
  simple: (level, { relaxation }) =>
    pressureCorrection(level, false, { ...DEFAULT_RELAXATION.simple, ...relaxation }),
  simplec: (level, { relaxation }) =>
    pressureCorrection(level, true, { ...DEFAULT_RELAXATION.simplec, ...relaxation }),
};

/** Cells count as cubes, or squares, if the widest is at most this much wider than the thinnest, along whichever axes. */
const MOST_ASPECT_OF_CUBES = 1.3;

/** Smaller grids gain little, and are often too coarse for their flow. Cells then take a cycle or two more. */
const FEWEST_CELLS = 50_000;

/**
 * Whether the default smoother may begin with single cells. They cost less than lines, and where cubes
 * fill a closed box, no direction is special and nothing has to be carried far along one.
 */
export function suitsCells(
  { grid, sides, hasOutlet, equations: { model } }: Discretisation,
  { smoother = 'auto' }: SmootherSettings,
): boolean {
  const isPlain = !grid.mapping && !model.grid.hasSolids && !model.turbulence && !model.term;
  if (smoother !== 'auto' || grid.cellCount < FEWEST_CELLS || !isPlain || model.isUnsteady) return false;
  const widths = grid.axes.flatMap((axis) => Array.from({ length: axis.cells }, (_, i) => axis.width(i)));
  const thinnest = widths.reduce((least, width) => Math.min(least, width));
  const isClosed = sides.length === 2 * grid.dimension && !hasOutlet;
  return isClosed && widths.every((width) => width <= MOST_ASPECT_OF_CUBES * thinnest);
}

/** As many sweeps as there would be with lines. */
export function bindCellsInPlaceOfLines(level: Discretisation): Step[] {
  return redBlackCells(level, level.grid.dimension);
}

export function bindSmoother(level: Discretisation, settings: SmootherSettings): Step[] {
  return [smoothers[settings.smoother ?? 'auto'](level, settings)].flat();
}
