/** Writes what a time-dependent run leaves behind as it goes. It keeps nothing that grows with the steps. */
import { formatNumber } from '../../case/wording.js';
import { problemAt } from '../../flow/instant.js';
import { csvRow, csvText } from '../../formats/csv-write.js';
import { crc32 } from '../../formats/packing.js';
import { FlowFields } from '../../measure/fields.js';
import { Geometry } from '../../measure/geometry.js';
import { MeasureHistory } from '../../measure/history.js';
import type { SharedFlow } from '../../measure/sharing.js';
import type { Moment } from '../../solve/time/settings.js';
import { stateArrays } from '../checkpoint/arrays.js';
import { CHECKPOINT_INTERVAL, writeCheckpoint } from '../checkpoint/write.js';
import type { GrowingFile } from '../growing-file.js';
import { Frames } from '../report/frames.js';
import { writeMeans } from '../result-files.js';
import type { FlowRun } from '../flow-job.js';
import { averageOf, type TimeAverage } from './average.js';
import { Snapshots } from './snapshots.js';

const STEP_COLUMNS = ['steps', 'time', 'step', 'cfl', 'cycles', 'workUnits', 'residual'] as const;

/** A time that falls short of another by this share of it has reached it. */
const ROUNDING = 1e-12;

export class Recorder {
  readonly measures: MeasureHistory;
  readonly frames: Frames;
  /** Tells whether the columns of the history mean what they did before a resume. */
  private readonly columns: number;
  private readonly geometry: Geometry;
  private readonly residuals: GrowingFile;
  private readonly history: GrowingFile | undefined;
  private readonly snapshots: Snapshots | undefined;
  private readonly average: TimeAverage | undefined;
  /** The last simulated time that was recorded; and that of the last checkpoint, with its wall time. */
  private recorded: number;
  private saved: { readonly time: number | undefined; readonly clock: number };

  constructor(private readonly run: FlowRun) {
    const { loaded, growing, resumed, team } = run;
    const block = team?.blockOn(loaded.problem.grid);
    this.geometry = new Geometry(loaded.problem, block);
    this.recorded = resumed?.time ?? -1;
    this.saved = { time: resumed?.time, clock: performance.now() };
    this.residuals = growing.open({ name: 'residuals.csv', head: csvText(STEP_COLUMNS, []) });

    this.measures = new MeasureHistory(loaded.problem, loaded.measures, resumed?.measures, block);
    const { columns } = this.measures;
    this.columns = crc32(JSON.stringify(loaded.measures.filter(({ name }) => columns.includes(name))));
    if (columns.length > 0) {
      const change = resumed && resumed.columns !== this.columns ? 'The measures have changed' : undefined;
      this.history = growing.open({ name: 'history.csv', head: csvText(['time', ...columns], []) }, change);
    }
    if (loaded.time?.outputEvery && run.folder.keeps === 'all')
      this.snapshots = new Snapshots(run, growing, resumed?.snapshots);
    this.frames = new Frames(run, loaded.time!);
    this.average = this.openAverage();
  }

  async record(moment: Moment): Promise<void> {
    const { time, isOutputTime, save } = moment;
    if (time <= this.recorded) return;
    this.recorded = time;
    this.residuals.append(csvRow(STEP_COLUMNS.map((column) => moment[column])));

    // Reading the flow costs as much as a cheap step, so it waits until something needs it.
    let flow: SharedFlow | undefined;
    let fields: FlowFields | undefined;
    const readFlow = async (): Promise<SharedFlow> => (flow ??= await moment.read());
    const readFields = async (): Promise<FlowFields> => (fields ??= this.fieldsOf(await readFlow(), time));
    if (this.history) this.history.append(csvRow([time, ...this.measures.record(time, await readFlow())]));
    if (this.average?.isDue(moment)) this.average.add(await readFields(), moment);
    if (this.snapshots && isOutputTime) this.snapshots.write(await readFields(), time);
    if (this.frames.isDue(moment)) this.frames.add(await readFields());
    await this.run.host.watch?.(async () => {
      const now = await readFields();
      return { fields: now, measure: () => this.measures.final(now) };
    });
    if (!save || !this.isCheckpointDue(time)) return;
    await this.checkpoint({ ...moment, save }, await readFlow());
    await this.run.folder.settled?.();
  }

  /** Records and saves the last moment, unless that is done, and gives its flow. */
  async finish(last: Required<Moment>, isComplete: boolean): Promise<FlowFields> {
    await this.record(last);
    const flow = await last.read();
    if (this.saved.time !== last.time) await this.checkpoint(last, flow);
    if (isComplete) this.snapshots?.removeStale(this.run.loaded.problem.grid);
    const fields = this.fieldsOf(flow, last.time);
    // This sample is in no checkpoint, since a longer run would not have taken it.
    if (this.average?.span && this.average.span.to < last.time) this.average.add(fields, last);
    if (this.average?.duration) writeMeans(this.run, fields, this.average);
    return fields;
  }

  private fieldsOf(flow: SharedFlow, time: number): FlowFields {
    return new FlowFields(problemAt(this.run.loaded.problem, time), flow, time, this.geometry);
  }

  private openAverage(): TimeAverage | undefined {
    const { loaded, resumed, log, team } = this.run;
    const average = averageOf(loaded, resumed, team);
    if (!average) return undefined;
    const { after } = average;
    const from = average.span?.from ?? resumed?.time ?? 0;
    if (from > after) {
      log.warn(
        `output.average was set or changed on resuming, so the mean starts at t = ${formatNumber(from)}, not ${formatNumber(after)}.`,
      );
    }
    return average;
  }

  private isCheckpointDue(time: number): boolean {
    const every = this.run.loaded.checkpointEvery;
    if (!every) return performance.now() - this.saved.clock >= CHECKPOINT_INTERVAL;
    const multiplesUpTo = (end: number): number => Math.floor((end / every) * (1 + ROUNDING));
    return multiplesUpTo(time) > multiplesUpTo(this.saved.time ?? 0);
  }

  private async checkpoint(
    { time, cycles, workUnits, save }: Required<Moment>,
    flow: SharedFlow,
  ): Promise<void> {
    const { loaded, growing, resumed } = this.run;
    const progress = {
      time,
      cycles,
      workUnits,
      files: growing.mark(),
      snapshots: this.snapshots?.count ?? resumed?.snapshots,
      columns: this.history ? this.columns : resumed?.columns,
      measures: this.measures.save(),
      average: this.average?.span,
    };
    const arrays = [...stateArrays(loaded.problem.grid, await save()), ...(this.average?.arrays() ?? [])];
    writeCheckpoint(this.run, progress, flow, [...arrays, ...this.run.inherited]);
    this.saved = { time, clock: performance.now() };
  }
}
