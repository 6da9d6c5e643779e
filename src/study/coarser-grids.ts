/**
 * The two coarser grids of a study. Extrapolation needs every part of the grid coarsened by the same ratio, so
 * the ratio is the one near 2 that the numbers of cells between fixed planes allow best.
 */
import type { Case } from '../case/index.js';
import { AXIS_NAMES, type Grid } from '../grid/grid.js';
import { findBrokenCells } from '../grid/quality.js';
import { InputError } from '../io/errors.js';
import { fixedPlanes } from './fixed-planes.js';
import { resampled, type Span } from './resampling.js';

/** With a smaller ratio than 1.3, the solver's own error soon hides the grid's. */
const RATIO = { least: 1.3, ideal: 2, most: 2.5 };
const RATIOS_TRIED = Array.from(
  { length: 121 },
  (_, n) => RATIO.least + (n * (RATIO.most - RATIO.least)) / 120,
);
/** Ratios that scatter by 1 % are as bad as a mean ratio that is this many per cent from the ideal. */
const WEIGHT_OF_SCATTER = 10;
/** A span that is further than this factor from the mean ratio gets a warning. */
const NOTABLE_MISMATCH = 1.2;

/** An axis of fewer cells than `toCoarsen` is left alone. The others keep at least `toKeep`. */
const FEWEST_CELLS = { toCoarsen: 4, toKeep: 2 };

interface Level {
  readonly spans: readonly (readonly Span[])[];
  /** The mean cell size, over that of the case's grid. */
  readonly spacing: number;
  /** The root mean square of ln(a span's own spacing / the mean), with equal weight for each axis. */
  readonly scatter: number;
}

export interface CoarserGrids {
  /** The coarsest first. */
  readonly grids: readonly { readonly grid: Grid; readonly spacing: number }[];
  readonly warnings: readonly string[];
}

/** @throws InputError if the grid cannot be coarsened twice. */
export function coarserGrids(problem: Case['problem']): CoarserGrids {
  const { grid } = problem;
  const { planes, warnings } = fixedPlanes(problem);
  const varied = grid.directions.filter((a) => grid.cells[a] >= FEWEST_CELLS.toCoarsen);
  if (varied.length === 0) throw refusal(`no axis has ${FEWEST_CELLS.toCoarsen} cells or more`);

  const levels = bestPair((ratio) => levelOf(grid, planes, varied, ratio));
  if (!levels) {
    throw refusal(
      'too few cells lie between the grid lines that must stay (the ends of segments, the edges of patches, ' +
        'the flat sides of obstacles, and corners)',
    );
  }
  const grids = levels.map(({ spans, spacing }) => ({ grid: resampled(grid, spans), spacing }));
  const broken = grids.find(({ grid }) => grid.axes.some((axis) => axis.thinnest() <= 0) || isFolded(grid));
  if (broken) throw refusal(`with ${sizeOf(broken.grid)} cells it would fold`);

  const held = grid.directions
    .filter((a) => !varied.includes(a) && grid.cells[a] > 1)
    .map(
      (a) =>
        `The ${AXIS_NAMES[a]} axis keeps its ${grid.cells[a]} cells, so the study says nothing of the error along it.`,
    );
  return { grids, warnings: [...warnings, ...held, ...mismatches(levels[0], varied)] };
}

export function sizeOf({ axes }: Grid, separator = ' × '): string {
  return axes.map(({ cells }) => cells).join(separator);
}

function isFolded(grid: Grid): boolean {
  return grid.mapping !== undefined && findBrokenCells(grid) !== undefined;
}

function refusal(reason: string): InputError {
  return new InputError(`Cannot coarsen this grid twice: ${reason}. Give the case more cells.`);
}

function levelOf(
  grid: Grid,
  planes: readonly (readonly number[])[],
  varied: readonly number[],
  ratio: number,
): Level {
  const spans = planes.map((onAxis, a) =>
    onAxis.slice(1).map((end, n) => {
      const start = onAxis[n];
      const fewest = onAxis.length === 2 ? FEWEST_CELLS.toKeep : 1;
      const cells = varied.includes(a) ? Math.max(fewest, Math.round((end - start) / ratio)) : end - start;
      return { start, end, cells };
    }),
  );
  const total = (a: number): number => spans[a].reduce((sum, { cells }) => sum + cells, 0);
  const spacing =
    varied.reduce((product, a) => (product * grid.cells[a]) / total(a), 1) ** (1 / varied.length);
  const squares = varied.flatMap((a) =>
    spans[a].map(
      (span) => ((span.end - span.start) / grid.cells[a]) * Math.log(spacingOf(span) / spacing) ** 2,
    ),
  );
  return {
    spans,
    spacing,
    scatter: Math.sqrt(squares.reduce((sum, square) => sum + square) / varied.length),
  };
}

function spacingOf({ start, end, cells }: Span): number {
  return (end - start) / cells;
}

/** The coarsest level, and the medium one. */
function bestPair(levelAt: (ratio: number) => Level): Level[] | undefined {
  const costOf = ({ spacing, scatter }: Level, finer: number): number =>
    spacing / finer < RATIO.least
      ? Infinity
      : WEIGHT_OF_SCATTER * scatter + Math.abs(Math.log(spacing / finer / RATIO.ideal));
  let best: { cost: number; levels?: Level[] } = { cost: Infinity };
  for (const medium of RATIOS_TRIED.map(levelAt)) {
    for (const ratio of RATIOS_TRIED) {
      const coarse = levelAt(ratio * medium.spacing);
      const cost = costOf(medium, 1) + costOf(coarse, medium.spacing);
      if (cost < best.cost) best = { cost, levels: [coarse, medium] };
    }
  }
  return best.levels;
}

/** Warns of the first span of each axis whose ratio is far from the mean. */
function mismatches({ spans, spacing }: Level, varied: readonly number[]): string[] {
  return varied.flatMap((a) => {
    const odd = spans[a].find(
      (span) => Math.abs(Math.log(spacingOf(span) / spacing)) > Math.log(NOTABLE_MISMATCH),
    );
    if (!odd) return [];
    return (
      `The coarsest grid has ${odd.cells} in place of the ${odd.end - odd.start} cells between the lines ${odd.start} ` +
      `and ${odd.end} of the ${AXIS_NAMES[a]} axis. That is another ratio than elsewhere, which blurs the order. ` +
      'Multiples of 4 coarsen evenly.'
    );
  });
}
