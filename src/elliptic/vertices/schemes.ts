/** The ways to discretise a problem on the vertices of a Cartesian grid. */
import type { ScalarFunction } from '../../grid/functions.js';
import type { GridStore } from '../../grid/store.js';
import type { Expr } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { field, parameter } from '../../kernel/variables.js';
import { assignment } from '../../kernel/vectors.js';
import { source } from '../fields.js';
import { compactScheme, type CompactScheme } from '../operators/compact.js';
import { differenceOperator, differencesOf } from '../operators/differences.js';
import { applied, offCentre, type Operator } from '../operators/stencil.js';
import type { EllipticProblem } from '../problem.js';
import { constantDiffusivity, isIsotropic } from './coefficients.js';
import { innerVertices } from './layout.js';
import { atVertices } from './sampling.js';

/** One problem's equations, on whichever grid of a hierarchy. */
export interface Scheme {
  /** It stores whatever the operator reads. */
  operator(store: GridStore): Operator;
  loadSource(store: GridStore): void;
}

const constantK = [0, 1, 2].map((axis) => parameter(`diffusivity ${axis}`));
const variableK = [0, 1, 2].map((axis) => field(`diffusivity ${axis}`));
const sampledSource = field('sampled source');

const zero: ScalarFunction = () => 0;

export function loadConstants(store: GridStore, diffusivity: readonly number[]): Expr[] {
  diffusivity.forEach((K, axis) => store.set(constantK[axis], K));
  return constantK;
}

function load(store: GridStore, variable: Expr, valueAt = zero): Expr {
  const values = atVertices(store.grid, valueAt);
  store.grid.fillImages(values, 'centre', true);
  store.of(variable).write(values);
  return variable;
}

/** Second order, with 5 points in 2D and 7 in 3D. Between two vertices, K is the mean of theirs. */
export function secondOrder(problem: EllipticProblem): Scheme {
  const constants = constantDiffusivity(problem);
  const loadDiffusivity = (store: GridStore): Expr[] => {
    if (constants) return loadConstants(store, constants);
    if (isIsotropic(problem))
      return new Array<Expr>(3).fill(load(store, variableK[0], problem.diffusivity[0]));
    return problem.diffusivity.map((K, axis) => load(store, variableK[axis], K));
  };
  return {
    operator(store) {
      const K = loadDiffusivity(store);
      const neighbours = differencesOf(store.grid).flatMap(({ axis, second }) =>
        offCentre(second).map(({ offset, weight }) => ({
          offset,
          weight: f`-${weight} / 2 * (${K[axis]} + ${K[axis].at(offset)})`,
        })),
      );
      return differenceOperator(store.grid, neighbours);
    },
    loadSource: (store) => void load(store, source, problem.source),
  };
}

/** Fourth order for a constant K without a velocity. The source is differenced on the grid, boundary included. */
export function mehrstellen(problem: EllipticProblem): Scheme {
  const constants = constantDiffusivity(problem)!;
  const schemeOn = (store: GridStore): CompactScheme =>
    compactScheme(differencesOf(store.grid), loadConstants(store, constants));
  return {
    operator: (store) => differenceOperator(store.grid, offCentre(schemeOn(store).stencil)),
    loadSource(store) {
      const value = load(store, sampledSource, problem.source);
      const [slope, curvature]: Expr[][] = [[], []];
      for (const { axis, first, second } of differencesOf(store.grid))
        [slope[axis], curvature[axis]] = [applied(first, value), applied(second, value)];
      const weighted = schemeOn(store).weighted({ value, slope, curvature });
      store.bind(assignment(source, weighted), innerVertices(store.grid)).run();
      store.release(value);
    },
  };
}
