/**
 * −∇·(K∇φ) with a uniform K, at the vertices of a curvilinear grid, by central differences in the coordinates ξ of
 * the box that is mapped:
 *
 *     −J (Σ Gᵃᵇ φ_ab + Σ Pᵃ φ_a),    Gᵃᵇ = ∇ξᵃ · K ∇ξᵇ,    Pᵃ = −∇ξᵃ · Σ Gᵇᶜ r_bc.
 *
 * In 2D with K = 1, J² G holds the usual α, −β and γ. The Pᵃ are the control functions with which the positions r
 * solve the same equation. So any grid will do, however it was made, and a linear φ is exact on it.
 */
import { forEachCell, type Grid } from '../../grid/grid.js';
import type { GridStore } from '../../grid/store.js';
import { minus, plus, triple } from '../../grid/vector.js';
import { sum } from '../../kernel/arithmetic.js';
import type { Expr } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { cross, dot, dualBasis } from '../../kernel/small-vectors.js';
import { field, parameter } from '../../kernel/variables.js';
import { assignment } from '../../kernel/vectors.js';
import { innerVertices, vertexPosition } from '../vertices/layout.js';
import { combination, differenceOperator, differencesOf, tensorProduct, type Term } from './differences.js';
import { appliedToSteps, evaluatedStencil, offCentre, type Operator, type Stencil } from './stencil.js';

/** J: volume in space over volume in the box. With this factor, the operator is nearly symmetric. */
export const jacobian = field('jacobian');

const position = [0, 1, 2].map((c) => field(`position ${c}`));
const diffusivity = [0, 1, 2].map((c) => parameter(`diffusivity ${c}`));

function weightsOf(grid: Grid): { neighbours: Stencil; J: Expr } {
  const { directions } = grid;
  const differences = differencesOf(grid, directions);
  const ofPosition = (stencil: Stencil): Expr[] =>
    directions.map((c) => appliedToSteps(stencil, position[c]));
  const tangents = differences.map(({ first }) => ofPosition(first));
  const gradients = dualBasis(tangents);
  const J = f`abs(${dot(tangents[0], cross(tangents.slice(1)))})`;

  const secondOrder = combination(
    directions.flatMap((a) =>
      directions.map((b): Term => [
        sum(directions, (c) => f`${gradients[a][c]} * ${diffusivity[c]} * ${gradients[b][c]}`),
        a === b ? differences[a].second : tensorProduct(differences[a].first, differences[b].first),
      ]),
    ),
  );
  const bending = ofPosition(secondOrder);
  const firstOrder = differences.map(({ first }, a): Term => [
    f`${J} * ${dot(gradients[a], bending)}`,
    first,
  ]);
  // Along a periodic axis of one cell, a vertex is its own neighbour.
  const folded = combination([[f`-${J}`, secondOrder], ...firstOrder]).map(({ offset, weight }) => ({
    offset: triple((a) => (grid.cells[a] > 1 ? offset[a] : 0)),
    weight,
  }));
  return { neighbours: offCentre(combination([[1, folded]])), J };
}

/** Works out the weights of a grid's inner vertices, and keeps them in its store. K has a value for each axis. */
export function mappedOperator(store: GridStore, K: readonly number[]): Operator {
  const { grid } = store;
  const inner = innerVertices(grid);
  const margin = triple((a) => Number(a < grid.dimension));
  const points = grid.directions.map(() => new Float64Array(grid.size));
  forEachCell({ start: minus(inner.start, margin), end: plus(inner.end, margin) }, (vertex) => {
    const [point, slot] = [vertexPosition(grid, vertex), grid.index(vertex)];
    for (let c = 0; c < points.length; c++) points[c][slot] = point[c];
  });
  for (const c of grid.directions) {
    store.of(position[c]).write(points[c]);
    store.set(diffusivity[c], K[c]);
  }
  const { neighbours, J } = weightsOf(grid);
  store.bind(assignment(jacobian, J), inner).run();
  const stored = evaluatedStencil('mapped', neighbours, store, inner);
  for (const c of grid.directions) store.release(position[c]);
  return differenceOperator(grid, stored);
}
