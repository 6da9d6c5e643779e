/** Takes the measures of a case from its solution, and holds them against what is expected. */
import type { Triple } from '../grid/vector.js';
import type { Expectation, Measure, OverTime, Quantity } from './definitions.js';
import type { Formula } from './formula.js';
import { meanByArea, meanByFlux, sumOver } from './integrals.js';
import type { Reading } from './reading.js';
import { extremumAlong, extremumOverFluid, firstZero } from './search.js';
import type { SolvedFields } from './solved.js';
import type { Surface } from './walls/surface.js';

export interface Measurements {
  /** Null where a measure has no value; `warnings` says why. */
  readonly values: Record<string, number | null>;
  /** Where extrema, zeros, separation and reattachment lie. */
  readonly positions: Record<string, number[]>;
  /** When peaks occur. */
  readonly times: Record<string, number>;
  readonly warnings: string[];
}

export interface Verdict extends Expectation {
  readonly actual: number | null;
  readonly passed: boolean;
}

/** Of a steady case. */
export function takeMeasures(fields: SolvedFields, measures: readonly Measure[]): Measurements {
  return new Readings(fields, measures, () => ({ missing: 'the flow is steady' })).all();
}

/** The measures at one instant. Each is taken when first asked for. */
export class Readings {
  private readonly taken = new Map<string, Reading>();

  constructor(
    private readonly fields: SolvedFields,
    private readonly measures: readonly Measure[],
    private readonly overTime: (measure: Measure & OverTime) => Reading,
  ) {}

  of(name: string): Reading {
    const reading = this.taken.get(name) ?? finite(this.take(name));
    this.taken.set(name, reading);
    return reading;
  }

  /** A formula of measures and the time. */
  ofFormula(formula: Formula): Reading {
    const values: number[] = [];
    for (const name of formula.names) {
      const reading = this.of(name);
      if ('missing' in reading) return { missing: `it needs "${name}", which has none` };
      values.push(reading.value);
    }
    return finite({ value: formula.evaluate(values) });
  }

  all(): Measurements {
    const values: [string, number | null][] = [];
    const positions: [string, number[]][] = [];
    const times: [string, number][] = [];
    const warnings: string[] = [];
    for (const { name } of this.measures) {
      const reading = this.of(name);
      values.push([name, 'value' in reading ? reading.value : null]);
      if ('missing' in reading) {
        warnings.push(`The measure "${name}" has no value: ${reading.missing}.`);
        continue;
      }
      if (reading.position) positions.push([name, reading.position.slice(0, this.fields.grid.dimension)]);
      if (reading.time !== undefined) times.push([name, reading.time]);
      if (reading.caveat) warnings.push(`The measure "${name}" ${reading.caveat}.`);
    }
    return {
      values: Object.fromEntries(values),
      positions: Object.fromEntries(positions),
      times: Object.fromEntries(times),
      warnings,
    };
  }

  private take(name: string): Reading {
    const measure = this.measures.find((candidate) => candidate.name === name);
    if (!measure && name === 't') return { value: this.fields.time };
    if (!measure) throw new Error(`There is no measure named "${name}".`);
    if (measure.kind === 'formula') return this.ofFormula(measure.formula);
    return 'of' in measure ? this.overTime(measure) : ofFields(this.fields, measure);
  }
}

export function judge(expectation: Expectation, { values }: Measurements): Verdict {
  const actual = values[expectation.measure] ?? null;
  const passed = actual !== null && Math.abs(actual - expectation.value) <= expectation.tolerance;
  return { ...expectation, actual, passed };
}

function finite(reading: Reading): Reading {
  return 'value' in reading && !Number.isFinite(reading.value)
    ? { missing: 'it is not a finite number' }
    : reading;
}

function ofFields(
  fields: SolvedFields,
  quantity: Exclude<Quantity, { kind: 'formula' } | OverTime>,
): Reading {
  const { fluid } = fields;
  const onPatch = (name: string, read: (surface: Surface) => Reading): Reading => {
    const surface = fields.surface(name);
    return surface.elements.length > 0
      ? read(surface)
      : { missing: `"${name}" touches no fluid on this grid` };
  };
  const mean = (formula: Formula, over?: string, weight?: 'area' | 'flux'): Reading => {
    if (over === undefined) return { value: fields.mean(formula) };
    const field = fields.onSurface(formula);
    return onPatch(over, ({ elements }) =>
      weight === 'flux' ? meanByFlux(fields, elements, field) : { value: meanByArea(elements, field) },
    );
  };

  switch (quantity.kind) {
    case 'value':
      return probe(fields, quantity.field, quantity.at);
    case 'min':
    case 'max': {
      const sense = quantity.kind === 'max' ? 1 : -1;
      if (quantity.over !== undefined)
        return onPatch(quantity.over, (surface) => fields.extremumOn(surface, quantity.field, sense));
      return quantity.along
        ? extremumAlong(fluid, fields.formula(quantity.field), sense, quantity.along)
        : extremumOverFluid(fields, quantity.field, sense);
    }
    case 'zero':
      return firstZero(fluid, fields.formula(quantity.field), quantity.along);
    case 'mean':
      return mean(quantity.field, quantity.over, quantity.weight);
    case 'rms': {
      const { field, over, weight } = quantity;
      const square = mean(field.squared(), over, weight);
      return 'value' in square ? { value: Math.sqrt(square.value) } : square;
    }
    case 'flux':
      return onPatch(quantity.patch, (surface) => ({
        value:
          quantity.scalar === undefined
            ? sumOver(surface.elements, (element) => fields.volumeInflow(element))
            : fields.scalarInflow(quantity.scalar, surface),
      }));
    default:
      return onPatch(quantity.patch, (surface) => fields.ofStress!(quantity, surface));
  }
}

function probe(fields: SolvedFields, formula: Formula, at: Triple): Reading {
  const { fluid } = fields;
  const point = fluid.nearest(at);
  if (point) return { value: fields.formula(formula).at(point) };
  const place = fluid.placeOf(at);
  const { bodies } = fluid;
  const obstacle = place && bodies?.obstacles[bodies.footOf(at, place.cell).body];
  return {
    missing: `the point lies ${obstacle ? `inside the obstacle "${obstacle.name}"` : 'outside the grid'}`,
  };
}
