import { EllipticLevel } from '../../../src/elliptic/level.js';
import { boundaryFitted, ohringCycle } from '../../../src/elliptic/methods/boundary-fitted.js';
import type { EllipticProblem } from '../../../src/elliptic/problem.js';
import { multicolour } from '../../../src/elliptic/smoothers/gauss-seidel.js';
import { EllipticSolver } from '../../../src/elliptic/solver.js';
import { VertexHierarchy } from '../../../src/elliptic/vertices/hierarchy.js';
import { atVertices } from '../../../src/elliptic/vertices/sampling.js';
import { allAxes, vertexGrids } from '../../../src/elliptic/coarsening/vertices.js';
import { Axis } from '../../../src/grid/axis.js';
import type { ScalarFunction } from '../../../src/grid/functions.js';
import { Grid } from '../../../src/grid/grid.js';
import { tabulated } from '../../../src/grid/vertices.js';
import { SIDES } from '../../../src/grid/sides.js';
import type { Triple } from '../../../src/grid/vector.js';
import type { Backend } from '../../../src/kernel/backend.js';
import { withScratch } from '../../../src/kernel/scratch.js';
import { periodicOutline, verticesOn } from '../../../src/meshing/curves.js';
import { smoothVertices } from '../../../src/meshing/elliptic.js';
import { transfiniteVertices } from '../../../src/meshing/transfinite.js';
import { mappedVertices } from '../../../src/meshing/vertices.js';
import { atLeast, shown, within, type Paper } from './figures.js';

/** Elliptic coordinates around a slit of length 1, stretched outwards and swept back, so that lines cross askew. */
function slitGrid(around: number, outwards: number): Grid {
  const axes = [
    Axis.fromSegments([{ range: [0, 2 * Math.PI], cells: around }], true),
    Axis.fromSegments([{ range: [0, 2.5], cells: outwards, cluster: { at: 'start', ratio: 3 } }]),
  ];
  const map = [
    ([angle, level]: Triple) => (Math.cosh(level) * Math.cos(angle + level ** 2 / 10)) / 2,
    ([angle, level]: Triple) => (Math.sinh(level) * Math.sin(angle + level ** 2 / 10)) / 2,
  ];
  return new Grid(axes, mappedVertices(axes, map));
}

/** A generated O-grid from an ellipse out to a circle of radius 2, off its centre. */
function oGrid(around: number, outwards: number): Grid {
  const axes = [
    Axis.fromSegments([{ range: [0, 1], cells: around }], true),
    Axis.fromSegments([{ range: [0, 1], cells: outwards, cluster: { at: 'start', ratio: 8 } }]),
  ];
  const ellipse =
    (centre: number, a: number, b: number) =>
    (share: number): Triple => [
      centre + a * Math.cos(2 * Math.PI * share),
      b * Math.sin(2 * Math.PI * share),
      0,
    ];
  const outline = periodicOutline(ellipse(0, 0.5, 0.2), ellipse(0.3, 2, 2), 0);
  const points = tabulated(
    axes,
    transfiniteVertices(outline.map((curve, side) => verticesOn(curve, axes[side < 2 ? 1 : 0]))),
  );
  smoothVertices(axes, points);
  return new Grid(axes, points);
}

function laplace(grid: Grid, onBody: ScalarFunction, outside: ScalarFunction): EllipticProblem {
  const one = (): number => 1;
  const patches = [onBody, outside].map((value, n) => ({
    name: `${n}`,
    sides: [SIDES[2 + n]],
    condition: { value },
  }));
  return { grid, diffusivity: [one, one], order: 2, patches };
}

const REDUCTION = 1e-5;
const MOST_SWEEPS = 20_000;

async function multigridWork(problem: EllipticProblem, omega: number, backend: Backend): Promise<number> {
  const hierarchy = new VertexHierarchy(problem, backend, vertexGrids(problem.grid, allAxes, 27 * 14));
  const solver = hierarchy.posed(ohringCycle(problem, multicolour(omega)));
  const initial = await solver.residualOf();
  const goal = { initial, tolerance: REDUCTION * initial, maxCycles: 200, accelerate: false };
  const { status, workUnits } = await solver.iterate(goal);
  return status === 'converged' ? workUnits : NaN;
}

/** Sweeps over-relaxed by 1.6, counted in tens. */
async function singleGridWork(problem: EllipticProblem, backend: Backend): Promise<number> {
  const recipe = ohringCycle(problem, multicolour(1.6));
  const level = new EllipticLevel(
    new VertexHierarchy(problem, backend, [problem.grid]).system(recipe.scheme, 0),
    recipe,
  );
  const solver = new EllipticSolver([level], recipe);
  const initial = await solver.residualOf();
  let sweeps = 0;
  for (; sweeps < MOST_SWEEPS && (await solver.residualOf()) > REDUCTION * initial; sweeps += 10)
    await level.solve(10);
  return sweeps;
}

async function largestError(cells: number, backend: Backend): Promise<number> {
  const exact = ([x, y]: Triple): number => Math.exp(x) * Math.sin(y);
  const grid = oGrid(2 * cells, cells);
  const { values } = await boundaryFitted.solve(laplace(grid, exact, exact), {}, backend);
  return atVertices(grid, exact).reduce(
    (most, value, slot) => Math.max(most, value && Math.abs(value - values[slot])),
    0,
  );
}

export const ohring: Paper = {
  source:
    "Ohring (1983), Application of the Multigrid Method to Poisson's Equation in Boundary-Fitted Coordinates",
  setting:
    "Laplace's equation on a stretched O-grid of 217 × 113 vertices around a slit, with four levels (the last solved exactly) and (λ, δ) = (0.3, 0.15), until the residual " +
    "has fallen by 10⁵. The paper's geometry exists only as a drawing, so only the gain over a single grid is " +
    'comparable. Problem 1 has ψ = 1 on the slit and 0 outside, and problem 2 has ψ = 0 on the slit, across a stream. ' +
    'The order is that of the largest error for ψ = eˣ sin y, on a generated grid around an ellipse.',
  async *figures(backend, isFull) {
    const grid = isFull ? slitGrid(216, 112) : slitGrid(108, 56);
    const cases = [
      {
        problem: laplace(
          grid,
          () => 1,
          () => 0,
        ),
        omega: 1,
        work: 29.23,
        single: 'over 700',
        gain: 'over 24',
      },
      {
        problem: laplace(
          grid,
          () => 0,
          ([x, y]) => (x + y) / 4,
        ),
        omega: 1.6,
        work: 47.56,
        single: 359,
        gain: 7.5,
      },
    ];
    for (const [n, { problem, omega, ...published }] of cases.entries()) {
      const work = await withScratch(backend, (scratch) => multigridWork(problem, omega, scratch));
      const single = await withScratch(backend, (scratch) => singleGridWork(problem, scratch));
      yield shown(`Problem ${n + 1}, work units with ω = ${omega}`, published.work, work);
      yield shown(`Problem ${n + 1}, on a single grid with ω = 1.6`, published.single, single);
      yield atLeast(`Problem ${n + 1}, gain`, published.gain, single / work, 7);
    }
    const cells = isFull ? 64 : 12;
    const order = Math.log2((await largestError(cells, backend)) / (await largestError(2 * cells, backend)));
    yield within(`Order, ${2 * cells} × ${cells} to ${4 * cells} × ${2 * cells}`, 2, order, 0.2);
  },
};
