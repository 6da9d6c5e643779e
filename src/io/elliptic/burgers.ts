/** Burgers' equations, solved for a program. */
import { burgersMistake, solveBurgers as solve } from '../../elliptic/burgers.js';
import type { ScalarFunction } from '../../grid/functions.js';
import { InputError } from '../errors.js';
import type { BurgersProblem, BurgersSolution, EllipticOptions } from './api.js';
import {
  checkObject,
  CYCLE_KEYS,
  ENGINE_KEYS,
  expected,
  functionOf,
  ITERATION_KEYS,
  perAxis,
  settingsOf,
} from './arguments.js';
import { withEngine } from './engine.js';
import { gridOf, pointsOf } from './grid.js';

/**
 * Solves the steady ∇·(u uᵢ) = ν ∇²uᵢ + qᵢ in 2D. The `smoother` is `msi` or `milu`.
 * @throws InputError for a mistake in the problem or the options.
 */
export async function solveBurgers(
  given: BurgersProblem,
  options: Omit<EllipticOptions, 'method'> = {},
): Promise<BurgersSolution> {
  checkObject('problem', given, ['grid', 'viscosity', 'boundary', 'source']);
  checkObject('options', options, [...ITERATION_KEYS, ...CYCLE_KEYS, ...ENGINE_KEYS]);
  const [settings, grid] = [settingsOf(options), gridOf(given.grid)];
  const { viscosity, boundary, source } = given;
  if (typeof viscosity !== 'number') expected('viscosity', 'a number', viscosity);
  const vectorOf = (key: string, vector: unknown): ScalarFunction[] =>
    perAxis(key, vector, 2, (part, component) => functionOf(part, component, grid.directions));
  const problem = {
    grid,
    viscosity,
    boundary: vectorOf('boundary', boundary),
    source: source === undefined ? undefined : vectorOf('source', source),
  };
  const mistake = burgersMistake(problem, settings);
  if (mistake) throw new InputError(mistake);

  const { velocity, status, cycles, workUnits, residual } = await withEngine(options, (backend) =>
    solve(problem, settings, backend, options),
  );
  const { points, unpadded } = pointsOf(grid, 'centres');
  const [u, v] = velocity.map(unpadded);
  return { status, cycles, workUnits, residual, u, v, ...points };
}
