/** Takes the measures of a case from its flow, and holds them against what is expected. */
import { dot, unit, type Triple } from '../grid/vector.js';
import type { Expectation, Formula, Measure, Quantity } from './definitions.js';
import type { FlowFields } from './fields.js';
import { inflow, meanByArea, meanByFlux, meanOverFluid, sumOver } from './integrals.js';
import type { Reading } from './reading.js';
import { extremumAlong, extremumOverFluid, firstZero } from './search.js';
import { force, moment } from './walls/forces.js';
import { reversedShear } from './walls/separation.js';
import { surfaceNamed, type Surface } from './walls/surface.js';

export interface Measurements {
  /** Null where a measure has no value; `warnings` says why. */
  readonly values: Record<string, number | null>;
  /** Where extrema, zeros, separation and reattachment lie. */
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
  const { fluid } = fields;
  const onPatch = (name: string, read: (surface: Surface) => Reading): Reading => {
    const surface = surfaceNamed(fields, name);
    return surface.elements.length > 0
      ? read(surface)
      : { missing: `"${name}" touches no fluid on this grid` };
  };
  const mean = (formula: Formula, over?: string, weight?: 'area' | 'flux'): Reading => {
    const field = fields.formula(formula);
    if (over === undefined) return { value: meanOverFluid(fluid, field) };
    return onPatch(over, ({ elements }) =>
      weight === 'flux' ? meanByFlux(fields, elements, field) : { value: meanByArea(elements, field) },
    );
  };

  switch (quantity.kind) {
    case 'value':
      return probe(fields, quantity.field, quantity.at);
    case 'min':
    case 'max': {
      const field = fields.formula(quantity.field);
      const sense = quantity.kind === 'max' ? 1 : -1;
      return quantity.along
        ? extremumAlong(fluid, field, sense, quantity.along)
        : extremumOverFluid(fluid, field, sense);
    }
    case 'zero':
      return firstZero(fluid, fields.formula(quantity.field), quantity.along);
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
      return onPatch(quantity.patch, (surface) => ({
        value: dot(force(fields, surface, quantity.part), unit(quantity.direction)),
      }));
    case 'moment':
      return onPatch(quantity.patch, (surface) => ({
        value: dot(moment(fields, surface, quantity.about, quantity.part), unit(quantity.axis)),
      }));
    case 'flux':
      return onPatch(quantity.patch, ({ elements }) => ({
        value: sumOver(elements, (element) => inflow(fields, element)),
      }));
    case 'separation':
    case 'reattachment':
      return onPatch(quantity.patch, (surface) => reversedShear(fields, surface, quantity.kind));
  }
}

function probe(fields: FlowFields, formula: Formula, at: Triple): Reading {
  const { fluid } = fields;
  const point = fluid.nearest(at);
  if (point) return { value: fields.formula(formula).at(point) };
  const place = fluid.placeOf(at);
  const obstacle = place && fluid.bodies?.footOf(at, place.cell).obstacle;
  return {
    missing: `the point lies ${obstacle ? `inside the obstacle "${obstacle.name}"` : 'outside the grid'}`,
  };
}
