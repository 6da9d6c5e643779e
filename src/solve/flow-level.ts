/** The flow equations on one grid, with a smoother: a level of the multigrid hierarchy. */
import { BulkForcing, type HeldFlow } from '../flow/bulk-forcing.js';
import type { Discretisation } from '../flow/discretisation.js';
import type { GridStore } from '../grid/store.js';
import type { Step } from '../kernel/backend.js';
import { sequence } from '../kernel/vectors.js';
import type { Equation, Level } from '../multigrid/level.js';
import { DarcyStep, type DarcyPurpose } from './darcy-step.js';
import { bindCellsInPlaceOfLines, bindSmoother, type SmootherSettings } from './smoothers/index.js';
import { scalarRelaxation } from './smoothers/scalars.js';

export class FlowLevel implements Level {
  readonly store: GridStore;
  readonly equations: readonly Equation[];
  readonly fillGhosts: Step;
  readonly computeResidual: Step;
  readonly smooth: Step;
  /** The parts of `smooth`. Each finds its own residual. */
  passes: readonly Step[];
  readonly bulkForcings: readonly BulkForcing[];
  /** For when this is the coarsest grid in use. */
  readonly darcy: DarcyStep | undefined;
  /** In one smoothing step. */
  scalarSweeps = 1;
  private readonly passesBeforeFlow: readonly Step[];

  constructor(
    readonly discretisation: Discretisation,
    heldFlows: readonly HeldFlow[],
    private readonly settings: SmootherSettings,
    darcyPurpose?: DarcyPurpose,
    private relaxesCells = false,
  ) {
    const { store, equations, scalars, closure } = discretisation;
    const close = closure ? [closure.update] : [];
    this.store = store;
    this.equations = equations.system;
    this.fillGhosts = sequence([discretisation, ...scalars].map((each) => each.fillGhosts));
    this.computeResidual = sequence([
      ...close,
      ...[discretisation, ...scalars].map((each) => each.computeResidual),
    ]);
    const relaxScalars = sequence(scalars.map((_, n) => scalarRelaxation(discretisation, n)));
    const scalarPass = {
      run: (): void => {
        for (let sweep = 0; sweep < this.scalarSweeps; sweep++) relaxScalars.run();
      },
    };
    // The scalars go first, since the flow's matrix needs to know how they respond.
    this.passesBeforeFlow = [...close, ...(scalars.length > 0 ? [scalarPass] : [])];
    this.passes = this.bindPasses();
    this.smooth = { run: () => this.passes.forEach((pass) => pass.run()) };
    this.darcy =
      darcyPurpose && DarcyStep.suits(discretisation)
        ? new DarcyStep(discretisation, darcyPurpose)
        : undefined;
    this.bulkForcings = heldFlows.map((held) => new BulkForcing(discretisation, held));
  }

  /** Goes over to the smoother of the settings, if it began with single cells in its place. */
  stopRelaxingCells(): void {
    if (!this.relaxesCells) return;
    this.relaxesCells = false;
    this.passes = this.bindPasses();
  }

  private bindPasses(): Step[] {
    const { discretisation, settings } = this;
    const flow = this.relaxesCells
      ? bindCellsInPlaceOfLines(discretisation)
      : bindSmoother(discretisation, settings);
    return [...this.passesBeforeFlow, ...flow];
  }

  async solve(sweeps: number): Promise<void> {
    for (let sweep = 0; sweep < sweeps; sweep++) {
      if (this.darcy) await this.darcy.before(sweep);
      this.smooth.run();
      for (const forcing of this.bulkForcings) await forcing.enforce();
    }
  }
}
