/** Finds the cell that holds a physical point. */
import type { Axis } from './axis.js';
import { cellsNear } from './cell-tree.js';
import type { Grid } from './grid.js';
import { solveRows } from './linear-system.js';
import { cross, minus, norm, plus, stepped, triple, unit, type Triple } from './vector.js';

export interface Place {
  readonly cell: Triple;
  /** From 0 to 1 along each axis, as `Grid.pointIn` takes them. */
  readonly fractions: Triple;
}

/** A point within this part of a cell from a face is on that face. */
const ROUNDING = 1e-9;
const MOST_NEWTON_STEPS = 20;

/**
 * Undefined outside the domain. A curved boundary bulges beyond the flat faces that stand for it, so a point
 * in such a bulge is placed on the face. `guess` is a cell to try first.
 */
export function locate(grid: Grid, point: Triple, guess?: Triple): Place | undefined {
  if (!grid.mapping) return placeInBox(grid, point);
  const nearGuess = guess && walk(grid, guess, point);
  if (nearGuess) return nearGuess;

  let nearest: Place | undefined;
  let leastMiss = Infinity;
  for (const cell of cellsNear(grid, point)) {
    const fractions = fractionsIn(grid, cell, point);
    const place = { cell, fractions: clamped(fractions) };
    if (isWithinCell(fractions)) return place;
    const miss = norm(minus(point, grid.pointIn(cell, place.fractions)));
    if (miss < leastMiss && miss <= bulge(grid, place)) [nearest, leastMiss] = [place, miss];
  }
  return nearest;
}

/** The place of a point given along the grid's own axes, which are physical only without a mapping. */
export function placeInBox({ axes }: Grid, point: Triple): Place | undefined {
  const isWithin = ({ vertices, length }: Axis, a: number): boolean =>
    Math.abs((point[a] - vertices[0]) / length - 0.5) <= 0.5 + ROUNDING;
  if (!axes.every(isWithin)) return undefined;
  const cell = triple((a) => (a < axes.length ? cellAlong(axes[a], point[a]) : 0));
  const fractions = triple((a) =>
    a < axes.length ? (point[a] - axes[a].vertex(cell[a])) / axes[a].width(cell[a]) : 0,
  );
  return { cell, fractions: clamped(fractions) };
}

/** Tries a cell, and then its neighbour towards the point. */
function walk(grid: Grid, cell: Triple, point: Triple, tries = 3): Place | undefined {
  const fractions = fractionsIn(grid, cell, point);
  if (isWithinCell(fractions)) return { cell, fractions: clamped(fractions) };
  const steps = triple((a) => Number(fractions[a] > 1 + ROUNDING) - Number(fractions[a] < -ROUNDING));
  const next = tries > 1 && grid.wrapped(plus(cell, steps), 'centre');
  return next ? walk(grid, next, point, tries - 1) : undefined;
}

function cellAlong({ vertices, cells }: Axis, x: number): number {
  let [low, high] = [0, cells];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (vertices[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

function isWithinCell(fractions: Triple): boolean {
  return fractions.every((fraction) => Math.abs(fraction - 0.5) <= 0.5 + ROUNDING);
}

function clamped(fractions: Triple): Triple {
  return triple((a) => (fractions[a] < ROUNDING ? 0 : fractions[a] > 1 - ROUNDING ? 1 : fractions[a]));
}

/** Inverts the cell's multilinear map by Newton's method. NaN if that fails, as it may far from the cell. */
function fractionsIn(grid: Grid, cell: Triple, point: Triple): Triple {
  let fractions = triple((a) => (a < grid.dimension ? 0.5 : 0));
  for (let count = 0; count < MOST_NEWTON_STEPS; count++) {
    const here = grid.pointIn(cell, fractions);
    // The map is linear along each axis, so these differences are its exact derivatives.
    const tangents = grid.directions.map((a) => minus(grid.pointIn(cell, stepped(fractions, a, 1)), here));
    const rows = grid.directions.map((m) => triple((a) => tangents[a]?.[m] ?? 0));
    const step = solveRows(rows, minus(point, here));
    fractions = plus(fractions, step);
    // The error that remains is of the order of the step's square.
    if (norm(step) < 1e-7) return fractions;
  }
  return [NaN, NaN, NaN];
}

/**
 * How far the true boundary may lie beyond a place on it. An arc rises above its chord by an eighth of the
 * chord times the angle that it turns through; this allows twice that. The gentler of the turns at the two
 * ends counts, so that a sharp corner is not taken for a curve.
 */
function bulge(grid: Grid, { cell, fractions }: Place): number {
  const across = grid.directions.find((a) => {
    const plane = cell[a] + fractions[a];
    return !grid.axes[a].periodic && (plane === 0 || plane === grid.cells[a]);
  });
  if (across === undefined) return 0;
  let height = 0;
  for (const along of grid.directions.filter((a) => a !== across)) {
    const edge = (i: number): Triple => {
      const start = stepped(fractions, along, -fractions[along]);
      const other = stepped(cell, along, i - cell[along]);
      return minus(grid.pointIn(other, stepped(start, along, 1)), grid.pointIn(other, start));
    };
    const { cells, periodic } = grid.axes[along];
    const chord = edge(cell[along]);
    const turns = [cell[along] - 1, cell[along] + 1]
      .filter((i) => periodic || (i >= 0 && i < cells))
      .map((i) => norm(cross(unit(edge(i)), unit(chord))));
    height += norm(chord) * (ROUNDING + (turns.length > 0 ? Math.min(...turns) / 4 : 0));
  }
  return height;
}
