import fc from 'fast-check';
import { Axis } from '../../src/grid/axis.js';
import { Grid } from '../../src/grid/grid.js';

/** Repeatable numbers in [−1, 1). */
export function noise(seed) {
  let state = seed >>> 0;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 31 - 1;
}

export function unevenAxis(cells, seed, periodic = false) {
  const next = noise(seed);
  let position = next();
  return new Axis(
    Float64Array.from({ length: cells + 1 }, () => (position += (1.5 + next()) / cells)),
    periodic,
  );
}

/** Grids with random cell widths, in 2D and 3D. */
export function unevenGrids({ fewest = 1, most = 12, periodic = fc.boolean() } = {}) {
  const axis = fc.tuple(fc.integer({ min: fewest, max: most }), fc.nat(), periodic);
  return fc
    .array(axis, { minLength: 2, maxLength: 3 })
    .map((axes) => new Grid(axes.map((entry) => unevenAxis(...entry))));
}
