/** The force of the fluid on obstacles: all the momentum that the discrete equations lose at their surfaces. */
import { boundarySides, faceNumber, SIDES } from '../grid/sides.js';
import type { Solids } from '../grid/solids/solids.js';
import { dot, minus, norm, plus, scaled, stepped, unit, type Triple } from '../grid/vector.js';
import { patchesOnSide } from '../grid/patches.js';
import { solidsOf } from '../grid/solids/of-problem.js';
import { vectorAt } from '../grid/functions.js';
import type { FlowProblem } from './problem.js';
import type { FlowValues } from './values.js';
import { isMeanFlow } from './turbulence/settings.js';
import { wallTerms } from './walls.js';

/** A force of size × direction. Only its size changes with time. */
export interface Load {
  readonly body: number;
  readonly position: Triple;
  readonly direction: Triple;
  readonly isViscous?: boolean;
  /** `instant` is the problem at the flow's time. */
  readonly size: (instant: FlowProblem, flow: FlowValues) => number;
}

/** Point loads, which add up to the total force on each body and to its total moment. */
export function obstacleLoads(problem: FlowProblem): Load[] {
  const solids = solidsOf(problem);
  return solids ? [...pressureLoads(problem, solids), ...contactLoads(problem, solids)] : [];
}

function pressureLoads(problem: FlowProblem, { surface }: Solids): Load[] {
  const { grid } = problem;
  return surface.flatMap(({ body, cell, centre, vector: direction }) => {
    const slot = grid.index(cell);
    const loads: Load[] = [
      { body, position: grid.position(cell), direction, size: (_, flow) => flow.pressure.inSlot(slot) },
    ];
    if (isForced(problem)) {
      loads.push({
        body,
        position: centre,
        direction,
        size: (now, flow) => weightBetween(now, flow, cell, centre),
      });
    }
    return loads;
  });
}

function contactLoads(problem: FlowProblem, solids: Solids): Load[] {
  const { grid, viscosity } = problem;
  const loads: Load[] = [];
  const owners = new Map(
    boundarySides(grid).map((side) => [side, patchesOnSide(grid, problem.patches, side)]),
  );
  const isOutlet = (face: Triple, axis: number): boolean => {
    const side = SIDES[2 * axis + Number(face[axis] > 0)];
    return owners.get(side)![faceNumber(grid, side, face)]?.condition.type === 'outlet';
  };

  const keyOf = (face: Triple, ...link: number[]): string => `${face.join()} ${link.join()}`;
  const contacts = [...solids.contacts];
  const blocked = new Set(
    contacts
      .filter(({ isBlocked }) => isBlocked)
      .map(({ face, axis, along, sign }) => keyOf(face, axis, along, sign)),
  );
  const isInGap = (face: Triple, axis: number): boolean =>
    grid.directions.some(
      (along) =>
        along !== axis &&
        [-1, 1].every(
          (sign) =>
            blocked.has(keyOf(face, axis, along, sign)) || !grid.wrapped(stepped(face, along, sign), axis),
        ),
    );

  const counted = grid.directions.map(() => new Set<number>());
  for (const contact of contacts) {
    const { face, axis, along, sign, body } = contact;
    const slot = grid.index(face);
    const halves = [stepped(face, axis, -1), face].filter((cell) => grid.wrapped(cell, 'centre'));
    if (halves.length < 2 && along === axis) continue;
    const position = grid.position(face, axis);
    const vector = grid.faceVector(face, axis);
    const step = minus(grid.position(face), grid.position(stepped(face, axis, -1)));
    // A force along the grid line enters only this face's equation.
    const direction = scaled(step, 1 / dot(step, unit(vector)));
    const add = (size: Load['size']): number => loads.push({ body, position, direction, size });
    const addViscous = (size: Load['size'], at = position): number =>
      loads.push({ body, position: at, direction, size, isViscous: true });

    const aperture = solids.apertures[axis].at(slot);
    // An inlet may force its speed right up to the wall, so the friction of its half volume is that of the next face.
    const felt =
      halves.length < 2 && !isOutlet(face, axis) ? stepped(face, axis, face[axis] === 0 ? 1 : -1) : face;
    const feltSlot = grid.index(felt);
    const openArea = solids.apertures[axis].at(feltSlot) * grid.faceArea(felt, axis);
    const speedIn = ({ flux }: FlowValues): number => openArea && flux[axis].inSlot(feltSlot) / openArea;
    const viscosityIn = ({ turbulence }: FlowValues): number =>
      viscosity * (turbulence?.dragFactors?.[axis].inSlot(feltSlot) ?? 1);
    const terms = wallTerms(problem, contact);
    if (viscosity > 0) {
      addViscous((now, flow) => {
        const { drag, pull } =
          now.obstacles![body] === problem.obstacles![body] ? terms : wallTerms(now, contact);
        return viscosityIn(flow) * (drag * speedIn(flow) - pull);
      });
    }
    if (contact.isBlocked) {
      const overlapped =
        along === axis
          ? [face, stepped(face, axis, sign)]
          : halves.map((cell) => stepped(cell, along, sign > 0 ? 1 : 0));
      const slots = overlapped.map((each) => grid.index(each));
      add(
        (_, flow) =>
          speedIn(flow) * slots.reduce((sum, each) => sum + (sign / 2) * flow.flux[along].inSlot(each), 0),
      );
      // This couple makes the moment that of the symmetric stress, though the equations hold ν∇²u.
      const friction = (flow: FlowValues): number => viscosityIn(flow) * contact.conductance * speedIn(flow);
      addViscous((_, flow) => friction(flow), grid.position(stepped(face, along, sign), axis));
      addViscous((_, flow) => -friction(flow));
    }

    // Beside a single wall, pressure and body force act on the whole control volume of a partly open face.
    // `FlowEquations.weight` has the exceptions.
    if (aperture < 1 && terms.drag !== 0 && halves.length === 2 && !counted[axis].has(slot)) {
      counted[axis].add(slot);
      if (isMeanFlow(problem.turbulence?.model) || isInGap(face, axis)) continue;
      const closedArea = (1 - aperture) * norm(vector);
      add((now, flow) => {
        const rise = flow.pressure.inSlot(slot) - flow.pressure.inSlot(slot - grid.strides[axis]);
        return (
          closedArea *
          (rise -
            weightBetween(now, flow, halves[0], position) +
            weightBetween(now, flow, halves[1], position))
        );
      });
    }
  }
  return loads;
}

/** The pressure that body force and buoyancy add between a cell's centre and a point in it. */
export function weightBetween(problem: FlowProblem, flow: FlowValues, cell: Triple, point: Triple): number {
  return isForced(problem)
    ? dot(bodyForce(problem, flow, cell, point), minus(point, problem.grid.position(cell)))
    : 0;
}

function isForced({ acceleration, bulkVelocity, scalars = [] }: FlowProblem): boolean {
  return !!(acceleration ?? bulkVelocity) || scalars.some(({ buoyancy }) => buoyancy);
}

function bodyForce(
  { grid, acceleration, scalars = [] }: FlowProblem,
  flow: FlowValues,
  cell: Triple,
  position: Triple,
): Triple {
  const forcing = grid.directions.reduce(
    (sum, axis) => plus(sum, unit(grid.period(axis)), flow.drivingAcceleration[axis]),
    vectorAt(acceleration ?? [], position),
  );
  return scalars.reduce(
    (sum, { buoyancy }, n) =>
      buoyancy ? plus(sum, buoyancy, flow.scalars![n].values.inSlot(grid.index(cell))) : sum,
    forcing,
  );
}
