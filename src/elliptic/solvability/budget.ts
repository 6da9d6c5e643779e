/** Adds up the sources and fluxes of a region, and bounds the error of doing so. */
import type { ScalarFunction } from '../../grid/functions.js';
import { forEachCell, type Grid, type Range } from '../../grid/grid.js';
import type { Side } from '../../grid/sides.js';
import { ORIGIN, stepped, triple, type Triple } from '../../grid/vector.js';
import type { CellDomain, FreeRegion } from '../operators/cells/domain.js';
import type { EllipticProblem } from '../problem.js';

export interface Budget {
  /** What comes in, less what goes out. */
  readonly net: number;
  /** The sum of their sizes. */
  readonly gross: number;
  /** The most by which `net` may be wrong. */
  readonly doubt: number;
  /** The part of `doubt` that smaller parts lessen. */
  readonly spread: number;
}

/** Corners are taken this share inside, so that a jump on a face does not count as one in the cell. */
const INSET = 1e-6;

/** Data may be rounded by this share. */
const ROUNDED_DATA = 1e-4;

/** With n cells along an axis, straight edges miss a curved outline by a share of this over n². */
const OUTLINE_ERROR = 10;
const MOST_ERROR = 0.2;

/** Whole cells and faces are split into `parts` along each axis. With 0, only their middles count, as in a solve. */
export function budgetOf(
  problem: EllipticProblem,
  domain: CellDomain,
  region: FreeRegion,
  parts = 1,
): Budget {
  const { grid, source } = problem;
  // `cutGross` is the source in the smaller part of each cut cell, where one sample says little.
  let [net, gross, spread, cutGross] = [0, 0, 0, 0];
  // The difference of the trapezoidal and midpoint rules bounds the error, even at a jump. A third of it is the estimate.
  const add = (size: number, atMiddle: number, atCorners = atMiddle): void => {
    const difference = Number.isFinite(atCorners) ? size * (atCorners - atMiddle) : 0;
    net += size * atMiddle + difference / 3;
    gross += Math.abs(size * atMiddle + difference / 3);
    spread += Math.abs(difference);
  };
  // Over a cell, or over its low face along an axis.
  const integrate = (valueAt: ScalarFunction, size: number, cell: Triple, faceAxis?: number): void => {
    if (parts === 0) return add(size, valueAt(grid.position(cell, faceAxis ?? 'centre')));
    const samples = samplesOnParts(grid, valueAt, parts, cell, faceAxis);
    for (const [atMiddle, atCorners] of samples) add(size / samples.length, atMiddle, atCorners);
  };

  for (const slot of source ? region.slots : []) {
    const cell = grid.cellAt(slot);
    const volume = domain.volumes[slot];
    const buried = grid.volume(cell) - volume;
    if (buried > 0 || source!.isUniform) {
      const value = source!(domain.pointIn(cell));
      add(volume, value);
      cutGross += Math.abs(value) * Math.min(volume, buried);
    } else integrate(source!, volume, cell);
  }
  for (const { cell, side, area, point, owner } of region.walls) {
    if (side)
      integrate(fluxOn(problem, side), area, stepped(cell, side.axis, Number(side.outward > 0)), side.axis);
    else add(area, owner?.condition?.flux?.(point) ?? 0);
  }

  const hasObstacles = (problem.obstacles?.length ?? 0) > 0;
  const outlines = grid.mapping || hasObstacles ? gross * secondOrderError(grid, OUTLINE_ERROR) : 0;
  return { net, gross, spread, doubt: spread + ROUNDED_DATA * gross + outlines + cutGross / 4 };
}

/** constant / n² for the fewest cells n along an axis. One of very few cells only makes a 2D problem 3D. */
export function secondOrderError({ cells }: Grid, constant: number): number {
  return Math.min(
    MOST_ERROR,
    constant / Math.min(...cells.filter((count) => count >= 4), Math.max(...cells)) ** 2,
  );
}

/** Point by point, as a patch may end within a face. */
function fluxOn({ patches }: EllipticProblem, side: Side): ScalarFunction {
  return (point) => {
    const patch = patches.findLast(({ sides, where }) => sides.includes(side) && (where?.(point) ?? true));
    return patch?.condition?.flux?.(point) ?? 0;
  };
}

/** For each part: the value in its middle, and the mean over its corners. */
function samplesOnParts(
  grid: Grid,
  valueAt: ScalarFunction,
  parts: number,
  cell: Triple,
  faceAxis?: number,
): number[][] {
  const spans = triple((a) => Number(a < grid.dimension && a !== faceAxis));
  const block = (count: number): Range => ({ start: ORIGIN, end: triple((a) => count ** spans[a]) });
  const corners: Triple[] = [];
  forEachCell(block(2), (corner) => corners.push(triple((a) => Math.abs(corner[a] - INSET))));
  const samples: number[][] = [];
  forEachCell(block(parts), (part) => {
    const at = (within: Triple): number => {
      const fractions = triple((a) => (spans[a] * (part[a] + within[a])) / parts);
      return valueAt(grid.pointIn(cell, fractions));
    };
    samples.push([
      at([0.5, 0.5, 0.5]),
      corners.reduce((sum, corner) => sum + at(corner), 0) / corners.length,
    ]);
  });
  return samples;
}
