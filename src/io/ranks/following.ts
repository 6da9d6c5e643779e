/** A run, as a rank other than the leader sees it: it solves, and does what the leader orders on its own block. */
import { problemAt } from '../../flow/instant.js';
import type { NamedArray } from '../../formats/checkpoint.js';
import type { Backend } from '../../kernel/backend.js';
import { FlowFields } from '../../measure/fields.js';
import { Formula } from '../../measure/formula.js';
import { Geometry } from '../../measure/geometry.js';
import { BYTES_FOR_FITS } from '../../measure/history.js';
import { surveyNamed, type SharedFlow } from '../../measure/sharing.js';
import type { RunResult } from '../api.js';
import { cellArraysOf } from '../cell-arrays.js';
import { checkpointArrays, stateArrays } from '../checkpoint/arrays.js';
import { joinCheckpoint } from '../checkpoint/join.js';
import type { CheckpointOrder } from '../checkpoint/write.js';
import type { LoadedFlow } from '../load-case.js';
import { ResultsFolder } from '../results-folder.js';
import type { Job } from '../run.js';
import { averageOf, type Sampled, type TimeAverage } from '../time/average.js';
import { takeStock } from './costs.js';
import { writeOwnPiece, type PieceOrder } from './pieces.js';
import { FlowShare, type SurveyOrder } from './share.js';
import type { Duties, Offer, Team } from './team.js';
import { sendTiles, type TileOrder } from './tiles.js';

/** Gives the leader's result. */
export async function follow(
  team: Team,
  loaded: LoadedFlow,
  job: Job,
  backend: Backend,
  signal?: AbortSignal,
): Promise<RunResult> {
  const follower = new Follower(team, loaded, averageOf(loaded, job.resumed, team), job.inherited);
  const serve = (offer: Offer): Promise<void> => team.obey(follower.duties(offer));
  await serve(await job.follow!(backend, signal, serve));
  backend.dispose();
  return team.obey(follower.duties());
}

class Follower {
  /** The last that was read. */
  private flow!: Required<Pick<SharedFlow, 'share'>> & SharedFlow;
  /** Measures of every step keep their fits beside bodies. Files, which need far more of them, do not. */
  private readonly geometries = new Map<boolean, Geometry>();
  private readonly fields = new Map<string, FlowFields>();

  constructor(
    private readonly team: Team,
    private readonly loaded: LoadedFlow,
    private readonly average: TimeAverage | undefined,
    private readonly inherited: readonly NamedArray[] = [],
  ) {}

  /** Once the solver has ended, it offers nothing. */
  duties(offer?: Offer): Duties {
    const { team, average } = this;
    return {
      read: async () => {
        const flow = await offer!.read();
        this.flow = { ...flow, share: new FlowShare(team, flow) };
        this.fields.clear();
      },
      survey: (order: SurveyOrder) => team.report(this.survey(order)),
      'send tiles': ({ field, ranges }: TileOrder) => {
        const { share } = this.flow;
        sendTiles(team, { layout: share.layout, values: share.published(field)!.array }, ranges);
      },
      'add to means': (step: Sampled) => average!.add(this.fieldsAt(step.time), step),
      'sum means': () => team.report(average!.groupSums()),
      write: (order: PieceOrder) => this.write(order),
      checkpoint: (order: CheckpointOrder) => this.checkpoint(order, offer!),
      'take stock': () => takeStock(team),
    };
  }

  private survey({ name, time, seesObstacles, details }: SurveyOrder): Float64Array {
    const keepsFits = seesObstacles && this.loaded.time !== undefined;
    const fields = this.fieldsAt(time, keepsFits);
    const { formula } = (details ?? {}) as { formula?: string[] };
    return surveyNamed(name)(
      seesObstacles ? fields : fields.withoutObstacles(),
      formula ? { ...(details as object), formula: Formula.fromJSON(formula) } : details,
    );
  }

  private write(order: PieceOrder): void {
    const fields = this.fieldsAt(order.time);
    const arrays = order.shows === 'means' ? this.average!.cellArrays(fields) : cellArraysOf(fields);
    writeOwnPiece(this.team, new ResultsFolder(order.folder, { isBusy: true }), order, fields.grid, arrays);
  }

  private async checkpoint(order: CheckpointOrder, { save }: Offer): Promise<void> {
    const { problem } = this.loaded;
    const state = save ? stateArrays(problem.grid, await save()) : [];
    const arrays = [...state, ...(this.average?.arrays() ?? []), ...this.inherited];
    joinCheckpoint(this.team, problem.grid, order, checkpointArrays(problem, this.flow, arrays));
  }

  private fieldsAt(time: number, keepsFits = false): FlowFields {
    const { loaded, flow, geometries, fields } = this;
    const key = `${time} ${keepsFits}`;
    if (!geometries.has(keepsFits))
      geometries.set(
        keepsFits,
        new Geometry(loaded.problem, flow.share.block, keepsFits ? BYTES_FOR_FITS : 0),
      );
    if (!fields.has(key))
      fields.set(key, new FlowFields(problemAt(loaded.problem, time), flow, time, geometries.get(keepsFits)));
    return fields.get(key)!;
  }
}
