/**
 * How boldly the steady driver iterates, and how it turns cautious. All of that policy is here.
 * No tactic changes the steady equations on the finest grid, so none changes the answer.
 */
import { longestSpacing } from '../grid/coarsening.js';
import type { Grid } from '../grid/grid.js';
import type { SolverSettings } from './settings.js';
import type { Damping } from './smoothers/damping.js';

export interface Tactics {
  /** Whether the default smoother may relax single cells in place of lines, where they suit the problem. */
  readonly mayRelaxCells: boolean;
  /** Smoothing steps before, and again after, each coarse-grid correction, unless the user has set them. */
  readonly sweeps: number;
  /** Sweeps over the scalars in each smoothing step. */
  readonly scalarSweeps: number;
  /** Whether the coarsest grid is solved thoroughly. Not in a plain closed box, where its eddies would run away. */
  readonly isThorough: boolean;
  readonly damping: Damping;
  /** The cycles that Anderson mixing looks back on. */
  readonly window: number;
  /** Coarse grids are left out unless they have about this many cells to the width of the domain. */
  readonly resolution: number;
  /** On coarse grids, convection turns towards upwind as the cell Reynolds number exceeds this. */
  readonly coarseReynolds: number;
  /** The inverse of a pseudo-time step, in units of speed over width. 0 solves the steady equations directly. */
  readonly inertia: number;
}

const BOLDEST: Tactics = {
  mayRelaxCells: true,
  sweeps: 1,
  scalarSweeps: 1,
  isThorough: false,
  damping: {
    convection: 0.3,
    shear: 0.4,
    speed: 0.1,
    fluxStep: 0.85,
    pressureStep: 0.65,
    scalar: 0.02,
    scalarStep: 0.8,
    waves: 0.1,
    buoyancy: 2,
  },
  window: 4,
  resolution: 0,
  coarseReynolds: Infinity,
  inertia: 0,
};

/** A change of tactics, and its words for the log. */
type Remedy = Partial<Tactics> & { readonly description: string };

const WHOLE_LINES: Remedy = { description: 'relaxing whole lines', mayRelaxCells: false };

const MORE_SMOOTHING: Remedy = {
  description: 'smoothing twice as much',
  sweeps: 2,
  scalarSweeps: 3,
  isThorough: true,
};

/**
 * In 3D, coarse grids can find a wake unstable that is not. Upwinding calms them, and costs little where the flow
 * carries errors out. It corrects the scalars in a wake less well, so they get more sweeps.
 */
const CALMER_WAKES: Remedy = {
  ...MORE_SMOOTHING,
  description: `${MORE_SMOOTHING.description}, and convecting more upwind on coarse grids`,
  coarseReynolds: 20,
  scalarSweeps: 6,
};

/** In a turbulent flow with an outlet, a thorough solve and a third sweep over the scalars cost more than they gain. */
const SMOOTHER_EDDIES: Remedy = { ...MORE_SMOOTHING, scalarSweeps: 2, isThorough: false };

/** The coarsest grids spread pressure along a duct cheaply, but get travelling eddies wrong. */
const FEWER_GRIDS = { description: 'leaving out the coarsest grids', resolution: 7 };

/** With a turbulence model this comes first, as wiggles on a coarse grid produce turbulence that is not there. */
const COARSE_UPWIND: Remedy = { description: 'convecting more upwind on coarse grids', coarseReynolds: 20 };

const MORE_DAMPING: Remedy = {
  description: 'damping the smoother more',
  sweeps: 2,
  scalarSweeps: 3,
  isThorough: true,
  damping: {
    convection: 0.7,
    shear: 1,
    speed: 0.4,
    fluxStep: 0.6,
    pressureStep: 0.4,
    scalar: 0.1,
    scalarStep: 0.6,
    waves: 0.5,
    buoyancy: 3,
  },
  window: 10,
};

/** Each remedy adds to those before it. */
const LADDER: readonly Remedy[] = [
  FEWER_GRIDS,
  MORE_DAMPING,
  { description: 'taking pseudo-time steps', inertia: 0.3 },
  { description: 'leaving out more coarse grids', resolution: 14 },
  COARSE_UPWIND,
  {
    description: 'taking short, heavily damped pseudo-time steps',
    inertia: 2,
    damping: {
      convection: 1,
      shear: 2,
      speed: 1,
      fluxStep: 0.5,
      pressureStep: 0.3,
      scalar: 1,
      scalarStep: 0.6,
      waves: 1,
      buoyancy: 3,
    },
  },
];

/** Cycles are slow if each leaves more than this share of the residual. */
const SLOW = 0.4;
/** The residual must halve within this many cycles, */
const PATIENCE = 8;
/** and never grow this far above its smallest value. */
const BLOW_UP = 100;
/** A grid of the start that keeps more than this share of its residual casts doubt on the coarsest grids. */
const POOR_START = 0.3;
/** Along the flow, cells may be this much longer than `resolution` asks. */
const LONG_CELL = 1.85;

