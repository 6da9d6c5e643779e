/** Transfers that are given as sparse matrices, because each point has weights of its own. */
import type { Backend, Step, Storage } from '../../kernel/backend.js';
import { clearing, sequence } from '../../kernel/vectors.js';
import type { Mover } from '../../multigrid/transfer.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { SparseProduct } from '../sparse/product.js';

/** It serves a chain of linear levels, which asks for no factor. */
export class SparseTransfer implements Mover {
  private readonly product: SparseProduct;

  constructor(
    private readonly backend: Backend,
    matrix: SparseMatrix,
  ) {
    this.product = new SparseProduct(backend, matrix);
  }

  bind(from: Storage, to: Storage, mode: 'replace' | 'add' = 'replace'): Step {
    const add = this.product.bind({ x: from, y: to, z: to });
    return mode === 'add' ? add : sequence([clearing(this.backend, to), add]);
  }

  free(): void {
    this.product.free();
  }
}
