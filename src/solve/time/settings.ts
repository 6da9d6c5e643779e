/** What a user may set about a time-dependent solve, and what comes back. */
import type { Flow } from '../../flow/problem.js';
import type { FieldSource } from '../../grid/block.js';
import type { Location } from '../../grid/grid.js';
import type { Trouble } from '../settings.js';

export const TIME_SCHEME_NAMES = ['bdf2', 'crank-nicolson', 'euler'] as const;
export const TIME_METHODS = ['marching', 'parabolic', 'waveform', 'fractional-step'] as const;
export const TIME_SMOOTHINGS = ['sequential', 'parallel'] as const;

/** θ is from 1/2 to 1. */
export type TimeScheme = (typeof TIME_SCHEME_NAMES)[number] | { readonly theta: number };

export type StepControl =
  /** The longest step, given the time at which it starts. */
  | { readonly step: (time: number) => number }
  | { readonly cfl: number }
  /** The error that one step may add to the velocity, as a root mean square over the flow's speed. */
  | { readonly tolerance: number };

export interface TimeSettings {
  /** Runs start at time 0. */
  readonly end: number;
  readonly control: StepControl;
  readonly scheme: TimeScheme;
  readonly method: (typeof TIME_METHODS)[number];
  /** Of `parabolic` and `waveform`: the most steps that are solved together. */
  readonly window?: number;
  /** Of `parabolic`: whether a step is smoothed with the new values of the step before, or the old ones. */
  readonly smoothing?: (typeof TIME_SMOOTHINGS)[number];
  /** Steps end on all multiples of this. */
  readonly outputEvery?: number;
}

/** All that the solver carries from one step to the next. A run that goes on from it gives the same bits. */
export interface SolverState {
  /** All finite. `time` and `steps` are among them. */
  readonly numbers: Readonly<Record<string, number>>;
  /** Each rank gives, and takes, the values that it holds in `grid.range(location)`. */
  readonly fields: Readonly<Record<string, { readonly location: Location; readonly source: FieldSource }>>;
}

export interface StepRecord {
  /** The number of steps so far, and the time after them. */
  readonly steps: number;
  readonly time: number;
  /** The length of the last step, its Courant number and the residual that it left. All 0 at the start. */
  readonly step: number;
  readonly cfl: number;
  readonly residual: number;
  /** So far, with those of steps that were tried again. */
  readonly cycles: number;
  readonly workUnits: number;
}

/** The solver at the end of a step. `read` and `save` hold only until the observer returns. */
export interface Moment extends StepRecord {
  /** Time 0, a multiple of `outputEvery`, or the end. */
  readonly isOutputTime: boolean;
  /** It goes with `problemAt(problem, time)`. The next call overwrites its arrays. */
  read(): Promise<Flow>;
  /** Absent inside a window of steps. Its fields are the solver's own, and not copies. */
  readonly save?: () => Promise<SolverState>;
}

export interface TransientObserver {
  readonly signal?: AbortSignal;
  /** After every step, and for the projected start at time 0 unless the run is resumed. */
  readonly onStep?: (moment: Moment) => Promise<void> | void;
  /** A sentence for the log, such as why a step is tried again. */
  readonly onNote?: (note: string) => void;
}

export interface TransientResult {
  /** `stalled` and `diverged` say why the step collapsed. */
  readonly status: 'completed' | 'stalled' | 'diverged' | 'interrupted';
  /** The last moment that was reached. It holds until the back end is disposed of. */
  readonly last: Required<Moment>;
  /** Present if stalled or diverged: a sentence for the user, and the place if it is known. */
  readonly reason?: string;
  readonly trouble?: Trouble;
}
