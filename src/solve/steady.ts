/**
 * The steady driver: full multigrid, then accelerated cycles. It keeps the best state so far, and on a stall
 * or blow-up returns to it with more cautious tactics.
 */
import type { Flow, FlowProblem } from '../flow/problem.js';
import { withTurbulentScalars } from '../flow/turbulence/unknowns.js';
import { SHARP_SCHMIDT } from '../flow/schemes/index.js';
import type { Grid } from '../grid/grid.js';
import type { Backend, Step } from '../kernel/backend.js';
import { copy, sequence } from '../kernel/vectors.js';
import { Caution } from './caution.js';
import { FlowHierarchy } from './hierarchy.js';
import { interruptionBy } from './interruption.js';
import { Monitor, type Reading } from './monitor.js';
import { reducedProblem } from './reduced-start.js';
import { Scales } from './scales.js';
import {
  DEFAULT_TOLERANCE,
  type CycleRecord,
  type SolverSettings,
  type SteadyObserver,
  type SteadyResult,
  type Trouble,
} from './settings.js';
import { SteadyIteration } from './steady-iteration.js';

/** A reduced problem is solved this much more tightly, so that the whole one has little left to do. */
const LAYER_TOLERANCE = 1e-3;
/** Its solution counts as exact if it leaves the whole problem this share of the tolerance. */
const EXACT_START = 1e-2;

/** If a retreat comes with more than this share of the first residual left, the start may have been astray. */
const DOUBTFUL_START = 0.1;

/** By default a run may take this many times the cycles after which it would count as stalled. */
const DEFAULT_PERSISTENCE = 50;

/** Full multigrid leaves a grid when this share of its residual is left, or after some cycles. */
const START = { shareLeft: 0.02, fewestCycles: 2, mostCycles: 10 };

/** `start` is a flow on the same grid to go on from. Its ghosts are not read. */
export async function solveSteady(
  problem: FlowProblem,
  settings: SolverSettings,
  backend: Backend,
  observer: SteadyObserver = {},
  start?: Flow,
): Promise<SteadyResult> {
  const run = new SteadyRun(withTurbulentScalars(problem), settings, backend, observer);
  if (start) return run.solve({ grid: problem.grid, flow: start });
  const reduced = leavesStartOpen(settings) ? reducedProblem(problem) : undefined;
  if (!reduced) return run.solve();
  observer.onNote?.(
    `Nothing varies along a periodic axis, so the start comes from ${sizeOf(reduced.grid)} cells.`,
  );
  const tolerance = LAYER_TOLERANCE * toleranceOf(settings);
  const layer = await solveSteady(reduced, { ...settings, tolerance }, backend, { signal: observer.signal });
  const result = await run.solve(
    layer.status === 'converged' ? { grid: reduced.grid, flow: layer.flow } : undefined,
  );
  return {
    ...result,
    workUnits: result.workUnits + (layer.workUnits * reduced.grid.cellCount) / problem.grid.cellCount,
  };
}

/** A choice of grids or of the start is one for the whole problem, so no reduced problem may take its place. */
function leavesStartOpen({ levels, fullMultigrid, coarsening = 'auto' }: SolverSettings): boolean {
  return levels === undefined && fullMultigrid === undefined && coarsening === 'auto';
}

/** Starting values of k and ε alone are no guess at the flow. */
function hasOwnStart({ initial, scalars = [] }: FlowProblem): boolean {
  const hasScalar = scalars.some(({ role }, n) => !role && initial?.scalars?.[n]);
  return hasScalar || (initial?.velocity ?? initial?.pressure) !== undefined;
}

function toleranceOf({ tolerance = DEFAULT_TOLERANCE }: SolverSettings): number {
  return tolerance;
}

function sizeOf({ axes }: Grid): string {
  return axes.map(({ cells }) => cells).join('×');
}

