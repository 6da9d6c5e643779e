/** Boundary values, and the points of a curve, from a CSV file: `{ file: profile.csv }`. */
import { CsvError, CsvTable, type CsvColumn } from '../../formats/csv-read.js';
import { decodeText } from '../../formats/text.js';
import { AXIS_NAMES } from '../../grid/grid.js';
import { triple, type Triple } from '../../grid/vector.js';
import type { CaseSource } from '../case.js';
import type { Entry } from '../document/entry.js';
import type { Field } from '../field.js';
import { readNamedFile } from '../files.js';
import { LENGTH, measures, type Dimension, type UnitTable } from '../formula/quantities.js';
import { formatNumber, formatPosition, quoted, unknownName } from '../wording.js';
import { Lattice, stationsAlong, type Samples } from './lattice.js';

export interface TableRequest {
  /** For each value wanted, the headings that may hold it: the usual one, then others without punctuation. */
  readonly headings: readonly (readonly string[])[];
  readonly dimension: Dimension;
  /** How squarely the patch faces each axis, from 0 to 1, if that is known. */
  readonly facing: readonly number[] | undefined;
  readonly coordinates: readonly string[];
  readonly readFile: CaseSource['readFile'];
  readonly lookUpUnit: UnitTable;
}

export function isTable({ tree }: Entry): boolean {
  // A key with "?" is the first half of a formula that YAML split at its colon.
  return tree.kind === 'map' && ![...tree.members.keys()].some((key) => key.includes('?'));
}

/** One field for each value wanted. */
export async function readTable(entry: Entry, request: TableRequest): Promise<Field[] | undefined> {
  const keys = entry.keys(['file', 'column']);
  const parse = (bytes: Uint8Array, file: string): Field[] | undefined => {
    const table = new CsvTable(decodeText(bytes), AXIS_NAMES);
    const columns = keys.column.isGiven
      ? namedColumn(keys.column, table, request)
      : usualColumns(entry, table, request);
    const lattice = arrangeRows(table, request);
    return columns?.map((column) => {
      if (!column) return { entry, axes: [], at: () => 0, faultAt: () => undefined };
      const values = valuesInSi(table, column, request.dimension, request.lookUpUnit);
      return interpolatedField(entry, file, lattice, values);
    });
  };
  return readNamedFile(keys.file.required('profile.csv'), request.readFile, parse, entry);
}

/** The rows of a table as points of the x-y plane, in their order. */
export function readPoints(
  entry: Entry,
  readFile: CaseSource['readFile'],
  lookUpUnit: UnitTable,
): Promise<Triple[] | undefined> {
  const parse = (bytes: Uint8Array): Triple[] => {
    const table = new CsvTable(decodeText(bytes), AXIS_NAMES);
    const [x, y, z] = coordinatesIn(table, lookUpUnit);
    if (!x || !y) throw new CsvError(`The table has no column ${x ? 'y' : 'x'}. A curve needs x and y.`);
    if (z?.some((height) => height !== z[0]))
      throw new CsvError('A curve must lie in the x-y plane, but z varies.');
    if (x.every((_, row) => x[row] === x[0] && y[row] === y[0])) {
      throw new CsvError('A curve needs at least two rows, at different positions.');
    }
    return x.map((_, row) => [x[row], y[row], 0]);
  };
  return readNamedFile(entry.keys(['file']).file.required('points.csv'), readFile, parse, entry);
}

/** `U_x`, `ux` and `U:x` are one heading. */
function simplified({ name }: CsvColumn): string {
  return name.toLowerCase().replace(/[\s_:.-]/g, '');
}

function findColumn({ columns }: CsvTable, headings: readonly string[]): CsvColumn | undefined {
  const found = columns.filter((column) => headings.includes(simplified(column)));
  if (found.length <= 1) return found[0];
  throw new CsvError(
    `The columns ${found.map(({ name }) => quoted(name)).join(' and ')} give the same thing. Keep one.`,
  );
}

function namedColumn(entry: Entry, table: CsvTable, { headings }: TableRequest): CsvColumn[] | undefined {
  if (headings.length > 1) {
    return entry.refuse(
      'One column gives one component. Put the table in a list: [{ file: ..., column: ... }, 0].',
    );
  }
  const name = entry.text('the heading of a column');
  if (name === undefined) return undefined;
  const column =
    table.columns.find((other) => other.name === name) ?? findColumn(table, [simplified({ name })]);
  const names = table.columns.map((other) => other.name);
  return column ? [column] : entry.refuse(unknownName('column', name, names));
}

