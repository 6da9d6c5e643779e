/** A system with a smoother and transfers: a level of the multigrid hierarchy. */
import type { GridStore } from '../grid/store.js';
import type { Step } from '../kernel/backend.js';
import { sequence } from '../kernel/vectors.js';
import type { Equation, Level } from '../multigrid/level.js';
import type { Transfers } from '../multigrid/transfer.js';
import { BandedSolver } from './direct/banded.js';
import { potential, residual, source } from './fields.js';
import { residualStep, type Smoother, type System } from './system.js';

export interface LevelParts {
  /** Without one, the level is solved exactly. */
  readonly smoother?: Smoother;
  /** For the steps after a coarse-grid correction. Default: `smoother`. */
  readonly smootherAfter?: Smoother;
  readonly transfers: Transfers;
  /** With FAS, the next coarser grid holds the whole solution. Otherwise it holds a correction. */
  readonly usesFas?: boolean;
}

/** A level of one equation, or of several coupled ones. */
export interface SystemLevel extends Level {
  readonly systems: readonly System[];
  /** Runs before their residuals are measured, if those are fields and not formulas. */
  readonly prepareSizes?: Step;
}

export class EllipticLevel implements SystemLevel {
  readonly systems: readonly System[];
  readonly isLinear: boolean;
  readonly store: GridStore;
  readonly equations: readonly Equation[];
  readonly fillGhosts: Step;
  readonly computeResidual: Step;
  readonly smooth: Step;
  readonly smoothAfter: Step | undefined;
  private readonly direct: BandedSolver | undefined;

  constructor(
    readonly system: System,
    { smoother, smootherAfter, transfers, usesFas }: LevelParts,
  ) {
    this.systems = [system];
    this.isLinear = !usesFas;
    this.store = system.store;
    this.equations = [{ unknown: potential, rhs: source, residual, location: 'centre', transfers }];
    this.fillGhosts = system.ghostFilling(this.store.of(potential));
    this.computeResidual = residualStep(system);
    this.smooth = smoother?.(system) ?? sequence([]);
    this.smoothAfter = smootherAfter?.(system);
    this.direct = smoother ? undefined : new BandedSolver(system);
  }

  async solve(sweeps: number): Promise<void> {
    if (this.direct) await this.direct.solve();
    else for (let sweep = 0; sweep < sweeps; sweep++) this.smooth.run();
  }
}
