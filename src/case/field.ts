/** Values that may vary with the position, and the check that the solver can evaluate them. */
import { formulaFunction, type ScalarFunction } from '../grid/functions.js';
import { AXIS_NAMES } from '../grid/grid.js';
import type { Crew } from '../grid/partition/crew.js';
import { ORIGIN, type Triple } from '../grid/vector.js';
import { Formula } from '../measure/formula.js';
import type { Entry } from './document/entry.js';
import { variable, type CompiledFormula } from './formula/compile.js';
import type { Dimension } from './formula/quantities.js';
import { notFinite, type Scope } from './scope.js';
import type { Domain } from './sections/domain.js';
import { formatNumber, formatPosition } from './wording.js';

export interface Field {
  readonly entry: Entry;
  /** The axes along which it varies. */
  readonly axes: readonly number[];
  readonly at: ScalarFunction;
  /** Why it has no value at a position, if it has none. */
  faultAt(position: Triple): string | undefined;
  /** If it varies with time: the field at each of the domain's instants. */
  readonly stills?: readonly Field[];
  /** Of such a still. */
  readonly time?: number;
}

/** Calls `visit` with each of some positions. */
export interface Positions {
  (visit: (position: Triple) => void): void;
  /** Present if each of its ranks visits only a share. */
  readonly crew?: Crew;
}

/** A formula in the coordinates and, if the case has time, in t. */
export function readField(
  entry: Entry,
  scope: Scope,
  { coordinates, instants }: Pick<Domain, 'coordinates' | 'instants'>,
  dimension?: Dimension,
): Field | undefined {
  const formula = scope.finiteFormula(entry, instants ? [...coordinates, 't'] : coordinates, dimension);
  return formula && toField(entry, formula, instants);
}

export function toField(
  entry: Entry,
  { expression, names }: CompiledFormula,
  instants: readonly number[] = [],
): Field {
  const axes = AXIS_NAMES.flatMap((name, axis) => (names.includes(name) ? [axis] : []));
  const fieldOf = (at: ScalarFunction, time?: number): Field => ({
    entry,
    axes,
    at,
    time,
    faultAt(position) {
      const value = at(position);
      return Number.isFinite(value)
        ? undefined
        : notFinite(entry, value, formatPosition(position, axes, time));
    },
  });
  const at = formulaFunction(expression, [...AXIS_NAMES, 't'].map(variable));
  const { atTime } = at;
  return { ...fieldOf(at), stills: atTime && instants.map((time) => fieldOf(atTime(time), time)) };
}

/** The components of a vector at each instant, or just once if none of them varies with time. */
export function stillsOf<Component extends Field | undefined>(
  components: readonly Component[],
): (Field | Component)[][] {
  const instants = components.find((field) => field?.stills)?.stills ?? [undefined];
  return instants.map((_, n) => components.map((field) => field?.stills?.[n] ?? field));
}

export function toFormula({ expression, names }: CompiledFormula): Formula {
  return new Formula(
    expression,
    names.map((name) => [name, variable(name)]),
  );
}

/** The same field, with a fault wherever its value is not as `demanded`. */
export function restricted(
  field: Field,
  isAllowed: (value: number) => boolean,
  demanded: string,
  advice: string,
): Field {
  const { axes, at, time, stills } = field;
  return {
    ...field,
    stills: stills?.map((still) => restricted(still, isAllowed, demanded, advice)),
    faultAt(position) {
      const fault = field.faultAt(position);
      if (fault || isAllowed(at(position))) return fault;
      const place = formatPosition(position, axes, time);
      return `Must be ${demanded}, but is ${formatNumber(at(position))}${place && ` at ${place}`}. ${advice}`;
    },
  };
}

/** The field's function, made to report the first position at which it is asked and has no value. */
export function watched(field: Field): { readonly at: ScalarFunction; readonly hasFailed: () => boolean } {
  let hasFailed = false;
  return {
    at(position) {
      const value = field.at(position);
      if (!hasFailed && !Number.isFinite(value)) hasFailed = !checkField(field, (visit) => visit(position));
      return value;
    },
    hasFailed: () => hasFailed,
  };
}

/** Reports the first of the positions at which the field has no value. True if there is none. */
export function checkField(field: Field, positions: Positions): boolean {
  if (field.stills) return field.stills.every((still) => checkField(still, positions));
  let fault: string | undefined;
  if (field.axes.length === 0) fault = field.faultAt(ORIGIN);
  else positions((position) => (fault ??= field.faultAt(position)));
  if (positions.crew) fault = positions.crew.gather(fault).find(Boolean);
  if (fault) field.entry.refuse(fault);
  return !fault;
}
