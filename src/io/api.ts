/** The options and results of the library. They name no inner type, so that those stay free to change. */

export interface CheckOptions {
  /** Overrides, by parameter name (`Re`) or dotted key (`solver.cycle`). Text is read as YAML. */
  readonly set?: Readonly<Record<string, string | number>>;
}

export interface RunOptions extends CheckOptions {
  /** The results folder. Default: `output/<case name>` under the current directory. */
  readonly out?: string;
  /** `auto`, the default, takes `native` where a C compiler works, else `wasm`. */
  readonly backend?: 'auto' | 'native' | 'wasm' | 'js';
  readonly threads?: number;
  /** Stops the run after the cycle in hand. Its best state is written, with the status `interrupted`. */
  readonly signal?: AbortSignal;
  readonly onEvent?: (event: RunEvent) => void;
}

export interface ValidateOptions extends RunOptions {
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
    }
  | { readonly type: 'cycle'; readonly cycle: number; readonly workUnits: number; readonly residual: number }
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
  readonly measures: readonly string[];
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
  /** The most memory that the process has held. */
  readonly peakMemoryBytes: number;
  /** The one that really ran. */
  readonly backend: string;
  readonly threads: number;
  readonly ranks: number;
  /** The uniform acceleration that holds `forcing.bulkVelocity`, if the case has that. */
  readonly drivingAcceleration?: readonly number[];
  /** Null where a measure has no value; `warnings` says why. */
  readonly measures: Readonly<Record<string, number | null>>;
  /** Where each extremum, zero, separation and reattachment lies. */
  readonly positions: Readonly<Record<string, readonly number[]>>;
  /** The force of the fluid on each obstacle, and on each patch in `output.walls`. */
  readonly forces: Readonly<
    Record<string, Readonly<Record<'total' | 'pressure' | 'friction', readonly number[]>>>
  >;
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

export interface Validation {
  readonly format: 1;
  /** Every run converged and met all its expectations. */
  readonly passed: boolean;
  readonly runs: readonly Summary[];
  /** The names of the cases that `quick` or an interruption left out. */
  readonly skipped: readonly string[];
}
