/** Runs the smoother, and counts its work. Every smoothing step of every cycle goes through here. */
import type { Level } from './level.js';
import type { Tier } from './network.js';

/** A thorough solve lets changes cross the grid this often, within this many cells times steps. */
const THOROUGH = { crossings: 16, cellSteps: 60_000 };

/** Beyond this many cells, steps grow with the root of a grid's length. More cost more than the cycle that they save. */
const LONG_GRID = 32;

export class Relaxation {
  /** Smoothing steps so far, each weighted by its grid's share of the finest grid's cells. */
  workUnits = 0;
  /** Whether a small coarsest grid gets many more steps. Pressure is slow to cross a narrow opening. */
  isThorough = false;

  constructor(private readonly levels: readonly Level[]) {}

  smooth(tier: Pick<Tier, 'levels' | 'cellCount'>, sweeps: number, isAfterCorrection = false): void {
    for (const l of tier.levels) {
      const { smooth, smoothAfter = smooth } = this.levels[l];
      for (let sweep = 0; sweep < sweeps; sweep++) (isAfterCorrection ? smoothAfter : smooth).run();
    }
    this.countWork(tier, sweeps);
  }

  /** Smooths the last tier, which is one grid. */
  async solve(tier: Tier, sweeps = this.sweepsToCross(tier)): Promise<void> {
    await this.levels[tier.levels[0]].solve(sweeps);
    this.countWork(tier, sweeps);
  }

  /** Enough steps for a change to cross the grid of the last tier, or much of a long one. */
  sweepsToCross(tier: Tier): number {
    const crossing = Math.max(...this.levels[tier.levels[0]].store.grid.cells);
    const affordable = Math.min(
      THOROUGH.crossings * crossing,
      Math.floor(THOROUGH.cellSteps / tier.cellCount),
    );
    if (this.isThorough) return Math.max(crossing, affordable);
    return Math.min(crossing, Math.ceil(Math.sqrt(LONG_GRID * crossing)));
  }

  private countWork({ cellCount }: Pick<Tier, 'cellCount'>, sweeps: number): void {
    this.workUnits += (sweeps * cellCount) / this.levels[0].store.grid.cellCount;
  }
}

/** Visits multiply only where the grids have shrunk this much, or semi-coarsening would make cycles dear. */
const SHRINKAGE_PER_REPEAT = 3;

/** Whether a tier may be visited repeatedly, given the cells of the last one above it that was. */
export function mayRepeat({ cellCount }: Tier, cellsAtRepeat: number): boolean {
  return cellCount * SHRINKAGE_PER_REPEAT <= cellsAtRepeat;
}
