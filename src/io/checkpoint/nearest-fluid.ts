/** Finds the fluid that is the fewest steps away from a solid cell, and looks no further than it must. */
import type { Grid } from '../../grid/grid.js';
import { stepped, type Triple } from '../../grid/vector.js';

interface Found {
  readonly cell: Triple;
  /** Infinite if there is no fluid. */
  readonly steps: number;
}

export function nearestFluid(grid: Grid, isFluid: (cell: Triple) => boolean): (cell: Triple) => Triple {
  const known = grid.directions.map(() => new Map<number, Found>());

  /** The nearest in a cell's plane is the best of those in its rows, and likewise for the planes of the whole grid. */
  function search(cell: Triple, lastAxis: number): Found {
    if (lastAxis < 0) return { cell, steps: isFluid(cell) ? 0 : Infinity };
    const remembered = known[lastAxis].get(grid.index(cell));
    if (remembered) return remembered;
    let best = search(cell, lastAxis - 1);
    for (let offset = 1; offset < Math.min(best.steps, grid.cells[lastAxis]); offset++) {
      for (const sign of [-1, 1]) {
        const other = grid.wrapped(stepped(cell, lastAxis, sign * offset), 'centre');
        const found = other && search(other, lastAxis - 1);
        if (found && found.steps + offset < best.steps) best = { ...found, steps: found.steps + offset };
      }
    }
    known[lastAxis].set(grid.index(cell), best);
    return best;
  }

  return (cell) => (isFluid(cell) ? cell : search(cell, grid.dimension - 1).cell);
}
