/** What is known of the domain, and the vectors, points and lines that must fit it. */
import { AXIS_NAMES, type Grid } from '../../grid/grid.js';
import { locate } from '../../grid/locate.js';
import type { Crew } from '../../grid/partition/crew.js';
import { triple, type Triple } from '../../grid/vector.js';
import type { Line } from '../../measure/definitions.js';
import { allDefined, type Entry } from '../document/entry.js';
import { LENGTH, type Dimension } from '../formula/quantities.js';
import type { Scope } from '../scope.js';
import { formatNumber, formatPosition } from '../wording.js';

/** Positions that differ by less than this part of the domain's length are the same. */
export const POSITION_TOLERANCE = 1e-9;

export type Extent = readonly [number, number];

/** A mistake under `grid` leaves some of this undefined; checks that need only the rest still run. */
export interface Domain {
  readonly dimension?: number;
  /** The coordinates that formulas may use. */
  readonly coordinates: readonly string[];
  /** Those of a Cartesian grid. */
  readonly extents: readonly (Extent | undefined)[];
  readonly periodic?: readonly boolean[];
  readonly isCurvilinear?: boolean;
  readonly grid?: Grid;
  /** Shares the work that goes through all cells. */
  readonly crew?: Crew;
  /** Of a time-dependent case: the times at which its values are checked. */
  readonly instants?: readonly number[];
}

/** The entries of a list with one item per axis. */
export function componentsOf(entry: Entry, { dimension }: Domain): Entry[] | undefined {
  const count = dimension === undefined ? '' : `${dimension} `;
  return entry.list(`a list of ${count}values, one per axis`, dimension);
}

export function readVector(
  entry: Entry,
  scope: Scope,
  domain: Domain,
  dimension?: Dimension,
): Triple | undefined {
  const values = allDefined(componentsOf(entry, domain)?.map((item) => scope.number(item, dimension)));
  return values && triple((axis) => values[axis] ?? 0);
}

export function readPoint(entry: Entry, scope: Scope, domain: Domain): Triple | undefined {
  const readCoordinate = (item: Entry, axis: number): number | undefined => {
    const value = scope.number(item, LENGTH);
    const extent = domain.extents[axis];
    if (value === undefined || !extent) return value;
    const [start, end] = extent;
    const inside = Math.min(Math.max(value, start), end);
    if (Math.abs(value - inside) <= POSITION_TOLERANCE * (end - start)) return inside;
    const [given, from, to] = [value, start, end].map((position) => formatNumber(position, 10));
    return item.refuse(
      `${AXIS_NAMES[axis]} = ${given} is outside the domain, which runs from ${from} to ${to}.`,
    );
  };
  const values = allDefined(componentsOf(entry, domain)?.map(readCoordinate));
  const point = values && triple((axis) => values[axis] ?? 0);
  const { grid } = domain;
  if (!point || !grid?.mapping || locate(grid, point)) return point;
  return entry.refuse(
    `The point ${formatPosition(point, grid.directions)} is outside the grid. Positions are physical, not those of the box.`,
  );
}

export function readLine(entry: Entry, scope: Scope, domain: Domain): Line | undefined {
  const expected = `two points, such as ${exampleLine(domain)}`;
  const ends = entry.list(expected, 2);
  if (ends?.every(({ tree }) => tree.kind === 'text')) return entry.refuse(`Expected ${expected}.`);
  const points = allDefined(ends?.map((end) => readPoint(end, scope, domain)));
  if (!points) return undefined;
  const [from, to] = points;
  if (from.some((value, axis) => value !== to[axis])) return [from, to];
  return entry.refuse('The two ends of the line are the same point. Move one of them.');
}

/** `[1, 0]` or `[1, 0, 0]`, for messages. */
export function exampleVector({ dimension }: Domain, first = 1): string {
  return dimension === 3 ? `[${first}, 0, 0]` : `[${first}, 0]`;
}

export function exampleLine(domain: Domain): string {
  return `[${exampleVector(domain, 0)}, ${exampleVector(domain)}]`;
}
