/** The options and results of the library. They name no inner type, so that those stay free to change. */
import type { ConvectionScheme, Sources } from './plug-in-api.js';

export interface CheckOptions {
  /** Overrides, by parameter name (`Re`) or dotted key (`solver.cycle`). Text is read as YAML. */
  readonly set?: Readonly<Record<string, string | number>>;
  /** Convection schemes of your own, which the case may then name. */
  readonly schemes?: Readonly<Record<string, ConvectionScheme>>;
  /** Source terms of your own. They add to those of the case. */
  readonly sources?: Sources;
  /** `auto`, the default, takes `native` where a C compiler works, else `wasm`. `gpu` needs the package `webgpu`. */
  readonly backend?: 'auto' | 'native' | 'wasm' | 'js' | 'gpu';
}

/** The processes that `mpirun` has started. */
export interface Ranks {
  /** This one's number. Rank 0 alone gets events and writes results, but for the pieces of VTK files. */
  readonly rank: number;
  readonly count: number;
  /** Ends all ranks, with one message. A rank must call it on any error, or the others wait for it for ever. */
  fail(message: string, exitCode: number): never;
  /** Every rank calls it when it is done. */
  leave(): void;
}

export interface RunOptions extends CheckOptions {
  /** The results folder. Default: `output/<case name>` under the current directory. */
  readonly out?: string;
  /** Of each rank. */
  readonly threads?: number;
  /** From `joinRanks`. They share the run, so all of them must make the same call. */
  readonly ranks?: Ranks;
  /** Goes on from the checkpoint in the results folder. */
  readonly resume?: boolean;
  /** Stops the run after the cycle or step in hand. Results and a checkpoint are written, with the status `interrupted`. */
  readonly signal?: AbortSignal;
  readonly onEvent?: (event: RunEvent) => void;
}

export interface ValidateOptions extends Omit<RunOptions, 'resume'> {
  /** Also takes the shipped cases that are long runs. Cases that are named are always taken. */
  readonly long?: boolean;
  /** Leaves out cases of more than 250,000 cells. */
  readonly quick?: boolean;
}

/** Later versions may add types of event. */
export type RunEvent =
  | {
      readonly type: 'start';
      readonly case: CaseDescription;
      readonly backend: string;
      readonly threads: number;
      readonly ranks: number;
    }
  | { readonly type: 'cycle'; readonly cycle: number; readonly workUnits: number; readonly residual: number }
  | {
      readonly type: 'step';
      /** The number of steps so far, the time after them, and the time at which the run ends. */
      readonly steps: number;
      readonly time: number;
      readonly end: number;
      /** The length of this step, its Courant number and the residual that it left. */
      readonly step: number;
      readonly cfl: number;
      readonly residual: number;
      /** Wall time to the end, at the pace so far. Absent after the first step. */
      readonly secondsLeft?: number;
    }
  | { readonly type: 'note' | 'warning'; readonly message: string }
  | { readonly type: 'end'; readonly result: RunResult };

export interface CaseDescription {
  readonly format: 1;
  readonly name: string;
  readonly title: string;
  readonly parameters: Readonly<Record<string, number>>;
  /** In all. */
  readonly cells: number;
  readonly curvilinear: boolean;
  /** The least and the greatest value of each physical coordinate. */
  readonly bounds: readonly (readonly [number, number])[];
  /** On a curvilinear grid, ranges and widths are those of the box that is mapped. */
  readonly axes: readonly {
    readonly name: string;
    readonly range: readonly [number, number];
    readonly cells: number;
    /** Of the narrowest and the widest cell. */
    readonly widths: readonly [number, number];
    readonly periodic: boolean;
  }[];
  /** The worst cell by each measure. `skewness` is in degrees away from a right angle. */
  readonly quality: Readonly<
    Record<
      'skewness' | 'aspectRatio' | 'growth',
      { readonly value: number; readonly cell: readonly number[]; readonly position: readonly number[] }
    >
  >;
  readonly patches: readonly { readonly name: string; readonly type: string }[];
  readonly obstacles: readonly {
    readonly name: string;
    /** Of the surface that fluid touches. A length in 2D. */
    readonly area: number;
    /** The cells of fluid that this surface bounds. */
    readonly cells: number;
  }[];
  readonly scalars: readonly { readonly name: string; readonly buoyant: boolean }[];
  /** The name of the model. Absent for a laminar case. */
  readonly turbulence?: string;
  /** Only of a scalar problem. Its patches are of the types `value`, `flux` and `no flux`. */
  readonly elliptic?: { readonly order: number; readonly method: string };
  readonly measures: readonly string[];
  /** Absent for a steady case. */
  readonly time?: {
    readonly end: number;
    /** A step that is a formula is given at time 0. */
    readonly control: { readonly step: number } | { readonly cfl: number } | { readonly tolerance: number };
    readonly scheme: string | { readonly theta: number };
    readonly method: string;
    /** Rough estimates, the second for one thread. A run of more than a minute is `long`. */
    readonly steps: number;
    readonly seconds: number;
    readonly long: boolean;
  };
  /** What a run is expected to need. */
  readonly memoryBytes: number;
  readonly warnings: readonly string[];
}

