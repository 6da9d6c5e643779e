/**
 * Elliptic smoothing of a plane grid, after Thomas & Middlecoff (AIAA Journal 18, 1980). With the indices ξ and
 * η as coordinates, the inner vertices r are moved until
 *
 *     α (r_ξξ + φ r_ξ) − 2β r_ξη + γ (r_ηη + ψ r_η) = 0,    α = r_η · r_η,  β = r_ξ · r_η,  γ = r_ξ · r_ξ.
 *
 * Without φ and ψ, the indices are harmonic functions of the position, which do not fold. φ and ψ carry the
 * spacing of the sides inward.
 */
import type { Axis } from '../grid/axis.js';
import { Grid } from '../grid/grid.js';
import { findBrokenCells } from '../grid/quality.js';
import { dot } from '../grid/vector.js';
import { GridEquation } from './grid-equation.js';
import { Lattice, Stations } from './lattice.js';
import { PlaneGrid } from './plane-grid.js';
import { spacingControl } from './spacing-control.js';
import type { Vertices } from '../grid/vertices.js';

/** The grid has settled when no vertex moves by more than this share of the cells around it. */
const SETTLED = 0.01;
const MOST_ITERATIONS = 200;
const LEAST_SHARE = 1 / 128;
/** Around thin bodies the iteration overshoots. Whenever its moves stop shrinking, it takes less of them. */
const DAMPING = { factor: 0.7, least: 0.3 };

export interface Smoothing {
  /** Undefined if the grid did not settle. */
  readonly iterations?: number;
  /** How much of the way to the smooth grid the vertices went: 1, unless that would fold cells. */
  readonly share: number;
}

/** Moves the vertices in place. */
export function smoothVertices(axes: readonly Axis[], points: Vertices): Smoothing {
  const start = points.map((values) => values.slice());
  const iterations = iterate(axes, points);
  // The equations hold in the limit of small cells. At a sharp edge no cell is small, and their solution may fold.
  for (let share = 1; share >= LEAST_SHARE; share /= 2) {
    const blend = start.map((values, c) => values.map((value, n) => value + share * (points[c][n] - value)));
    if (findBrokenCells(new Grid(axes, blend))) continue;
    points.forEach((values, c) => values.set(blend[c]));
    return { iterations, share };
  }
  return { iterations, share: 1 };
}

/** Picard's iteration: freeze α, β and γ, then move the vertices by one multigrid cycle. */
function iterate(axes: readonly Axis[], points: Vertices): number | undefined {
  const grid = planeGridOf(axes, points);
  const { lattice } = grid;
  const equation = new GridEquation(lattice, [spacingControl(grid, 0), spacingControl(grid, 1)]);
  const moves = points.map(() => new Float64Array(lattice.size));
  let [damping, lastEffort] = [1, Infinity];
  for (let iteration = 1; iteration <= MOST_ITERATIONS; iteration++) {
    freezeCoefficients(grid, equation);
    points.forEach((values, c) => {
      lattice.forEachFree(
        (at, i, j) => (equation.source[at] = -equation.leftSide(values, 0, i, j, grid.period[c])),
      );
      equation.solve();
      moves[c].set(equation.solution);
    });
    const largest = largestMove(grid, moves);
    const effort = moves.reduce((total, values) => values.reduce((sum, move) => sum + move * move, total), 0);
    if (effort > lastEffort) damping = Math.max(DAMPING.least, damping * DAMPING.factor);
    lastEffort = effort;
    grid.move(moves, damping);
    if (largest < SETTLED) return iteration;
  }
  return undefined;
}

/** Smoothing would drag the seam onto a sharp edge at its end, such as a wing's. Such a seam stays in place. */
function planeGridOf(axes: readonly Axis[], points: Vertices): PlaneGrid {
  const withSeam = (isFree: boolean): PlaneGrid => {
    const directions = axes.map(
      ({ vertices, periodic }) => new Stations([...vertices.keys()], periodic && isFree),
    );
    return new PlaneGrid(new Lattice(directions), points);
  };
  const grid = withSeam(true);
  const isSharp = (direction: number, j: number): boolean => dot(...grid.edgesAt(direction, 0, j)) < 0;
  const hasEdge = axes.some(
    ({ periodic }, a) => periodic && (isSharp(a, 0) || isSharp(a, axes[1 - a].cells)),
  );
  return hasEdge ? withSeam(false) : grid;
}

/** They are divided by α + γ, so that cells of all sizes weigh alike. */
function freezeCoefficients(grid: PlaneGrid, equation: GridEquation): void {
  grid.forEachFrame((at, xXi, yXi, xEta, yEta) => {
    const alpha = xEta * xEta + yEta * yEta + Number.MIN_VALUE;
    const gamma = xXi * xXi + yXi * yXi + Number.MIN_VALUE;
    equation.diffusion[0][at] = alpha / (alpha + gamma);
    equation.diffusion[1][at] = gamma / (alpha + gamma);
    equation.skew[at] = (xXi * xEta + yXi * yEta) / (alpha + gamma);
  });
  equation.assemble();
}

/** Counted in cells: the move is split along r_ξ and r_η. */
function largestMove(grid: PlaneGrid, [dx, dy]: Vertices): number {
  let largest = 0;
  grid.forEachFrame((at, xXi, yXi, xEta, yEta) => {
    const parts = Math.abs(dx[at] * yEta - dy[at] * xEta) + Math.abs(dx[at] * yXi - dy[at] * xXi);
    largest = Math.max(largest, parts / Math.abs(xXi * yEta - yXi * xEta));
  });
  return largest;
}
