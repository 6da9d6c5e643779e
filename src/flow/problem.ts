/** A flow problem as the solver takes it, and the flow that it hands back. */
import type { Grid } from '../grid/grid.js';
import type { Triple } from '../grid/vector.js';
import type { BoundaryPart } from '../grid/patches.js';
import type { Part } from '../grid/partition/part.js';
import type { Shape } from '../grid/solids/shape.js';
import type { Expr } from '../kernel/expression.js';
import type { ScalarFunction, VectorFunction } from '../grid/functions.js';
import type { Convection } from './schemes/index.js';
import type { Turbulence } from './turbulence/settings.js';

export type BoundaryCondition =
  /** At most one of the two: the wall slides, or pulls the fluid with a stress per unit density. */
  | {
      readonly type: 'wall';
      readonly velocity?: VectorFunction;
      readonly shear?: VectorFunction;
      readonly roughness?: number;
    }
  | { readonly type: 'inlet'; readonly velocity: VectorFunction }
  | { readonly type: 'outlet'; readonly pressure?: ScalarFunction }
  /** Only with time: the flow through it is carried out from inside, and balances what enters. */
  | { readonly type: 'convective' }
  | { readonly type: 'symmetry' };

/** Something that the flow carries: heat, salt, a dye. */
export interface Scalar {
  readonly name: string;
  readonly diffusivity: number;
  /** The acceleration per unit of the scalar. */
  readonly buoyancy?: Triple;
  readonly source?: ScalarFunction;
  /** A further source, in the variables of `terms/local.ts`. */
  readonly term?: Expr;
  readonly convection: Convection;
  /** Present if it is the logarithm of a variable of k-ε, which the solver has added. */
  readonly role?: 'k' | 'epsilon';
}

/** Both above zero. */
export type TurbulentValues = Readonly<Record<'k' | 'epsilon', ScalarFunction>>;

type OnlyThese<Given, All extends string> = Given & Partial<Record<Exclude<All, keyof Given>, never>>;
type ScalarKey = 'value' | 'flux' | 'transfer' | 'ambient';

/** A fixed value, a diffusive flux into the fluid, or the flux transfer · (ambient − value). */
export type ScalarCondition =
  | OnlyThese<{ readonly value: ScalarFunction }, ScalarKey>
  | OnlyThese<{ readonly flux: ScalarFunction }, ScalarKey>
  | OnlyThese<{ readonly transfer: ScalarFunction; readonly ambient: ScalarFunction }, ScalarKey>;

/** By the scalar's number. Without one, nothing diffuses through. */
export type ScalarConditions = readonly (ScalarCondition | undefined)[];

export interface Patch extends BoundaryPart {
  readonly condition: BoundaryCondition;
  /** Of k-ε. Without it, neither has a normal gradient. */
  readonly turbulence?: TurbulentValues;
  readonly scalars?: ScalarConditions;
}

/** A solid body, whose surface is a wall. Its `velocity` may also blow or suck through the surface. */
export interface Obstacle {
  readonly name: string;
  readonly shape: Shape;
  readonly velocity?: VectorFunction;
  readonly shear?: VectorFunction;
  /** The equivalent sand-grain height, for wall functions. */
  readonly roughness?: number;
  readonly scalars?: ScalarConditions;
}

export interface FlowProblem {
  readonly grid: Grid;
  /** Kinematic. It may be zero only with time. */
  readonly viscosity: number;
  /** Later patches lie over earlier ones, so a default patch comes first. */
  readonly patches: readonly Patch[];
  readonly obstacles?: readonly Obstacle[];
  readonly convection: Convection;
  readonly acceleration?: VectorFunction;
  /** The components of a further acceleration, in the variables of `terms/local.ts`. */
  readonly momentumTerm?: readonly Expr[];
  /** The mean velocity of the fluid, held by a uniform acceleration along the period of each periodic axis. */
  readonly bulkVelocity?: VectorFunction;
  readonly scalars?: readonly Scalar[];
  readonly turbulence?: Turbulence;
  readonly initial?: {
    /** Interpolated from a grid, the velocity of a cut face holds at its centre, and not at its open part's. */
    readonly isFromGrid?: boolean;
    readonly turbulence?: Partial<TurbulentValues>;
    readonly velocity?: VectorFunction;
    readonly pressure?: ScalarFunction;
    readonly scalars?: readonly (ScalarFunction | undefined)[];
  };
}

export interface ScalarField<Values = Float64Array> {
  /** At the centres. The first ghost layer is filled: its mean with the cell inside is the value on the boundary. */
  readonly values: Values;
  /** In the ghost behind each boundary face: all of the scalar that enters through that face, per unit time. */
  readonly inflows: Values;
  /** With turbulence and obstacles: what the wall law leaves of the conductance of each cell's `WallLink`s. */
  readonly obstacleFactors?: Values;
}

/** At the centres. */
export interface TurbulentFields<Values = Float64Array> {
  /** A ghost holds the value on the boundary. At a wall, that is that which gives the wall law's stress, with the molecular viscosity. */
  readonly eddyViscosity: Values;
  /** It holds in the cells at walls: u* of the wall law. y⁺ is this times `heightOf` their piece, over ν. */
  readonly frictionVelocity: Values;
  /** With obstacles, by axis: how many times the drag and pull of `wallTerms` act on each face. */
  readonly dragFactors?: readonly Values[];
  /** Of k-ε. Their ghosts mirror the logarithms: the value on the boundary is the geometric mean of ghost and cell. */
  readonly k?: Values;
  readonly epsilon?: Values;
}

/** A flow in the grid's field layout. */
export interface Flow<Values = Float64Array> {
  /** Present if several ranks share the flow. Its arrays then have the layout of this one's part, and a current halo. */
  readonly part?: Part;
  /**
   * Volume flux through each cell's low face, per axis. The first ghost layer is filled, edges and corners
   * too: along a boundary, the mean of a ghost and its inner neighbour is the value on the boundary.
   */
  readonly flux: readonly Values[];
  /** Per unit density, with zero mean in each body of fluid that has no outlet. Ghosts hold only on periodic axes. */
  readonly pressure: Values;
  /** The uniform acceleration that holds the bulk velocity, per axis; zeros without such forcing. */
  readonly drivingAcceleration: readonly number[];
  /** One for each of the problem's. */
  readonly scalars?: readonly ScalarField<Values>[];
  readonly turbulence?: TurbulentFields<Values>;
}
