/** Repeats multigrid cycles until the residual is small, and accelerates them if they are slow. */
import { ORIGIN } from '../grid/vector.js';
import type { Accelerator, Launch } from '../kernel/backend.js';
import { toExpr, type Expr, type Operand } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { pointKernel } from '../kernel/kernel.js';
import { memoised } from '../kernel/memoised.js';
import type { Thresholds } from '../multigrid/adaptive.js';
import { Anderson } from '../multigrid/anderson.js';
import { Multigrid, type CycleName, type CyclePlan, type Sweeps } from '../multigrid/cycle.js';
import { Refinement } from '../multigrid/refinement.js';
import { potential } from './fields.js';
import type { EllipticLevel, SystemLevel } from './level.js';
import { weightAt, type Operator } from './operators/stencil.js';

export interface Cycling {
  readonly shape: CycleName;
  readonly sweeps: Sweeps;
  /** When the adaptive cycle changes grids. */
  readonly thresholds?: Thresholds;
  /** If each equation is an integral over a volume, that volume. Norms are then of the residual per volume. */
  readonly volume?: Operand;
  /** Norms are of the residual over the diagonal, so that the equations of thin cells do not drown the others. */
  readonly overDiagonal?: boolean;
  /** It runs the cycles, which are then refined. The levels must be linear. */
  readonly accelerator?: Accelerator;
}

export interface Goal {
  /** The size of the residual at the start, and that which is wanted. */
  readonly initial: number;
  readonly tolerance: number;
  readonly maxCycles: number;
  /** If it is not given, acceleration starts after a slow cycle. */
  readonly accelerate?: boolean;
  /** In place of the solver's own. */
  readonly shape?: CycleName;
  /** The solve fails at once if the residual exceeds this. */
  readonly ceiling?: number;
  readonly signal?: AbortSignal;
  readonly onCycle?: (progress: Omit<EllipticResult, 'status'>) => void | Promise<void>;
}

export interface EllipticResult {
  /** `rounded`: short of the tolerance, but the digits of φ allow no better. */
  readonly status: 'converged' | 'rounded' | 'failed' | 'interrupted';
  /** A root mean square over the volume. */
  readonly residual: number;
  readonly cycles: number;
  readonly workUnits: number;
}

/** A cycle is slow if it leaves more than this share of the residual. */
const SLOW = 0.25;
/** The number of cycles that Anderson acceleration remembers. */
const WINDOW = 6;

/** A residual that stalls below this share of the terms that make it up is put down to rounding. */
const ROUNDING = 100 * Number.EPSILON;

/** A solve fails after this many cycles that are no better than the best. */
const PATIENCE = 15;

const diagonalOf = ({ stencil }: Operator): Expr => weightAt(stencil, ORIGIN);

/** Weighted sums over all equations of a level. */
interface Sizes {
  /** Of the squares of the residual, and of diagonal · φ, which is the size of the terms that make it up. */
  readonly left: number;
  readonly terms: number;
  /** The volume, or with `overDiagonal` Σ 1 / diagonal². */
  readonly weight: number;
  /** Of the squares of the diagonal. */
  readonly diagonals: number;
}

const sizesKernel = memoised((operator: Operator, volume: Operand, overDiagonal: boolean) => {
  const divisor = overDiagonal ? f`square(${diagonalOf(operator)})` : volume;
  const weight = overDiagonal ? f`1 / ${divisor}` : volume;
  const values = [operator.residual, f`${diagonalOf(operator)} * ${potential}`];
  const squares = values.map((value) => f`square(${value}) / ${divisor}`);
  const totals = [...squares, weight, f`square(${diagonalOf(operator)}) / ${divisor}`];
  return pointKernel('sizes', { totals: totals.map((of) => ({ kind: 'sum', of })) });
});

export class EllipticSolver<Kind extends SystemLevel = EllipticLevel> {
  readonly multigrid: Multigrid;
  readonly plan: CyclePlan;
  private readonly anderson: Anderson;
  private readonly refinement: Refinement | undefined;
  private readonly sizes: Launch[][] = [];
  private readonly volume: Operand;
  private readonly overDiagonal: boolean;
  /** A typical change of φ. */
  private scale = 1;

