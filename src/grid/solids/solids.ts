/** How solid bodies cut a grid. */
import type { SparseField } from '../sparse-field.js';
import type { Triple } from '../vector.js';

/** The piece of a body's surface that bounds the fluid in one cell. A plate has a piece on either side. */
export interface SurfacePiece {
  readonly cell: Triple;
  /** The body's place in the list of shapes. */
  readonly body: number;
  /** On the surface. */
  readonly centre: Triple;
  /** Area times the normal that points out of the fluid. */
  readonly vector: Triple;
}

/**
 * The tie between the velocity on an open face and a wall, in the direction of one neighbouring face.
 * Per unit viscosity, the wall pulls with conductance · weight · (u_wall − u); see `walls.ts`.
 */
export interface WallContact {
  readonly face: Triple;
  readonly axis: number;
  readonly along: number;
  readonly sign: number;
  /** Whether the wall cuts the face off from that neighbour. */
  readonly isBlocked: boolean;
  /** The side of the face's control volume towards the neighbour: area times outward normal. */
  readonly side: Triple;
  readonly conductance: number;
  readonly weight: number;
  readonly body: number;
  /** Where to take the wall's velocity. */
  readonly point: Triple;
  /** If not blocked: from the neighbour's centroid to the point that it stands in for. */
  readonly shift?: readonly [Triple, Triple];
}

/** The line from a centre in the fluid, through one of its cell's faces, meets a wall at `point`. */
export interface CentreContact {
  readonly cell: Triple;
  readonly axis: number;
  /** 0 for the low face, 1 for the high one. */
  readonly high: number;
  readonly point: Triple;
  /** The face's area over the distance to the wall. */
  readonly conductance: number;
  readonly body: number;
}

export interface Centres {
  readonly contacts: readonly CentreContact[];
  /** The slots of the cells that hold some fluid, but have their centre in a body. */
  readonly buried: ReadonlySet<number>;
}

export interface Solids {
  /** Per axis: the open share of each cell's low face. The mean velocity through it is flux / (share · area). */
  readonly apertures: readonly SparseField[];
  /** The share of each cell that is fluid. The pressure of a cell with any fluid holds at the cell's centre. */
  readonly fluidShare: SparseField;
  /** By slot, for partly open faces: the centroid of the open part, which is where its mean velocity holds. */
  readonly centroids: readonly ReadonlyMap<number, Triple>[];
  readonly surface: readonly SurfacePiece[];
  readonly contacts: Iterable<WallContact>;
  /** Worked out when first asked for. */
  centres(): Centres;
  /** Per body: whether it is somewhere thinner than a cell and off the grid lines, and so was moved onto faces. */
  readonly isUnresolved: readonly boolean[];
  /** For each cell, the number of the connected body of fluid that it is in, from 1; 0 in solid cells. */
  readonly regions: SparseField;
  readonly regionCount: number;
}
