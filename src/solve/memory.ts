/** What a steady solve needs, known before anything is allocated. */

/** The process itself, with its code. */
const BASE_BYTES = 80e6;

/** In 2D and 3D, over all grids, the acceleration's history and the results; then what geometry adds. */
const BYTES_PER_SLOT = { plain: [330, 400], curvilinear: [400, 750], obstacles: [220, 320] };

export function estimateMemory(
  cells: readonly number[],
  { curvilinear = false, obstacles = false } = {},
): number {
  const ghostLayers = 5;
  const slots = cells.reduce((total, count) => total * (count + ghostLayers), 1);
  const bytes = (kind: keyof typeof BYTES_PER_SLOT): number => BYTES_PER_SLOT[kind][cells.length - 2];
  return (
    BASE_BYTES +
    slots * (bytes('plain') + (curvilinear ? bytes('curvilinear') : 0) + (obstacles ? bytes('obstacles') : 0))
  );
}
