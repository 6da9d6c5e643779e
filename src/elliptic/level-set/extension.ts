/** Continues φ a little way into the bodies, for measures and pictures. */
import { plus, stepped, type Triple } from '../../grid/vector.js';
import { boxOffsets } from '../operators/stencil.js';
import { ROLES, type LevelSetDomain } from './domain.js';

type Terms = readonly (readonly [vertex: Triple, weight: number])[];

/** The ways to extrapolate linearly to a vertex: along a grid line, or to the fourth corner of a rectangle. */
function extrapolationsTo({ grid }: LevelSetDomain, vertex: Triple): Terms[] {
  return grid.directions.flatMap((a) =>
    [-1, 1].flatMap((step): Terms[] => {
      const [near, far] = [stepped(vertex, a, step), stepped(vertex, a, 2 * step)];
      const [x, xNear, xFar] = [vertex, near, far].map((index) => grid.axes[a].vertex(index[a]));
      const reach = (x - xNear) / (xNear - xFar);
      const rectangles = grid.directions.slice(0, a).flatMap((b) =>
        [-1, 1].map((across): Terms => [
          [near, 1],
          [stepped(vertex, b, across), 1],
          [stepped(near, b, across), -1],
        ]),
      );
      return [
        [
          [near, 1 + reach],
          [far, -reach],
        ],
        ...rectangles,
      ];
    }),
  );
}

/**
 * A cell that a surface cuts may have corners that are neither in the domain nor ghosts. They get values layer by
 * layer, so that interpolation is of second order right up to the surface.
 */
export function extendIntoBodies(domain: LevelSetDomain, values: Float64Array): void {
  const { grid, roles } = domain;
  const isKnown = roles.map((role) => Number(role !== ROLES.unused));
  const offsets = boxOffsets(grid.directions);
  const around = [...domain.ghosts.values()].flatMap(({ vertex }) =>
    offsets.map((offset) => domain.slotOf(plus(vertex, offset))),
  );
  const wanted = [...new Set(around)].filter((slot) => slot > 0);
  for (let layer = 0; layer < grid.dimension; layer++) {
    const found = wanted.filter((slot) => {
      if (isKnown[slot]) return false;
      const guesses = extrapolationsTo(domain, grid.cellAt(slot))
        .filter((terms) => terms.every(([vertex]) => isKnown[domain.slotOf(vertex)]))
        .map((terms) =>
          terms.reduce((sum, [vertex, weight]) => sum + weight * values[domain.slotOf(vertex)], 0),
        );
      values[slot] = guesses.reduce((mean, guess) => mean + guess / guesses.length, 0);
      return guesses.length > 0;
    });
    for (const slot of found) isKnown[slot] = 1;
  }
  grid.fillImages(values, 'centre', true);
}
