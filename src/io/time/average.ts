/** Means over time of values at the cell centres, by the trapezoidal rule, and the fluctuations about them. */
import type { FlowProblem } from '../../flow/problem.js';
import { isLargeEddy } from '../../flow/turbulence/settings.js';
import type { NamedArray } from '../../formats/checkpoint.js';
import type { CellArray } from '../../formats/vtk.js';
import { packedBlock, sourceOf, type Block } from '../../grid/block.js';
import { cellRows } from '../../measure/cell-values.js';
import type { FlowFields } from '../../measure/fields.js';
import type { Rows } from '../../measure/lattice.js';
import type { Table } from '../../measure/profiles.js';
import { Fluctuations } from '../../measure/time/fluctuations.js';
import { Moments } from '../../measure/time/moments.js';
import type { StepRecord } from '../../solve/time/settings.js';
import { solidArrays } from '../cell-arrays.js';
import type { StoredArrays } from '../checkpoint/arrays.js';
import type { Checkpoint } from '../checkpoint/file.js';
import type { LoadedFlow } from '../load-case.js';
import type { Team } from '../ranks/team.js';

/** Large eddies change little in so many steps, and a sample costs as much as two. */
const STEPS_PER_LARGE_EDDY_SAMPLE = 10;

/** `after` is the start that the case asked for. A resumed run may have begun later, at `from`. */
export interface AveragedSpan {
  readonly after: number;
  readonly from: number;
  readonly to: number;
}

export type Sampled = Pick<StepRecord, 'time' | 'step'>;

/** Undefined unless the case asks for one. It goes on from a checkpoint's, if that has the same start. */
export function averageOf(loaded: LoadedFlow, resumed?: Checkpoint, team?: Team): TimeAverage | undefined {
  const after = loaded.averageAfter;
  if (after === undefined) return undefined;
  const average = new TimeAverage(loaded.problem, after, team);
  if (resumed?.average?.after === after) average.restore(resumed.average, resumed.arrays);
  return average;
}

/** Each rank has the sums of its own block, and the leader has the others keep step. */
export class TimeAverage {
  /** Absent until a flow has been added. */
  span: AveragedSpan | undefined;
  private readonly moments: Moments;

  constructor(
    private readonly problem: FlowProblem,
    readonly after: number,
    private readonly team?: Team,
  ) {
    this.moments = new Moments(problem, team?.blockOn(problem.grid));
  }

  /** Goes on from the sums in a checkpoint, if it has them all. */
  restore(span: AveragedSpan, stored: StoredArrays): void {
    const sums = this.sums().map(({ name, block }) => ({ block, saved: stored.named(name) }));
    if (sums.some(({ saved }) => !saved)) return;
    for (const { block, saved } of sums) saved!.source(this.moments.block, block);
    this.span = span;
  }

  /** It depends only on the number of the step, so a resumed run takes the same samples. */
  isDue({ time, steps }: StepRecord): boolean {
    const stride = isLargeEddy(this.problem.turbulence) ? STEPS_PER_LARGE_EDDY_SAMPLE : 1;
    return time >= this.after && (!this.span || steps % stride === 0);
  }

  /** Takes the flow after a step. The first step may start before `after`; its last values count for the rest. */
  add(fields: FlowFields, { time, step }: Sampled): void {
    const { after, span, team } = this;
    const from = span?.from ?? Math.max(after, time - step);
    const length = time - (span?.to ?? from);
    const work = (): void => this.moments.add(fields, span ? length / 2 : 0, span ? length / 2 : length);
    if (team?.isLeader) team.together('add to means', { time, step } satisfies Sampled, work);
    else work();
    this.span = { after, from, to: time };
  }

  /** The time that it covers. There are no results while that is zero. */
  get duration(): number {
    return this.span ? this.span.to - this.span.from : 0;
  }

  /** Of this rank's block. */
  cellArrays(fields: FlowFields): CellArray[] {
    const { block, fieldNames, integrals } = this.moments;
    const meanRows = (name: string): Rows => {
      const { layout, values } = packedBlock(block, integrals.get(name));
      const { duration } = this;
      return {
        readRow(j, k, row, first) {
          const start = layout.index([first, j, k]);
          for (let i = 0; i < row.length; i++) row[i] = values[start + i] / duration;
        },
      };
    };
    const meanOf = (name: string, parts: readonly string[], components: number): CellArray => {
      return { name, components, pieces: cellRows(block, parts.map(meanRows), components) };
    };
    const { dimension } = fields.grid;
    return [
      meanOf('velocity', fieldNames.slice(0, dimension), 3),
      ...fieldNames.slice(dimension).map((name) => meanOf(name === 'p' ? 'pressure' : name, [name], 1)),
      { name: 'reynoldsStress', components: 6, pieces: this.fluctuations().stresses() },
      ...solidArrays(fields),
    ];
  }

  /** Over time and the periodic axes. Undefined if there are none but an O-grid's. */
  profiles(): Table | undefined {
    const [{ grid }, { team }] = [this.problem, this];
    if (grid.repeatingAxes().length === 0) return undefined;
    const fluctuations = this.fluctuations();
    if (!team) return fluctuations.profiles();
    return team.together('sum means', undefined, () =>
      fluctuations.profiles(team.partition.blocksOn(grid), team.reports(this.groupSums())),
    );
  }

  groupSums(): Float64Array {
    return this.fluctuations().groupSums();
  }

  arrays(): NamedArray[] {
    if (!this.span) return [];
    const { cells, dimension } = this.problem.grid;
    const shape = cells.slice(0, dimension);
    return this.sums().map(({ name, block }) => ({ name, shape, source: sourceOf(block) }));
  }

  private fluctuations(): Fluctuations {
    return new Fluctuations(this.problem, this.moments, this.duration);
  }

  private sums(): { name: string; block: Block }[] {
    const { integrals: integral, latest } = this.moments;
    return Object.entries({ integral, latest }).flatMap(([part, arrays]) =>
      [...arrays].map(([name, values]) => ({
        name: `average.${name}.${part}`,
        block: packedBlock(this.moments.block, values),
      })),
    );
  }
}
