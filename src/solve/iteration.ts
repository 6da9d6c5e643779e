/** One accelerated multigrid cycle of a steady flow after another, under the tactics of the moment. */
import { inertia, schemeShare } from '../flow/fields.js';
import { longestSpacing } from '../grid/coarsening.js';
import type { Storage } from '../kernel/backend.js';
import { f } from '../kernel/formula.js';
import { Anderson, type MixedArray } from '../multigrid/anderson.js';
import { Multigrid, type CyclePlan } from '../multigrid/cycle.js';
import type { Caution, Tactics } from './caution.js';
import type { FlowLevel } from './flow-level.js';
import type { FlowHierarchy } from './hierarchy.js';
import type { Monitor } from './monitor.js';
import { pseudoTimeStep } from './pseudo-time.js';
import type { Scales } from './scales.js';
import type { SolverSettings } from './settings.js';
import { setDamping } from './smoothers/damping.js';

export class SteadyIteration {
  readonly levels: readonly FlowLevel[];
  readonly multigrid: Multigrid;
  private readonly state: readonly Storage[];
  /** The largest speed in the flow, as last seen. */
  speed = 0;
  private mixing: { anderson: Anderson; tactics: Tactics } | undefined;
  private timeStep: ReturnType<typeof pseudoTimeStep> | undefined;

  constructor(
    { levels, parents, unknowns }: FlowHierarchy,
    private readonly monitors: readonly Monitor[],
    private readonly scales: Scales,
    private readonly caution: Caution,
    private readonly settings: SolverSettings,
  ) {
    this.levels = levels;
    this.multigrid = new Multigrid(levels, parents);
    this.state = unknowns;
    this.acceleration(); // binds its kernels now, so that they are compiled with the rest
  }

  plan(): CyclePlan {
    const { monitors } = this;
    const { sweeps } = this.caution.tactics;
    return {
      shape: this.settings.cycle ?? 'W',
      sweeps: this.settings.sweeps ?? [sweeps, sweeps],
      norm: async (level) => monitors[level].norm(await monitors[level].read(), this.speed),
      bottom: this.caution.bottom(),
    };
  }

  /** A plain cycle on a coarse grid, as full multigrid needs it. */
  async cycleFrom(top: number): Promise<void> {
    this.prepareLevels(0);
    await this.multigrid.cycle(this.plan(), top);
  }

  /** A cycle on the finest grid. Pseudo-time steps lengthen as the share of the residual that is left falls. */
  async advance(shareLeft: number): Promise<void> {
    const [finest] = this.levels;
    const inverseStep =
      Math.sqrt(shareLeft) * this.caution.tactics.inertia * this.scales.strainRate(this.speed);
    const timeStep = inverseStep > 0 ? (this.timeStep ??= pseudoTimeStep(finest.discretisation)) : undefined;
    const anderson = this.acceleration();
    this.prepareLevels(timeStep ? inverseStep : 0);
    timeStep?.begin.run();
    anderson?.begin.run();
    await this.multigrid.cycle(this.plan());
    await anderson?.mix();
    finest.fillGhosts.run();
    timeStep?.end.run();
  }

  /** Frees the acceleration's history, which is half of the memory. */
  finish(): void {
    this.mixing?.anderson.free();
  }

  private prepareLevels(inverseStep: number): void {
    const { damping, coarseReynolds, isThorough } = this.caution.tactics;
    this.multigrid.relaxation.isThorough = isThorough;
    const speed = this.scales.speed(this.speed);
    this.levels.forEach(({ store }, l) => {
      const cellReynolds = (speed * longestSpacing(store.grid)) / this.scales.viscosity;
      setDamping(store, damping, speed);
      store.set(schemeShare, l === 0 ? 1 : Math.min(1, Math.sqrt(coarseReynolds / cellReynolds)));
      store.set(inertia, inverseStep);
    });
  }

  /** New tactics make a different iteration, so the acceleration starts afresh. */
  private acceleration(): Anderson | undefined {
    if (this.settings.accelerate === false) return undefined;
    const { tactics } = this.caution;
    let anderson = this.mixing?.anderson;
    if (anderson?.window !== tactics.window) {
      anderson?.free();
      anderson = new Anderson(this.levels[0].store, this.mixedArrays(), tactics.window);
    }
    if (this.mixing?.tactics !== tactics) anderson.restart();
    this.mixing = { anderson, tactics };
    return anderson;
  }

  /** Updates are measured by their kinetic energy. */
  private mixedArrays(): MixedArray[] {
    const { scales } = this;
    const { grid, equations, unknowns } = this.levels[0].discretisation;
    const { metrics } = equations;
    const flowRate = (): number => scales.speed(this.speed) * scales.length ** (grid.dimension - 1);
    const acceleration = (): number => scales.acceleration(this.speed);
    return this.state.map((storage, n) => {
      if (n === grid.dimension) return { storage, scale: () => acceleration() * scales.length };
      if (n > grid.dimension) return { storage, scale: acceleration };
      const weight = f`${equations.isUnknown(n)} ? ${metrics.length(n)} * ${equations.velocityPerFlux(n)} : 0`;
      return { storage, scale: flowRate, norm: { weight, range: unknowns } };
    });
  }
}
