/** The stresses of the fluid on an element of a wall, per unit density. */
import { vectorAt } from '../../grid/functions.js';
import { solveRows } from '../../grid/linear-system.js';
import type { Side } from '../../grid/sides.js';
import { dot, minus, ORIGIN, plus, scaled, stepped, triple, type Triple } from '../../grid/vector.js';
import { isNoSlip, isOpen } from '../boundary.js';
import type { FlowFields } from '../fields.js';
import { velocityOfOpenFaces } from './modelled.js';
import type { Element } from './surface.js';

/** The derivatives of the velocity along x, y and z. */
type Gradient = readonly Triple[];

const UNIFORM: Gradient = [ORIGIN, ORIGIN, ORIGIN];

export function pressureOn(fields: FlowFields, { face, cell, centre }: Element): number {
  return face ? fields.named('p').at(centre) : fields.besideBodies!.fits.of('pressure', cell).at(centre)[0];
}

/** −ν (∇u + ∇uᵀ) · n, with n out of the fluid. With turbulence, ν includes what the model adds on the boundary. */
export function frictionOn(fields: FlowFields, element: Element): Triple {
  const { face, cell, centre, normal, owner } = element;
  const condition = fields.boundary.conditionOf(owner);
  const followsWallLaw = fields.boundary.hasWallFunctions && isNoSlip(condition);
  if (!face && followsWallLaw)
    return tangential(fields.geometry.modelledWalls.stressIn(fields, cell), normal);
  const shares = fields.fluid.bodies?.solids.fluidShare;
  const isWhole = face && (shares?.at(fields.grid.index(cell)) ?? 1) === 1;
  if (face && !shares && !fields.grid.mapping && isNoSlip(condition) && !condition.velocity)
    return frictionAtRest(fields, element, face.side);
  const gradient = isWhole
    ? gradientOnFace(fields, element, face)
    : face && followsWallLaw
      ? gradientBesideBody(fields, element, face, vectorAt(condition.velocity ?? [], centre))
      : fields.besideBodies!.fits.of('velocity', cell).gradientAt(centre);

  const alongNormal = changeAlong(gradient, normal);
  const transposed = triple((m) => dot(gradient[m], normal));
  // An outlet's condition speaks only of the change across it.
  const strain = isOpen(condition) ? alongNormal : plus(alongNormal, transposed);
  const friction = scaled(strain, -viscosityOn(fields, element));
  if (isOpen(condition) || isNoSlip(condition)) return friction;

  // Where the fluid slips, the stress along the wall is given.
  const given = tangential(
    vectorAt(condition.type === 'wall' ? (condition.shear ?? []) : [], centre),
    normal,
  );
  return minus(scaled(normal, dot(friction, normal)), given);
}

/** What the general formula comes to on a plane wall at rest. Large eddies need it on thousands of faces at each step. */
function frictionAtRest(fields: FlowFields, element: Element, { axis, outward }: Side): Triple {
  const { grid, flow } = fields;
  const { cell, area } = element;
  const [slot, toGhost] = [grid.index(cell), outward * grid.strides[axis]];
  const factor = viscosityOn(fields, element) / (2 * area * grid.axes[axis].width(cell[axis]) ** 2);
  return triple((m) => {
    if (m === axis || m >= grid.dimension) return 0;
    const [flux, next] = [flow.flux[m], slot + grid.strides[m]];
    const rises =
      flux.inSlot(slot) - flux.inSlot(slot + toGhost) + flux.inSlot(next) - flux.inSlot(next + toGhost);
    return factor * rises * grid.axes[m].width(cell[m]);
  });
}

function viscosityOn({ grid, problem, flow }: FlowFields, { face, cell }: Element): number {
  if (!face || !flow.turbulence) return problem.viscosity;
  const ghost = stepped(cell, face.side.axis, face.side.outward);
  return problem.viscosity + flow.turbulence.eddyViscosity.inSlot(grid.index(ghost));
}

/** On a face of a cut cell: the difference that the wall law goes with, where a fit would give the slope. */
function gradientBesideBody(
  fields: FlowFields,
  { cell, normal }: Element,
  face: NonNullable<Element['face']>,
  own: Triple,
): Gradient {
  const { grid } = fields;
  const distance = dot(minus(grid.position(face.index, face.side.axis), grid.position(cell)), normal);
  const slip = tangential(minus(own, velocityOfOpenFaces(fields, cell)), normal);
  return normal.map((component) => scaled(slip, component / distance));
}

/** The part of the friction that lies along the wall. */
export function shearOn(fields: FlowFields, element: Element): Triple {
  return tangential(frictionOn(fields, element), element.normal);
}

export function tangential(vector: Triple, normal: Triple): Triple {
  return plus(vector, normal, -dot(vector, normal));
}

/**
 * Along the face, the derivatives are those of the boundary's own velocity. Across it, they are the solver's
 * (inner − boundary) / distance for the components along the face, and continuity gives the last.
 */
function gradientOnFace(fields: FlowFields, element: Element, face: NonNullable<Element['face']>): Gradient {
  const { grid, kinematics } = fields;
  const { cell, normal } = element;
  const { axis, outward } = face.side;
  const alongFace = gradientAlongFace(fields, element, face);

  const inwards = minus(grid.position(cell), grid.position(face.index, axis));
  const wholeRise = minus(
    kinematics.velocityInCell(cell),
    kinematics.velocityInCell(stepped(cell, axis, outward)),
  );
  const slope = scaled(minus(wholeRise, changeAlong(alongFace, inwards)), 1 / dot(inwards, normal));
  // The fluxes of the other axes say nothing of the part along the grid line, so that part is set by continuity.
  const spreading = alongFace[0][0] + alongFace[1][1] + alongFace[2][2];
  const acrossFace = plus(slope, inwards, -(spreading + dot(slope, normal)) / dot(inwards, normal));
  return [0, 1, 2].map((m) => plus(alongFace[m], acrossFace, normal[m]));
}

function changeAlong([alongX, alongY, alongZ]: Gradient, step: Triple): Triple {
  return plus(plus(scaled(alongX, step[0]), alongY, step[1]), alongZ, step[2]);
}

function gradientAlongFace(
  fields: FlowFields,
  { owner, normal }: Element,
  { side, index }: NonNullable<Element['face']>,
): Gradient {
  const condition = fields.boundary.conditionOf(owner);
  const isAtRest = isNoSlip(condition) && !condition.velocity;
  if (isAtRest || isOpen(condition)) return UNIFORM;
  const velocityAt = (point: Triple): Triple =>
    isNoSlip(condition) ? vectorAt(condition.velocity ?? [], point) : fields.velocityAt(point);
  const middle = stepped([0.5, 0.5, 0.5], side.axis, -0.5);
  const tangents = fields.grid.directions.filter((a) => a !== side.axis);
  const differences = tangents.map((a) => {
    const [from, to] = [-0.25, 0.25].map((step) => fields.grid.pointIn(index, stepped(middle, a, step)));
    return { step: minus(to, from), rise: minus(velocityAt(to), velocityAt(from)) };
  });
  if (differences.every(({ rise }) => dot(rise, rise) === 0)) return UNIFORM;
  const rows = [...differences.map(({ step }) => step), normal];
  const ofComponent = [0, 1, 2].map((c) => solveRows(rows, [...differences.map(({ rise }) => rise[c]), 0]));
  return [0, 1, 2].map((m) => triple((c) => ofComponent[c][m]));
}
