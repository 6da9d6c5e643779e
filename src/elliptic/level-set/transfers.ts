/** Transfers around obstacles. The residuals of inner vertices and of ghosts scale differently, and are never mixed. */
import { axisTables } from '../../grid/store.js';
import { product } from '../../kernel/arithmetic.js';
import { f } from '../../kernel/formula.js';
import { clearing, sequence } from '../../kernel/vectors.js';
import { MaskedTransfer } from '../../multigrid/masked.js';
import type { Mover, Transfers } from '../../multigrid/transfer.js';
import { listedRows, sparseMatrix } from '../sparse/matrix.js';
import { SparseProduct } from '../sparse/product.js';
import { fullWeighting, interpolation } from '../transfers/vertices.js';
import { allVertices } from '../vertices/layout.js';
import { ROLES } from './domain.js';
import { extentOf, ghostSide, role, type GhostPointSystem } from './system.js';

/** ½ on a side, where a vertex has half a control volume. */
const volumeShare = axisTables(
  'volume share',
  (axis, i) => (2 * extentOf(axis, i)) / (axis.width(i - 1) + axis.width(i)),
);

/** The mean of the residuals of a coarse ghost's parts, each changed from the scale of its row to the coarse one. */
function ghostRestriction(fine: GhostPointSystem, coarse: GhostPointSystem): SparseProduct {
  const { ghosts, grid } = coarse.domain;
  const slots = Int32Array.from(ghosts.keys());
  const matrix = sparseMatrix(listedRows(grid.size, slots), fine.domain.grid.size, (row, slot) => {
    const to = coarse.ghostRows.get(slot)!.scales;
    for (const { ghost, share } of ghosts.get(slot)!.parts) {
      const from = fine.ghostRows.get(ghost.slot)!.scales;
      const rescaling = (ghost.fixity * to.value) / from.value + ((1 - ghost.fixity) * to.flux) / from.flux;
      row.add(ghost.slot, share * rescaling);
    }
  });
  return new SparseProduct(fine.store.backend, matrix, [slots]);
}

/** Full weighting over the inner vertices alone, and the same over the ghosts. */
function restriction(fine: GhostPointSystem, coarse: GhostPointSystem): Mover {
  const { backend, grid } = fine.store;
  const weight = f`${role} > ${ROLES.ghost} ? ${product(grid.directions, (a) => volumeShare[a])} : 0`;
  const inner = new MaskedTransfer(
    fullWeighting(fine.store, coarse.store, allVertices),
    fine.store,
    coarse.store,
    weight,
  );
  const ghosts = ghostRestriction(fine, coarse);
  // The coarse correction starts from zero, and so does what follows from it.
  const clear = clearing(backend, coarse.store.of(ghostSide));
  return { bind: (from, to) => sequence([inner.bind(from, to), ghosts.bind({ x: from, y: to }), clear]) };
}

/** Linear interpolation from the vertices that have values, which extends the correction outwards where some have none. */
function prolongation(fine: GhostPointSystem, coarse: GhostPointSystem): Mover {
  const linear = interpolation(2, allVertices)(fine.store, coarse.store);
  const masked = new MaskedTransfer(linear, coarse.store, fine.store, f`${role} > ${ROLES.unused}`);
  return { bind: (from, to, mode) => masked.bind(from, to, mode, f`${role} > ${ROLES.fixed}`) };
}

/** For a chain of linear levels. */
export function ghostPointTransfers(fine: GhostPointSystem, coarse: GhostPointSystem): Transfers {
  return { restrictResidual: () => restriction(fine, coarse), prolong: () => prolongation(fine, coarse) };
}
