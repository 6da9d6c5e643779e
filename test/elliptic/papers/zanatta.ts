import { Axis } from '../../../src/grid/axis.js';
import { forEachCell, Grid } from '../../../src/grid/grid.js';
import { tabulated } from '../../../src/grid/vertices.js';
import type { Triple } from '../../../src/grid/vector.js';
import { burgersSolver } from '../../../src/elliptic/burgers.js';
import { potential, residual } from '../../../src/elliptic/fields.js';
import type { Backend } from '../../../src/kernel/backend.js';
import { withScratch } from '../../../src/kernel/scratch.js';
import { polyline, verticesOn } from '../../../src/meshing/curves.js';
import { smoothVertices } from '../../../src/meshing/elliptic.js';
import { transfiniteVertices } from '../../../src/meshing/transfinite.js';
import { atMost, shown, type Paper } from './figures.js';

/** The coefficients of s (s − ¼) (s − ½) (s − ¾) (s − 1), from the constant up. */
const QUINTIC = [0, 3 / 32, -25 / 32, 35 / 16, -5 / 2, 1];

const slope = (polynomial: number[]): number[] => polynomial.slice(1).map((c, n) => c * (n + 1));
const DERIVATIVES = [QUINTIC];
for (let n = 0; n < 4; n++) DERIVATIVES.push(slope(DERIVATIVES[n]));
const INTEGRAL = [0, ...QUINTIC.map((c, n) => c / (n + 1))];

const valueOf = (polynomial: number[], s: number): number => polynomial.reduceRight((sum, c) => sum * s + c);
const derivativesAt = (s: number): number[] => DERIVATIVES.map((polynomial) => valueOf(polynomial, s));

const VELOCITY = [
  ([x, y]: Triple) => valueOf(QUINTIC, x) * valueOf(DERIVATIVES[1], y),
  ([x, y]: Triple) => -valueOf(DERIVATIVES[1], x) * valueOf(QUINTIC, y),
];

/** −∂p/∂x and −∂p/∂y + S, with p = ½ f² (g g″ − g′²) + f′ g′ + F g‴. */
const SOURCE = [
  ([x, y]: Triple) => {
    const [[f, f1, f2], [g, g1, g2, g3]] = [derivativesAt(x), derivativesAt(y)];
    return -(f * f1 * (g * g2 - g1 * g1) + f2 * g1 + f * g3);
  },
  ([x, y]: Triple) => {
    const [[f, f1, f2, f3], [g, g1, g2, g3, g4]] = [derivativesAt(x), derivativesAt(y)];
    const shared = (f * f * (g * g3 - g1 * g2)) / 2 + valueOf(INTEGRAL, x) * g4;
    return -(shared + f1 * g2) + (shared + (f1 * f1 - f * f2) * g * g1 + 2 * f1 * g2 + f3 * g);
  },
];

interface GridKind {
  readonly isSmoothed: boolean;
  /** The widest cells over those at the outer edge. */
  readonly grading: number;
}

/** The unit square without (½, 1]². x runs along the L, and y from its outer edge to its inner one. */
function lShapedGrid(cells: number, { isSmoothed, grading }: GridKind): Grid {
  const axes = [1, grading].map((ratio) =>
    Axis.fromSegments([{ range: [0, 1], cells, cluster: { at: 'start', ratio } }]),
  );
  // prettier-ignore
  const outline = [
    [[0, 1], [0.5, 1]], [[1, 0], [1, 0.5]], [[0, 1], [0, 0], [1, 0]], [[0.5, 1], [0.5, 0.5], [1, 0.5]],
  ];
  const sides = outline.map((corners, side) =>
    verticesOn(polyline(corners.map(([x, y]) => [x, y, 0])), axes[side < 2 ? 1 : 0]),
  );
  const points = tabulated(axes, transfiniteVertices(sides));
  if (isSmoothed) smoothVertices(axes, points);
  return new Grid(axes, points);
}

/** Cycles until the L₁ norm of the residual has fallen by 10¹¹. */
async function solve(grid: Grid, smoother: string, backend: Backend) {
  const solver = burgersSolver(
    { grid, viscosity: 1, source: SOURCE, boundary: VELOCITY },
    { smoother },
    backend,
  );
  const [finest] = solver.levels;
  const residualNorm = async (): Promise<number> => {
    finest.computeResidual.run();
    let norm = 0;
    for (const { store } of finest.systems) {
      const values = await store.hostCopy(residual);
      for (let slot = 0; slot < values.length; slot++) norm += Math.abs(values[slot]);
    }
    return norm;
  };
  const initial = await residualNorm();
  let [cycles, reduction] = [0, 1];
  for (; reduction > 1e-11 && cycles < 30; cycles++) {
    await solver.multigrid.cycle(solver.plan);
    reduction = (await residualNorm()) / initial;
  }
  const velocity = await Promise.all(finest.systems.map(({ store }) => store.hostCopy(potential)));
  let error = 0;
  forEachCell(grid.range(), (cell) => {
    const [position, slot] = [grid.position(cell), grid.index(cell)];
    error = Math.max(error, ...VELOCITY.map((exact, c) => Math.abs(velocity[c][slot] - exact(position))));
  });
  return { factor: reduction ** (1 / cycles), error };
}

const GRIDS: (GridKind & { name: string; errors: Record<number, number> })[] = [
  { name: 'algebraic', isSmoothed: false, grading: 1, errors: { 256: 5.484e-6, 512: 2.878e-6 } },
  { name: 'graded elliptic', isSmoothed: true, grading: 30, errors: { 256: 3.15e-6, 512: 1.604e-6 } },
];

export const zanatta: Paper = {
  source:
    "Zanatta, Araki, Pinto & Moro (2020), Performance of Geometric Multigrid Method for Two-Dimensional Burgers' " +
    'Equations with Non-Orthogonal, Structured Curvilinear Grids',
  setting:
    "Burgers' equations at Re = 1 on an L-shaped domain, by FAS V-cycles from rest until the L₁ norm of the residual " +
    'has fallen by 10¹¹. The published errors are of first order, and twice them is the bound. The paper goes on to ' +
    '1024², and does not say how its grids treat the corners. Elliptic smoothing pulls grid lines out of the outer ' +
    'corner, and leaves cells of length √h there, which have the largest error. So with even spacing the bound is ' +
    'exceeded (last row); the graded grid has cells 30 times thinner at the outer edge than at the inner one.',
  async *figures(backend, isFull) {
    const solved = (grid: Grid, smoother: string) =>
      withScratch(backend, (scratch) => solve(grid, smoother, scratch));
    for (const { errors, ...kind } of GRIDS) {
      for (const cells of isFull ? [32, 256, 512] : [32]) {
        const grid = lShapedGrid(cells, kind);
        for (const smoother of cells < 512 ? ['msi', 'milu'] : ['msi']) {
          const { factor, error } = await solved(grid, smoother);
          const name = `${kind.name} grid, ${cells}²`;
          yield atMost(`Factor per cycle, ${name}, ${smoother.toUpperCase()}`, 'about 0.03', factor, 0.1);
          if (errors[cells] && smoother === 'msi')
            yield atMost(`Largest error, ${name}`, errors[cells], error, 2 * errors[cells]);
        }
      }
    }
    if (!isFull) return;
    const { error } = await solved(lShapedGrid(256, { isSmoothed: true, grading: 1 }), 'msi');
    yield shown('Largest error, even elliptic grid, 256² (above the bound)', GRIDS[1].errors[256], error);
  },
};
