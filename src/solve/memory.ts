/** What a steady solve needs, known before anything is allocated. */

/** The process itself, with its code. */
const BASE_BYTES = 80e6;

/** Measured by the benchmark, over all grids, the acceleration's history and the results. */
const BYTES_PER_SLOT = { 2: 330, 3: 400 };

export function estimateMemory(cells: readonly number[]): number {
  const ghostLayers = 5;
  const slots = cells.reduce((total, count) => total * (count + ghostLayers), 1);
  return BASE_BYTES + slots * BYTES_PER_SLOT[cells.length === 2 ? 2 : 3];
}
