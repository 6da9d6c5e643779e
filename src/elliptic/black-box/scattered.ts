/**
 * Coarse levels whose points the matrix picks one by one. They follow thin layers, small islands and anisotropy that
 * turns, which every second point cannot; but they cost several times as much.
 */
import type { Grid } from '../../grid/grid.js';
import type { Transfers } from '../../multigrid/transfer.js';
import { coarsePointsOf, strongTies } from '../coarsening/algebraic.js';
import { galerkin } from '../coarsening/galerkin.js';
import { Lattice } from '../operators/lattice.js';
import { SparseLevel } from '../sparse/level.js';
import { transposed, type SparseMatrix } from '../sparse/matrix.js';
import { relaxed } from '../transfers/relaxed.js';
import { NO_TRANSFERS, type Hierarchy } from './hierarchy.js';
import type { GridMatrix } from './site.js';

/** A level with at most this many points is solved exactly. */
const COARSEST = 150;

/** The step from one level to the next. `grid` and `matrix` are those of the next. */
interface Coarsening {
  readonly isCoarse: Uint8Array;
  readonly R: SparseMatrix;
  readonly P: SparseMatrix;
  readonly grid: Grid;
  readonly matrix: SparseMatrix;
}

/**
 * All levels below that of a matrix, and the transfers to the first of them. The hierarchy owns their storage.
 * Points are picked one after another, which ranks cannot share, so each rank makes and solves these levels whole.
 */
export function scatteredLevels(
  hierarchy: Hierarchy,
  above: GridMatrix,
): { transfers: Transfers; levels: SparseLevel[] } {
  const gathering = hierarchy.own(above.site.gather(above));
  const { backend } = gathering;
  let step = coarsened(gathering.sparse);
  const transfers = hierarchy.transfers(
    above.site.backend,
    { R: step.R, P: gathering.ownRows(step.P) },
    gathering,
  );
  const levels: SparseLevel[] = [];
  while (step.grid.cellCount > COARSEST) {
    const { grid, matrix } = step;
    step = coarsened(matrix);
    levels.push(new SparseLevel(backend, grid, matrix, hierarchy.transfers(backend, step), step.isCoarse));
  }
  levels.push(new SparseLevel(backend, step.grid, step.matrix, NO_TRANSFERS));
  return { transfers, levels: levels.map((level) => hierarchy.own(level)) };
}

function coarsened(A: SparseMatrix): Coarsening {
  const strong = strongTies(A);
  const isCoarse = coarsePointsOf(strong);
  const list = Lattice.of([
    Math.max(
      1,
      isCoarse.reduce((a, b) => a + b),
    ),
  ]);
  const slots = new Int32Array(A.rowCount);
  for (let [i, count] = [0, 0]; i < slots.length; i++) slots[i] = isCoarse[i] ? list.slot(count++, 0, 0) : -1;
  const P = relaxed(A, strong, slots, list.size);
  const R = transposed(P);
  return { isCoarse, R, P, grid: list.grid, matrix: galerkin(R, A, P) };
}