/** A vector's components without a column are zero. A single value takes the only column, whatever its name. */
function usualColumns(entry: Entry, table: CsvTable, { headings }: TableRequest): (CsvColumn | undefined)[] {
  const found = headings.map((names) => findColumn(table, names));
  const others = table.columns.filter(
    (column) => column.name !== '' && !found.includes(column) && !/^[xyz]$/.test(simplified(column)),
  );
  const missing = headings.flatMap(([usual], index) => (found[index] ? [] : [usual])).join(' or ');
  const otherNames = others.map(({ name }) => quoted(name)).join(', ');
  if (found.some((column) => column !== undefined)) {
    if (missing && otherNames)
      entry.warn(`The table has no column ${missing}, so that is 0. Unused: ${otherNames}.`);
    return found;
  }
  if (headings.length === 1 && others.length === 1) return others;
  const cure =
    headings.length === 1 ? 'pick it with "column"' : 'give one component, as in [{ file: ... }, 0]';
  const advice = otherNames ? `, only ${otherNames}. Rename a column, or ${cure}` : '';
  throw new CsvError(`The table has no column ${missing}${advice}.`);
}

function valuesInSi(
  table: CsvTable,
  column: CsvColumn,
  dimension: Dimension,
  lookUpUnit: UnitTable,
): number[] {
  const values = table.numbers(column);
  if (!column.unit || ['-', '1'].includes(column.unit)) return values;
  const unit = lookUpUnit(column.unit);
  if (unit && measures(unit.powers, dimension)) return values.map((value) => value * unit.factor);
  throw new CsvError(
    `Column ${quoted(column.name)} is in ${quoted(column.unit)}; expected ${dimension.description}.`,
  );
}

function coordinatesIn(table: CsvTable, lookUpUnit: UnitTable): (number[] | undefined)[] {
  return AXIS_NAMES.map((name) => {
    const column = findColumn(table, [name]);
    return column && valuesInSi(table, column, LENGTH, lookUpUnit);
  });
}

/** The table runs along the coordinates that vary in it. One that is constant only says where it was taken. */
function arrangeRows(table: CsvTable, request: TableRequest): Lattice {
  const coordinates = coordinatesIn(table, request.lookUpUnit);
  const { lines } = table;
  const samples: Samples = {
    lines,
    positions: lines.map((_, row) => triple((a) => coordinates[a]?.[row] ?? 0)),
  };
  const varying = [0, 1, 2].filter((axis) => stationsAlong(samples, axis).length > 1);
  if (varying.length === 0) throw new CsvError('The table needs at least two rows, at different positions.');
  if (varying.some((axis) => axis >= request.coordinates.length)) {
    throw new CsvError('The table varies with z, but the grid is 2D.');
  }

  const { facing = [0, 0, 0] } = request;
  const isFlatAcross = (axis: number): boolean => facing[axis] > 1 - 1e-12;
  if (varying.every(isFlatAcross)) {
    const others = request.coordinates.filter((_, axis) => axis !== varying[0]).join(' or ');
    throw new CsvError(`The table runs along ${AXIS_NAMES[varying[0]]}, but the patch runs along ${others}.`);
  }
  const whole = new Lattice(samples, varying);
  // Rows that fill no lattice may be a profile along a slanted side, or one whose distance from a side wanders.
  const across = facing.findIndex((share) => share > 0 && share === Math.max(...facing));
  const alongPatch = varying.filter((axis) => axis !== across);
  const lattice = whole.missingNode() ? new Lattice(samples, alongPatch) : whole;
  const missing = lattice.missingNode();
  if (!missing) return lattice;
  const rule = 'A table over several coordinates needs a row for every combination of their values';
  throw new CsvError(`${rule}, but has none at ${formatPosition(missing, lattice.axes)}.`);
}

function interpolatedField(entry: Entry, file: string, lattice: Lattice, values: readonly number[]): Field {
  return {
    entry,
    axes: lattice.axes,
    at: lattice.interpolant(values),
    faultAt(position) {
      const k = lattice.indexOfAxisExceeded(position);
      if (k < 0) return undefined;
      const [axis, stations] = [lattice.axes[k], lattice.stations[k]];
      const [first, last] = [stations[0], stations[stations.length - 1]].map((end) => formatNumber(end));
      return (
        `${quoted(file)} does not cover the patch: its ${AXIS_NAMES[axis]} runs from ${first} to ${last}, ` +
        `but a face lies at ${formatPosition(position, [axis])}. Extend the table, or narrow the patch with "where".`
      );
    },
  };
}
