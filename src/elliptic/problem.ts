/** The scalar problem −∇·(K∇φ) + v·∇φ = s, as every method takes it, and what a method hands back. */
import type { ScalarFunction, VectorFunction } from '../grid/functions.js';
import type { Grid } from '../grid/grid.js';
import type { BoundaryPart } from '../grid/patches.js';
import type { Shape } from '../grid/solids/shape.js';
import type { Backend } from '../kernel/backend.js';
import type { CycleName } from '../multigrid/cycle.js';
import type { OpenPlaneStore } from './direct/transform/streamed.js';

/** A fixed value, or the diffusive flux into the domain per unit area. */
export type Condition =
  | { readonly value: ScalarFunction; readonly flux?: never }
  | { readonly flux: ScalarFunction; readonly value?: never };

export interface EllipticPatch extends BoundaryPart {
  /** Absent: no flux, as on a face that no patch covers. */
  readonly condition?: Condition;
}

export interface EllipticObstacle {
  readonly name: string;
  readonly shape: Shape;
  /** Absent: no flux. */
  readonly condition?: Condition;
}

export interface EllipticProblem {
  readonly grid: Grid;
  /** K along each Cartesian axis, above zero. Where it is isotropic, all are one and the same function. */
  readonly diffusivity: VectorFunction;
  readonly velocity?: VectorFunction;
  readonly source?: ScalarFunction;
  /** The order of accuracy. */
  readonly order: 2 | 4;
  readonly patches: readonly EllipticPatch[];
  readonly obstacles?: readonly EllipticObstacle[];
}

/** What a user may choose. A method says which of these it takes. */
export interface EllipticSettings {
  /** The solve has converged when `Progress.residual` is below this. */
  readonly tolerance?: number;
  readonly maxCycles?: number;
  readonly cycle?: CycleName;
  readonly smoother?: string;
  readonly accelerate?: boolean;
}

export interface Progress {
  /** On the finest grid. A direct method has none. */
  readonly cycles: number;
  readonly workUnits: number;
  /** Relative to the residual of φ = 0. With defect correction, it is the last cycle's change over φ. */
  readonly residual: number;
}

export interface Observer {
  readonly signal?: AbortSignal;
  readonly onCycle?: (progress: Progress) => void | Promise<void>;
  /** Room outside memory, for a method that streams. */
  readonly openPlaneStore?: OpenPlaneStore;
}

export interface EllipticSolution extends Progress {
  readonly status: 'converged' | 'stalled' | 'diverged' | 'interrupted';
  /** Vertex i, on the boundary too, has the slot of cell i. */
  readonly at: 'centres' | 'vertices';
  /** In the grid's layout. Where nothing fixes the level of φ, its mean is zero. Only values in the domain count. */
  readonly values: Float64Array;
  /** True if its finite volumes take the slope along a wall on the wall itself, and not in the cell beside it. */
  readonly differencesOnWalls?: boolean;
}

/** A combination of the blocks in the folders beside this file. */
export interface Method {
  /** The settings that it heeds. Any other is refused. */
  readonly takes: readonly (keyof EllipticSettings)[];
  /** The values of `smoother`, if it takes that; the default first. */
  readonly smoothers?: readonly string[];
  /** Why it cannot solve a problem, as the end of the sentence "The method …", or undefined if it can. */
  readonly misfit: (problem: EllipticProblem) => string | undefined;
  solve(
    problem: EllipticProblem,
    settings: EllipticSettings,
    backend: Backend,
    observer?: Observer,
  ): Promise<EllipticSolution>;
}
