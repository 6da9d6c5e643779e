/** On a Cartesian grid, each velocity component is a flux density, and the vorticity a difference of those. */
import { triple } from '../grid/vector.js';
import type { Boundary } from './boundary.js';
import { Interpolant } from './interpolant.js';
import { remembered } from './kept.js';
import { coordinateRows, type Lattice, type Field, type Rows } from './lattice.js';
import { spareRow, type NodeValues } from './node-values.js';
import { vorticityPlanes, type Kinematics, type Staggering } from './variables.js';

export function cartesianKinematics(
  staggering: Staggering,
  boundary: Boundary,
  densities: readonly Lattice[],
): Kinematics {
  return {
    velocity: (axis) => ({
      at: (point) => (boundary.isSealed(point, axis) ? 0 : densities[axis].at(point)),
      readRow: (j, k, row, first) => densities[axis].readRow(j, k, row, first),
    }),
    velocityInCell: (cell) => triple((a) => densities[a]?.inCell(cell) ?? 0),
    vorticity() {
      const centres = densities.map((density) => keptCentres(staggering, density));
      return vorticityPlanes(staggering.grid).map(([a, b]) => curl(staggering, densities, centres, a, b));
    },
    coordinateRows: (axis) => coordinateRows(staggering.nodes(), axis),
  };
}

/**
 * ∂u_b/∂x_a − ∂u_a/∂x_b, on the edges where the faces of both components meet. A cell has the mean of its four edges.
 * That is found for less from the centres' velocities, as the mean of the differences to either side.
 */
function curl(
  staggering: Staggering,
  velocity: readonly Lattice[],
  centres: readonly Rows[],
  a: number,
  b: number,
): Field {
  const [first, second] = [derivative(velocity[b], a), derivative(velocity[a], b)];
  const onEdges = new Interpolant(staggering.nodes(a, b), {
    at: (i, j, k) => first(i, j, k) - second(i, j, k),
  });
  const terms = [meanSlope(staggering, centres[b], a, 1), meanSlope(staggering, centres[a], b, -1)];
  return {
    at: (point) => onEdges.at(point),
    readRow(j, k, row, start) {
      row.fill(0);
      for (const addTo of terms) addTo(j, k, row, start);
    },
  };
}

/** On the vertices along the axis, from the centres on either side. */
function derivative({ nodes, source }: Lattice, axis: number): NodeValues['at'] {
  const { inverseSpacings } = nodes[axis];
  const [di, dj, dk] = triple((a) => Number(a === axis));
  return (i, j, k) =>
    (source.at(i, j, k) - source.at(i - di, j - dj, k - dk)) * inverseSpacings[i * di + j * dj + k * dk];
}

/** Each row serves the slopes of several others. */
function keptCentres(staggering: Staggering, density: Lattice): Rows {
  const { grid } = staggering;
  const [kept] = remembered(grid, {
    count: 1,
    range: staggering.rangeOf(),
    readRows: (j, k, [row], first) => density.readRow(j, k, row, first),
  });
  return kept;
}

/** Adds the slope along an axis, times a sign, to a row. */
function meanSlope(staggering: Staggering, centres: Rows, axis: number, sign: number): Rows['readRow'] {
  const last = staggering.grid.cells[axis];
  const { inverseSpacings } = staggering.nodes()[axis];
  // "Cells" −1 and n have only the difference on their inner side.
  const weightOf = (cell: number, vertex: number): number =>
    (sign * (inverseSpacings[vertex] ?? 0)) / (cell < 0 || cell === last ? 1 : 2);
  const [behind, ahead] = [0, 1].map((side) =>
    Float64Array.from({ length: last + 2 }, (_, n) => weightOf(n - 1, n - 1 + side)),
  );
  const spares = [spareRow(), spareRow(), spareRow()];
  if (axis === 0) {
    return (j, k, row, first) => {
      const [from, to] = [Math.max(first - 1, -1), Math.min(first + row.length, last)];
      const values = spares[0](to + 1 - from);
      centres.readRow(j, k, values, from);
      addSlopesAlong(row, values, first - from, behind, ahead, first + 1);
    };
  }
  return (j, k, row, first) => {
    const index = axis === 1 ? j : k;
    const [before, here, after] = spares.map((spare, n) => {
      const [values, other] = [spare(row.length), Math.max(-1, Math.min(index + n - 1, last))];
      centres.readRow(axis === 1 ? other : j, axis === 2 ? other : k, values, first);
      return values;
    });
    addSlopesAcross(row, before, here, after, behind[index + 1], ahead[index + 1]);
  };
}

/** Entry i of the row goes with `values[skipped + i]`, and with the weights at `start + i`. */
function addSlopesAlong(
  row: Float64Array,
  values: Float64Array,
  skipped: number,
  behind: Float64Array,
  ahead: Float64Array,
  start: number,
): void {
  const last = values.length - 1;
  for (let i = 0, n = skipped; i < row.length; i++, n++) {
    const here = values[n];
    row[i] +=
      behind[start + i] * (here - values[n > 0 ? n - 1 : 0]) +
      ahead[start + i] * (values[n < last ? n + 1 : n] - here);
  }
}

function addSlopesAcross(
  row: Float64Array,
  before: Float64Array,
  here: Float64Array,
  after: Float64Array,
  behind: number,
  ahead: number,
): void {
  for (let i = 0; i < row.length; i++)
    row[i] += behind * (here[i] - before[i]) + ahead * (after[i] - here[i]);
}
