/** Finds extrema and zeros: a scan of the grid finds the cell, and the interpolant the place within it. */
import type { Grid } from '../grid/grid.js';
import type { Triple } from '../grid/vector.js';
import type { Line } from './definitions.js';
import {
  intoDomain,
  lengthOf,
  pointAlong,
  rangeWithBoundary,
  samplePoint,
  stationsAlong,
} from './geometry.js';
import { forEachRow, newRow, type Field } from './lattice.js';
import type { Reading } from './reading.js';

/** 1 seeks a maximum, −1 a minimum. */
export type Sense = 1 | -1;

/** Extrema are located to this part of a cell. */
const FINEST_STEP = 2 ** -18;
const MOST_CLIMBING_STEPS = 500;
/** Values this small beside the largest on a line are rounding errors, and have no sign. */
const NOISE = 1e-12;

export function extremumOverFluid(grid: Grid, field: Field, sense: Sense): Reading {
  const range = rangeWithBoundary(grid);
  const row = newRow(grid);
  let best = -Infinity;
  let bestCell: Triple = [0, 0, 0];
  forEachRow(grid, range, (_, j, k) => {
    field.readRow(j, k, row);
    const i = indexOfBest(row, sense, range.start[0] + 1, range.end[0] + 1);
    if (sense * row[i] > best) bestCell = [i - 1, j, k];
    best = Math.max(best, sense * row[i]);
  });
  if (!Number.isFinite(best)) return { value: NaN };

  const { point, widths } = samplePoint(grid, bestCell);
  const position = climb((at) => sense * field.at(at), point, widths, intoDomain.bind(null, grid));
  return { value: field.at(position), position };
}

export function extremumAlong(grid: Grid, field: Field, sense: Sense, line: Line): Reading {
  const { stations, values } = scan(grid, field, line);
  const m = indexOfBest(values, sense, 0, values.length);
  if (!Number.isFinite(values[m])) return { value: NaN };

  const spacing = ((stations[m + 1] ?? 1) - (stations[m - 1] ?? 0)) / 2;
  const [fraction] = climb(
    ([at]) => sense * field.at(pointAlong(line, at)),
    [stations[m]],
    [spacing],
    ([at]) => [Math.min(Math.max(at, 0), 1)],
  );
  const position = pointAlong(line, fraction);
  return { value: field.at(position), position };
}

/** The distance to the first change of sign. To start from zero, as on a wall, is not a change. */
export function firstZero(grid: Grid, field: Field, line: Line): Reading {
  const { stations, values } = scan(grid, field, line);
  if (values.some(Number.isNaN)) return { value: NaN };
  const largest = values.reduce(
    (most, value) => (Number.isFinite(value) ? Math.max(most, Math.abs(value)) : most),
    0,
  );
  const signOf = (value: number): number => (Math.abs(value) > NOISE * largest ? Math.sign(value) : 0);

  const signs = values.map(signOf);
  const firstSign = signs.find((sign) => sign !== 0);
  const change = firstSign ? signs.indexOf(-firstSign) : -1;
  if (!firstSign || change < 0) return { missing: 'the field does not change sign along the line' };

  let before = stations[signs.lastIndexOf(firstSign, change)];
  let after = stations[change];
  while (after - before > 4 * Number.EPSILON) {
    const middle = (before + after) / 2;
    if (firstSign * field.at(pointAlong(line, middle)) > 0) before = middle;
    else after = middle;
  }
  return { value: after * lengthOf(line), position: pointAlong(line, after) };
}

function scan(grid: Grid, field: Field, line: Line): { stations: number[]; values: Float64Array } {
  const stations = stationsAlong(grid, line);
  return { stations, values: Float64Array.from(stations, (at) => field.at(pointAlong(line, at))) };
}

/** A NaN wins, so that it is not overlooked. */
function indexOfBest(values: Float64Array, sense: Sense, start: number, end: number): number {
  let best = start;
  for (let i = start; i < end; i++) {
    if (values[i] !== values[i]) return i;
    if (sense * values[i] > sense * values[best]) best = i;
  }
  return best;
}

/** Compass search: moves to the highest neighbour along the axes, and halves its steps when none is higher. */
function climb<Point extends readonly number[]>(
  height: (point: Point) => number,
  start: Point,
  steps: readonly number[],
  confine: (point: readonly number[]) => Point,
): Point {
  let summit = start;
  let highest = height(start);
  for (let scale = 1 / 2, count = 0; scale >= FINEST_STEP && count < MOST_CLIMBING_STEPS; count++) {
    const from = summit;
    for (let a = 0; a < steps.length; a++) {
      for (const step of [-scale * steps[a], scale * steps[a]]) {
        const neighbour = confine(from.with(a, from[a] + step));
        const value = height(neighbour);
        if (value > highest) [summit, highest] = [neighbour, value];
      }
    }
    if (summit === from) scale /= 2;
  }
  return summit;
}
