/** Means over time of values at the cell centres, by the trapezoidal rule, and the fluctuations about them. */
import type { FlowProblem } from '../../flow/problem.js';
import { isLargeEddy } from '../../flow/turbulence/settings.js';
import type { NamedArray } from '../../formats/checkpoint.js';
import type { CellArray } from '../../formats/vtk.js';
import { packedBlock, sourceOf, type Block } from '../../grid/block.js';
import type { FlowFields } from '../../measure/fields.js';
import type { Table } from '../../measure/profiles.js';
import { Fluctuations } from '../../measure/time/fluctuations.js';
import { Moments } from '../../measure/time/moments.js';
import type { StepRecord } from '../../solve/time/settings.js';
import type { StoredArrays } from '../checkpoint/arrays.js';

/** Large eddies change little in so many steps, and a sample costs as much as two. */
const STEPS_PER_LARGE_EDDY_SAMPLE = 10;

/** `after` is the start that the case asked for. A resumed run may have begun later, at `from`. */
export interface AveragedSpan {
  readonly after: number;
  readonly from: number;
  readonly to: number;
}

export interface Averages {
  readonly arrays: readonly CellArray[];
  readonly profiles?: Table;
}

export class TimeAverage {
  /** Absent until a flow has been added. */
  span: AveragedSpan | undefined;
  private readonly moments: Moments;

  constructor(
    private readonly problem: FlowProblem,
    readonly after: number,
  ) {
    this.moments = new Moments(problem);
  }

  /** Goes on from the sums in a checkpoint, if it has them all. */
  restore(span: AveragedSpan, stored: StoredArrays): void {
    const sums = this.sums().map(({ name, block }) => ({ block, saved: stored.under(name).at(0) }));
    if (sums.some(({ saved }) => !saved)) return;
    for (const { block, saved } of sums) saved!.source(this.problem.grid.range(), block);
    this.span = span;
  }

  /** It depends only on the number of the step, so a resumed run takes the same samples. */
  isDue({ time, steps }: StepRecord): boolean {
    const stride = isLargeEddy(this.problem.turbulence) ? STEPS_PER_LARGE_EDDY_SAMPLE : 1;
    return time >= this.after && (!this.span || steps % stride === 0);
  }

  /** Takes the flow after a step. The first step may start before `after`; its last values count for the rest. */
  add(fields: FlowFields, { time, step }: StepRecord): void {
    const { after, span } = this;
    const from = span?.from ?? Math.max(after, time - step);
    const length = time - (span?.to ?? from);
    this.moments.add(fields, span ? length / 2 : 0, span ? length / 2 : length);
    this.span = { after, from, to: time };
  }

  /** Undefined while no time has been covered. */
  results(): Averages | undefined {
    const { problem, moments, span } = this;
    const duration = span ? span.to - span.from : 0;
    if (duration === 0) return undefined;
    const meanOf = (name: string, parts: readonly string[], components: number): CellArray => {
      const means = new Float64Array(components * problem.grid.cellCount);
      parts.forEach((part, m) =>
        moments.integrals.get(part)!.forEach((sum, n) => (means[components * n + m] = sum / duration)),
      );
      return { name, components, pieces: [means] };
    };
    const { dimension } = problem.grid;
    const fluctuations = new Fluctuations(problem, moments, duration);
    const arrays = [
      meanOf('velocity', moments.fieldNames.slice(0, dimension), 3),
      ...moments.fieldNames
        .slice(dimension)
        .map((name) => meanOf(name === 'p' ? 'pressure' : name, [name], 1)),
      { name: 'reynoldsStress', components: 6, pieces: [fluctuations.stresses()] },
    ];
    return { arrays, profiles: fluctuations.profiles() };
  }

  arrays(): NamedArray[] {
    if (!this.span) return [];
    const { cells, dimension } = this.problem.grid;
    const shape = cells.slice(0, dimension);
    return this.sums().map(({ name, block }) => ({ name, shape, source: sourceOf(block) }));
  }

  private sums(): { name: string; block: Block }[] {
    const { integrals: integral, latest } = this.moments;
    return Object.entries({ integral, latest }).flatMap(([part, arrays]) =>
      [...arrays].map(([name, values]) => ({
        name: `average.${name}.${part}`,
        block: packedBlock(this.problem.grid.range(), values),
      })),
    );
  }
}
