/** Full multigrid on cells: every coarse grid solves the problem itself, and hands its φ up as a first guess. */
import { coarsened } from '../../grid/coarsening.js';
import type { Grid } from '../../grid/grid.js';
import { formOf } from '../../grid/metrics.js';
import { GridStore } from '../../grid/store.js';
import type { Backend, Step } from '../../kernel/backend.js';
import { toExpr } from '../../kernel/expression.js';
import { CellMultigrid } from '../cell-multigrid.js';
import type { Cycling, EllipticSolver } from '../solver.js';
import { coarseBoundaries } from './coarse-boundary.js';
import type { PosedPoisson } from './posed.js';

/** `withScratch` frees its storage. */
export class FullMultigrid {
  readonly store: GridStore;
  readonly solver: EllipticSolver;

  private readonly coarse: { mendSource: Step; fillTrueGhosts: Step }[];

  constructor(posed: PosedPoisson, backend: Backend, cycling?: Partial<Cycling>) {
    const grids: Grid[] = [];
    for (let grid: Grid | undefined = posed.grid; grid; grid = coarsened(grid)) grids.push(grid);
    this.store = new GridStore(backend, posed.grid);
    const boundaries = coarseBoundaries(
      posed,
      grids.slice(1).map((grid) => new GridStore(backend, grid)),
    );
    const domains = [{ store: this.store, isFixed: posed.isFixed }, ...boundaries];
    const ones = posed.grid.directions.map(() => toExpr(1));
    this.solver = new CellMultigrid(domains, formOf(grids, false), ones, cycling).solver;
    this.coarse = boundaries.map((each) => ({
      mendSource: each.mendSource(),
      fillTrueGhosts: each.fillTrueGhosts(),
    }));
  }

  /** Finds the first guess on the finest grid, from the source that its store holds, by a cycle on each coarser one. */
  async start(): Promise<void> {
    const { multigrid, plan } = this.solver;
    await multigrid.start(plan, async (level) => {
      const { mendSource, fillTrueGhosts } = this.coarse[level - 1];
      mendSource.run();
      await multigrid.cycle(plan, level);
      fillTrueGhosts.run();
      return true;
    });
  }
}
