/** Linear interpolation on triangles, whose diagonals run from north-west to south-east, or on tetrahedra. */
import type { Triple } from '../../grid/vector.js';
import type { CoarsePoints } from '../coarsening/coarse-points.js';
import { boxOffsets } from '../operators/stencil.js';
import type { StencilMatrix } from '../operators/stencil-matrix.js';
import { ROUNDING, sparseMatrix, type SparseMatrix } from '../sparse/matrix.js';

/** The 7 or 15 offsets along their edges. R A P keeps this pattern. */
export function triangleOffsets(directions: readonly number[]): Triple[] {
  return boxOffsets(directions).filter(([i, j, k]) => Math.max(-i, j, k) - Math.min(-i, j, k) < 2);
}

/**
 * For factors of two: each point is the middle of an edge. Beyond a boundary the correction is zero if the
 * point's row says that a value is fixed there, and else level.
 */
export function onTriangles({ weights }: StencilMatrix, points: CoarsePoints): SparseMatrix {
  return sparseMatrix(points.fine, points.coarse.size, (row, slot, i, j, k) => {
    const size = weights.reduce((total, weight) => total + Math.abs(weight[slot]), 0);
    if (size === 0) return;
    const isFree = Math.abs(weights.reduce((total, weight) => total + weight[slot], 0)) <= ROUNDING * size;
    const gaps = points.gapsAt(i, j, k);
    for (const corner of [gaps & 0b001, gaps & 0b110]) {
      let end = points.corner(i, j, k, corner);
      for (let turned = 1; end < 0 && isFree; turned++)
        end = points.corner(i, j, k, corner ^ (turned & gaps));
      if (end >= 0) row.add(end, 0.5);
    }
  });
}
