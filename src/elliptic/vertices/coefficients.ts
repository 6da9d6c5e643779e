/** What kind of coefficients a problem has. A plain function shows that only by its values. */
import type { ScalarFunction } from '../../grid/functions.js';
import type { Grid } from '../../grid/grid.js';
import type { EllipticProblem } from '../problem.js';
import { allVertices, vertexPosition } from './layout.js';
import { atVertices } from './sampling.js';

/** The value that a function has at every vertex, if it has one. */
function constantOf(grid: Grid, valueAt: ScalarFunction): number | undefined {
  const first = valueAt(vertexPosition(grid, [0, 0, 0]));
  if (valueAt.isUniform) return first;
  const values = atVertices(grid, valueAt);
  let isConstant = true;
  grid.forEachRow(allVertices(grid), (from, to) => {
    isConstant &&= values.subarray(from, to).every((value) => value === first);
  });
  return isConstant ? first : undefined;
}

/** K along each axis, if none of them varies. */
export function constantDiffusivity({ grid, diffusivity }: EllipticProblem): number[] | undefined {
  const constants = diffusivity.map((K) => constantOf(grid, K));
  return constants.every((K) => K !== undefined) ? constants : undefined;
}

/** K along each axis, as the geometric mean over a sample of the domain. */
export function typicalDiffusivity({ grid, diffusivity }: EllipticProblem): number[] {
  const places = grid.scatteredCells(64).map((cell) => grid.position(cell));
  return diffusivity.map((K) => places.reduce((mean, place) => mean * K(place) ** (1 / places.length), 1));
}

export function isIsotropic({ diffusivity }: EllipticProblem): boolean {
  return diffusivity.every((K) => K === diffusivity[0]);
}

export function hasVelocity({ grid, velocity = [] }: EllipticProblem): boolean {
  return velocity.some((component) => constantOf(grid, component) !== 0);
}
