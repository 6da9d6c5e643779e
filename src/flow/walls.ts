/** The wall conditions of obstacles, as terms of the momentum equations on the faces beside them. */
import { linksOf, type Blockage } from '../grid/solids/blockage.js';
import { gradient } from '../grid/solids/shape.js';
import type { Solids, WallContact } from '../grid/solids/solids.js';
import { SparseField } from '../grid/sparse-field.js';
import { dot, plus, stepped, unit, type Triple } from '../grid/vector.js';
import { vectorAt } from '../grid/functions.js';
import type { FlowProblem } from './problem.js';

/** Through one contact, a wall exerts ν (pull − drag · u) on the fluid, along the normal of the face. */
export function wallTerms(
  { grid, obstacles, viscosity }: FlowProblem,
  contact: WallContact,
): { drag: number; pull: number } {
  const { face, axis, along, conductance, weight, point, shift, side } = contact;
  const { velocity, shear, shape } = obstacles![contact.body];
  const alongNormal = (vector: Triple): number => dot(vector, unit(grid.faceVector(face, axis)));
  if (shear) {
    if (!contact.isBlocked) return { drag: 0, pull: 0 };
    // Fluid slips along the wall, but still comes to rest where it meets it head on.
    const inFluid = plus(point, unit(side), -0.01 * grid.radius(face));
    const normal = unit(gradient((at) => shape.distance(at), inFluid, 1e-7 * grid.radius(face)));
    const isHeadOn = along === axis && Math.abs(alongNormal(normal)) > 0.999;
    const pull = (alongNormal(vectorAt(shear, point)) * Math.abs(dot(side, normal))) / viscosity;
    return { drag: isHeadOn ? conductance * weight : 0, pull };
  }
  if (!velocity) return { drag: conductance * weight, pull: 0 };
  const wallSpeed = (at: Triple): number => alongNormal(vectorAt(velocity, at));
  const change = shift ? wallSpeed(shift[1]) - wallSpeed(shift[0]) : 0;
  return { drag: conductance * weight, pull: conductance * (weight * wallSpeed(point) + change) };
}

export function blockageOf(problem: FlowProblem, solids: Solids): Blockage {
  const { grid, obstacles = [] } = problem;
  const { apertures, regions, regionCount } = solids;
  const links = linksOf(grid, apertures);
  const drag = grid.directions.map(() => new SparseField(grid, 'f32'));
  for (const contact of solids.contacts) {
    const { face, axis, along, sign } = contact;
    drag[axis].add(grid.index(face), wallTerms(problem, contact).drag);
    if (contact.isBlocked) links[axis][along].set(grid.index(stepped(face, along, sign > 0 ? 1 : 0)), 0);
  }
  const isMoving = obstacles.some(({ velocity, shear }) => velocity ?? shear);
  return {
    apertures,
    regions,
    regionCount,
    links,
    drag,
    pull: isMoving ? pullOf(problem, solids) : undefined,
  };
}

/** Per axis, on all faces. */
export function pullOf(problem: FlowProblem, { contacts }: Solids): SparseField[] {
  const { grid } = problem;
  const pull = grid.directions.map(() => new SparseField(grid, 'f64'));
  for (const contact of contacts)
    pull[contact.axis].add(grid.index(contact.face), wallTerms(problem, contact).pull);
  return pull;
}
