/** Integrals over time, in every cell of a block, of the flow's variables and of their products: all that statistics need. */
import type { FlowProblem } from '../../flow/problem.js';
import { countIn } from '../../grid/block.js';
import { AXIS_NAMES } from '../../grid/grid.js';
import { ORIGIN, stepped } from '../../grid/vector.js';
import { turbulenceNamesOf, VELOCITY_NAMES } from '../definitions.js';
import type { FlowFields } from '../fields.js';
import { forEachRow, type Rows } from '../lattice.js';
import { rowOf, spareRow } from '../node-values.js';

/** The variable that is half the change in flux across a cell: what a mean over its two faces leaves out. */
export function rippleName(axis: number): string {
  return `ripple ${AXIS_NAMES[axis]}`;
}

export function productName(a: string, b: string): string {
  return `${a}*${b}`;
}

export class Moments {
  /** The fields whose means are wanted, and the pairs of them whose covariances are. */
  readonly fieldNames: readonly string[];
  readonly pairs: readonly (readonly [string, string])[];
  /** By name, without padding: the integrals of variables and products, and the variables' latest values. */
  readonly integrals: ReadonlyMap<string, Float64Array>;
  readonly latest: ReadonlyMap<string, Float64Array>;
  private readonly products: readonly (readonly [string, string])[];

  constructor(
    { grid, scalars = [], turbulence }: FlowProblem,
    readonly block = grid.range(),
  ) {
    const velocity = VELOCITY_NAMES.slice(0, grid.dimension);
    const carried = scalars.map(({ name }) => name);
    const ripples = grid.directions.map(rippleName);
    this.fieldNames = [...velocity, 'p', ...turbulenceNamesOf(turbulence?.model), ...carried];
    this.pairs = [
      ...velocity.map((u) => [u, u] as const),
      ...velocity.flatMap((u, c) => velocity.slice(c + 1).map((v) => [u, v] as const)),
      ...carried.flatMap((name) => [...velocity, name].map((other) => [other, name] as const)),
    ];
    this.products = [...this.pairs, ...ripples.map((name) => [name, name] as const)];
    const blank = (names: string[]): Map<string, Float64Array> =>
      new Map(names.map((name) => [name, new Float64Array(countIn(block))]));
    this.latest = blank([...this.fieldNames, ...ripples]);
    this.integrals = blank([...this.latest.keys(), ...this.products.map(([a, b]) => productName(a, b))]);
  }

  /** Adds the latest values and those of this flow, each with its weight. */
  add(fields: FlowFields, oldWeight: number, newWeight: number): void {
    const [{ grid }, { block }] = [fields, this];
    const sources = [
      ...this.fieldNames.map((name) => fields.named(name)),
      ...grid.directions.map((a) => ripple(fields, a)),
    ];
    const variables = [...this.latest].map(([name, latest], n) => {
      return { name, latest, source: sources[n], row: rowOf(block), integral: this.integrals.get(name)! };
    });
    const products = this.products.map((pair) => {
      const [a, b] = pair.map((name) => variables.find((each) => each.name === name)!);
      return { a, b, integral: this.integrals.get(productName(...pair))! };
    });
    let start = 0;
    forEachRow(grid, block, (_, j, k) => {
      for (const { source, row } of variables) source.readRow(j, k, row, block.start[0]);
      for (const { a, b, integral } of products) addProducts(integral, start, a, b, oldWeight, newWeight);
      for (const each of variables) addValues(each.integral, start, each, oldWeight, newWeight);
      start += variables[0].row.length;
    });
  }
}

/** Cell i of the row is `row[i]`, and `latest[start + i]`. */
interface Variable {
  readonly row: Float64Array;
  readonly latest: Float64Array;
}

function addProducts(
  integral: Float64Array,
  start: number,
  { row: a, latest: oldA }: Variable,
  { row: b, latest: oldB }: Variable,
  oldWeight: number,
  newWeight: number,
): void {
  for (let i = 0, n = start; i < a.length; i++, n++)
    integral[n] += oldWeight * oldA[n] * oldB[n] + newWeight * a[i] * b[i];
}

function addValues(
  integral: Float64Array,
  start: number,
  { row, latest }: Variable,
  oldWeight: number,
  newWeight: number,
): void {
  for (let i = 0, n = start; i < row.length; i++, n++) {
    integral[n] += oldWeight * latest[n] + newWeight * row[i];
    latest[n] = row[i];
  }
}

function ripple({ flow }: FlowFields, axis: number): Rows {
  const [[di, dj, dk], spare] = [stepped(ORIGIN, axis, 1), spareRow()];
  return {
    readRow(j, k, row, first) {
      const high = spare(row.length);
      flow.flux[axis].readRow(j, k, row, first);
      flow.flux[axis].readRow(j + dj, k + dk, high, first + di);
      for (let i = 0; i < row.length; i++) row[i] = (high[i] - row[i]) / 2;
    },
  };
}
