/** Finds extrema and zeros: a scan of the grid finds the cell, and the interpolant the place within it. */
import type { Triple } from '../grid/vector.js';
import { bestCellOf, indexOfBest, scan, type Sense } from './best-cell.js';
import { centreInBox, intoBox, rangeWithBoundary } from './cells.js';
import type { Line } from './definitions.js';
import type { Fluid } from './fluid.js';
import type { Formula } from './formula.js';
import type { Field } from './lattice.js';
import { bisect, lengthOf, partsInFluid, pointAlong } from './lines.js';
import type { Reading } from './reading.js';
import { survey } from './sharing.js';
import type { SolvedFields } from './solved.js';

export type { Sense };

/** Extrema are located to this part of a cell. */
const FINEST_STEP = 2 ** -18;
const MOST_CLIMBING_STEPS = 500;
/** Values this small beside the largest on a line are rounding errors, and have no sign. */
const NOISE = 1e-12;
/** Within this part of a cell from a body, a field that vanishes on it has no reliable sign. */
const UNRESOLVED_GAP = 0.4;

const NO_FLUID: Reading = { missing: 'no part of the line lies in the fluid' };

const scanFormula = survey('best cell', (fields: SolvedFields, details: { formula: Formula; sense: Sense }) =>
  scan(
    fields.fluid,
    rangeWithBoundary(fields.grid, fields.block),
    fields.formula(details.formula),
    details.sense,
  ),
);

export function extremumOverFluid(fields: SolvedFields, formula: Formula, sense: Sense): Reading {
  const { grid, fluid } = fields;
  const field = fields.formula(formula);
  const { height: best, cell: bestCell } = bestCellOf(scanFormula(fields, { formula, sense }));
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

export function extremumAlong(fluid: Fluid, field: Field, sense: Sense, line: Line): Reading {
  const valueAt = (station: number): number => field.at(pointAlong(line, station));
  const summits = partsInFluid(fluid, line).map((stations) => {
    const m = indexOfBest(Float64Array.from(stations, valueAt), sense);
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
  const best = indexOfBest(values, sense);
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
