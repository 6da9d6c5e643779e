/** Means, fluxes and forces, by the midpoint rule. */
import type { Grid } from '../grid/grid.js';
import { triple, type Triple } from '../grid/vector.js';
import type { FlowFields } from './fields.js';
import { volumeMean, type BoundaryFace } from './geometry.js';
import { newRow, type Field } from './lattice.js';
import type { Reading } from './reading.js';

/** A net flux this small beside the flux in both directions cannot weight a mean. */
const NO_NET_FLUX = 1e-9;

export function sumOver<T>(items: readonly T[], term: (item: T) => number): number {
  return items.reduce((sum, item) => sum + term(item), 0);
}

export function meanOverFluid(grid: Grid, field: Field): number {
  const row = newRow(grid);
  return volumeMean(grid, (j, k) => {
    field.readRow(j, k, row);
    return row;
  });
}

export function meanByArea(faces: readonly BoundaryFace[], field: Field): number {
  return sumOver(faces, ({ area, centre }) => area * field.at(centre)) / sumOver(faces, ({ area }) => area);
}

export function meanByFlux(fields: FlowFields, faces: readonly BoundaryFace[], field: Field): Reading {
  const net = sumOver(faces, (face) => inflow(fields, face));
  if (Math.abs(net) <= NO_NET_FLUX * sumOver(faces, (face) => Math.abs(inflow(fields, face)))) {
    return { missing: 'no net flux passes through the patch, so it cannot weight the mean' };
  }
  return { value: sumOver(faces, (face) => inflow(fields, face) * field.at(face.centre)) / net };
}

/** The volume that enters the domain through a face, per unit time. */
export function inflow({ grid, flow }: FlowFields, { side, index }: BoundaryFace): number {
  return -side.outward * flow.flux[side.axis][grid.index(index)];
}

/**
 * The fluid's friction on a face along one axis, per unit area and density. It is the solver's own
 * ν (inner − ghost) / h, averaged over the two edges of the face that hold this velocity component.
 */
export function friction(fields: FlowFields, face: BoundaryFace, axis: number): number {
  const { grid, viscosity } = fields.problem;
  const { side, index, depth } = face;
  if (axis === side.axis || axis >= grid.dimension) return 0;
  const { values } = fields.velocity(axis);
  const across = grid.strides[side.axis];
  const rise = (slot: number): number => values[slot] - values[slot - across];
  const slot = grid.index(index);
  return (-side.outward * viscosity * (rise(slot) + rise(slot + grid.strides[axis]))) / (2 * depth);
}

/** The component of pressure and friction along a direction of any length. */
export function force(fields: FlowFields, faces: readonly BoundaryFace[], direction: Triple): number {
  const unit = triple((a) => direction[a] / Math.hypot(...direction));
  return sumOver(faces, (face) => {
    const pressure = fields.named('p').at(face.centre);
    const stress = (a: number): number => pressure * face.normal[a] + friction(fields, face, a);
    return face.area * sumOver(fields.grid.directions, (a) => unit[a] * stress(a));
  });
}
