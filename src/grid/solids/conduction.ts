/**
 * The faces through which a diffusing scalar passes, among bodies that hold its value or prescribe its flux.
 *
 * A flux enters through the cut surface, and cells conduct through the open parts of their faces. A fixed value
 * holds where the line between two centres meets the wall, and cells beside it conduct through
 * whole faces. Either way the scalar is of second order.
 */
import type { Grid } from '../grid.js';
import type { SparseField } from '../sparse-field.js';
import { stepped, type Triple } from '../vector.js';
import type { Solids } from './solids.js';

/** Per axis, the share of each face that joins the two cells. */
export function conductingShares(
  grid: Grid,
  solids: Solids,
  holdsValue: (part: { readonly body: number }) => boolean,
): SparseField[] {
  const shares = solids.apertures.map((aperture) => aperture.copy());
  const set = (cell: Triple, axis: number, high: number, share: (old: number) => number): void => {
    const slot = grid.index(grid.wrapped(stepped(cell, axis, high), axis)!);
    shares[axis].set(slot, share(shares[axis].at(slot)));
  };
  const forEachFace = (cell: Triple, share: (old: number) => number): void =>
    grid.directions.forEach((axis) => [0, 1].forEach((high) => set(cell, axis, high, share)));

  const pieces = solids.surface.filter(holdsValue);
  if (pieces.length > 0) {
    const { contacts, buried } = solids.centres();
    for (const { cell } of pieces) forEachFace(cell, Math.sign);
    for (const { cell } of pieces) if (buried.has(grid.index(cell))) forEachFace(cell, () => 0);
    for (const { cell, axis, high } of contacts.filter(holdsValue)) set(cell, axis, high, () => 0);
  }
  shares.forEach((values, axis) => values.fillImages(axis));
  return shares;
}
