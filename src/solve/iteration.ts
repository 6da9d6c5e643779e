/** One accelerated multigrid cycle after another, under the tactics of the moment. */
import { schemeShare } from '../flow/fields.js';
import { longestSpacing } from '../grid/coarsening.js';
import { f } from '../kernel/formula.js';
import { Anderson, type MixedArray } from '../multigrid/anderson.js';
import { Multigrid, type CyclePlan } from '../multigrid/cycle.js';
import type { Level } from '../multigrid/level.js';
import type { Caution, Tactics } from './caution.js';
import type { FlowHierarchy } from './hierarchy.js';
import type { Norms } from './monitor.js';
import { FlowRefinement } from './refinement.js';
import type { Scales } from './scales.js';
import type { SolverSettings } from './settings.js';
import { setDamping } from './smoothers/damping.js';

/** The flows that are solved together: one, or those of a window of time steps. */
export interface System {
  readonly flows: readonly FlowHierarchy[];
  /** Each spans all the flows. */
  readonly levels: readonly Level[];
  /** Computes a level's residual, and measures it for flows of this speed. */
  norms(level: number, speed: number): Promise<Norms>;
}

export class Iteration {
  readonly multigrid: Multigrid;
  /** The largest speed in the flow, as last seen. */
  speed = 0;
  /** Without solids or outlets, pressure has no narrow opening to cross. Under plumes it is solved for directly. */
  private readonly mayBeThorough: boolean;
  /** By level, if cycles run in single precision. */
  private readonly refinements: readonly FlowRefinement[] | undefined;
  private anderson: Anderson | undefined;
  private mixedUnder: Tactics | undefined;

  constructor(
    private readonly system: System,
    protected readonly scales: Scales,
    protected readonly caution: Caution,
    private readonly settings: SolverSettings,
  ) {
    const { equations, hasOutlet } = system.flows[0].levels[0].discretisation;
    const hasOpenings = equations.model.grid.hasSolids || hasOutlet;
    this.mayBeThorough = hasOpenings && (!system.flows[0].hasPlumes || equations.model.term !== undefined);
    this.multigrid = new Multigrid(system.levels, system.flows[0].parents);
    const { accelerator } = system.levels[0].store.backend;
    this.refinements =
      accelerator && system.levels.map((level, l) => new FlowRefinement(accelerator, level, l, system.flows));
    this.acceleration(); // binds its kernels now, so that they are compiled with the rest
  }

  plan(): CyclePlan {
    const { sweeps } = this.caution.tactics;
    return {
      shape: this.settings.cycle ?? 'W',
      sweeps: this.settings.sweeps ?? [sweeps, sweeps],
      norm: async (level) => (await this.system.norms(level, this.speed)).residual,
      bottom: this.caution.bottom(),
    };
  }

  /** A plain cycle on a coarse grid, as full multigrid needs it. */
  async cycleFrom(top: number): Promise<void> {
    this.prepareLevels();
    const cycle = (): Promise<void> => this.multigrid.cycle(this.plan(), top);
    if (this.refinements) await this.refinements[top].around(cycle, await this.system.norms(top, this.speed));
    else await cycle();
  }

  /** A cycle on the finest grid. */
  async cycle(): Promise<void> {
    const anderson = this.acceleration();
    anderson?.begin.run();
    await this.cycleFrom(0);
    await anderson?.mix();
    for (const scalar of this.system.flows[0].state.scalars) await scalar.holdMean();
    this.system.levels[0].fillGhosts.run();
  }

  /** Forgets the earlier cycles, as the equations have changed. */
  restart(): void {
    this.mixedUnder = undefined;
    this.multigrid.restart();
  }

  /** Frees the acceleration's history, which is half of the memory. */
  finish(): void {
    this.anderson?.free();
  }

  private prepareLevels(): void {
    const { damping, coarseReynolds, isThorough, scalarSweeps, mayRelaxCells } = this.caution.tactics;
    this.multigrid.relaxation.isThorough = isThorough && this.mayBeThorough;
    const speed = this.scales.speed(this.speed);
    for (const { levels } of this.system.flows) {
      levels.forEach((level, l) => {
        const { store } = level;
        level.scalarSweeps = scalarSweeps;
        if (!mayRelaxCells) level.stopRelaxingCells();
        const cellReynolds = (speed * longestSpacing(store.grid)) / this.scales.viscosity;
        setDamping(store, damping, speed);
        store.set(
          schemeShare,
          l > 0 && cellReynolds > coarseReynolds ? Math.sqrt(coarseReynolds / cellReynolds) : 1,
        );
      });
    }
  }

  /** New tactics make a different iteration, so the acceleration starts afresh. */
  private acceleration(): Anderson | undefined {
    if (this.settings.accelerate === false) return undefined;
    const { tactics } = this.caution;
    if (this.anderson?.window !== tactics.window) {
      this.anderson?.free();
      const arrays = this.system.flows.flatMap((flow) => this.mixedArrays(flow));
      this.anderson = new Anderson(this.system.levels[0].store, arrays, tactics.window);
    }
    if (this.mixedUnder !== tactics) this.anderson.restart();
    this.mixedUnder = tactics;
    return this.anderson;
  }

  /** Updates are measured by their kinetic energy, and those of scalars likewise, each over its scale. */
  private mixedArrays(flow: FlowHierarchy): MixedArray[] {
    const { scales } = this;
    const { grid, equations, unknowns } = flow.levels[0].discretisation;
    const { metrics } = equations;
    const flowRate = (): number => scales.speed(this.speed) * scales.length ** (grid.dimension - 1);
    const acceleration = (): number => scales.acceleration(this.speed);
    return flow.unknowns.map((storage, n) => {
      if (n === grid.dimension) return { storage, scale: () => acceleration() * scales.length };
      const scalar = n - grid.dimension - 1;
      if (equations.scalars[scalar]) {
        const scale = (): number => scales.spread(scalar, this.speed);
        return {
          storage,
          scale,
          norm: {
            weight: equations.scalars[scalar].volume,
            range: grid.range(),
            factor: scales.length ** (2 - 2 * grid.dimension),
          },
        };
      }
      if (n > grid.dimension) return { storage, scale: acceleration };
      const weight = f`${equations.isUnknown(n)} ? ${metrics.length(n)} * ${equations.velocityPerFlux(n)} : 0`;
      return {
        storage,
        scale: flowRate,
        norm: { weight, range: unknowns },
      };
    });
  }
}
