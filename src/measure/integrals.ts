/** Means and fluxes over surfaces. */
import { vectorAt } from '../grid/functions.js';
import { dot } from '../grid/vector.js';
import { velocityOf } from './boundary.js';
import type { FlowFields } from './fields.js';
import type { Reading } from './reading.js';
import type { SolvedFields } from './solved.js';
import type { SurfaceField } from './walls/on-surface.js';
import type { Element } from './walls/surface.js';

/** A net flux this small beside the flux in both directions cannot weight a mean. */
const NO_NET_FLUX = 1e-9;

export function sumOver<T>(items: readonly T[], term: (item: T) => number): number {
  return items.reduce((sum, item) => sum + term(item), 0);
}

export function weightOf({ weight, area }: Element): number {
  return weight ?? area;
}

export function meanByArea(elements: readonly Element[], field: SurfaceField): number {
  return sumOver(elements, (element) => weightOf(element) * field(element)) / sumOver(elements, weightOf);
}

export function meanByFlux(fields: SolvedFields, elements: readonly Element[], field: SurfaceField): Reading {
  const net = sumOver(elements, (element) => fields.volumeInflow(element));
  if (Math.abs(net) <= NO_NET_FLUX * sumOver(elements, (element) => Math.abs(fields.volumeInflow(element)))) {
    return { missing: 'no net flux passes through the patch, so it cannot weight the mean' };
  }
  return { value: sumOver(elements, (element) => fields.volumeInflow(element) * field(element)) / net };
}

/** The volume that enters the fluid through an element, per unit time. */
export function inflow(
  { grid, flow, boundary }: FlowFields,
  { face, owner, centre, area, normal }: Element,
): number {
  if (face) return -face.side.outward * flow.flux[face.side.axis].inSlot(grid.index(face.index));
  return -area * dot(vectorAt(velocityOf(boundary.conditionOf(owner)) ?? [], centre), normal);
}
