/** The sections that give values throughout the fluid: `forcing` and `initial`. */
import type { FlowProblem, ScalarFunction, VectorFunction } from '../../flow/problem.js';
import { AXIS_NAMES, forEachCell, type Location } from '../../grid/grid.js';
import { triple } from '../../grid/vector.js';
import { allDefined, type Entry } from '../document/entry.js';
import { checkField, readField } from '../field.js';
import { ACCELERATION, STRESS, VELOCITY, type Dimension } from '../formula/quantities.js';
import type { Scope } from '../scope.js';
import { componentsOf, readVector, type Domain } from './domain.js';

type Forcing = Pick<FlowProblem, 'acceleration' | 'bulkVelocity'>;

export function readForcing(entry: Entry, scope: Scope, domain: Domain): Forcing {
  const keys = entry.keys(['acceleration', 'bulkVelocity']);
  return {
    acceleration: readOnFaces(keys.acceleration, scope, domain, ACCELERATION),
    bulkVelocity: readBulkVelocity(keys.bulkVelocity, scope, domain),
  };
}

export function readInitial(entry: Entry, scope: Scope, domain: Domain): FlowProblem['initial'] {
  const keys = entry.keys(['velocity', 'pressure'], ['scalars', 'turbulence']);
  const velocity = readOnFaces(keys.velocity, scope, domain, VELOCITY);
  const pressure = readAt('centre', keys.pressure, scope, domain, STRESS);
  return velocity || pressure ? { velocity, pressure } : undefined;
}

function readBulkVelocity(entry: Entry, scope: Scope, domain: Domain): number[] | undefined {
  const velocity = readVector(entry, scope, domain, VELOCITY)?.slice(0, domain.dimension);
  const { periodic } = domain;
  if (!velocity || !periodic) return undefined;
  const blocked = AXIS_NAMES.filter((_, axis) => velocity[axis] && !periodic[axis]).join(', ');
  if (!blocked && periodic.includes(true)) return velocity;
  const fault = blocked ? `the grid is not periodic in ${blocked}` : 'the grid has none';
  return entry.refuse(
    `A bulk velocity needs a periodic axis, and ${fault}. Set grid.periodic, or use an inlet.`,
  );
}

/** A vector whose components sit on the faces of their own axes. */
function readOnFaces(
  entry: Entry,
  scope: Scope,
  domain: Domain,
  dimension: Dimension,
): VectorFunction | undefined {
  return allDefined(
    componentsOf(entry, domain)?.map((item, axis) => readAt(axis, item, scope, domain, dimension)),
  );
}

function readAt(
  location: Location,
  entry: Entry,
  scope: Scope,
  domain: Domain,
  dimension: Dimension,
): ScalarFunction | undefined {
  const field = readField(entry, scope, domain, dimension);
  const { grid } = domain;
  if (field && grid) {
    // One layer stands for all along an axis that the formula does not read.
    const { start, end } = grid.range(location);
    const range = { start, end: triple((axis) => (field.axes.includes(axis) ? end[axis] : 1)) };
    checkField(field, (visit) => forEachCell(range, (cell) => visit(grid.position(cell, location))));
  }
  return field?.at;
}
