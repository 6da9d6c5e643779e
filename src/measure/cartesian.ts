/** On a Cartesian grid, each velocity component is a flux density, and the vorticity a difference of those. */
import type { FieldValues } from '../grid/values.js';
import { triple } from '../grid/vector.js';
import type { Boundary } from './boundary.js';
import { Interpolant } from './interpolant.js';
import { lastRows, type Stretch } from './kept.js';
import { coordinateRows, type Field, type Lattice, type Rows } from './lattice.js';
import type { NodeValues } from './node-values.js';
import { densityRows, vorticityPlanes, type Kinematics, type Staggering } from './variables.js';

export function cartesianKinematics(
  staggering: Staggering,
  boundary: Boundary,
  densities: readonly Lattice[],
  fluxes: readonly FieldValues[],
): Kinematics {
  const rows = fluxes.map((flux, axis) => densityRows(staggering, flux, axis));
  return {
    velocity: (axis) => ({
      at: (point) => (boundary.isSealed(point, axis) ? 0 : densities[axis].at(point)),
      readRow: (j, k, row, first) => rows[axis].readRow(j, k, row, first),
    }),
    velocityInCell: (cell) => triple((a) => densities[a]?.inCell(cell) ?? 0),
    vorticity() {
      const centres = new Centres(staggering, rows);
      return vorticityPlanes(staggering.grid).map(([a, b]) => curl(staggering, densities, centres, a, b));
    },
    coordinateRows: (axis) => coordinateRows(staggering.nodes(), axis),
  };
}

/** ∂u_b/∂x_a − ∂u_a/∂x_b, on the edges where the faces of both components meet. A cell has the mean of its four edges. */
function curl(
  staggering: Staggering,
  velocity: readonly Lattice[],
  centres: Centres,
  a: number,
  b: number,
): Field {
  const [first, second] = [derivative(velocity[b], a), derivative(velocity[a], b)];
  const onEdges = new Interpolant(staggering.nodes(a, b), {
    at: (i, j, k) => first(i, j, k) - second(i, j, k),
  });
  return {
    at: (point) => onEdges.at(point),
    readRow(j, k, row, start) {
      row.fill(0);
      centres.addSlope(row, 1, b, a, j, k, start);
      centres.addSlope(row, -1, a, b, j, k, start);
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

/**
 * The mean of a derivative over the four edges of a cell is also the mean of the differences from the velocity at its
 * centre to those on either side. That takes a third of the work, as all components of the vorticity share the centres.
 */
class Centres {
  private readonly stretchAt: ReturnType<typeof lastRows>;
  private readonly last: readonly number[];

  constructor(
    private readonly staggering: Staggering,
    velocity: readonly Rows[],
  ) {
    this.last = staggering.grid.cells;
    this.stretchAt = lastRows(staggering.grid, {
      count: velocity.length,
      readRows: (j, k, rows, first) =>
        velocity.forEach((component, m) => component.readRow(j, k, rows[m], first)),
    });
  }

  /** Adds the slope of component m along an axis, times a sign, to a stretch of row (j, k). */
  addSlope(
    row: Float64Array,
    sign: number,
    m: number,
    axis: number,
    j: number,
    k: number,
    first: number,
  ): void {
    const { last } = this;
    const { behind, ahead } = this.staggering.slopeWeights;
    // All ask for the same stretch, which has the neighbours along x.
    const from = Math.max(first - 1, -1);
    const length = Math.min(first + row.length, last[0]) + 1 - from;
    const here = this.stretchAt(j, k, from, length);
    if (axis === 0)
      return addSlopesAlong(row, sign, here.rows[m], first - here.first, behind[0], ahead[0], first + 1);

    const index = axis === 1 ? j : k;
    const [low, high] = [Math.max(index - 1, -1), Math.min(index + 1, last[axis])];
    const before = this.stretchAt(axis === 1 ? low : j, axis === 2 ? low : k, from, length);
    const after = this.stretchAt(axis === 1 ? high : j, axis === 2 ? high : k, from, length);
    const [toBefore, toAfter] = [sign * behind[axis][index + 1], sign * ahead[axis][index + 1]];
    addSlopesAcross(row, first, m, [before, here, after], toBefore, toAfter);
  }
}

/** Entry i of the row goes with `values[skipped + i]`, and with the weights at `start + i`. */
function addSlopesAlong(
  row: Float64Array,
  sign: number,
  values: Float64Array,
  skipped: number,
  behind: Float64Array,
  ahead: Float64Array,
  start: number,
): void {
  const last = values.length - 1;
  let before = values[Math.max(skipped - 1, 0)];
  let here = values[skipped];
  for (let i = 0; i < row.length; i++) {
    const after = skipped + i < last ? values[skipped + i + 1] : here;
    row[i] += sign * (behind[start + i] * (here - before) + ahead[start + i] * (after - here));
    before = here;
    here = after;
  }
}

function addSlopesAcross(
  row: Float64Array,
  first: number,
  m: number,
  stretches: readonly Stretch[],
  behind: number,
  ahead: number,
): void {
  const before = stretches[0].rows[m];
  const here = stretches[1].rows[m];
  const after = stretches[2].rows[m];
  const inBefore = first - stretches[0].first;
  const inHere = first - stretches[1].first;
  const inAfter = first - stretches[2].first;
  for (let i = 0; i < row.length; i++) {
    const value = here[inHere + i];
    row[i] += behind * (value - before[inBefore + i]) + ahead * (after[inAfter + i] - value);
  }
}
