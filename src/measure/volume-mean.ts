/** The mean of a formula over the fluid: by the midpoint rule in cells, and the trapezoidal rule on faces. */
import { AXIS_NAMES, type Grid } from '../grid/grid.js';
import { VELOCITY_NAMES } from './definitions.js';
import type { FlowFields } from './fields.js';
import { formulaRows, uniform } from './formula-field.js';
import type { Formula } from './formula.js';
import { sumOver } from './integrals.js';
import { coordinateRows, forEachRow, type Rows } from './lattice.js';
import { survey, totalOf } from './sharing.js';
import { termsOf, type Term } from './terms.js';
import type { Weights } from './volumes.js';

/** Finds the integral of a term, and the volume. */
const integrate = survey('integral', (fields: FlowFields, { formula, location }: Term) =>
  Float64Array.of(
    location === 'centre' ? integralInCells(fields, formula) : integralOnFaces(fields, formula, location),
    fields.geometry.volumes.total,
  ),
);

export function meanOverFluid(fields: FlowFields, formula: Formula): number {
  const meanOf = (term: Term): number => {
    const found = integrate(fields, term);
    const mean = totalOf(found, 0) / totalOf(found, 1);
    // A term such as u / x may have no value on the boundary, and still have an integral.
    return Number.isFinite(mean) || term.location === 'centre'
      ? mean
      : meanOf({ ...term, location: 'centre' });
  };
  return sumOver(fields.grid.mapping ? [{ location: 'centre', formula } as const] : termsOf(formula), meanOf);
}

function integralInCells(fields: FlowFields, formula: Formula): number {
  return weightedSum(fields.grid, formula, fields.inputsOf(formula), fields.geometry.volumes.inCells);
}

function integralOnFaces(fields: FlowFields, formula: Formula, axis: number): number {
  const { geometry, besideBodies, time } = fields;
  const { source, nodes } = fields.densities[axis];
  const isVelocity = (name: string): boolean => name === VELOCITY_NAMES[axis];
  const axisNamed = (name: string): number => AXIS_NAMES.findIndex((each) => each === name);
  const inputs = formula.names.map((name) =>
    name === 't' ? uniform(time) : isVelocity(name) ? source : coordinateRows(nodes, axisNamed(name)),
  );
  const { weights, cutCells } = geometry.volumes.onFaces(axis);
  const inCutCells = sumOver(cutCells, ({ cell, volume }) => {
    const { point, velocity } = besideBodies!.flowInCell(cell);
    const values = formula.names.map((name) =>
      name === 't' ? time : isVelocity(name) ? velocity[axis] : point[axisNamed(name)],
    );
    return volume * formula.evaluate(values);
  });
  return weightedSum(fields.grid, formula, inputs, weights) + inCutCells;
}

export function weightedSum(grid: Grid, formula: Formula, inputs: readonly Rows[], weights: Weights): number {
  const { start, end } = weights.range;
  const rowAt = formulaRows(formula, inputs, start[0], end[0] - start[0]);
  let sum = 0;
  forEachRow(grid, weights.range, (_, j, k) => {
    const { along, factor } = weights.inRow(j, k);
    sum += factor * rowSum(rowAt(j, k), along);
  });
  return sum;
}

/** Two sums at once, so that one addition need not wait for the other. A formula need not be finite in a solid. */
function rowSum(row: Float64Array, weights: Float64Array): number {
  const count = weights.length;
  let even = count % 2 ? weights[count - 1] * row[count - 1] : 0;
  let odd = 0;
  for (let i = 1; i < count; i += 2) {
    even += weights[i - 1] * row[i - 1];
    odd += weights[i] * row[i];
  }
  if (Number.isFinite(even + odd)) return even + odd;
  return weights.reduce((sum, weight, i) => (weight > 0 ? sum + weight * row[i] : sum), 0);
}
