/**
 * What the solver's error in each measure is relative to. The measure's own value does not tell: one that is zero by
 * symmetry is as uncertain as the fields that it is made from.
 */
import type { Fields, Summary } from '../io/api.js';
import type { LoadedCase } from '../io/load-case.js';
import { localFluxName, PHI, VELOCITY_NAMES, type Measure } from '../measure/definitions.js';
import type { Formula } from '../measure/formula.js';

/** By name. */
export type Sizes = Readonly<Record<string, number>>;

/** Names in formulas that no solve gets wrong. */
const EXACT = ['x', 'y', 'z', 't', 'solid'];
/** Among the fields' scales, that of the viscous stress. No field has this name. */
const STRESS = 'viscous stress';
/** The step of a difference, as a share of its input's scale. */
const STEP = 1e-6;

/** The largest |value| of each field of a solution. */
export function sizesOf(fields: Fields): Sizes {
  const largest = (values: Float64Array): number =>
    values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  return Object.fromEntries(fields.names.map((name) => [name, largest(fields.get(name))]));
}

/** For a run with this summary, whose fields had these sizes. A scale is never below its measure's |value|. */
export function measureScales(loaded: LoadedCase, summary: Summary, sizes: Sizes): Map<string, number> {
  const { grid } = loaded.problem;
  const [length, duration] = [grid.width(), summary.time ?? 1];
  const area = length ** (grid.dimension - 1);
  const fields = fieldScales(loaded, sizes).set('t', duration);
  const ofField = (name: string): number => fields.get(name) ?? 0;
  const ofForce = (patch: string): number =>
    Object.hasOwn(summary.forces, patch)
      ? Math.hypot(...summary.forces[patch].total)
      : ofField(STRESS) * area;

  const scales = new Map<string, number>();
  const valueOf = (name: string): number => (name === 't' ? duration : (summary.measures[name] ?? 0));
  const ofMeasure = (name: string): number => {
    const measure = loaded.measures.find((each) => each.name === name);
    if (measure && !scales.has(name)) scales.set(name, Math.max(Math.abs(valueOf(name)), inherited(measure)));
    return scales.get(name) ?? 0;
  };
  const inherited = (measure: Measure): number => {
    switch (measure.kind) {
      case 'zero':
      case 'separation':
      case 'reattachment':
        return length;
      case 'force':
        return ofForce(measure.patch);
      case 'moment':
        return ofForce(measure.patch) * length;
      case 'flux':
        return area * (measure.scalar === undefined ? ofField('u') : ofField(localFluxName(measure.scalar)));
      case 'formula':
        return propagated(measure.formula, valueOf, ofMeasure);
      case 'peak':
      case 'average':
        return propagated(measure.of, valueOf, ofMeasure);
      case 'rate':
        return propagated(measure.of, valueOf, ofMeasure) / duration;
      case 'frequency':
        return 0;
      default:
        return propagated(measure.field, ofField, (name) => (EXACT.includes(name) ? 0 : ofField(name)));
    }
  };
  for (const { name } of loaded.measures) ofMeasure(name);
  return scales;
}

/** A field may vanish too, as v and p do in Couette flow. It then takes its scale from the speed. */
function fieldScales({ kind, problem }: LoadedCase, sizes: Sizes): Map<string, number> {
  const scales = new Map(Object.entries(sizes));
  const length = problem.grid.width();
  const atLeast = (name: string, least: number): void =>
    void scales.set(name, Math.max(scales.get(name) ?? 0, least));
  const diffuses = (name: string, diffusivity: number): void =>
    atLeast(localFluxName(name), (diffusivity * (scales.get(name) ?? 0)) / length);
  if (kind === 'elliptic') {
    const places = problem.grid.scatteredCells(50).map((cell) => problem.grid.position(cell));
    const samples = problem.diffusivity.flatMap((along) => places.map((place) => along(place)));
    // K may be anything inside an obstacle.
    const positive = samples.filter((K) => K > 0 && K < Infinity);
    if (positive.length > 0) diffuses(PHI, Math.min(...positive));
    return scales;
  }
  const speed = Math.max(...VELOCITY_NAMES.map((name) => scales.get(name) ?? 0));
  const stress = (problem.viscosity * speed) / length;
  for (const name of VELOCITY_NAMES) atLeast(name, speed);
  atLeast(STRESS, stress);
  atLeast('p', speed ** 2 + stress);
  atLeast('psi', speed * length);
  atLeast('vorticity', speed / length);
  for (const { name, diffusivity } of problem.scalars ?? []) diffuses(name, diffusivity);
  return scales;
}

/** Σ |∂formula/∂input| · the scale of the input. A derivative that is not finite counts as zero. */
function propagated(
  { names, evaluate }: Formula,
  valueOf: (name: string) => number,
  scaleOf: (name: string) => number,
): number {
  const values = names.map(valueOf);
  return names.reduce((total, name, n) => {
    const change = evaluate(values.with(n, values[n] + STEP * scaleOf(name))) - evaluate(values);
    return Number.isFinite(change) ? total + Math.abs(change) / STEP : total;
  }, 0);
}
