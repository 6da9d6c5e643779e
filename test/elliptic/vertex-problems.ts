/** Problems on boxes that are made to have a given solution, and errors at their vertices. */
import type { EllipticProblem } from '../../src/elliptic/problem.js';
import { potential } from '../../src/elliptic/fields.js';
import { innerVertices } from '../../src/elliptic/vertices/layout.js';
import { atVertices } from '../../src/elliptic/vertices/sampling.js';
import { Axis } from '../../src/grid/axis.js';
import { formulaFunction, type ScalarFunction } from '../../src/grid/functions.js';
import { forEachCell, Grid } from '../../src/grid/grid.js';
import { boundarySides } from '../../src/grid/sides.js';
import type { GridStore } from '../../src/grid/store.js';
import { sum } from '../../src/kernel/arithmetic.js';
import { derivative } from '../../src/kernel/derivative.js';
import { toExpr, type Expr, type Operand } from '../../src/kernel/expression.js';
import { f } from '../../src/kernel/formula.js';
import { parameter } from '../../src/kernel/variables.js';

const INPUTS = ['x', 'y', 'z', 't'].map((name) => parameter(name));
export const [x, y, z] = INPUTS;

export const formula = (value: Operand) => formulaFunction(toExpr(value), INPUTS);

/** `place` maps [0, 1] to the coordinate. */
export function axisOf(cells: number, place = (s: number) => s, periodic = false) {
  return new Axis(
    Float64Array.from({ length: cells + 1 }, (_, i) => place(i / cells)),
    periodic,
  );
}

export const unitSquare = (cells: number) => [axisOf(cells), axisOf(cells)];

export interface Manufactured extends EllipticProblem {
  readonly exact: ScalarFunction;
}

export interface Ingredients {
  readonly K?: Operand | Operand[];
  readonly velocity?: Operand[];
  readonly order?: 2 | 4;
}

export function manufactured(
  axes: Axis[],
  phi: Expr,
  { K = 1, velocity, order = 4 }: Ingredients = {},
): Manufactured {
  const grid = new Grid(axes);
  const source = sum(grid.directions, (a) => {
    const slope = derivative(phi, INPUTS[a]);
    const flux = f`${Array.isArray(K) ? K[a] : K} * ${slope}`;
    return f`${velocity?.[a] ?? 0} * ${slope} - ${derivative(flux, INPUTS[a])}`;
  });
  const exact = formula(phi);
  return {
    grid,
    diffusivity: Array.isArray(K) ? K.map(formula) : new Array<ScalarFunction>(axes.length).fill(formula(K)),
    velocity: velocity?.map(formula),
    source: formula(source),
    order,
    patches: [{ name: 'walls', sides: boundarySides(grid), condition: { value: exact } }],
    exact,
  };
}

/** Over the inner vertices, or every `stride`-th. `l2` is the root of the sum of squares over the number of cells. */
export function normsOf(grid: Grid, values: ArrayLike<number>, stride = 1) {
  let [max, squares] = [0, 0];
  forEachCell(innerVertices(grid), (vertex) => {
    if (vertex.some((i) => i % stride !== 0)) return;
    max = Math.max(max, Math.abs(values[grid.index(vertex)]));
    squares += values[grid.index(vertex)] ** 2;
  });
  return { max, squares, l2: Math.sqrt(squares / grid.cellCount) };
}

export function errorOf({ grid, exact }: Manufactured, values: ArrayLike<number>, stride = 1) {
  return normsOf(
    grid,
    atVertices(grid, exact).map((value, slot) => values[slot] - value),
    stride,
  );
}

export async function errorIn(problem: Manufactured, store: GridStore, stride = 1) {
  return errorOf(problem, await store.of(potential).read(), stride);
}
