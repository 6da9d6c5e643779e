/** The measures of a time-dependent run: taken at every step, and summed up at the end. */
import { problemAt } from '../flow/instant.js';
import type { FlowProblem } from '../flow/problem.js';
import type { Range } from '../grid/grid.js';
import { isStatistic, namesReadBy, needingWholeRun, type Measure, type OverTime } from './definitions.js';
import { FlowFields } from './fields.js';
import type { Formula } from './formula.js';
import { Geometry } from './geometry.js';
import { Readings, type Measurements } from './measures.js';
import type { Reading } from './reading.js';
import type { SharedFlow } from './sharing.js';
import { latestRate, type Sample } from './time/samples.js';
import { STATISTICS } from './time/statistics.js';

/** Rates and statistics look at this many instants, the present one included. */
const REMEMBERED = 4;
/** Enough for about 20,000 cut cells in 3D. Any more are fitted from scratch at each step. */
export const BYTES_FOR_FITS = 2 ** 28;

/** What a statistic has seen from its `after` on. */
interface Tally {
  readonly state: object;
  /** The instants with a value, and those without. */
  samples: number;
  gaps: number;
  /** Present if it missed its beginning, because it came with a resume: the first time that it saw. */
  since?: number;
}

/** Plain data of bounded size. */
export interface SavedHistory {
  readonly version: 1;
  /** Of the last few instants. */
  readonly times: readonly number[];
  readonly measures: readonly {
    readonly name: string;
    /** Tells whether a resumed run means the same by that name. */
    readonly definition: string;
    /** Of a recorded measure, at those times. */
    readonly values?: readonly (number | null)[];
    readonly tally?: Tally;
  }[];
}

type StatisticMeasure = Extract<Measure, { after: number }>;

export class MeasureHistory {
  /** The measures that have a value at each instant. */
  readonly columns: string[];
  private readonly geometry: Geometry;
  private readonly statistics: StatisticMeasure[];
  private readonly tallies = new Map<string, Tally>();
  /** The last few instants, oldest first. */
  private readonly rows: { readonly time: number; readonly values: Map<string, number | null> }[];

  /** Of the saved measures, those go on that are defined as before, with all that they read. `block` is a rank's. */
  constructor(
    private readonly problem: FlowProblem,
    private readonly measures: readonly Measure[],
    saved?: SavedHistory,
    block?: Range,
  ) {
    this.geometry = new Geometry(problem, block, BYTES_FOR_FITS);
    const atEnd = needingWholeRun(measures);
    this.columns = measures.map(({ name }) => name).filter((name) => !atEnd.has(name));
    this.statistics = measures.filter(isStatistic);

    const kept = saved ? unchanged(saved, measures) : [];
    this.rows = (saved?.times ?? []).map((time, n) => ({
      time,
      values: new Map(kept.flatMap(({ name, values }) => (values ? [[name, values[n]]] : []))),
    }));
    for (const measure of this.statistics) {
      const tally = kept.find(({ name }) => name === measure.name)?.tally;
      const state = STATISTICS[measure.kind].start();
      this.tallies.set(measure.name, structuredClone(tally) ?? { state, samples: 0, gaps: 0 });
    }
  }

  /** Takes the flow at the next instant, and gives the values of `columns`. */
  record(time: number, flow: SharedFlow): (number | null)[] {
    if (this.measures.length === 0) return [];
    const values = new Map<string, number | null>();
    if (this.rows.push({ time, values }) > REMEMBERED) this.rows.shift();
    const readings = this.readingsOf(
      new FlowFields(problemAt(this.problem, time), flow, time, this.geometry),
    );
    for (const name of this.columns) {
      const reading = readings.of(name);
      // Adding zero turns −0 into 0, as JSON would.
      values.set(name, 'value' in reading ? reading.value + 0 : null);
    }
    for (const measure of this.statistics) if (time >= measure.after) this.count(measure, time, readings);
    return [...values.values()];
  }

