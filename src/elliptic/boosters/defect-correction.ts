/**
 * Defect correction: φ += M⁻¹ (s − A φ). The defect defines the answer, and A may be wide or dense. M is a compact
 * matrix near it, for which one multigrid cycle stands in.
 *
 * Progress is measured by that change to φ. Unlike the bare residual, it weighs all parts of the domain alike,
 * however K differs between them.
 */
import type { Launch, Step } from '../../kernel/backend.js';
import { toExpr } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { pointKernel } from '../../kernel/kernel.js';
import { clearing } from '../../kernel/vectors.js';
import { Anderson } from '../../multigrid/anderson.js';
import { potential, solution, source } from '../fields.js';
import type { SystemLevel } from '../level.js';
import type { FreeLevels } from '../operators/cells/free-levels.js';
import type { EllipticSolution, Observer, Progress } from '../problem.js';
import type { EllipticSolver } from '../solver.js';
import type { Smoother, System } from '../system.js';

export interface Correction {
  /** Multigrid on M. */
  readonly solver: EllipticSolver<SystemLevel>;
  /** Sets the finest `source` to s − A φ. */
  computeDefect(): void | Promise<void>;
  readonly freeLevels: FreeLevels;
  /** One step of it on M comes before each cycle, with a defect of its own. */
  readonly smoother?: Smoother;
}

export interface Aim extends Observer {
  /** The solve has converged when a cycle's change, over φ, is below this. */
  readonly tolerance: number;
  readonly maxCycles: number;
  /** If it is not given, acceleration starts after a slow cycle. */
  readonly accelerate?: boolean;
}

/** The norms of a cycle's change, and of φ after it. */
interface Norms {
  readonly change: number;
  readonly size: number;
}

/** A cycle is slow if its change is more than this share of the one before. */
const SLOW = 0.15;
/** The number of cycles that Anderson acceleration remembers. */
const WINDOW = 8;

/**
 * Along closed streamlines, M diffuses far more than A, and only a long memory of the cycles makes up for that.
 * It starts after `MANY_CYCLES`, and is cut short where it would hold more than `LONG_WINDOW_VALUES`.
 */
const MANY_CYCLES = 30;
const LONG_WINDOW = 40;
const LONG_WINDOW_VALUES = 2e8;

/** A change that stalls below this share of φ is put down to rounding. */
const ROUNDING = 200 * Number.EPSILON;

/** φ counts as no larger than this many first changes, so that a blow-up does not pass for progress. */
const MOST_GROWTH = 1000;

/** A solve has stalled after this many cycles that are no better than the best. */
const PATIENCE = 60;

const update = pointKernel('correct', {
  stores: [[solution, f`${solution} + ${potential}`]],
  totals: [potential, f`${solution} + ${potential}`].map((value) => ({
    kind: 'sum',
    of: f`square(${value})`,
  })),
});

export class DefectCorrection {
  readonly system: System;
  private readonly clear: Step;
  private readonly update: Launch;
  private readonly smooth: Step | undefined;
  private cycles = 0;
  private smoothings = 0;

  constructor(readonly parts: Correction) {
    this.system = parts.solver.levels[0].systems[0];
    const { store, unknowns } = this.system;
    this.clear = clearing(store.backend, store.of(potential));
    this.update = store.bind(update, unknowns);
    this.smooth = parts.smoother?.(this.system);
  }

  /** Puts the defect in `source`, less any part that no φ can remove, and clears the change. */
  async findDefect(): Promise<void> {
    await this.parts.computeDefect();
    await this.parts.freeLevels.balance(this.system.store, source);
    this.clear.run();
  }

  async cycle(): Promise<Norms> {
    const { solver, freeLevels } = this.parts;
    const addChange = async (): Promise<Norms> => {
      await freeLevels.centre(this.system.store, potential);
      const [change, size] = (await this.update.totals()).map(Math.sqrt);
      return { change, size };
    };
    if (this.smooth) {
      await this.findDefect();
      this.smooth.run();
      this.smoothings++;
      await addChange();
    }
    await this.findDefect();
    solver.multigrid.restart();
    await solver.multigrid.cycle(solver.plan);
    this.cycles++;
    return addChange();
  }

  /** Starts from φ = 0. The counts go on from any earlier call. */
  async iterate(aim: Aim): Promise<Progress & Pick<EllipticSolution, 'status'>> {
    const { tolerance, maxCycles, accelerate, signal, onCycle } = aim;
    const { multigrid } = this.parts.solver;
    const { store } = this.system;
    const progressAt = (residual: number): Progress => ({
      cycles: this.cycles,
      workUnits: multigrid.workUnits + this.smoothings,
      residual,
    });
    const start = progressAt(1);
    let [progress, best, first] = [start, start, 0];
    clearing(store.backend, store.of(solution)).run();
    let anderson: Anderson | undefined;
    try {
      for (;;) {
        if (signal?.aborted) return { status: 'interrupted', ...progress };
        anderson?.begin.run();
        const { change, size } = await this.cycle();
        first ||= change;
        const residual = change === 0 ? 0 : change / Math.min(size, MOST_GROWTH * first);
        const isSlow = progress !== start && residual > SLOW * progress.residual;
        progress = progressAt(residual);
        await onCycle?.(progress);

        if (!Number.isFinite(residual)) return { status: 'diverged', ...progress };
        if (residual <= tolerance || (isSlow && change <= ROUNDING * size))
          return { status: 'converged', ...progress };
        if (residual < best.residual) best = progress;
        if (progress.cycles >= Math.min(maxCycles, best.cycles + PATIENCE))
          return { status: residual > 1 ? 'diverged' : 'stalled', ...progress };
        await anderson?.mix();
        if (anderson && progress.cycles === start.cycles + MANY_CYCLES) {
          anderson.free();
          anderson = this.mixing(change, LONG_WINDOW);
        }
        if (accelerate ?? isSlow) anderson ??= this.mixing(change, WINDOW);
      }
    } finally {
      anderson?.free();
    }
  }

  private mixing(scale: number, wanted: number): Anderson {
    const { store, unknowns } = this.system;
    const norm = { weight: toExpr(1), range: unknowns };
    const window = Math.min(wanted, Math.max(WINDOW, Math.floor(LONG_WINDOW_VALUES / store.grid.size)));
    return new Anderson(store, [{ storage: store.of(solution), scale: () => scale, norm }], window);
  }
}
