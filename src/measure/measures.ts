/** Takes the measures of a case from its flow, and holds them against what is expected. */
import type { Expectation, Formula, Measure, Quantity } from './definitions.js';
import type { FlowFields } from './fields.js';
import { facesOfPatch, type BoundaryFace } from './geometry.js';
import { force, inflow, meanByArea, meanByFlux, meanOverFluid, sumOver } from './integrals.js';
import type { Reading } from './reading.js';
import { extremumAlong, extremumOverFluid, firstZero } from './search.js';
import { reversedShear } from './separation.js';

export interface Measurements {
  /** Null where a measure has no value; `warnings` says why. */
  readonly values: Record<string, number | null>;
  /** Where extrema and zeros lie. */
  readonly positions: Record<string, number[]>;
  readonly warnings: string[];
}

export interface Verdict extends Expectation {
  readonly actual: number | null;
  readonly passed: boolean;
}

export function takeMeasures(fields: FlowFields, measures: readonly Measure[]): Measurements {
  const readings = new Map<string, Reading>();
  const readingOf = (name: string): Reading => {
    let reading = readings.get(name);
    if (!reading) {
      const measure = measures.find((candidate) => candidate.name === name);
      if (!measure) throw new Error(`There is no measure named "${name}".`);
      reading = measure.kind === 'formula' ? ofOthers(measure.formula, readingOf) : ofFlow(fields, measure);
      if ('value' in reading && !Number.isFinite(reading.value))
        reading = { missing: 'it is not a finite number' };
      readings.set(name, reading);
    }
    return reading;
  };

  const values: [string, number | null][] = [];
  const positions: [string, number[]][] = [];
  const warnings: string[] = [];
  for (const { name } of measures) {
    const reading = readingOf(name);
    values.push([name, 'value' in reading ? reading.value : null]);
    if ('missing' in reading) warnings.push(`The measure "${name}" has no value: ${reading.missing}.`);
    else if (reading.position) positions.push([name, reading.position.slice(0, fields.grid.dimension)]);
  }
  return { values: Object.fromEntries(values), positions: Object.fromEntries(positions), warnings };
}

export function judge(expectation: Expectation, { values }: Measurements): Verdict {
  const actual = values[expectation.measure] ?? null;
  const passed = actual !== null && Math.abs(actual - expectation.value) <= expectation.tolerance;
  return { ...expectation, actual, passed };
}

function ofOthers(formula: Formula, readingOf: (name: string) => Reading): Reading {
  const values: number[] = [];
  for (const name of formula.names) {
    const reading = readingOf(name);
    if ('missing' in reading) return { missing: `it needs "${name}", which has none` };
    values.push(reading.value);
  }
  return { value: formula.evaluate(values) };
}

function ofFlow(fields: FlowFields, quantity: Exclude<Quantity, { kind: 'formula' }>): Reading {
  const { grid, problem } = fields;
  const onPatch = (name: string, read: (faces: BoundaryFace[]) => Reading): Reading => {
    const faces = facesOfPatch(problem, name);
    return faces.length > 0 ? read(faces) : { missing: `the patch "${name}" covers no face of the grid` };
  };
  const mean = (formula: Formula, over?: string, weight?: 'area' | 'flux'): Reading => {
    const field = fields.formula(formula);
    if (over === undefined) return { value: meanOverFluid(grid, field) };
    return onPatch(over, (faces) =>
      weight === 'flux' ? meanByFlux(fields, faces, field) : { value: meanByArea(faces, field) },
    );
  };

  switch (quantity.kind) {
    case 'value':
      return { value: fields.formula(quantity.field).at(quantity.at) };
    case 'min':
    case 'max': {
      const field = fields.formula(quantity.field);
      const sense = quantity.kind === 'max' ? 1 : -1;
      return quantity.along
        ? extremumAlong(grid, field, sense, quantity.along)
        : extremumOverFluid(grid, field, sense);
    }
    case 'zero':
      return firstZero(grid, fields.formula(quantity.field), quantity.along);
    case 'mean':
      return mean(quantity.field, quantity.over, quantity.weight);
    case 'rms': {
      const { field, over, weight } = quantity;
      const square = mean(
        { names: field.names, evaluate: (values) => field.evaluate(values) ** 2 },
        over,
        weight,
      );
      return 'value' in square ? { value: Math.sqrt(square.value) } : square;
    }
    case 'force':
      return onPatch(quantity.patch, (faces) => ({
        value: force(fields, faces, quantity.direction),
      }));
    case 'flux':
      return onPatch(quantity.patch, (faces) => ({ value: sumOver(faces, (face) => inflow(fields, face)) }));
    case 'separation':
    case 'reattachment':
      return onPatch(quantity.patch, (faces) => reversedShear(fields, faces, quantity.kind));
  }
}
