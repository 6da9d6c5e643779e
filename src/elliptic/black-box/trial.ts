/** Measures how fast a hierarchy converges, on A φ = 0, where φ is the error itself. */
import { minus, scaled } from '../../grid/vector.js';
import { potential } from '../fields.js';
import { storedSystem } from '../operators/stencil-matrix.js';
import type { Cycling } from '../solver.js';
import type { Hierarchy } from './hierarchy.js';
import type { GridMatrix, Site } from './site.js';

/** By then the slowest part of the error has come to the fore: after so many cycles, or with this share left. */
const MOST_CYCLES = 8;
const ENOUGH = 1e-6;

/** The share of the error that a late cycle leaves. */
export async function factorOf(hierarchy: Hierarchy, matrix: GridMatrix, cycling: Cycling): Promise<number> {
  const { site, stencil } = matrix;
  const system = storedSystem(stencil, site.backend, site.whole);
  const { store } = system;
  const solver = hierarchy.solverFor(system, cycling);
  const errorLeft = async (): Promise<number> =>
    roughness(matrix, (await store.heldBlock(store.of(potential))).values);
  store.writeHeld(potential, noiseOnSlope(site));
  solver.levels[0].fillGhosts.run();
  const initial = await errorLeft();
  let [error, factor] = [initial, 0];
  for (let cycle = 0; cycle < MOST_CYCLES && error > ENOUGH * initial; cycle++) {
    await solver.multigrid.cycle(solver.plan);
    const left = await errorLeft();
    [error, factor] = [left, left / error];
  }
  solver.free();
  store.free();
  return Number.isNaN(factor) ? Infinity : factor;
}

/** All scales take part in it. It is the same however ranks share the points. */
function noiseOnSlope(site: Site): Float64Array {
  const { whole, own } = site;
  const values = new Float64Array(own.size);
  const [x, y, z] = scaled(whole.counts, 0.5);
  const [[p, q, r], [columns, rows, planes]] = [minus(own.range.start, whole.range.start), own.counts];
  let seed = 1;
  whole.forEach((_, i, j, k) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    const isOwn = i >= p && i < p + columns && j >= q && j < q + rows && k >= r && k < r + planes;
    if (isOwn)
      values[own.slot(i - p, j - q, k - r)] = seed / 2 ** 31 + (i - x) + 0.7 * (j - y) + 0.4 * (k - z);
  });
  site.complete([values]);
  return values;
}

/**
 * The norm of the steps between tied points. It is blind to the constants that a singular matrix leaves free, but
 * unlike the residual it sees an error behind a weak tie.
 */
function roughness({ site, sparse: { starts, columns } }: GridMatrix, values: Float64Array): number {
  site.complete([values]);
  let total = 0;
  site.own.forEach((i) => {
    for (let n = starts[i]; n < starts[i + 1]; n++) total += (values[columns[n]] - values[i]) ** 2;
  });
  return Math.sqrt(site.crew.sums([total])[0]);
}
