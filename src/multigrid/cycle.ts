/** Multigrid cycles over a list of levels, the finest first. */
import type { Level } from './level.js';
import { link, type Link } from './link.js';

/** The cycles with which each kind of cycle visits the next coarser grid. */
const COARSE_VISITS = { V: ['V'], F: ['F', 'V'], W: ['W', 'W'] } as const;

export type CycleName = keyof typeof COARSE_VISITS;
export const CYCLE_NAMES = Object.keys(COARSE_VISITS) as CycleName[];

export interface CyclePlan {
  readonly shape: CycleName;
  /** Smoothing steps before, and again after, each coarse-grid correction. */
  readonly sweeps: number;
  /** The coarsest level to use. */
  readonly bottom: number;
}

/** Visits double only where the grid has shrunk this much, or semi-coarsening would make a W-cycle dear. */
const SHRINKAGE_PER_DOUBLING = 3;

export class Multigrid {
  /** Smoothing steps so far, each weighted by its grid's share of the finest grid's cells. */
  workUnits = 0;
  private readonly links: Link[];

  constructor(readonly levels: readonly Level[]) {
    this.links = levels.slice(1).map((coarse, l) => link(levels[l], coarse));
  }

  /** One cycle whose finest grid is level `top`. On a single grid, that is just its smoothing steps. */
  async cycle(plan: CyclePlan, top = 0): Promise<void> {
    if (top < plan.bottom) await this.visit(plan, top, this.cellsOf(top));
    else await this.solve(top, top === 0 ? 2 * plan.sweeps : undefined);
  }

  /**
   * Full multigrid: solves on the coarsest grid, and works upwards to a first guess on the finest. If `improve`
   * fails on some level, this gives false, and the finest grid is as it was.
   */
  async start(plan: CyclePlan, improve: (level: number) => Promise<boolean>): Promise<boolean> {
    for (let l = 0; l < plan.bottom; l++) this.links[l].restrictProblem.run();
    for (let l = plan.bottom; l > 0; l--) {
      if (!(await improve(l))) return false;
      this.links[l - 1].interpolateSolution.run();
    }
    return true;
  }

  private async visit(plan: CyclePlan, l: number, cellsAtDoubling: number): Promise<void> {
    this.smooth(l, plan.sweeps);
    this.links[l].descend.run();
    if (l + 1 === plan.bottom) {
      await this.solve(l + 1);
    } else if (this.cellsOf(l + 1) * SHRINKAGE_PER_DOUBLING > cellsAtDoubling) {
      await this.visit(plan, l + 1, cellsAtDoubling);
    } else {
      for (const shape of COARSE_VISITS[plan.shape])
        await this.visit({ ...plan, shape }, l + 1, this.cellsOf(l + 1));
    }
    this.links[l].correct.run();
    this.smooth(l, plan.sweeps);
  }

  private smooth(l: number, sweeps: number): void {
    for (let sweep = 0; sweep < sweeps; sweep++) this.levels[l].smooth.run();
    this.countWork(l, sweeps);
  }

  /** By default, enough steps for a change to cross the grid. */
  private async solve(l: number, sweeps = Math.max(...this.levels[l].store.grid.cells)): Promise<void> {
    await this.levels[l].solve(sweeps);
    this.countWork(l, sweeps);
  }

  private countWork(l: number, sweeps: number): void {
    this.workUnits += (sweeps * this.cellsOf(l)) / this.cellsOf(0);
  }

  private cellsOf(l: number): number {
    return this.levels[l].store.grid.cellCount;
  }
}
