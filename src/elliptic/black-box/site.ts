/** Where a level of the black box is set up and held: by one process, or in blocks by several ranks. */
import { SOLO, type Crew } from '../../grid/partition/crew.js';
import type { Backend } from '../../kernel/backend.js';
import type { Mover } from '../../multigrid/transfer.js';
import type { CoarsePoints } from '../coarsening/coarse-points.js';
import type { Lattice } from '../operators/lattice.js';
import type { StencilMatrix } from '../operators/stencil-matrix.js';
import type { SparseMatrix } from '../sparse/matrix.js';

export interface Site {
  readonly backend: Backend;
  readonly crew: Crew;
  /** All points of the level. */
  readonly whole: Lattice;
  /** Those whose rows this rank works out; and those whose rows it knows, which also lie around them. */
  readonly own: Lattice;
  readonly known: Lattice;
  /** Takes fields that are right at the own points, and makes them right at all known ones. */
  complete(fields: readonly Float64Array[]): void;
  /** `points` are chosen among the whole level. */
  descend(points: CoarsePoints): Descent;
  gather(matrix: GridMatrix): Gathering;
}

/** One level's matrix, in both forms, at the points that its site knows. */
export interface GridMatrix {
  readonly site: Site;
  readonly stencil: StencilMatrix;
  readonly sparse: SparseMatrix;
}

/** Adds to a rank's own products whatever must travel for them. */
export interface Carriage {
  restriction(product: Mover): Mover;
  prolongation(product: Mover): Mover;
}

/** The step to a level of regular coarse points. */
export interface Descent extends Carriage, Pick<Site, 'complete'> {
  /** The points of both levels that the own rows of P, R and R A P are made from. */
  readonly points: CoarsePoints;
  readonly site: Site;
}

/** The step to levels that each rank makes for itself, from the whole matrix. */
export interface Gathering extends Carriage {
  readonly backend: Backend;
  readonly sparse: SparseMatrix;
  /** Of a matrix with a row for each point of the whole level. */
  ownRows(matrix: SparseMatrix): SparseMatrix;
  free(): void;
}

const nothing = (): void => {};
const asItIs = <T>(value: T): T => value;

export const NO_CARRIAGE: Carriage = { restriction: asItIs, prolongation: asItIs };

export function wholeSite(backend: Backend, whole: Lattice): Site {
  return {
    backend,
    crew: SOLO,
    whole,
    own: whole,
    known: whole,
    complete: nothing,
    descend: (points) => ({
      ...NO_CARRIAGE,
      points,
      site: wholeSite(backend, points.coarse),
      complete: nothing,
    }),
    gather: ({ sparse }) => ({ ...NO_CARRIAGE, backend, sparse, ownRows: asItIs, free: nothing }),
  };
}
