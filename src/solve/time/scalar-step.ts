/** A scalar's part of a fractional step. It ends last, so that the flow which carries it is free of divergence. */
import type { Discretisation } from '../../flow/discretisation.js';
import { schemeOf } from '../../flow/schemes/index.js';
import type { Step } from '../../kernel/backend.js';
import { f } from '../../kernel/formula.js';
import { assignment } from '../../kernel/vectors.js';
import { FactoredSolver, magnificationsFor } from './factored.js';
import { dampingOf } from './momentum-step.js';

export class ScalarStep {
  private readonly solver: FactoredSolver;
  private readonly update: Step;
  private readonly leads: boolean;

  constructor(
    private readonly level: Discretisation,
    private readonly n: number,
    private readonly plainPasses: number,
    isExtrapolated: boolean,
  ) {
    const { store, grid, equations } = level;
    const scalar = equations.scalars[n];
    const { transport, fields, metrics, model, share, isFluid } = scalar;
    this.leads = isExtrapolated && scalar.isBuoyant;
    this.solver = new FactoredSolver(store, grid.range(), {
      transport,
      capacity: f`${isFluid} ? ${scalar.ownWeight()} : ${metrics.cellVolume()}`,
      sinks: grid.directions.map(() => 0),
      weight: scalar.isUnknown(),
      // As for momentum; and a cut cell is passed through faster than a whole one.
      convected: f`min(1, max(1 - ${share}, ${2 * dampingOf(schemeOf(model.convection))}))`,
      residual: fields.residual,
    });
    this.update = store.bind(assignment(fields.value, scalar.changedBy(this.solver.change)), grid.range());
  }

  /** Takes the first pass before momentum does, if the scalar is buoyant. An extrapolated buoyancy amplifies waves. */
  async lead(): Promise<void> {
    if (this.leads) await this.pass((await this.magnifications()).slice(0, 1));
  }

  async solve(): Promise<void> {
    await this.pass((await this.magnifications()).slice(Number(this.leads)));
  }

  private async magnifications(): Promise<number[]> {
    return magnificationsFor(await this.solver.prepare(), this.plainPasses);
  }

  private async pass(magnifications: readonly number[]): Promise<void> {
    const { computeResidual, fillGhosts } = this.level.scalars[this.n];
    for (const magnification of magnifications) {
      computeResidual.run();
      await this.solver.solve(magnification);
      this.update.run();
      fillGhosts.run();
      const { role } = this.level.equations.scalars[this.n].model;
      if (role) this.level.closure!.follow![role].run();
    }
  }
}
