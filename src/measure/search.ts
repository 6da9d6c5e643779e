/** Finds extrema and zeros: a scan of the grid finds the cell, and the interpolant the place within it. */
import type { Runs } from '../grid/sparse-field.js';
import type { Triple } from '../grid/vector.js';
import { centreInBox, intoBox, nearestCell, rangeWithBoundary } from './cells.js';
import type { Line } from './definitions.js';
import type { Fluid } from './fluid.js';
import { forEachRow, type Field } from './lattice.js';
import { bisect, lengthOf, partsInFluid, pointAlong } from './lines.js';
import { newRow } from './node-values.js';
import type { Reading } from './reading.js';

/** 1 seeks a maximum, −1 a minimum. */
export type Sense = 1 | -1;

/** Extrema are located to this part of a cell. */
const FINEST_STEP = 2 ** -18;
const MOST_CLIMBING_STEPS = 500;
/** Values this small beside the largest on a line are rounding errors, and have no sign. */
const NOISE = 1e-12;
/** Within this part of a cell from a body, a field that vanishes on it has no reliable sign. */
const UNRESOLVED_GAP = 0.4;

const NO_FLUID: Reading = { missing: 'no part of the line lies in the fluid' };

export function extremumOverFluid(fluid: Fluid, field: Field, sense: Sense): Reading {
  const { grid, bodies } = fluid;
  const range = rangeWithBoundary(grid);
  const row = newRow(grid);
  let best = -Infinity;
  let bestCell: Triple = [0, 0, 0];
  forEachRow(grid, range, (_, j, k) => {
    field.readRow(j, k, row);
    if (bodies)
      fillSolids(row, bodies.solids.fluidShare, grid.index(nearestCell(grid, [0, j, k])), -sense * Infinity);
    const i = indexOfBest(row, sense, range.start[0] + 1, range.end[0] + 1);
    if (sense * row[i] > best) bestCell = [i - 1, j, k];
    best = Math.max(best, sense * row[i]);
  });
  if (!Number.isFinite(best)) return { value: NaN };

  // The search runs in the box. A point inside a body stands for the nearest one on its surface.
  const inFluid = (inBox: Triple): Triple | undefined => fluid.nearest(fluid.fromBox(inBox), 1);
  const height = (inBox: Triple): number => {
    const point = inFluid(inBox);
    return point ? sense * field.at(point) : -Infinity;
  };
  const widths = grid.axes.map((axis, a) => axis.width(bestCell[a]));
  const position = inFluid(climb(height, centreInBox(grid, bestCell), widths, intoBox.bind(null, grid)));
  return position ? { value: field.at(position), position } : { value: sense * best };
}

/** `start` is the slot of the row's first cell. */
function fillSolids(row: Float64Array, fluidShare: Runs, start: number, value: number): void {
  const cells = row.length - 2;
  for (let i = 0, next; i < cells; i = next) {
    next = Math.min(cells, fluidShare.runEnd(start + i) - start);
    // The values on the boundary go with the cells beside them.
    if (fluidShare.at(start + i) === 0)
      row.fill(value, i > 0 ? i + 1 : 0, next < cells ? next + 1 : row.length);
  }
}

export function extremumAlong(fluid: Fluid, field: Field, sense: Sense, line: Line): Reading {
  const valueAt = (station: number): number => field.at(pointAlong(line, station));
  const summits = partsInFluid(fluid, line).map((stations) => {
    const m = indexOfBest(Float64Array.from(stations, valueAt), sense, 0, stations.length);
    const [first, last] = [stations[0], stations[stations.length - 1]];
    const spacing = ((stations[m + 1] ?? last) - (stations[m - 1] ?? first)) / 2;
    const [summit] = climb(
      ([at]) => sense * valueAt(at),
      [stations[m]],
      [spacing],
      ([at]) => [Math.min(Math.max(at, first), last)],
    );
    return summit;
  });
  if (summits.length === 0) return NO_FLUID;
  const values = Float64Array.from(summits, valueAt);
  const best = indexOfBest(values, sense, 0, values.length);
  return { value: values[best], position: pointAlong(line, summits[best]) };
}

/**
 * The distance to the first change of sign within the fluid. To start from zero, as on a wall, is not a
 * change, and nor is a difference between the two sides of a body.
 */
export function firstZero(fluid: Fluid, field: Field, line: Line): Reading {
  const valueAt = (station: number): number => field.at(pointAlong(line, station));
  const isResolved = (station: number): boolean =>
    fluid.gapInCells(pointAlong(line, station)) > UNRESOLVED_GAP;
  const parts = partsInFluid(fluid, line).map((all) => {
    // A line that runs along a surface has no other stations.
    const stations = all.some(isResolved)
      ? all.slice(all.findIndex(isResolved), all.findLastIndex(isResolved) + 1)
      : all;
    return { stations, values: stations.map(valueAt) };
  });
  if (parts.length === 0) return NO_FLUID;
  const allValues = parts.flatMap(({ values }) => values);
  if (allValues.some(Number.isNaN)) return { value: NaN };
  const largest = allValues
    .filter(Number.isFinite)
    .reduce((most, value) => Math.max(most, Math.abs(value)), 0);

  for (const { stations, values } of parts) {
    const signs = values.map((value) => (Math.abs(value) > NOISE * largest ? Math.sign(value) : 0));
    const firstSign = signs.find((sign) => sign !== 0);
    const change = firstSign ? signs.indexOf(-firstSign) : -1;
    if (!firstSign || change < 0) continue;
    const before = stations[signs.lastIndexOf(firstSign, change)];
    const [, zero] = bisect((station) => firstSign * valueAt(station) > 0, before, stations[change]);
    return { value: zero * lengthOf(line), position: pointAlong(line, zero) };
  }
  return { missing: 'the field does not change sign along the line' };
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
export function climb<Point extends readonly number[]>(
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
