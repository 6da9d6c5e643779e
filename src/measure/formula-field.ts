/** A formula of other fields. They are interpolated first, so that kinks in the formula stay sharp. */
import { norm, triple } from '../grid/vector.js';
import { rowEvaluator } from '../kernel/evaluate.js';
import type { Formula } from './formula.js';
import type { Field, Rows } from './lattice.js';
import { spareRow } from './node-values.js';

export function uniform(value: number): Field {
  return {
    at: () => value,
    readRow: (_j, _k, row) => row.fill(value),
    varies: { along: false, across: false },
  };
}

export function magnitude(components: readonly Field[]): Field {
  return {
    ...magnitudeRows(components),
    at: (point) => norm(triple((m) => components[m]?.at(point) ?? 0)),
  };
}

export function magnitudeRows([x, y, z]: readonly Rows[]): Rows {
  const [spare, otherSpare] = [spareRow(), spareRow()];
  return {
    readRow(j, k, row, first) {
      const [alongY, alongZ] = [spare(row.length), otherSpare(row.length)];
      x.readRow(j, k, row, first);
      y.readRow(j, k, alongY, first);
      z?.readRow(j, k, alongZ, first);
      toMagnitudes(row, alongY, alongZ);
    },
  };
}

function toMagnitudes(x: Float64Array, y: Float64Array, z: Float64Array): void {
  for (let i = 0; i < x.length; i++) x[i] = Math.sqrt(x[i] * x[i] + y[i] * y[i] + z[i] * z[i]);
}

/** `inputs` go with the formula's names. */
export function formulaField(formula: Formula, inputs: readonly Field[]): Field {
  let latest: { first: number; length: number; rowAt: ReturnType<typeof formulaRows> } | undefined;
  return {
    at: (point) => formula.evaluate(inputs.map((input) => input.at(point))),
    readRow(j, k, row, first) {
      const { length } = row;
      if (latest?.first !== first || latest.length !== length)
        latest = { first, length, rowAt: formulaRows(formula, inputs, first, length) };
      row.set(latest.rowAt(j, k));
    },
  };
}

/** Gives the formula on a stretch of row (j, k), always in the same array. */
export function formulaRows(
  formula: Formula,
  inputs: readonly Rows[],
  first: number,
  length: number,
): (j: number, k: number) => Float64Array {
  const variations = inputs.map(({ varies }) => varies ?? { along: true, across: true });
  const { rows, evaluate } = rowEvaluator(formula.expression, formula.inputs, variations, length);
  return (j, k) => {
    for (let m = 0; m < inputs.length; m++) inputs[m].readRow(j, k, rows[m], first);
    return evaluate();
  };
}
