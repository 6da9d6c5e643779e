/** Where a scalar is known around a cell beside a body: the centres, and the walls that the solver holds it on. */
import type { FlowValues } from '../../flow/values.js';
import type { Grid } from '../../grid/grid.js';
import { plus, stepped, type Triple } from '../../grid/vector.js';
import type { Boundary } from '../boundary.js';
import type { Bodies, Neighbour } from './bodies.js';
import type { Site } from './polynomial.js';

/** A value that a wall sets is exact, so it counts for this many cells or faces. */
export const WALL_WEIGHT = 4;
/** A cell that holds a body's value says where only roughly. It matters in a gap with no other sites. */
const BURIED_WEIGHT = 1e-3;

export interface ScalarSite extends Site {
  readonly amount: (values: FlowValues, boundary: Boundary) => number;
}

export function scalarSites(
  grid: Grid,
  bodies: Bodies,
  boundary: Boundary,
  n: number,
  { cell, shift }: Neighbour,
): ScalarSite[] {
  const { fluidShare, apertures } = bodies.solids;
  const slot = grid.index(cell);
  const site = (point: Triple, weight: number, amount: ScalarSite['amount']): ScalarSite => {
    return { point: plus(point, shift), direction: [1, 0, 0], weight, amount };
  };
  const inCell = ({ scalars }: FlowValues): number => scalars![n].values.inSlot(slot);
  const isHeld = ({ body }: { body: number }): boolean =>
    boundary.heldValueOf(boundary.ownerOfBody(body), n) !== undefined;

  const held = bodies.piecesIn(cell).find(isHeld);
  if (held && bodies.solids.centres().buried.has(slot)) return [site(held.centre, BURIED_WEIGHT, inCell)];

  const onBodies = bodies
    .contactsOf(cell)
    .filter(isHeld)
    .map(({ body, point }) =>
      site(point, WALL_WEIGHT, (_, now) => now.heldValueOf(now.ownerOfBody(body), n)!(point)),
    );
  const onSides = boundary.sides.flatMap((side) => {
    const { axis, outward } = side;
    const face = stepped(cell, axis, Math.max(outward, 0));
    if (face[axis] !== boundary.planeOf(side) || apertures[axis].at(grid.index(face)) === 0) return [];
    const ghost = slot + outward * grid.strides[axis];
    const amount = (flow: FlowValues): number => (inCell(flow) + flow.scalars![n].values.inSlot(ghost)) / 2;
    return site(grid.position(face, axis), apertures[axis].at(grid.index(face)), amount);
  });
  return [site(grid.position(cell), held ? 1 : fluidShare.at(slot), inCell), ...onBodies, ...onSides];
}
