/** One variable on its own staggered nodes, boundary values included. */
import type { Grid, Range } from '../grid/grid.js';
import { triple, type Triple } from '../grid/vector.js';
import type { Variation } from '../kernel/evaluate.js';
import { Interpolant } from './interpolant.js';
import { addToRow, spareRow, type NodeValues } from './node-values.js';
import type { Nodes } from './nodes.js';

export interface Rows {
  /**
   * Fills `row` with the values at the centres of row (j, k), from i = `first` on, to second order. Along any axis
   * that is not periodic, "cells" −1 and n stand for the boundary itself.
   */
  readRow(j: number, k: number, row: Float64Array, first: number): void;
  /** If absent, it may vary in every way. */
  readonly varies?: Variation;
}

/** Anything that has a value everywhere in the fluid. */
export interface Field extends Rows {
  at(point: Triple): number;
}

/** The position of nodes along an axis of the box. */
export function coordinateRows(nodes: readonly Nodes[], axis: number): Rows {
  const { positionsInRow } = nodes[axis];
  return {
    readRow: (j, k, row, first) =>
      axis === 0
        ? row.set(positionsInRow.subarray(first + 1, first + 1 + row.length))
        : row.fill(positionsInRow[(axis === 1 ? j : k) + 1]),
    varies: { along: axis === 0, across: axis > 0 },
  };
}

/** Visits the rows of a range, with the slot of cell 0 of each. Loops along a row are left to the caller. */
export function forEachRow(
  grid: Grid,
  { start, end }: Range,
  visit: (slot: number, j: number, k: number) => void,
): void {
  const origin = grid.index([0, 0, 0]);
  for (let k = start[2]; k < end[2]; k++) {
    for (let j = start[1]; j < end[1]; j++) visit(origin + j * grid.strides[1] + k * grid.strides[2], j, k);
  }
}

/** It has values between its nodes, and their means in cells. */
export class Lattice extends Interpolant<NodeValues> implements Field {
  private readonly otherRow = spareRow();
  private readonly vertexRow = spareRow();

  constructor(
    readonly grid: Grid,
    nodes: readonly Nodes[],
    source: NodeValues,
  ) {
    super(nodes, source);
  }

  readRow(j: number, k: number, row: Float64Array, first: number): void {
    if (!this.nodes[0].onVertices) return this.readAcross(j, k, row, first);
    const from = Math.max(first, 0);
    const vertices = this.vertexRow(Math.min(first + row.length, this.grid.cells[0]) + 1 - from);
    this.readAcross(j, k, vertices, from);
    verticesToCentres(vertices, row, from - first);
  }

  /** One entry of a row. */
  inCell(cell: Triple): number {
    const [i, j, k] = triple((a) => this.nodeBefore(a, cell[a]));
    const [ni, nj, nk] = triple((a) => (this.liesBetweenNodes(a, cell[a]) ? 2 : 1));
    let sum = 0;
    for (let c = 0; c < nk; c++) {
      for (let b = 0; b < nj; b++) for (let a = 0; a < ni; a++) sum += this.source.at(i + a, j + b, k + c);
    }
    return sum / (ni * nj * nk);
  }

  /** The nodes along x, each as the mean of the rows of nodes around a row of cells. */
  private readAcross(j: number, k: number, row: Float64Array, first: number): void {
    const { source } = this;
    const nodeJ = this.nodeBefore(1, j);
    const nodeK = this.nodeBefore(2, k);
    const up = Number(this.liesBetweenNodes(1, j));
    const back = Number(this.liesBetweenNodes(2, k));
    source.readRow(nodeJ, nodeK, row, first);
    if (!up && !back) return;
    const other = this.otherRow(row.length);
    if (up && back) {
      source.readRow(nodeJ + 1, nodeK, other, first);
      addToRow(row, other, 1);
      source.readRow(nodeJ, nodeK + 1, other, first);
      addToRow(row, other, 1);
    }
    source.readRow(nodeJ + up, nodeK + back, other, first);
    addAndScale(row, other, up && back ? 1 / 4 : 1 / 2);
  }

  private nodeBefore(axis: number, cell: number): number {
    return Math.max(cell, this.nodes[axis]?.first ?? 0);
  }

  private liesBetweenNodes(axis: number, cell: number): boolean {
    return (
      axis < this.nodes.length && this.nodes[axis].onVertices && cell >= 0 && cell < this.grid.cells[axis]
    );
  }
}

function addAndScale(row: Float64Array, other: Float64Array, factor: number): void {
  for (let i = 0; i < row.length; i++) row[i] = (row[i] + other[i]) * factor;
}

/** The first centre is at `row[skipped]`. Any entry before it, or after the last, is the vertex on the boundary. */
function verticesToCentres(vertices: Float64Array, row: Float64Array, skipped: number): void {
  const last = vertices.length - 1;
  row[0] = vertices[0];
  row[row.length - 1] = vertices[last];
  for (let i = 0; i < last; i++) row[skipped + i] = (vertices[i] + vertices[i + 1]) / 2;
}