class SteadyRun {
  private readonly hierarchy: FlowHierarchy;
  private readonly caution: Caution;
  private readonly iteration: SteadyIteration;
  private readonly monitors: Monitor[];
  private readonly keepAsBest: Step;
  private readonly returnToBest: Step;
  private readonly history: CycleRecord[] = [];
  private best!: Reading;
  private hasGivenUp = false;
  private readonly isInterrupted: () => Promise<boolean>;

  constructor(
    private readonly problem: FlowProblem,
    private readonly settings: SolverSettings,
    backend: Backend,
    private readonly observer: SteadyObserver,
  ) {
    this.isInterrupted = interruptionBy(observer.signal);
    this.hierarchy = new FlowHierarchy(problem, backend, settings);
    const { levels } = this.hierarchy;
    const scales = new Scales(problem, levels[0].discretisation, this.hierarchy.state.largestAcceleration);
    const grids = levels.map(({ store }) => store.grid);
    this.caution = new Caution(grids, scales.length, settings, observer.onNote, {
      isTurbulent: problem.turbulence !== undefined,
      hasSharpDye: problem.scalars?.some(
        ({ buoyancy, diffusivity }) => !buoyancy && problem.viscosity > SHARP_SCHMIDT * diffusivity,
      ),
      relaxesCells: this.hierarchy.beginsWithCells,
      hasOutlet: levels[0].discretisation.hasOutlet,
    });
    const state = this.hierarchy.unknowns;
    const bestState = state.map(({ length }) => backend.allocate('f64', length));
    this.keepAsBest = sequence(state.map((array, n) => copy(backend, bestState[n], array)));
    this.returnToBest = sequence(state.map((array, n) => copy(backend, array, bestState[n])));
    this.monitors = levels.map((level, l) => new Monitor(level, scales, l === 0 ? bestState : undefined));
    this.iteration = new SteadyIteration(this.hierarchy, this.monitors, scales, this.caution, settings);
    this.hierarchy.start();
    observer.onNote?.(`Grids: ${grids.map(sizeOf).join(', ')}.`);
  }

  /** `layer` takes the place of full multigrid: the solution of the reduced problem, or an earlier run's flow. */
  async solve(layer?: { grid: Grid; flow: Flow }): Promise<SteadyResult> {
    const { iteration, history } = this;
    const [monitor] = this.monitors;
    if (layer) {
      this.hierarchy.state.extrude(layer.grid, layer.flow);
      for (const scalar of this.hierarchy.state.scalars) await scalar.holdMean();
      this.accept(await monitor.read());
    } else {
      await this.start();
    }
    this.record(this.best);
    const isExact =
      layer !== undefined && monitor.norm(this.best) <= EXACT_START * toleranceOf(this.settings);
    const status = !layer && monitor.isAtRoundingLevel(this.best) ? 'converged' : await this.iterate(isExact);

    iteration.finish();
    let trouble: Trouble | undefined;
    if (status === 'stalled' || status === 'diverged') {
      // The failing state shows best where the trouble lies, unless it has overflowed.
      if (!Number.isFinite(history[history.length - 1].residual)) this.returnToBest.run();
      trouble = await monitor.locateTrouble(this.best.speed);
    }
    this.returnToBest.run();
    return {
      status,
      hasGivenUp: this.hasGivenUp,
      flow: await this.hierarchy.state.read(),
      residual: monitor.norm(this.best),
      cycles: history.length - 1,
      workUnits: iteration.multigrid.workUnits,
      history,
      trouble,
    };
  }

  /** Leaves the first guess as the best state: that of full multigrid, unless the user's own is better. */
  private async start(): Promise<void> {
    const { iteration } = this;
    const [monitor] = this.monitors;
    this.hierarchy.state.reset();
    for (const scalar of this.hierarchy.state.scalars) await scalar.holdMean();
    const initial = await monitor.read();
    this.accept(initial);
    if (monitor.isAtRoundingLevel(initial) || this.settings.fullMultigrid === false) return;

    for (;;) {
      monitor.scales.seen = initial.scalars;
      iteration.speed = Math.max(initial.speed, monitor.scales.forcedSpeed);
      if (await iteration.multigrid.start(iteration.plan(), (level) => this.improveStart(level))) break;
      this.returnToBest.run();
      if (this.observer.signal?.aborted || !this.caution.retreat('The start on coarse grids failed')) return;
    }
    const guess = await monitor.read();
    monitor.scales.seen = initial.scalars;
    const ownIsBetter = hasOwnStart(this.problem) && monitor.shareLeft(guess, initial) > 1;
    if (ownIsBetter) this.returnToBest.run();
    else this.accept(guess);
  }