  save(): SavedHistory {
    const measures = this.measures.map((measure) => {
      const { name } = measure;
      const values = this.rows.map((row) => row.values.get(name) ?? null);
      const tally = structuredClone(this.tallies.get(name));
      return { name, definition: JSON.stringify(measure), ...(tally ? { tally } : { values }) };
    });
    return { version: 1, times: this.rows.map(({ time }) => time), measures };
  }

  /** All measures, given the fields of the last instant that was recorded. */
  final(fields: FlowFields): Measurements {
    const measurements = this.readingsOf(fields).all();
    for (const { name, after } of this.statistics) {
      const { samples, gaps, since } = this.tallies.get(name)!;
      const warn = (text: string): number => measurements.warnings.push(`The measure "${name}" ${text}.`);
      if (measurements.values[name] === null) continue;
      if (since !== undefined) {
        warn(
          `is new or changed since the checkpoint, so it starts at t = ${brief(since)}, not ${brief(after)}`,
        );
      }
      if (gaps > 0)
        warn(`leaves out ${gaps} of ${gaps + samples} instants, where what it follows has no value`);
    }
    return measurements;
  }

  private readingsOf(fields: FlowFields): Readings {
    const overTime = (measure: Measure & OverTime): Reading => {
      if (measure.kind !== 'rate') return this.resultOf(measure);
      const now = readings.ofFormula(measure.of);
      if ('missing' in now) return now;
      const value = latestRate([...this.samplesBefore(fields.time, measure.of), [fields.time, now.value]]);
      return value === undefined ? { missing: 'a rate needs a value at the step before' } : { value };
    };
    const readings = new Readings(fields, this.measures, overTime);
    return readings;
  }

  private count({ name, kind, of, after }: StatisticMeasure, time: number, readings: Readings): void {
    const tally = this.tallies.get(name)!;
    const earlier = this.samplesBefore(time, of);
    const lastTime = this.rows.at(-2)?.time ?? -Infinity;
    if (tally.samples + tally.gaps === 0 && lastTime > after) tally.since = earlier.at(-1)?.[0] ?? time;
    const now = readings.ofFormula(of);
    if ('value' in now) {
      STATISTICS[kind].add(tally.state, [...earlier, [time, now.value + 0]], after);
      tally.samples++;
    } else if (time > 0) {
      // Much has no value at the very start, such as every rate.
      tally.gaps++;
    }
  }

  private resultOf({ name, kind, after }: StatisticMeasure): Reading {
    const { state, samples, gaps } = this.tallies.get(name)!;
    if (samples > 0) return STATISTICS[kind].result(state);
    return {
      missing: gaps > 0 ? 'what it follows never has one' : `no step was taken after t = ${brief(after)}`,
    };
  }

  /** The remembered values of a formula of the columns, back to the last instant at which it had none. */
  private samplesBefore(now: number, formula: Formula): Sample[] {
    const samples = this.rows
      .filter(({ time }) => time < now)
      .map(({ time, values }): Sample => {
        const inputs = formula.names.map((name) => (name === 't' ? time : (values.get(name) ?? NaN)));
        return [time, inputs.some(Number.isNaN) ? NaN : formula.evaluate(inputs) + 0];
      });
    return samples.slice(samples.findLastIndex(([, value]) => !Number.isFinite(value)) + 1);
  }
}

function unchanged(saved: SavedHistory, measures: readonly Measure[]): SavedHistory['measures'] {
  const isSame = (name: string): boolean => {
    if (name === 't') return true;
    const measure = measures.find((each) => each.name === name);
    const before = saved.measures.find((each) => each.name === name);
    return !!measure && before?.definition === JSON.stringify(measure) && namesReadBy(measure).every(isSame);
  };
  return saved.measures.filter(({ name }) => isSame(name));
}

function brief(time: number): number {
  return Number(time.toPrecision(6));
}