export type Verdict = 'advancing' | 'stalled' | 'diverged';

export class Caution {
  tactics = BOLDEST;
  private readonly remedies: Remedy[];
  private readonly whenSlow: Remedy;
  /** What the user has set stays as it is. */
  private readonly maySmoothMore: boolean;
  private readonly mayDropGrids: boolean;

  /** `grids` are the hierarchy's, the finest first, and `width` is that of the domain. */
  constructor(
    private readonly grids: readonly Grid[],
    private readonly width: number,
    { sweeps, cycle, levels }: SolverSettings,
    private readonly onNote?: (note: string) => void,
    { isTurbulent = false, hasOutlet = false, hasSharpDye = false, relaxesCells = false } = {},
  ) {
    // No buoyancy holds such a scalar in an eddy. It lags behind the flow, whose residual would long hide that.
    if (hasSharpDye && !isTurbulent) this.tactics = { ...BOLDEST, scalarSweeps: 3 };
    this.maySmoothMore = sweeps === undefined && cycle !== 'adaptive';
    this.mayDropGrids = levels === undefined;
    const laminar = grids[0].dimension === 3 ? CALMER_WAKES : MORE_SMOOTHING;
    // A single grid is slow to succeed, and as slow to fail. So damping is tried before the last coarse grid is given up.
    const isTooSmallToThin = this.mayDropGrids && this.bottom(FEWER_GRIDS.resolution) === 0;
    this.whenSlow = !hasOutlet ? MORE_SMOOTHING : isTurbulent ? SMOOTHER_EDDIES : laminar;
    const earlier = [...(isTurbulent ? [COARSE_UPWIND] : []), ...(isTooSmallToThin ? [MORE_DAMPING] : [])];
    const ladder = [...new Set([...earlier, ...LADDER])];
    this.remedies = ladder.filter(({ resolution }) => this.mayDropGrids || resolution === undefined);
    if (relaxesCells) this.remedies.unshift(WHOLE_LINES);
  }

  /** For the next time step. One that fails is shortened, so it uses no remedies. */
  reset(): void {
    this.tactics = BOLDEST;
  }

  /** The coarsest level to use. */
  bottom(resolution = this.tactics.resolution): number {
    const [finest] = this.grids;
    const longest = Math.max((LONG_CELL * this.width) / resolution, longestSpacing(finest));
    const hasEnoughCells = ({ axes }: Grid): boolean =>
      axes.every(({ cells, periodic }, a) => periodic || cells >= Math.min(resolution, finest.cells[a]));
    return this.grids.findLastIndex((grid) => hasEnoughCells(grid) && longestSpacing(grid) <= longest);
  }

  /** Without coarse grids, a change takes as many cycles to spread as there are cells to cross. */
  patience(): number {
    return PATIENCE + (this.bottom() > 0 ? 0 : 4 * Math.max(...this.grids[0].cells));
  }

  /** Whether full multigrid may go on from a level, where it has left this share of the residual. */
  acceptsStart(level: number, share: number): boolean {
    const trusted = this.bottom(FEWER_GRIDS.resolution);
    const blamesCoarsest = this.mayDropGrids && level < trusted && trusted < this.bottom();
    return share < (blamesCoarsest ? POOR_START : BLOW_UP);
  }

  /** Judges the residuals since the last retreat, the first being the one that it started from. */
  judge(residuals: readonly number[], cycle: number): Verdict {
    const smallest = (values: readonly number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);
    const [latest, , twoBefore] = residuals.slice(-3).reverse();
    const patience = this.patience();
    if (!(latest <= BLOW_UP * smallest(residuals))) return 'diverged';
    if (smallest(residuals.slice(-patience)) > smallest(residuals.slice(0, -patience)) / 2) return 'stalled';
    if (latest > SLOW ** 2 * twoBefore) {
      const cause = `Cycle ${cycle} gained little`;
      if (this.remedies[0] === WHOLE_LINES) this.retreat(cause);
      else if (this.maySmoothMore && this.tactics.sweeps === BOLDEST.sweeps) this.adopt(this.whenSlow, cause);
    }
    return 'advancing';
  }

  /** Takes the next remedy, and gives false if none is left. */
  retreat(cause: string): boolean {
    const remedy = this.remedies.shift();
    if (!remedy) return false;
    const changesNothing =
      (remedy.resolution !== undefined && this.bottom(remedy.resolution) === this.bottom()) ||
      remedy.coarseReynolds === this.tactics.coarseReynolds;
    if (changesNothing) return this.retreat(cause);
    this.adopt(remedy, cause);
    return true;
  }

  private adopt({ description, ...change }: Remedy, cause: string): void {
    this.tactics = { ...this.tactics, ...change };
    this.onNote?.(`${cause}: ${description}.`);
  }
}