  /** Cycles on a coarse grid are cheap, so they also try out the tactics. */
  private async improveStart(level: number): Promise<boolean> {
    const { iteration } = this;
    const monitor = this.monitors[level];
    const cheapness = this.problem.grid.cellCount / iteration.levels[level].store.grid.cellCount;
    const cycles = Math.min(START.mostCycles, Math.max(START.fewestCycles, cheapness / 2));
    const first = await monitor.read();
    let shareLeft = 1;
    for (let cycle = 0; cycle < cycles && shareLeft > START.shareLeft; cycle++) {
      if (await this.isInterrupted()) return false;
      await iteration.cycleFrom(level);
      const reading = await monitor.read();
      if (monitor.isAtRoundingLevel(reading)) return true;
      iteration.speed = reading.speed;
      monitor.scales.seen = reading.scalars;
      shareLeft = monitor.shareLeft(reading, first);
    }
    // Building up the pressure against a strong drag raises the residual at first, and only coarse grids can do it.
    if (this.problem.momentumTerm && Number.isFinite(shareLeft)) return true;
    return this.caution.acceptsStart(level, shareLeft);
  }

  /** A start that is already exact gets one cycle, which need not improve on it. */
  private async iterate(startIsExact: boolean): Promise<SteadyResult['status']> {
    const { iteration, caution } = this;
    const [monitor] = this.monitors;
    const { tolerance = DEFAULT_TOLERANCE, maxCycles = DEFAULT_PERSISTENCE * caution.patience() } =
      this.settings;
    const first = this.best;
    let attempt = [first];

    for (let cycle = 1; cycle <= maxCycles; cycle++) {
      if (await this.isInterrupted()) return 'interrupted';
      await iteration.advance(
        Math.min(1, monitor.norm(this.best) / monitor.norm(attempt[0], this.best.speed)),
      );
      const reading = await monitor.read();
      this.record(reading);
      attempt.push(reading);

      const speed = monitor.fairSpeed(reading, this.best);
      const residuals = attempt.map((earlier) => monitor.norm(earlier, speed));
      const isBest = monitor.shareLeft(reading, this.best) < 1;
      if (isBest) this.accept(reading);
      if (isBest && monitor.hasConverged(reading, residuals, tolerance)) return 'converged';
      if (startIsExact || monitor.isAtRoundingLevel(this.best)) return 'converged';
      if (isBest) await this.observer.onBest?.(() => this.hierarchy.state.read());

      const verdict = caution.judge(residuals, cycle);
      if (verdict === 'advancing') continue;
      this.hasGivenUp = !caution.retreat(`The residual ${verdict} at cycle ${cycle}`);
      if (this.hasGivenUp) return verdict;
      if (monitor.norm(this.best) > DOUBTFUL_START * monitor.norm(first, this.best.speed)) await this.start();
      this.returnToBest.run();
      attempt = [this.best];
    }
    return 'stalled';
  }

  private accept(reading: Reading): void {
    this.best = reading;
    this.iteration.speed = reading.speed;
    this.monitors[0].scales.seen = reading.scalars;
    this.keepAsBest.run();
  }

  private record(reading: Reading): void {
    const [monitor] = this.monitors;
    const parts = monitor.dimensionless(reading, reading.speed);
    const record = {
      cycle: this.history.length,
      workUnits: this.iteration.multigrid.workUnits,
      residual: monitor.norm(reading),
      residuals: Object.fromEntries(monitor.names.map((name, n) => [name, parts[n]])),
      largestSum: Math.max(...reading.sums),
    };
    this.history.push(record);
    this.observer.onCycle?.(record);
  }
}
