/** From the solver's fluxes and pressure to the variables that users measure, each on its own lattice. */
import type { Grid } from '../grid/grid.js';
import { triple, type Triple } from '../grid/vector.js';
import { boundarySides, type Side } from '../grid/sides.js';
import { forEachRow, Lattice, type Field } from './lattice.js';
import { lagrangeWeights, Nodes } from './nodes.js';

/** The variables that depend on the directions of the grid lines. Their points are those of the box. */
export interface Kinematics {
  /** A Cartesian component. */
  velocity(component: number): Field;
  /** At a cell's centre; "cells" −1 and n stand for the boundary. */
  velocityInCell(cell: Triple): Triple;
  /** Its Cartesian components: three, or in 2D the one across the plane. */
  vorticity(): Field[];
  coordinateRows(component: number): Field['readRow'];
}

/** The axes of the plane across each component of the vorticity. */
export function vorticityPlanes({ dimension }: Grid): [number, number][] {
  return (dimension === 2 ? [2] : [0, 1, 2]).map((axis) => [(axis + 1) % 3, (axis + 2) % 3]);
}

/** The nodes of a variable that sits on vertices along some axes, and at cell centres along the others. */
export type Staggering = (...vertexAxes: number[]) => Nodes[];

export function staggeringOf({ axes }: Grid): Staggering {
  const centres = axes.map((axis) => new Nodes(axis, false));
  const vertices = axes.map((axis) => new Nodes(axis, true));
  return (...vertexAxes) => axes.map((_, a) => (vertexAxes.includes(a) ? vertices[a] : centres[a]));
}

/** A table of `entry(i)` for i from −1 to n, stored one place further on. */
function tabulate(cells: number, entry: (i: number) => number): Float64Array {
  const table = new Float64Array(cells + 2);
  for (let i = -1; i <= cells; i++) table[i + 1] = entry(i);
  return table;
}

/** Sets each node on a side to a weighted sum of its own slot and the slots further inside. */
function setBoundary({ grid, range, values }: Lattice, { axis, outward }: Side, weights: number[]): void {
  const plane = outward < 0 ? -1 : grid.cells[axis];
  const start = triple((a) => (a === axis ? plane : range.start[a]));
  const end = triple((a) => (a === axis ? plane + 1 : range.end[a]));
  const inward = -outward * grid.strides[axis];
  forEachRow(grid, { start, end }, (row) => {
    for (let slot = row + start[0]; slot < row + end[0]; slot++) {
      let sum = 0;
      for (let m = 0; m < weights.length; m++) if (weights[m]) sum += weights[m] * values[slot + m * inward];
      values[slot] = sum;
    }
  });
}

/**
 * Flux over the face's area in the box: on a Cartesian grid, a velocity component. On a boundary along the
 * component, the mean of the ghost and its neighbour.
 */
export function densityLattice(
  grid: Grid,
  nodes: readonly Nodes[],
  flux: Float64Array,
  axis: number,
): Lattice {
  const lattice = new Lattice(grid, nodes);
  const inverseWidths = grid.cells.map((cells, a) =>
    tabulate(cells, (i) => (a === axis || a >= grid.dimension ? 1 : 1 / grid.axes[a].width(i))),
  );
  addScaled(lattice, flux, 0, inverseWidths);
  for (const side of boundarySides(grid)) if (side.axis !== axis) setBoundary(lattice, side, [0.5, 0.5]);
  return lattice;
}

/** On the boundary, the parabola through the three nearest cells. */
export function pressureLattice(grid: Grid, nodes: Nodes[], pressure: Float64Array): Lattice {
  const lattice = new Lattice(grid, nodes);
  lattice.values.set(pressure);
  for (const side of boundarySides(grid)) {
    const cells = grid.cells[side.axis];
    const [boundary, ...inside] = [0, 1, 2, 3]
      .slice(0, cells + 1)
      .map((depth) => nodes[side.axis].position(side.outward < 0 ? depth - 1 : cells - depth));
    setBoundary(lattice, side, [0, ...lagrangeWeights(inside, boundary)]);
  }
  return lattice;
}

/** ψ at the vertices of a 2D grid: it grows by the flux between them, from zero in the first corner. */
export function streamFunctionLattice(
  grid: Grid,
  nodes: Nodes[],
  [fluxX, fluxY]: readonly Float64Array[],
): Lattice {
  // Where fluid passes along a periodic axis, ψ does not repeat.
  const lattice = new Lattice(
    grid,
    grid.axes.map((axis, a) => (axis.periodic ? new Nodes(axis, true, false) : nodes[a])),
  );
  const psi = lattice.values;
  const [nx, ny] = grid.cells;
  const up = grid.strides[1];
  const sumAlongRow = (j: number): void => {
    const row = grid.index([0, j, 0]);
    for (let slot = row; slot < row + nx; slot++) psi[slot + 1] = psi[slot] - fluxY[slot];
  };
  sumAlongRow(0);
  forEachRow(grid, grid.range(), (row) => {
    for (let slot = row; slot <= row + nx; slot++) psi[slot + up] = psi[slot] + fluxX[slot];
  });
  // Summed along itself, a wall at the top is a streamline exactly, not only to the solver's tolerance.
  sumAlongRow(ny);
  if (grid.mapping?.handedness === -1) for (let slot = 0; slot < psi.length; slot++) psi[slot] *= -1;
  return lattice;
}

/** On a Cartesian grid, ∂u_b/∂x_a − ∂u_a/∂x_b on the edges where the faces of both components meet. */
export function vorticityLattice(
  nodes: Nodes[],
  velocity: readonly Lattice[],
  a: number,
  b: number,
): Lattice {
  const lattice = new Lattice(velocity[a].grid, nodes);
  addDerivative(lattice, velocity[b], a, 1);
  addDerivative(lattice, velocity[a], b, -1);
  return lattice;
}

function addDerivative(target: Lattice, { grid, nodes, values }: Lattice, axis: number, sign: number): void {
  const inverseSpacings = grid.cells.map((cells, a) =>
    tabulate(cells, (i) => (a === axis ? sign / (nodes[a].position(i) - nodes[a].position(i - 1)) : 1)),
  );
  addScaled(target, values, grid.strides[axis], inverseSpacings);
}

/** Adds the source, less its value `behind` slots back if that is not 0, times one factor per axis. */
function addScaled(
  { grid, range, values }: Lattice,
  source: Float64Array,
  behind: number,
  factors: Float64Array[],
): void {
  const alongX = factors[0].subarray(range.start[0] + 1);
  forEachRow(grid, range, (row, j, k) => {
    addScaledRow(values, source, row + range.start[0], behind, alongX, factors[1][j + 1] * factors[2][k + 1]);
  });
}

/** A function of its own, so that it is optimised once and early. */
function addScaledRow(
  target: Float64Array,
  source: Float64Array,
  start: number,
  behind: number,
  factors: Float64Array,
  factor: number,
): void {
  const weight = behind === 0 ? 0 : 1;
  for (let i = 0, slot = start; i < factors.length; i++, slot++) {
    target[slot] += (source[slot] - weight * source[slot - behind]) * factors[i] * factor;
  }
}
