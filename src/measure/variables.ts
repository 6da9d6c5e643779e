/** From the solver's fluxes and pressure to the variables that users measure, each on its own lattice. */
import type { Grid, Location, Range } from '../grid/grid.js';
import { lagrangeWeights } from '../grid/lagrange.js';
import type { FieldValues } from '../grid/values.js';
import { triple, type Triple } from '../grid/vector.js';
import { Lattice, type Field, type Rows } from './lattice.js';
import { scaledBy, tabulateFactors, withSides, type Factors, type NodeValues } from './node-values.js';
import { Nodes } from './nodes.js';

/** The variables that depend on the directions of the grid lines. Their points are those of the box. */
export interface Kinematics {
  /** A Cartesian component. */
  velocity(component: number): Field;
  /** At a cell's centre; "cells" −1 and n stand for the boundary. */
  velocityInCell(cell: Triple): Triple;
  /** Its Cartesian components: three, or in 2D the one across the plane. */
  vorticity(): Field[];
  coordinateRows(component: number): Rows;
}

/** The axes of the plane across each component of the vorticity. */
export function vorticityPlanes({ dimension }: Grid): [number, number][] {
  return (dimension === 2 ? [2] : [0, 1, 2]).map((axis) => [(axis + 1) % 3, (axis + 2) % 3]);
}

/** Where the variables of a grid sit. */
export class Staggering {
  /** Per family of faces, the factors of one over their areas in the box. */
  readonly inverseAreas: readonly Factors[];
  /** A cell's mean slope is these times its differences to the cells behind and ahead. The boundary has only one of them. */
  readonly slopeWeights: { readonly behind: Factors; readonly ahead: Factors };
  private readonly centres: readonly Nodes[];
  private readonly vertices: readonly Nodes[];

  constructor(readonly grid: Grid) {
    const { axes, directions } = grid;
    this.centres = axes.map((axis) => new Nodes(axis, false));
    this.vertices = axes.map((axis) => new Nodes(axis, true));
    this.inverseAreas = directions.map((axis) =>
      tabulateFactors(grid, (a, i) => (a === axis ? 1 : 1 / axes[a].width(i))),
    );
    const [behind, ahead] = [0, 1].map((side) =>
      tabulateFactors(
        grid,
        (a, i) => (this.centres[a].inverseSpacings[i + side] ?? 0) / (i < 0 || i === grid.cells[a] ? 1 : 2),
      ),
    );
    this.slopeWeights = { behind, ahead };
  }

  /** Of a variable that sits on vertices along some axes, and at cell centres along the others. */
  nodes(...vertexAxes: number[]): Nodes[] {
    return this.centres.map((centres, a) => (vertexAxes.includes(a) ? this.vertices[a] : centres));
  }

  /** All of those nodes. */
  rangeOf(...vertexAxes: number[]): Range {
    const nodes = this.nodes(...vertexAxes);
    return { start: triple((a) => nodes[a]?.first ?? 0), end: triple((a) => (nodes[a]?.last ?? 0) + 1) };
  }
}

function boundedAxes({ axes, directions }: Grid): number[] {
  return directions.filter((a) => !axes[a].periodic);
}

/**
 * Flux over the face's area in the box: on a Cartesian grid, a velocity component. On a boundary along the
 * component, the mean of the ghost and its neighbour.
 */
export function densityLattice(staggering: Staggering, flux: NodeValues, axis: number): Lattice {
  const { grid, inverseAreas } = staggering;
  const source = withMeansOnSides(grid, scaledBy(flux, inverseAreas[axis]), axis);
  return new Lattice(grid, staggering.nodes(axis), source);
}

/** The rows of that lattice, in one pass over the fluxes: both faces of a cell have the same area in the box. */
export function densityRows({ grid, inverseAreas }: Staggering, flux: FieldValues, axis: number): Rows {
  const [alongX, alongY, alongZ] = inverseAreas[axis];
  const last = grid.cells[axis];
  // "Cells" −1 and n along the axis have one face only.
  const face = (index: number): number => Math.max(0, Math.min(index, last));
  const placeOf = (i: number, j: number, k: number, side: number): number =>
    flux.placeOf(
      axis === 0 ? face(i + side) : i,
      axis === 1 ? face(j + side) : j,
      axis === 2 ? face(k + side) : k,
    );
  const at = (i: number, j: number, k: number): number =>
    (flux.array[placeOf(i, j, k, 0)] + flux.array[placeOf(i, j, k, 1)]) *
    alongX[i + 1] *
    ((alongY[j + 1] * alongZ[k + 1]) / 2);
  const readRow: Rows['readRow'] = (j, k, row, first) => {
    const [low, high] = [placeOf(0, j, k, 0) + first, placeOf(0, j, k, 1) + first];
    scaleSums(row, flux.array, low, high, alongX, first + 1, (alongY[j + 1] * alongZ[k + 1]) / 2);
    if (axis > 0) return;
    if (first < 0) row[0] = at(first, j, k);
    if (first + row.length > last) row[last - first] = at(last, j, k);
  };
  return withMeansOnSides(grid, { at, readRow }, axis);
}

function scaleSums(
  row: Float64Array,
  values: Float64Array,
  low: number,
  high: number,
  along: Float64Array,
  start: number,
  factor: number,
): void {
  for (let i = 0; i < row.length; i++)
    row[i] = (values[low + i] + values[high + i]) * along[start + i] * factor;
}

export function scalarLattice(staggering: Staggering, values: NodeValues): Lattice {
  const { grid } = staggering;
  return new Lattice(grid, staggering.nodes(), withMeansOnSides(grid, values, 'centre'));
}

function withMeansOnSides(grid: Grid, values: NodeValues, location: Location): NodeValues {
  const halves = [0.5, 0.5];
  return boundedAxes(grid)
    .filter((a) => a !== location)
    .reduce((inner, a) => withSides(grid, inner, a, [halves, halves]), values);
}

/** On the boundary, the parabola through the three nearest cells. */
export function pressureLattice(staggering: Staggering, pressure: NodeValues): Lattice {
  const { grid } = staggering;
  const nodes = staggering.nodes();
  const weightsOn = (axis: number, isLow: boolean): number[] => {
    const cells = grid.cells[axis];
    const [boundary, ...inside] = [0, 1, 2, 3]
      .slice(0, cells + 1)
      .map((depth) => nodes[axis].position(isLow ? depth - 1 : cells - depth));
    return [0, ...lagrangeWeights(inside, boundary)];
  };
  const source = boundedAxes(grid).reduce(
    (inner, a) => withSides(grid, inner, a, [weightsOn(a, true), weightsOn(a, false)]),
    pressure,
  );
  return new Lattice(grid, nodes, source);
}
