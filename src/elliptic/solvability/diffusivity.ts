/** Finds a diffusivity for which the problem is not elliptic. */
import { forEachCell } from '../../grid/grid.js';
import { ORIGIN, stepped, triple, type Triple } from '../../grid/vector.js';
import type { EllipticProblem } from '../problem.js';

export interface BadDiffusivity {
  readonly axis: number;
  readonly position: Triple;
  /** Zero, negative, infinite or not a number. */
  readonly value: number;
}

/**
 * The first place outside obstacles where K is not positive, among centres, faces and vertices. At second order it
 * may vanish on the boundary, as the radius does on an axis of symmetry.
 */
export function badDiffusivity(problem: EllipticProblem): BadDiffusivity | undefined {
  const { grid, diffusivity, order, obstacles = [] } = problem;
  const middle: Triple = [0.5, 0.5, 0.5];
  const places = [middle, ...grid.directions.map((a) => stepped(middle, a, -0.5)), ORIGIN];
  let found: BadDiffusivity | undefined;
  for (const along of new Set(diffusivity)) {
    for (const fractions of places) {
      const isOnPlane = grid.directions.map((a) => fractions[a] === 0);
      const end = triple((a) => (along.isUniform ? 1 : grid.cells[a] + Number(isOnPlane[a] ?? false)));
      forEachCell({ start: ORIGIN, end }, (cell) => {
        if (found) return;
        const position = grid.pointIn(cell, fractions);
        const value = along(position);
        if (value > 0 && value < Infinity) return;
        const isOnBoundary = isOnPlane.some((isOn, a) => isOn && cell[a] % grid.cells[a] === 0);
        if (value === 0 && order === 2 && isOnBoundary) return;
        if (along.isUniform || obstacles.every(({ shape }) => shape.distance(position) > 0))
          found = { axis: diffusivity.indexOf(along), position, value };
      });
    }
  }
  return found;
}
