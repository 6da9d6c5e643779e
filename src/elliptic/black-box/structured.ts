/** Coarse grids that keep every second or third point, with Galerkin operators that are compact stencils again. */
import { triple } from '../../grid/vector.js';
import { CoarsePoints } from '../coarsening/coarse-points.js';
import { galerkin } from '../coarsening/galerkin.js';
import { EllipticLevel, type LevelParts } from '../level.js';
import type { Lattice } from '../operators/lattice.js';
import { asSparse, asStencil, storedSystem, type StencilMatrix } from '../operators/stencil-matrix.js';
import { boxOffsets } from '../operators/stencil.js';
import { diagonalOf, sparseMatrix, transposed, type SparseMatrix } from '../sparse/matrix.js';
import { Couplings } from './couplings.js';
import { Hierarchy, NO_TRANSFERS } from './hierarchy.js';
import type { Blocks } from './recipes.js';
import { scatteredLevels } from './scattered.js';
import type { Descent, GridMatrix, Site } from './site.js';

/** Asymmetry below this is rounding. */
const SYMMETRIC = 1e-6;

/** If `scatteredBelow` is the number of a level, counted from the finest as 0, those below it are scattered. */
export function structuredHierarchy(finest: GridMatrix, blocks: Blocks, scatteredBelow?: number): Hierarchy {
  const hierarchy = new Hierarchy();
  const addLevel = (matrix: GridMatrix, parts: LevelParts): void => {
    if (matrix === finest) return void (hierarchy.finest = parts);
    const system = storedSystem(matrix.stencil, matrix.site.backend, matrix.site.whole);
    hierarchy.own(system.store);
    hierarchy.coarse.push(new EllipticLevel(system, parts));
  };
  for (let [matrix, level] = [finest, 0]; ; level++) {
    const { site, stencil, sparse } = matrix;
    const couplings = new Couplings(stencil, site);
    const points = coarsePoints(site.whole, couplings, blocks);
    const coarsened = points.fine.directions.filter((a) => points.factors[a] > 1);
    // Even a tiny grid is not solved exactly itself, but through a copy: its own residual need not be compact.
    if (matrix !== finest && coarsened.length === 0) {
      addLevel(matrix, { transfers: NO_TRANSFERS });
      return hierarchy;
    }
    const smoothing = blocks.smoothing(couplings, coarsened);
    if (level === scatteredBelow) {
      const { transfers, levels } = scatteredLevels(hierarchy, matrix);
      addLevel(matrix, { ...smoothing, transfers });
      hierarchy.coarse.push(...levels);
      return hierarchy;
    }
    const descent = site.descend(points);
    const [R, P] = transfersOf(matrix, descent.points, blocks, couplings.asymmetry > SYMMETRIC);
    const S = residualShares(sparse, descent.points, blocks);
    addLevel(matrix, { ...smoothing, transfers: hierarchy.transfers(site.backend, { R, P, S }, descent) });
    matrix = coarseMatrix(galerkin(R, sparse, P), descent);
  }
}

/** From the own rows of R A P. */
function coarseMatrix(rows: SparseMatrix, descent: Descent): GridMatrix {
  const { points, site } = descent;
  const { offsets, weights } = asStencil(rows, points.coarse, boxOffsets(points.coarse.directions));
  descent.complete(weights);
  const stencil = withoutZeros({ lattice: site.known, offsets, weights }, site);
  return { site, stencil, sparse: asSparse(stencil) };
}

function coarsePoints(lattice: Lattice, couplings: Couplings, blocks: Blocks): CoarsePoints {
  const along = (axes: readonly number[]): CoarsePoints =>
    CoarsePoints.of(
      lattice,
      triple((a) => (axes.includes(a) ? blocks.factor : 1)),
      blocks.placing,
    );
  if (lattice.pointCount <= blocks.coarsest) return along([]);
  const chosen = along(blocks.axes === 'strong' ? couplings.strongAxes() : []);
  return chosen.coarse.pointCount < lattice.pointCount ? chosen : along(lattice.directions);
}

/** R and P. */
export function transfersOf(
  { stencil, sparse }: Omit<GridMatrix, 'site'>,
  points: CoarsePoints,
  { interpolation, splitsTransfers }: Pick<Blocks, 'interpolation' | 'splitsTransfers'>,
  isAsymmetric: boolean,
): [SparseMatrix, SparseMatrix] {
  if (!isAsymmetric || !splitsTransfers) {
    const P = interpolation(stencil, points);
    return [transposed(P), P];
  }
  const { lattice } = stencil;
  const inducedBy = (matrix: SparseMatrix): SparseMatrix =>
    interpolation(asStencil(matrix, lattice, boxOffsets(lattice.directions)), points);
  const transpose = transposed(sparse);
  // The symmetric part is given the row sums of A, so that P keeps the constants wherever A has no use for them.
  const symmetric = sparseMatrix(lattice, lattice.size, (row, slot) => {
    row.addRow(sparse, slot, 0.5);
    const half = row.sum();
    row.addRow(transpose, slot, 0.5);
    row.add(slot, 2 * half - row.sum());
  });
  return [transposed(inducedBy(transpose)), inducedBy(symmetric)];
}

/** The diagonal matrix that turns the residual into a part of the correction. */
function residualShares(
  A: SparseMatrix,
  points: CoarsePoints,
  { addsResidual }: Blocks,
): SparseMatrix | undefined {
  if (addsResidual === 'nowhere') return undefined;
  const diagonal = diagonalOf(A);
  return sparseMatrix(points.fine, A.columnCount, (row, slot, i, j, k) => {
    if (diagonal[slot] !== 0 && (addsResidual === 'everywhere' || points.gapsAt(i, j, k) > 0))
      row.add(slot, 1 / diagonal[slot]);
  });
}

/** Leaves out the diagonal neighbours to which no point is tied. */
function withoutZeros({ lattice, offsets, weights }: StencilMatrix, { crew }: Site): StencilMatrix {
  const ranksTied = crew.sums(weights.map((weight) => Number(weight.some(Boolean))));
  const isUsed = offsets.map((offset, n) => offset.filter(Boolean).length <= 1 || ranksTied[n] > 0);
  return {
    lattice,
    offsets: offsets.filter((_, n) => isUsed[n]),
    weights: weights.filter((_, n) => isUsed[n]),
  };
}
