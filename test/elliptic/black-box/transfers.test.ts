/** Transfers and Galerkin operators of constant stencils, far from the boundary, against their published forms. */
import { expect, it } from 'vitest';
import { transfersOf } from '../../../src/elliptic/black-box/structured.js';
import { CoarsePoints } from '../../../src/elliptic/coarsening/coarse-points.js';
import { galerkin } from '../../../src/elliptic/coarsening/galerkin.js';
import { Lattice } from '../../../src/elliptic/operators/lattice.js';
import { asStencil, coupledPart } from '../../../src/elliptic/operators/stencil-matrix.js';
import { boxOffsets } from '../../../src/elliptic/operators/stencil.js';
import { Row, transposed, type SparseMatrix } from '../../../src/elliptic/sparse/matrix.js';
import { collapsed } from '../../../src/elliptic/transfers/collapse.js';
import { onTriangles } from '../../../src/elliptic/transfers/triangles.js';

const offsets = boxOffsets([0, 1]);
const lattice = Lattice.of([12, 12], [true, true]);

/** Stencils are listed from south-west to north-east. */
function matrixOf(entries: number[]) {
  const stencil = {
    lattice,
    offsets,
    weights: entries.map((entry) => new Float64Array(lattice.size).fill(entry)),
  };
  return { stencil, sparse: coupledPart(stencil) };
}

function coarsened(entries: number[], interpolation: typeof collapsed, times = 1): number[] {
  const [{ stencil, sparse }, points] = [matrixOf(entries), CoarsePoints.of(lattice, [2, 2, 1], 'inside')];
  const P = interpolation(stencil, points);
  const { weights } = asStencil(galerkin(transposed(P), sparse, P), points.coarse, offsets);
  const next = weights.map((weight) => weight[points.coarse.slot(2, 2, 0)]);
  return times === 1 ? next : coarsened(next, interpolation, times - 1);
}

const near = (values: number[], digits = 12) => values.map((value) => expect.closeTo(value, digits));

it('doubles an upwind stencil with induced transfers', () => {
  const upwind = [0, 0, 0, -1, 1, 0, 0, 0, 0];
  const viscous = [0, -1e-9, 0, -1 - 1e-9, 1 + 4e-9, -1e-9, 0, -1e-9, 0];
  // Across the flow the coarse stencil is spread over three rows, so compare the sums of its columns.
  const columns = (entries: number[]) => [0, 1, 2].map((i) => entries[i] + entries[i + 3] + entries[i + 6]);
  expect(columns(coarsened(viscous, collapsed))).toEqual(
    near(
      columns(upwind).map((w) => 2 * w),
      6,
    ),
  );
  const oblique = coarsened([0, -1, 0, -2, 3, 0, 0, 0, 0], collapsed);
  expect(oblique).toEqual(near([0, -2, 0, -4, 6, 0, 0, 0, 0]));
});

it('turns the five-point Laplacian into the nine-point one of bilinear elements', () => {
  const limit = coarsened([0, -1, 0, -1, 4, -1, 0, -1, 0], collapsed, 12);
  expect(limit).toEqual(
    near(
      [-1, -1, -1, -1, 8, -1, -1, -1, -1].map((w) => w / 3),
      6,
    ),
  );
});

it('keeps seven points on triangles, and turns an upwind stencil into a central one', () => {
  const limit = coarsened([0, 0, 0, -1, 1, 0, 0, 0, 0], onTriangles, 20).map((w) => w / 2 ** 20);
  expect([limit[0], limit[8]]).toEqual([0, 0]);
  expect(limit).toEqual(
    near(
      [0, -1, 1, -2, 0, 2, -1, 1, 0].map((w) => w / 6),
      5,
    ),
  );
});

it('gives bilinear P and an upstream sum as R for upwind convection, with a factor of three', () => {
  const points = CoarsePoints.of(lattice, [3, 3, 1], 'inside');
  const blocks = { interpolation: collapsed, splitsTransfers: true };
  const [R, P] = transfersOf(matrixOf([0, -0.5, 0, -1, 1.5, 0, 0, 0, 0]), points, blocks, true);
  const steps = [-2, -1, 0, 1, 2];
  const table = (entry: (i: number, j: number) => number) =>
    steps.flatMap((j) => steps.map((i) => entry(i, j)));
  const around = (matrix: SparseMatrix) => {
    const row = new Row(lattice.size);
    row.addRow(matrix, points.coarse.slot(2, 2, 0), 1);
    return table((i, j) => row.at(lattice.slot(6 + i, 6 + j, 0)));
  };
  expect(around(transposed(P))).toEqual(near(table((i, j) => ((3 - Math.abs(i)) * (3 - Math.abs(j))) / 9)));
  expect(around(R)).toEqual(near(table((i, j) => Number(i <= 0 && j <= 0))));
});