  /** The finest level comes first. */
  constructor(
    readonly levels: readonly Kind[],
    { volume = 1, overDiagonal = false, accelerator, ...cycle }: Cycling,
  ) {
    this.volume = volume;
    this.overDiagonal = overDiagonal;
    this.multigrid = new Multigrid(levels);
    this.plan = { ...cycle, norm: (level) => this.residualOf(level), bottom: levels.length - 1 };
    const mixed = levels[0].systems.map(({ store, operator, unknowns }) => ({
      storage: store.of(potential),
      scale: () => this.scale,
      norm: { weight: overDiagonal ? toExpr(1) : f`abs(${diagonalOf(operator)})`, range: unknowns },
    }));
    this.anderson = new Anderson(levels[0].store, mixed, WINDOW);
    this.refinement = accelerator && new Refinement(accelerator, levels[0]);
    this.sizeLaunches(0);
  }

  async residualOf(level = 0): Promise<number> {
    const { left, weight } = await this.sizesOf(level);
    return Math.sqrt(left / weight);
  }

  /** Goes on from the φ that the finest store holds. If A is singular, the source must lie in its range. */
  async iterate({
    initial,
    tolerance,
    maxCycles,
    accelerate,
    ceiling = Number.MAX_VALUE,
    shape = this.plan.shape,
    signal,
    onCycle,
  }: Goal): Promise<EllipticResult> {
    const { multigrid, anderson } = this;
    const workBefore = multigrid.workUnits;
    anderson.restart();
    multigrid.restart();
    let [residual, cycles, isMixing] = [initial, 0, false];
    let best = { residual: Infinity, cycles };
    const progress = () => ({ residual, cycles, workUnits: multigrid.workUnits - workBefore });

    while (!(residual <= tolerance)) {
      if (signal?.aborted) return { status: 'interrupted', ...progress() };
      if (!(residual <= ceiling) || cycles >= Math.min(maxCycles, best.cycles + PATIENCE))
        return { status: 'failed', ...progress() };
      if (isMixing) anderson.begin.run();
      await this.cycle(shape, residual);
      if (isMixing) {
        await anderson.mix();
        this.levels[0].fillGhosts.run();
      }
      cycles++;
      const { left, terms, weight, diagonals } = await this.sizesOf(0);
      const isSlow = Math.sqrt(left / weight) > SLOW * residual;
      residual = Math.sqrt(left / weight);
      await onCycle?.(progress());
      if (residual > tolerance && isSlow && left <= ROUNDING ** 2 * terms && terms < Infinity)
        return { status: 'rounded', ...progress() };
      if (residual < best.residual) best = { residual, cycles };
      if (!isMixing && (accelerate ?? isSlow)) {
        isMixing = true;
        this.scale = Math.sqrt(left / diagonals);
      }
    }
    return { status: 'converged', ...progress() };
  }

  free(): void {
    this.anderson.free();
    this.refinement?.free();
  }

  /** A refined cycle sees a residual of size 1, which is within the range of single precision. */
  private cycle(shape: CycleName, residual: number): Promise<void> {
    const cycle = (): Promise<void> => this.multigrid.cycle({ ...this.plan, shape });
    if (!this.refinement) return cycle();
    this.levels[0].computeResidual.run();
    return this.refinement.around(cycle, 1 / residual);
  }

  private async sizesOf(level: number): Promise<Sizes> {
    const sums: number[] = [];
    this.levels[level].prepareSizes?.run();
    for (const launch of this.sizeLaunches(level))
      (await launch.totals()).forEach((total, n) => (sums[n] = (sums[n] ?? 0) + total));
    const [left, terms, weight, diagonals] = sums;
    return { left, terms, weight, diagonals };
  }

  private sizeLaunches(level: number): Launch[] {
    return (this.sizes[level] ??= this.levels[level].systems.map(({ store, operator, unknowns }) =>
      store.bind(sizesKernel(operator, this.volume, this.overDiagonal), unknowns),
    ));
  }
}
