/** Values throughout the fluid, and the `forcing` section. */
import { vectorAt, type ScalarFunction, type VectorFunction } from '../../grid/functions.js';
import type { FlowProblem } from '../../flow/problem.js';
import { AXIS_NAMES, isEmpty, type Grid, type Location } from '../../grid/grid.js';
import { SOLO } from '../../grid/partition/crew.js';
import { norm, ORIGIN, triple, withoutParts, type Triple } from '../../grid/vector.js';
import { forEachPosition } from '../../meshing/vertices.js';
import { allDefined, type Entry } from '../document/entry.js';
import { checkField, readField, stillsOf, type Field, type Positions } from '../field.js';
import { ACCELERATION, VELOCITY, type Dimension } from '../formula/quantities.js';
import type { Scope } from '../scope.js';
import { formatList } from '../wording.js';
import { componentsOf, type Domain } from './domain.js';

/** In radians. A direction that is given to four digits passes. */
const DIRECTION_TOLERANCE = 1e-4;

type Forcing = Pick<FlowProblem, 'acceleration' | 'bulkVelocity'>;

export function readForcing(entry: Entry, scope: Scope, domain: Domain): Forcing {
  const keys = entry.keys(['acceleration', 'bulkVelocity']);
  return {
    acceleration: readOnFaces(keys.acceleration, scope, domain, ACCELERATION),
    bulkVelocity: readBulkVelocity(keys.bulkVelocity, scope, domain),
  };
}

function readBulkVelocity(entry: Entry, scope: Scope, domain: Domain): VectorFunction | undefined {
  const { periodic, grid, instants } = domain;
  const fields = allDefined(
    componentsOf(entry, domain)?.map((item) =>
      readField(item, scope, { coordinates: [], instants }, VELOCITY),
    ),
  );
  if (!fields?.every((field) => checkField(field, (visit) => visit(ORIGIN))) || !periodic) return undefined;
  const functions = fields.map(({ at }) => at);
  const velocities = stillsOf(fields).map((still) =>
    vectorAt(
      still.map(({ at }) => at),
      ORIGIN,
    ),
  );
  const refuse = (fault: string): undefined =>
    entry.refuse(`A bulk velocity needs a periodic axis, and ${fault}. Set grid.periodic, or use an inlet.`);
  if (domain.isCurvilinear) {
    if (!periodic.includes(true)) return refuse('the grid has none');
    return grid && velocities.every((velocity) => checkAlongPeriods(entry, velocity, grid))
      ? functions
      : undefined;
  }
  const blocked = AXIS_NAMES.filter(
    (_, axis) => velocities.some((velocity) => velocity[axis]) && !periodic[axis],
  ).join(', ');
  if (blocked) return refuse(`the grid is not periodic in ${blocked}`);
  return periodic.includes(true) ? functions : refuse('the grid has none');
}

/** On average, fluid can only move in the directions in which the grid repeats. */
function checkAlongPeriods(entry: Entry, velocity: Triple, grid: Grid): boolean {
  const periods = grid.directions.map((axis) => grid.period(axis)).filter((period) => norm(period) > 0);
  if (periods.length === 0) {
    entry.refuse('An O-grid closes on itself, so no bulk flow passes through it. Use forcing.acceleration.');
    return false;
  }
  if (norm(withoutParts(velocity, periods)) <= DIRECTION_TOLERANCE * norm(velocity)) return true;
  const directions = periods.map((period) => formatList(period.slice(0, grid.dimension))).join(' and ');
  entry.refuse(
    `The grid repeats along ${directions}, so a bulk velocity can have no part across that. Turn it.`,
  );
  return false;
}

/** A vector whose components sit on the faces of their own axes. */
export function readOnFaces(
  entry: Entry,
  scope: Scope,
  domain: Domain,
  dimension: Dimension,
): VectorFunction | undefined {
  return allDefined(
    componentsOf(entry, domain)?.map((item, axis) => readAt(axis, item, scope, domain, dimension)),
  );
}

export function readAt(
  location: Location,
  entry: Entry,
  scope: Scope,
  domain: Domain,
  dimension?: Dimension,
): ScalarFunction | undefined {
  const field = readField(entry, scope, domain, dimension);
  if (field && domain.grid) checkField(field, positionsInVolume(domain.grid, location, field, domain.crew));
  return field?.at;
}

/** Where the solver will ask for a field's values. */
export function positionsInVolume(grid: Grid, location: Location, { axes }: Field, crew = SOLO): Positions {
  // The flux through a slanted face takes all components.
  const locations = grid.mapping && location !== 'centre' ? grid.directions : [location];
  const visitOwn: Positions = (visit) => {
    for (const each of locations) {
      // On a Cartesian grid, one layer stands for all along an axis that the formula does not read.
      const { start, end } = grid.range(each);
      const slab = crew.slabOf({
        start,
        end: triple((a) => (grid.mapping || axes.includes(a) ? end[a] : 1)),
      });
      if (!isEmpty(slab)) forEachPosition(grid, each, slab, visit);
    }
  };
  return Object.assign(visitOwn, { crew });
}
