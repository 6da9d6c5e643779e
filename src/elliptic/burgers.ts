/**
 * The steady Burgers' equations in conservative form, ∇·(u uᵢ) = ν ∇²uᵢ + qᵢ, on any plane grid: FAS V-cycles with an
 * incomplete factorisation, after Zanatta, Araki, Pinto & Moro (2020).
 */
import { metricsOf } from '../grid/curved-metrics.js';
import { vectorAt, type VectorFunction } from '../grid/functions.js';
import type { Grid } from '../grid/grid.js';
import { boundarySides, forEachFace } from '../grid/sides.js';
import { norm } from '../grid/vector.js';
import type { Backend } from '../kernel/backend.js';
import { withScratch } from '../kernel/scratch.js';
import { parameter } from '../kernel/variables.js';
import { modelOf } from './cell-multigrid.js';
import { BurgersLevel } from './curvilinear/burgers-level.js';
import { boundedSystem, cellHierarchy, FACTORISATIONS, loadSource } from './curvilinear/cells.js';
import { potential } from './fields.js';
import { convectionDiffusion } from './operators/convection-diffusion.js';
import { axisKinds } from './operators/stencil.js';
import type { EllipticSettings, EllipticSolution, Observer } from './problem.js';
import { EllipticSolver } from './solver.js';
import { cycleToTolerance } from './stopping.js';

export interface BurgersProblem {
  readonly grid: Grid;
  readonly viscosity: number;
  /** q, by its two components. */
  readonly source?: VectorFunction;
  /** The velocity on all sides that are not periodic. */
  readonly boundary: VectorFunction;
}

export interface BurgersSolution extends Omit<EllipticSolution, 'at' | 'values'> {
  /** The two components at the centres of the cells, in the grid's layout. */
  readonly velocity: readonly Float64Array[];
}

const viscosity = parameter('viscosity');

/** Coarse grids whose cells have a higher Reynolds number mislead the finer ones. */
const MOST_CELL_REYNOLDS = 30;

function fastestOnBoundary({ grid, boundary }: BurgersProblem): number {
  let fastest = 0;
  for (const side of boundarySides(grid)) {
    forEachFace(grid, side, (face) => {
      fastest = Math.max(fastest, norm(vectorAt(boundary, grid.position(face, side.axis))));
    });
  }
  return fastest;
}

/** Why the problem cannot be solved, as a sentence, or undefined if it can. */
export function burgersMistake(
  problem: BurgersProblem,
  { smoother = 'msi' }: EllipticSettings,
): string | undefined {
  const { grid, source, boundary } = problem;
  if (grid.dimension !== 2) return "Burgers' equations are solved in 2D. Leave out the grid's z axis.";
  if (boundarySides(grid).length === 0)
    return 'Nothing fixes the velocity. Make at least one axis of the grid not periodic.';
  if (axisKinds(grid).includes('flat'))
    return "Burgers' equations need at least two cells along a periodic axis. Give it more.";
  if (!(problem.viscosity > 0 && problem.viscosity < Infinity))
    return `The viscosity must be a number above zero, but is ${problem.viscosity}.`;
  if (boundary.length !== 2 || (source && source.length !== 2))
    return 'The boundary velocity and the source must have two components each.';
  if (!Number.isFinite(fastestOnBoundary(problem)))
    return 'The boundary velocity is not a finite number everywhere on the boundary.';
  if (!Object.hasOwn(FACTORISATIONS, smoother))
    return `There is no smoother "${smoother}". Choose ${Object.keys(FACTORISATIONS).join(' or ')}.`;
  return undefined;
}

/** At rest, ready for its first cycle. */
export function burgersSolver(
  problem: BurgersProblem,
  { smoother = 'msi', cycle = 'V' }: EllipticSettings,
  backend: Backend,
): EllipticSolver<BurgersLevel> {
  const { grid, source, boundary } = problem;
  const { rule, sweeps } = FACTORISATIONS[smoother];
  const { stores, form } = cellHierarchy(
    grid,
    backend,
    (MOST_CELL_REYNOLDS * problem.viscosity) / fastestOnBoundary(problem),
  );
  const metrics = metricsOf(form);
  const levels = stores.map((store, l) => {
    store.set(viscosity, problem.viscosity);
    const model = modelOf(store.grid, form, [viscosity, viscosity]);
    const operator = convectionDiffusion(model, { form: 'conservative', fastest: 2, isHybrid: l > 0 });
    return new BurgersLevel(store, metrics, rule, (component, c) =>
      boundedSystem(component, operator, grid, (face, side) => boundary[c](grid.position(face, side.axis))),
    );
  });
  source?.forEach((component, c) => loadSource(levels[0].systems[c].store, metrics, component));
  levels[0].fillGhosts.run();
  return new EllipticSolver(levels, { shape: cycle, sweeps, volume: metrics.cellVolume() });
}

/** It throws a RangeError if `burgersMistake` finds one. */
export async function solveBurgers(
  problem: BurgersProblem,
  settings: EllipticSettings,
  backend: Backend,
  observer?: Observer,
): Promise<BurgersSolution> {
  const mistake = burgersMistake(problem, settings);
  if (mistake) throw new RangeError(mistake);
  return withScratch(backend, async (scratch) => {
    const solver = burgersSolver(problem, settings, scratch);
    const outcome = await cycleToTolerance(solver, { grid: problem.grid, order: 2 }, settings, observer);
    const velocity: Float64Array[] = [];
    for (const { store } of solver.levels[0].systems) velocity.push(await store.hostCopy(potential));
    return { ...outcome, velocity };
  });
}
