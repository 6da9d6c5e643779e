/** Builds a recipe's multigrid solvers on nested grids of vertices. */
import type { Grid } from '../../grid/grid.js';
import { GridStore } from '../../grid/store.js';
import type { Backend } from '../../kernel/backend.js';
import type { Transfers } from '../../multigrid/transfer.js';
import { strongestAxes, vertexGrids } from '../coarsening/vertices.js';
import { potential } from '../fields.js';
import { EllipticLevel } from '../level.js';
import type { EllipticProblem, EllipticSolution } from '../problem.js';
import { alternatingLines } from '../smoothers/gauss-seidel.js';
import { EllipticSolver, type Cycling } from '../solver.js';
import type { Outcome } from '../stopping.js';
import type { Smoother, System } from '../system.js';
import { fullWeighting, injection } from '../transfers/vertices.js';
import { boundaryValues, vertexSystem } from './boundary.js';
import { constantDiffusivity, isIsotropic, typicalDiffusivity } from './coefficients.js';
import type { Scheme } from './schemes.js';

export interface VertexRecipe extends Cycling {
  readonly scheme: Scheme;
  /** For the grids below the top of a cycle. Default: `scheme`. */
  readonly schemeBelow?: Scheme;
  readonly smoother: Smoother;
  readonly transfers: Transfers;
  readonly usesFas?: boolean;
}

/** Points smooth well only if all axes are about as strongly coupled, everywhere. Otherwise lines take over. */
export function suitedTo(problem: EllipticProblem, recipe: VertexRecipe): VertexRecipe {
  const { grid } = problem;
  const axes = grid.directions.filter((a) => grid.cells[a] > 1);
  const isBalanced = strongestAxes(typicalDiffusivity(problem))(grid, axes).length === axes.length;
  const isEven = grid.axes.every((axis) => axis.isEven());
  if (isBalanced && isEven && (isIsotropic(problem) || constantDiffusivity(problem))) return recipe;
  // Zebra order leaves a jagged residual, which injection would misread.
  const transfers = { ...recipe.transfers, restrictResidual: fullWeighting };
  return { ...recipe, smoother: alternatingLines, transfers };
}

/** Grids of fewer cells say little about variable coefficients, and this one is cheap to solve exactly. */
const LAST_CELLS = 64;

export function gridsFor(problem: EllipticProblem, finest = problem.grid, lastCells = LAST_CELLS): Grid[] {
  return vertexGrids(finest, strongestAxes(typicalDiffusivity(problem)), lastCells);
}

export class VertexHierarchy {
  /** The finest comes first, and is level 0. The last is solved exactly. */
  readonly stores: readonly GridStore[];
  private readonly systems = new Map<Scheme, System[]>();
  private readonly solvers = new Map<VertexRecipe, EllipticSolver[]>();

  /** φ starts as zero inside the boundary values. `withScratch` frees the stores. */
  constructor(problem: EllipticProblem, backend: Backend, grids = gridsFor(problem)) {
    this.stores = grids.map((grid) => new GridStore(backend, grid));
    this.stores[0].of(potential).write(boundaryValues(problem));
  }

  /** Of all its solvers together, in sweeps over the finest grid. */
  get workUnits(): number {
    const share = ({ levels }: EllipticSolver): number =>
      levels[0].store.grid.cellCount / this.stores[0].grid.cellCount;
    return [...this.solvers.values()]
      .flat()
      .reduce((sum, each) => sum + share(each) * each.multigrid.workUnits, 0);
  }

  system(scheme: Scheme, level: number): System {
    const store = this.stores[level];
    return (listIn(this.systems, scheme)[level] ??= vertexSystem(store, scheme.operator(store)));
  }

  /** The solver whose finest grid is level `top`. All solvers work on the same φ and source. */
  solver(recipe: VertexRecipe, top = 0): EllipticSolver {
    const { scheme, schemeBelow = scheme, smoother } = recipe;
    const levelAt = (l: number): EllipticLevel =>
      new EllipticLevel(this.system(l === top ? scheme : schemeBelow, l), {
        ...recipe,
        smoother: l + 1 < this.stores.length ? smoother : undefined,
      });
    const solvers = listIn(this.solvers, recipe);
    return (solvers[top] ??= new EllipticSolver([...this.stores.keys()].slice(top).map(levelAt), {
      overDiagonal: true,
      ...recipe,
    }));
  }

  /** The solver of the finest grid, with the problem's source in place. */
  posed(recipe: VertexRecipe): EllipticSolver {
    const solver = this.solver(recipe);
    recipe.scheme.loadSource(this.stores[0]);
    return solver;
  }

  async cycle(recipe: VertexRecipe, top: number, count = 1): Promise<void> {
    const { multigrid, plan } = this.solver(recipe, top);
    for (let done = 0; done < count; done++) await multigrid.cycle(plan);
  }

  /**
   * Full multigrid, up to a first guess on the finest grid. Each coarser grid, from level `first` on, gets the
   * problem's own source and boundary values, and `improve` solves on it.
   */
  async start(
    recipe: VertexRecipe,
    improve: (level: number) => Promise<void>,
    first = this.stores.length - 1,
  ): Promise<void> {
    const { multigrid, levels } = this.solver(recipe);
    for (let l = 1; l <= first; l++) {
      this.inject(l - 1);
      levels[l].fillGhosts.run();
      recipe.scheme.loadSource(this.stores[l]);
    }
    await multigrid.ascend(first, (level) => improve(level).then(() => true));
  }

  /** Gives the next coarser grid the φ of this level. */
  inject(level: number): void {
    const [fine, coarse] = this.stores.slice(level);
    injection(fine, coarse).bind(fine.of(potential), coarse.of(potential)).run();
  }
}

export async function vertexSolution(store: GridStore, outcome: Outcome): Promise<EllipticSolution> {
  const values = (await store.of(potential).read()) as Float64Array;
  store.grid.fillImages(values, 'centre', true);
  return { ...outcome, at: 'vertices', values };
}

function listIn<Key, Item>(lists: Map<Key, Item[]>, key: Key): Item[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key)!;
}
