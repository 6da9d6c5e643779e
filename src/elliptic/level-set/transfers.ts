/** Transfers around obstacles. The residuals of inner vertices and of ghosts scale differently, and are never mixed. */
import { axisTables } from '../../grid/store.js';
import { product } from '../../kernel/arithmetic.js';
import { f } from '../../kernel/formula.js';
import { linearCombination, sequence } from '../../kernel/vectors.js';
import { MaskedTransfer } from '../../multigrid/masked.js';
import type { Mover, Transfers } from '../../multigrid/transfer.js';
import { fullWeighting, interpolation } from '../transfers/vertices.js';
import { allVertices } from '../vertices/layout.js';
import { ROLES, type Ghost } from './domain.js';
import { ListedRows, type Entry, type ListedRow } from './listed-rows.js';
import { extentOf, ghostSide, role, type GhostPointSystem } from './system.js';

/** ½ on a side, where a vertex has half a control volume. */
const volumeShare = axisTables(
  'volume share',
  (axis, i) => (2 * extentOf(axis, i)) / (axis.width(i - 1) + axis.width(i)),
);

/** The mean of the residuals of a coarse ghost's parts, each changed from the scale of its row to the coarse one. */
function ghostRestriction(
  fine: GhostPointSystem,
  coarse: GhostPointSystem,
  { slot, parts }: Ghost,
): ListedRow {
  const to = coarse.ghostRows.get(slot)!.scales;
  const entries = parts.map(({ ghost: { slot, fixity }, share }): Entry => {
    const from = fine.ghostRows.get(slot)!.scales;
    return [slot, share * ((fixity * to.value) / from.value + ((1 - fixity) * to.flux) / from.flux)];
  });
  return { slot, entries };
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
  const rows = [...coarse.domain.ghosts.values()].map((ghost) => ghostRestriction(fine, coarse, ghost));
  const ghosts = new ListedRows(backend, rows, 3 ** grid.dimension);
  // The coarse correction starts from zero, and so does what follows from it.
  const clear = linearCombination(backend, coarse.store.of(ghostSide), []);
  return { bind: (from, to) => sequence([inner.bind(from, to), ghosts.multiply(from, to), clear]) };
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
