/** φ between the nodes that a method solved for. Its points are those of the grid's box. */
import type { EllipticProblem, EllipticSolution } from '../../elliptic/problem.js';
import { forEachCell, type Grid } from '../../grid/grid.js';
import { lagrangeWeights } from '../../grid/lagrange.js';
import { FieldValues } from '../../grid/values.js';
import { stepped, triple, type Triple } from '../../grid/vector.js';
import { intoBox, rangeWithBoundary } from '../cells.js';
import type { Fluid } from '../fluid.js';
import type { Field } from '../lattice.js';
import { Nodes } from '../nodes.js';
import type { Owners } from '../owners.js';
import { fillSides } from './sides.js';
import { interpolate } from './interpolation.js';

export class PhiLattice implements Field {
  readonly nodes: readonly Nodes[];
  /** In the grid's layout, with periodic images. Centres are joined by the values on the boundary, as ghosts. */
  readonly values: Float64Array;
  private readonly grid: Grid;
  /** Along each axis. Two more than the order, so that interpolation adds little to the method's own error. */
  private readonly samples: number;
  private madeRows: FieldValues | undefined;

  constructor(
    private readonly problem: EllipticProblem,
    { at, values }: Pick<EllipticSolution, 'at' | 'values'>,
    private readonly fluid: Fluid,
    boundary: Owners<EllipticProblem['patches'][number]>,
  ) {
    const grid = (this.grid = problem.grid);
    this.nodes = grid.axes.map((axis) => new Nodes(axis, at === 'vertices'));
    this.samples = problem.order + 2;
    this.values = values.slice();
    grid.fillImages(this.values, 'centre', true);
    if (at === 'centres') fillSides(problem, this.values, fluid, boundary);
    grid.fillImages(this.values, 'centre', true);
  }

  get onVertices(): boolean {
    return this.nodes[0].onVertices;
  }

  at(point: Triple): number {
    return this.along(this.grid.dimension - 1, point, this.grid.index([0, 0, 0]));
  }

  /** Of the solution's own order. */
  readRow(j: number, k: number, row: Float64Array, first: number): void {
    this.madeRows ??= new FieldValues(this.grid, this.onVertices ? this.atCentres() : this.values);
    this.madeRows.readRow(j, k, row, first);
  }

  /** Along later axes the point is on nodes already, and `slot` has their offsets. */
  private along(axis: number, point: Triple, slot: number): number {
    if (axis < 0) return this.values[slot];
    const { grid, fluid, problem } = this;
    const nodes = this.nodes[axis];
    const movedTo = (x: number): Triple => triple((a) => (a === axis ? x : point[a]));
    const diffusivity = problem.diffusivity[axis];
    const line = {
      nodes,
      valueAt: (node: number) =>
        this.along(axis - 1, movedTo(nodes.position(node)), slot + node * grid.strides[axis]),
      diffusivityAt: diffusivity.isUniform
        ? undefined
        : (x: number) => diffusivity(fluid.fromBox(intoBox(grid, movedTo(x)), false)),
    };
    return interpolate(line, point[axis], this.samples);
  }

  /** From the vertices, one axis after another. */
  private atCentres(): Float64Array {
    const { grid } = this;
    const values = this.values.slice();
    const { start, end } = rangeWithBoundary(grid);
    for (const axis of grid.directions) {
      const moveLine = lineToCentres(this.nodes[axis], this.samples, values, grid.strides[axis]);
      const first = stepped(start, axis, -start[axis]);
      forEachCell({ start: first, end: stepped(end, axis, 1 - end[axis]) }, (cell) =>
        moveLine(grid.index(cell)),
      );
    }
    grid.fillImages(values, 'centre', true);
    return values;
  }
}

/** Changes the line that starts at a slot. Fixed weights serve, unless they give an extremum. */
function lineToCentres(
  nodes: Nodes,
  samples: number,
  values: Float64Array,
  stride: number,
): (start: number) => void {
  const { last } = nodes;
  const stencils = Array.from({ length: last }, (_, i) => {
    const members = nodes.around(i, samples);
    const x = (nodes.position(i) + nodes.position(i + 1)) / 2;
    const weights = lagrangeWeights(
      members.map((node) => nodes.position(node)),
      x,
    );
    return { x, weights, members: members.map((node) => nodes.wrapped(node)) };
  });
  const old = new Float64Array(last + 1);
  const line = { nodes, valueAt: (node: number) => old[node] };
  return (start) => {
    for (let i = 0; i <= last; i++) old[i] = values[start + i * stride];
    for (let i = 0; i < last; i++) {
      const { x, weights, members } = stencils[i];
      let value = 0;
      for (let m = 0; m < members.length; m++) value += weights[m] * old[members[m]];
      if ((value - old[i]) * (value - old[i + 1]) > 0) value = interpolate(line, x, samples);
      values[start + i * stride] = value;
    }
    values[start - stride] = old[0];
  };
}