/** The content of `summary.json`. */
export interface Summary {
  readonly format: 1;
  /** Of Eddyline. */
  readonly version: string;
  readonly name: string;
  readonly title: string;
  readonly parameters: Readonly<Record<string, number>>;
  readonly status: 'converged' | 'completed' | 'stalled' | 'diverged' | 'interrupted';
  /** In all. */
  readonly cells: number;
  readonly cellsPerAxis: readonly number[];
  /** On the finest grid. */
  readonly cycles: number;
  readonly workUnits: number;
  /** Time steps; 0 in a steady run. */
  readonly steps: number;
  /** The simulated time that was reached. Absent in a steady run. */
  readonly time?: number;
  /** Why the time step collapsed, or that a steady run reached its limit of cycles. */
  readonly reason?: string;
  /** Null if it is not a finite number. */
  readonly residual: number | null;
  /** The equation and the place with the largest residual, if the run stalled or diverged. */
  readonly trouble?: {
    readonly field: string;
    readonly cell: readonly number[];
    readonly position: readonly number[];
  };
  /** From reading the case to writing the results. */
  readonly seconds: number;
  /** The part of `seconds` spent in the solver, compiling included. */
  readonly solverSeconds: number;
  /** The most memory that the process has held; of several ranks, any one. */
  readonly peakMemoryBytes: number;
  /** The one that really ran. */
  readonly backend: string;
  readonly threads: number;
  readonly ranks: number;
  /** Only of a scalar problem: the method that ran. */
  readonly method?: string;
  /** The uniform acceleration that holds `forcing.bulkVelocity`, if the case has that. */
  readonly drivingAcceleration?: readonly number[];
  /** Null where a measure has no value; `warnings` says why. */
  readonly measures: Readonly<Record<string, number | null>>;
  /** Where each extremum, zero, separation and reattachment lies. */
  readonly positions: Readonly<Record<string, readonly number[]>>;
  /** When each peak occurs. */
  readonly times: Readonly<Record<string, number>>;
  /** The force of the fluid on each obstacle, and on each patch in `output.walls`. */
  readonly forces: Readonly<
    Record<string, Readonly<Record<'total' | 'pressure' | 'friction', readonly number[]>>>
  >;
  /** With turbulence: y⁺ of the first cells on each wall and obstacle. The mean is by area. */
  readonly yPlus?: Readonly<Record<string, Readonly<Record<'min' | 'mean' | 'max', number>>>>;
  readonly expectations: readonly {
    readonly measure: string;
    readonly value: number;
    /** Absolute. */
    readonly tolerance: number;
    readonly source?: string;
    readonly actual: number | null;
    readonly passed: boolean;
  }[];
  readonly warnings: readonly string[];
  /** The other files of this run, in the results folder. */
  readonly files: readonly string[];
}

export interface RunResult {
  /** The absolute path of the results folder. */
  readonly folder: string;
  readonly summary: Summary;
}

export interface Solution {
  readonly summary: Summary;
  /** Of the last flow, or of a scalar problem. */
  readonly fields: Fields;
}

export interface Fields {
  /** Along each axis. */
  readonly cells: readonly number[];
  /** The coordinates `x`, `y` and `z` are fields too. */
  readonly names: readonly string[];
  /** A new array, with the value of cell (i, j, k) at `i + cells[0] * (j + cells[1] * k)`. */
  get(name: string): Float64Array;
}

export interface Validation {
  readonly format: 1;
  /** Every run converged or completed, and met all its expectations. */
  readonly passed: boolean;
  /** The signal has stopped it, so it has not passed. With ranks, that of any one of them. */
  readonly interrupted: boolean;
  readonly runs: readonly Summary[];
  /** The names of the cases that were left out: as long runs, by `quick`, as unfit for the ranks or the back end, or by an interruption. */
  readonly skipped: readonly string[];
  /** The absolute path of the page that shows all the runs. */
  readonly gallery: string;
}
