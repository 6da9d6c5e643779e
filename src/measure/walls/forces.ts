/** The force and the moment of the fluid on a patch or an obstacle. */
import { obstacleLoads, weightBetween } from '../../flow/loads.js';
import { cross, minus, ORIGIN, plus, scaled, type Triple } from '../../grid/vector.js';
import { FORCE_PARTS, type ForcePart, type Profile } from '../definitions.js';
import type { FlowFields } from '../fields.js';
import { frictionOn, pressureOn } from './stress.js';
import { surfaceNamed, type Surface } from './surface.js';

interface Load {
  readonly position: Triple;
  readonly force: Triple;
}

/** Without a part, the whole force. */
export function force(fields: FlowFields, surface: Surface, part?: ForcePart): Triple {
  return loadsOn(fields, surface, part).reduce((sum, load) => plus(sum, load.force), ORIGIN);
}

export function moment(fields: FlowFields, surface: Surface, about: Triple, part?: ForcePart): Triple {
  return loadsOn(fields, surface, part).reduce(
    (sum, load) => plus(sum, cross(minus(load.position, about), load.force)),
    ORIGIN,
  );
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
    const surface = surfaceNamed(fields, name);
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

function loadsOn(fields: FlowFields, surface: Surface, part?: ForcePart): Load[] {
  if (surface.body !== undefined) return loadsOnBody(fields, surface, part);
  return (part ? [part] : FORCE_PARTS).flatMap((each) =>
    surface.elements.map((element) => {
      const stress =
        each === 'pressure'
          ? scaled(element.normal, pressureOn(fields, element))
          : frictionOn(fields, element);
      return { position: element.centre, force: scaled(stress, element.area) };
    }),
  );
}

const totalLoads = new WeakMap<FlowFields, ReturnType<typeof obstacleLoads>>();

/** The whole is the momentum that the solver's equations give to the body. Friction is all but the pressure. */
function loadsOnBody(fields: FlowFields, { body, elements }: Surface, part?: ForcePart): Load[] {
  const { grid, problem, flow } = fields;
  const pressureLoads = (sign: number): Load[] =>
    elements.map(({ cell, centre, normal, area }) => ({
      position: centre,
      force: scaled(
        normal,
        sign * area * (flow.pressure[grid.index(cell)] + weightBetween(problem, flow, cell, centre)),
      ),
    }));
  if (part === 'pressure') return pressureLoads(1);
  if (!totalLoads.has(fields)) totalLoads.set(fields, obstacleLoads(problem, flow));
  const whole: Load[] = totalLoads.get(fields)!.filter((load) => load.body === body);
  return part === 'friction' ? whole.concat(pressureLoads(-1)) : whole;
}
