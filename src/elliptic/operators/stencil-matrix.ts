/** A compact stencil's weights on the host, and their ways to and from a back end and a sparse matrix. */
import { GridStore } from '../../grid/store.js';
import { ORIGIN, type Triple } from '../../grid/vector.js';
import type { Backend } from '../../kernel/backend.js';
import { sequence } from '../../kernel/vectors.js';
import { Row, sparseMatrix, type SparseMatrix } from '../sparse/matrix.js';
import type { System } from '../system.js';
import { Lattice } from './lattice.js';
import { periodicImages } from './periodic-images.js';
import { axisKinds, evaluatedStencil, isSameOffset, linearOperator, storedStencil } from './stencil.js';

export interface StencilMatrix {
  readonly lattice: Lattice;
  readonly offsets: readonly Triple[];
  /** A field for each offset. */
  readonly weights: readonly Float64Array[];
}

/**
 * Brings a system's matrix to the host. The store must hold all that the weights read. The `lattice` is that of the
 * unknowns, or a rank's window of them, in which only the own points get their rows.
 */
export async function readStencil(
  { store, unknowns, operator }: System,
  lattice: Lattice,
): Promise<StencilMatrix> {
  const weights: Float64Array[] = [];
  for (const { weight } of evaluatedStencil('evaluated weight', operator.stencil, store, unknowns)) {
    weights.push((await store.heldBlock(store.of(weight))).values.slice());
    store.release(weight);
  }
  const offsets = operator.stencil.map(({ offset }) => offset);
  return { lattice, offsets, weights };
}

/** A system with a store of its own. Where the matrix is a rank's window, its unknowns are those of the `whole`. */
export function storedSystem(
  { lattice, offsets, weights }: StencilMatrix,
  backend: Backend,
  whole = lattice,
): System {
  const { grid, range } = whole;
  const [store, stencil] = [new GridStore(backend, grid), storedStencil('weight', offsets)];
  stencil.forEach(({ weight }, n) => store.writeHeld(weight, weights[n]));
  const images = periodicImages(grid);
  return {
    store,
    unknowns: range,
    operator: linearOperator(axisKinds(grid), stencil),
    ghostFilling: (values) => (images.length > 0 ? images.bind(backend, [values]) : sequence([])),
  };
}

/**
 * The matrix of the points that have an equation and a neighbour in it. Smoothing leaves no error at any other
 * point, so coarse grids need not know of it.
 */
export function coupledPart(matrix: StencilMatrix): SparseMatrix {
  const isCoupled = new Uint8Array(matrix.lattice.size);
  matrix.weights.forEach((weight, n) => {
    if (isSameOffset(matrix.offsets[n], ORIGIN)) return;
    for (let slot = 0; slot < weight.length; slot++) if (weight[slot] !== 0) isCoupled[slot] = 1;
  });
  return asSparse(matrix, isCoupled);
}

/** Of all points, or of those whose slots are marked. */
export function asSparse({ lattice, offsets, weights }: StencilMatrix, marks?: Uint8Array): SparseMatrix {
  return sparseMatrix(lattice, lattice.size, (row, slot, i, j, k) => {
    for (let n = 0; n < offsets.length && marks?.[slot] !== 0; n++) {
      const offset = offsets[n];
      const other = lattice.slot(i + offset[0], j + offset[1], k + offset[2]);
      if (other >= 0 && marks?.[other] !== 0) row.add(other, weights[n][slot]);
    }
  });
}

/** `offsets` must reach all entries. */
export function asStencil(matrix: SparseMatrix, lattice: Lattice, offsets: readonly Triple[]): StencilMatrix {
  const weights = offsets.map(() => new Float64Array(lattice.size));
  const row = new Row(lattice.size);
  lattice.forEach((slot, i, j, k) => {
    row.addRow(matrix, slot, 1);
    for (let n = 0; n < offsets.length; n++) {
      const offset = offsets[n];
      const other = lattice.slot(i + offset[0], j + offset[1], k + offset[2]);
      // Two offsets lead to the same point along a periodic axis of two.
      if (other >= 0) weights[n][slot] = row.take(other);
    }
    row.clear();
  });
  return { lattice, offsets, weights };
}
