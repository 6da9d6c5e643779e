/** A field at chosen cells, for pictures. */
import { isEmpty, overlap, type Range } from '../grid/grid.js';
import { scan } from './best-cell.js';
import { rangeWithBoundary } from './cells.js';
import { magnitudeRows } from './formula-field.js';
import type { Rows } from './lattice.js';
import { survey } from './sharing.js';
import type { SolvedFields } from './solved.js';

/** A field by its name, a component or the size of the velocity, or a coordinate of the cells' centres. */
export type Subject = string | { readonly velocity: number | 'size' } | { readonly coordinate: number };

/** Per axis, some rising indices of cells. −1 and n stand for the boundary. */
export type Picks = readonly (readonly number[])[];

/** At every combination of the picks, with x running fastest. Beyond a periodic seam there are zeros. */
export function sample(fields: SolvedFields, subject: Subject, picks: Picks): Float64Array {
  const { grid, share } = fields;
  const values = new Float64Array(countOf(picks));
  sampleBlock(fields, { subject, picks }).forEach((found, rank) => {
    const own = picksIn(picks, rangeWithBoundary(grid, share?.blocks[rank]));
    const [i, j, k] = own.map(([first], a) => picks[a].indexOf(first));
    const [length, rows] = own.map((each) => each.length);
    for (let row = 0; row * length < found.length; row++) {
      const start = i + picks[0].length * (j + (row % rows) + picks[1].length * (k + Math.floor(row / rows)));
      values.set(found.subarray(row * length, (row + 1) * length), start);
    }
  });
  return values;
}

const sampleBlock = survey('sample', (fields: SolvedFields, details: { subject: Subject; picks: Picks }) => {
  // All ranks must ask for the field, even those that have none of the cells.
  const field = rowsOf(fields, details.subject);
  const own = picksIn(details.picks, rangeWithBoundary(fields.grid, fields.block));
  const values = new Float64Array(countOf(own));
  if (values.length === 0) return values;
  const [columns, first] = [own[0], own[0][0]];
  const row = new Float64Array(columns.at(-1)! + 1 - first);
  let n = 0;
  for (const k of own[2]) {
    for (const j of own[1]) {
      field.readRow(j, k, row, first);
      for (let m = 0; m < columns.length; m++) values[n++] = row[columns[m] - first];
    }
  }
  return values;
});

/** The least and the greatest value in the fluid of a range. NaN if any value is that. */
export function extremesIn(fields: SolvedFields, subject: Subject, range: Range): [number, number] {
  const found = extremesInBlock(fields, { subject, range });
  return [-Math.max(...found.map(([depth]) => depth)), Math.max(...found.map(([, height]) => height))];
}

const extremesInBlock = survey(
  'extremes',
  (fields: SolvedFields, details: { subject: Subject; range: Range }) => {
    const field = rowsOf(fields, details.subject);
    const own = overlap(details.range, rangeWithBoundary(fields.grid, fields.block));
    return Float64Array.from([-1, 1] as const, (sense) =>
      isEmpty(own) ? -Infinity : scan(fields.fluid, own, field, sense)[0],
    );
  },
);

function rowsOf(fields: SolvedFields, subject: Subject): Rows {
  if (typeof subject === 'string') return fields.named(subject);
  if ('coordinate' in subject) return fields.coordinateRows(subject.coordinate);
  return subject.velocity === 'size' ? magnitudeRows(fields.velocity()) : fields.velocity()[subject.velocity];
}

function picksIn(picks: Picks, { start, end }: Range): Picks {
  return picks.map((indices, a) => indices.filter((index) => index >= start[a] && index < end[a]));
}

function countOf(picks: Picks): number {
  return picks.reduce((count, { length }) => count * length, 1);
}
