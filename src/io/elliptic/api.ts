/** What `eddyline/elliptic` takes and gives. It names no inner type, so that those stay free to change. */

/** A constant, or a function of the physical position. In 2D, z is 0. */
export type Value = number | ((x: number, y: number, z: number) => number);

type AxisName = 'x' | 'y' | 'z';
export type SideName = `${AxisName}${'min' | 'max'}`;
type OneOrMore<Item> = Item | readonly Item[];

/** Even cells, or the positions of all vertices in rising order. */
export type GridAxis = { readonly range: readonly number[]; readonly cells: number } | ArrayLike<number>;

export interface GridInput {
  readonly x: GridAxis;
  readonly y: GridAxis;
  /** Without it the grid is 2D. */
  readonly z?: GridAxis;
  readonly periodic?: OneOrMore<AxisName>;
  /** Makes the grid curvilinear: the physical position of each vertex of the box. */
  readonly map?: (x: number, y: number, z: number) => ArrayLike<number>;
}

/** A `value` or a `flux`, not both. With neither, nothing diffuses through. */
export interface Condition {
  readonly value?: Value;
  /** The diffusive flux into the domain, per unit area. */
  readonly flux?: Value;
}

export interface Patch extends Condition {
  /** Only the patch `default` has none. */
  readonly side?: OneOrMore<SideName>;
  /** Picks the faces of those sides by their centres. */
  readonly where?: (x: number, y: number, z: number) => boolean;
}

export interface Obstacle extends Condition {
  /** Negative inside. */
  readonly distance: (x: number, y: number, z: number) => number;
}

/** −∇·(K∇φ) + v·∇φ = s */
export interface EllipticProblem {
  readonly grid: GridInput;
  /** K, above zero: one for all axes, or one for each. Default: 1. */
  readonly diffusivity?: OneOrMore<Value>;
  readonly velocity?: readonly Value[];
  readonly source?: Value;
  /** The order of accuracy. Default: 2. */
  readonly order?: 2 | 4;
  /** Later patches lie over earlier ones, and `default` covers the rest. */
  readonly boundaries?: Readonly<Record<string, Patch>>;
  readonly obstacles?: Readonly<Record<string, Obstacle>>;
}

export interface EngineOptions {
  /** `auto`, the default, takes `native` where a C compiler works, else `wasm`. */
  readonly backend?: 'auto' | 'native' | 'wasm' | 'js';
  readonly threads?: number;
}

export interface Progress {
  /** The cycles on the finest grid. A direct method has none. */
  readonly cycles: number;
  readonly workUnits: number;
  /** Relative to the residual of a solution that is zero; for some methods of `solveElliptic`, the last cycle's change over φ. */
  readonly residual: number;
}

export interface IterationOptions {
  readonly tolerance?: number;
  readonly maxCycles?: number;
  /** Anderson acceleration. By default it starts after a slow cycle. */
  readonly accelerate?: boolean;
  /** Stops the solve after the cycle in hand, with the status `interrupted`. */
  readonly signal?: AbortSignal;
  readonly onCycle?: (progress: Progress) => void;
}

export interface CycleOptions {
  readonly cycle?: 'V' | 'F' | 'W' | 'adaptive';
  readonly smoother?: string;
}

export interface EllipticOptions extends EngineOptions, IterationOptions, CycleOptions {
  /** Without it the problem picks. A method refuses the settings that it does not take. */
  readonly method?: string;
}

export interface Outcome extends Progress {
  readonly status: 'converged' | 'stalled' | 'diverged' | 'interrupted';
}

/** Point (i, j, k) is at `i + counts[0] * (j + counts[1] * k)` in every array. */
export interface Points {
  readonly counts: readonly number[];
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Only in 3D. */
  readonly z?: Float64Array;
}

export interface EllipticSolution extends Outcome, Points {
  /** The method that ran. */
  readonly method: string;
  /** Where the values are, which the method decides. Vertices include those on the boundary. */
  readonly at: 'centres' | 'vertices';
  /** NaN inside obstacles. Where no value is fixed, its mean is zero. */
  readonly phi: Float64Array;
}

/** A matrix that ties each point of a box to its neighbours. Arrays have x running fastest. */
export interface StencilMatrix {
  /** The number of points along each of two or three axes. */
  readonly counts: readonly number[];
  readonly periodic?: readonly boolean[];
  /**
   * Each offset is −1, 0 or 1 along each axis. Its weights are one number for all rows, or one for each. Those towards
   * points beyond a boundary are left out.
   */
  readonly stencil: readonly {
    readonly offset: readonly number[];
    readonly weights: number | ArrayLike<number>;
  }[];
}

export interface StencilOptions extends EngineOptions, CycleOptions {
  /** Default: `black-box`. */
  readonly method?: 'black-box' | 'sawtooth' | 'factor-three';
}

export interface StencilSolution extends Outcome {
  readonly values: Float64Array;
}

export interface StencilSolver {
  /** It begins at `start`, or at zero. Calls that overlap take turns. */
  solve(
    rightSide: ArrayLike<number>,
    options?: IterationOptions & { readonly start?: ArrayLike<number> },
  ): Promise<StencilSolution>;
  /** Gives back its memory and its threads, once the solves in hand have ended. */
  dispose(): void;
}

/** The unknowns that share one position along the last axis. */
export interface Plane {
  readonly index: number;
  /** Its coordinate along the last axis. */
  readonly position: number;
  /** The coordinates of the unknowns along each of the other axes. */
  readonly coordinates: readonly Float64Array[];
  /** With x running fastest. The array is used again for other planes. */
  readonly values: Float64Array;
}

/** −∇·(K∇φ) + μ φ = s on a box, with constant K and μ. */
export interface StreamedProblem {
  /** Only the last axis may have uneven cells. */
  readonly grid: Omit<GridInput, 'map'>;
  /** Where the unknowns are. Default: `centres`. Vertices on a fixed side are left out. */
  readonly at?: 'centres' | 'vertices';
  /** Default: 1. */
  readonly diffusivity?: OneOrMore<number>;
  /** μ. Default: 0. */
  readonly absorption?: number;
  /** The sides on which φ is zero. Nothing passes through the others. Default: all. */
  readonly fixed?: readonly SideName[];
  /** Fills in s, from the first plane to the last. The values start as zeros. */
  source(plane: Plane): void | Promise<void>;
  /** Takes φ, from the last plane to the first. */
  solution(plane: Plane): void | Promise<void>;
}

export interface StreamedOptions extends EngineOptions {
  /** Where the temporary file goes. Default: the system's folder for those. */
  readonly folder?: string;
  /** Makes the solve reject, with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** ∇·(u uᵢ) = ν ∇²uᵢ + qᵢ, in 2D. */
export interface BurgersProblem {
  readonly grid: Omit<GridInput, 'z'>;
  readonly viscosity: number;
  /** The velocity on all sides that are not periodic. */
  readonly boundary: readonly Value[];
  readonly source?: readonly Value[];
}

/** At the centres of the cells. */
export interface BurgersSolution extends Outcome, Points {
  readonly u: Float64Array;
  readonly v: Float64Array;
}
