/** The force and the moment of the fluid on a patch or an obstacle. */
import { weightBetween } from '../../flow/loads.js';
import { cross, minus, ORIGIN, plus, triple, type Triple } from '../../grid/vector.js';
import { FORCE_PARTS, type ForcePart, type Profile } from '../definitions.js';
import type { FlowFields } from '../fields.js';
import { frictionOn, pressureOn } from './stress.js';
import type { Surface } from './surface.js';

/** Takes each force of size × direction that acts at a position. */
type Visit = (position: Triple, direction: Triple, size: number) => void;

/** Without a part, the whole force. */
export function force(fields: FlowFields, surface: Surface, part?: ForcePart): Triple {
  const sum = new Float64Array(3);
  forEachLoad(fields, surface, part, (_, direction, size) => {
    for (let m = 0; m < 3; m++) sum[m] += size * direction[m];
  });
  return triple((m) => sum[m]);
}

export function moment(fields: FlowFields, surface: Surface, about: Triple, part?: ForcePart): Triple {
  let sum = ORIGIN;
  forEachLoad(fields, surface, part, (position, direction, size) => {
    sum = plus(sum, cross(minus(position, about), direction), size);
  });
  return sum;
}

/** The forces on every obstacle, and on the patches whose stresses are written, by name. */
export function forceTable(
  fields: FlowFields,
  profiles: readonly Profile[],
): Record<string, Record<ForcePart | 'total', number[]>> {
  const walls = profiles.filter(({ along }) => along === 'wall');
  const names = new Set([...(fields.problem.obstacles ?? []), ...walls].map(({ name }) => name));
  const perAxis = (vector: Triple): number[] => vector.slice(0, fields.grid.dimension);
  const rows = [...names].map((name) => {
    const surface = fields.geometry.surface(name);
    const [pressure, friction] = FORCE_PARTS.map((part) => force(fields, surface, part));
    const row = {
      total: perAxis(plus(pressure, friction)),
      pressure: perAxis(pressure),
      friction: perAxis(friction),
    };
    return [name, row] as const;
  });
  return Object.fromEntries(rows);
}

function forEachLoad(fields: FlowFields, surface: Surface, part: ForcePart | undefined, visit: Visit): void {
  if (surface.body !== undefined) return forEachLoadOnBody(fields, surface, part, visit);
  for (const element of surface.elements) {
    const { centre, normal, area } = element;
    if (part !== 'friction') visit(centre, normal, area * pressureOn(fields, element));
    if (part !== 'pressure') visit(centre, frictionOn(fields, element), area);
  }
}

/**
 * The whole is the momentum that the solver's equations give to the body. Friction is all but the pressure. In turbulent
 * flow it is the wall law's drag alone, which the errors of pressure and convection in cut cells would swamp.
 */
function forEachLoadOnBody(
  fields: FlowFields,
  { body, elements }: Surface,
  part: ForcePart | undefined,
  visit: Visit,
): void {
  const { grid, problem, flow, geometry } = fields;
  if (part && problem.turbulence) {
    for (const { body: owner, isViscous = false, position, direction, size } of geometry.loads)
      if (owner === body && isViscous === (part === 'friction'))
        visit(position, direction, size(problem, flow));
    return;
  }
  for (const { cell, centre, normal, area } of part ? elements : []) {
    const pressure = flow.pressure.inSlot(grid.index(cell)) + weightBetween(problem, flow, cell, centre);
    visit(centre, normal, (part === 'pressure' ? area : -area) * pressure);
  }
  for (const load of part === 'pressure' ? [] : geometry.loads) {
    if (load.body === body) visit(load.position, load.direction, load.size(problem, flow));
  }
}
