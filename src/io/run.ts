/** What a run asks of a case, whatever its kind. All else is common to flows and scalar problems. */
import type { NamedArray } from '../formats/checkpoint.js';
import type { Backend } from '../kernel/backend.js';
import type { Measurements } from '../measure/measures.js';
import type { SolvedFields } from '../measure/solved.js';
import type { Film } from '../report/fields/film.js';
import type { Summary } from './api.js';
import type { Checkpoint } from './checkpoint/file.js';
import type { Folder } from './folder.js';
import type { Growing } from './growing-file.js';
import type { Host } from './host.js';
import type { Offer, Team } from './ranks/team.js';
import type { RunLog } from './run-log.js';

/** A case that nothing can refuse any more. */
export interface Job {
  /** Beyond those of the reader. */
  readonly warnings: readonly string[];
  readonly resumed?: Checkpoint;
  /** What every checkpoint keeps of the start. */
  readonly inherited?: readonly NamedArray[];
  solve(run: Run): Promise<Solved>;
  /**
   * The same solve on a rank other than the leader, if ranks can share it. Wherever the leader observes the solver, this
   * calls `serve`. It gives what the leader may still ask for afterwards.
   */
  follow?(
    backend: Backend,
    signal: AbortSignal | undefined,
    serve: (offer: Offer) => Promise<void>,
  ): Promise<Offer>;
}

export interface Run {
  readonly host: Host;
  readonly backend: Backend;
  readonly folder: Folder;
  readonly growing: Growing;
  readonly log: RunLog;
  readonly signal?: AbortSignal;
  /** Present on the leader of several ranks. */
  readonly team?: Team;
}

/** The solution as it stands. */
export interface Glimpse<Fields extends SolvedFields = SolvedFields> {
  readonly fields: Fields;
  measure(): Measurements;
}

/** Any checkpoint is written, and nothing in it needs the back end any more. */
export interface Solved<Fields extends SolvedFields = SolvedFields>
  extends
    Glimpse<Fields>,
    Pick<Summary, 'status' | 'cycles' | 'workUnits' | 'steps' | 'time' | 'reason' | 'trouble'> {
  readonly residual: number;
  /** What only this kind of case adds to the summary. It may warn. */
  particulars?(): Partial<Pick<Summary, 'method' | 'drivingAcceleration' | 'forces' | 'yPlus'>>;
  /** Of a time-dependent run. */
  film?(): Film;
  readonly warnings: readonly string[];
}

export const OUT_OF_CYCLES = 'It reached its limit of cycles. To allow more, raise solver.maxCycles.';
