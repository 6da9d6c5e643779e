/** Moves the fluxes towards the solution of the momentum equations, with the pressure held. */
import type { Discretisation } from '../../flow/discretisation.js';
import type { FlowEquations } from '../../flow/equations.js';
import { flux, inertia, momentumResidual, viscosity } from '../../flow/fields.js';
import { schemeOf } from '../../flow/schemes/index.js';
import type { Scheme } from '../../flow/schemes/scheme.js';
import { triple } from '../../grid/vector.js';
import { sum } from '../../kernel/arithmetic.js';
import type { Launch } from '../../kernel/backend.js';
import { constantValue, toExpr, type Expr } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { pointKernel } from '../../kernel/kernel.js';
import { memoised } from '../../kernel/memoised.js';
import { FactoredSolver, magnificationsFor, type ImplicitEquation } from './factored.js';

/** How strongly a scheme damps the shortest wave, as a share of what upwind differences do. */
export function dampingOf(scheme: Scheme): number {
  const [far, up, down, farGap, gap, reach, inversePeclet] = [-1, 1, -1, 1, 1, 0.5, 0].map(toExpr);
  return constantValue(scheme({ far, up, down, farGap, gap, reach, inversePeclet }))!;
}

/** Where grid lines bend, diffusion also turns the velocity. This sink is as stiff: 2 ν V / r² at a radius r. */
function bending({ metrics, directions }: FlowEquations, axis: number, along: number): Expr {
  const turn = sum(
    directions,
    (c) => f`square(${metrics.normal(axis, c)} - ${metrics.normal(axis, c).previous(along)})`,
  );
  const atSide = f`${metrics.isInterior(axis, along)} ? ${viscosity} * ${metrics.conductance(axis, along)} * ${turn} : 0`;
  return f`${atSide} + ${atSide.next(along)}`;
}

/**
 * Upwind differences in the factors make long waves grow, unless the scheme damps them. So the factors hold as much
 * convection as the scheme can make up for, and all that a narrow cut face has in excess of a whole one.
 */
function equationFor(equations: FlowEquations, axis: number): ImplicitEquation {
  const { metrics, model } = equations;
  const share = 2 * dampingOf(schemeOf(model.convection));
  const perArea = f`${equations.weight(axis)} / ${metrics.faceArea(axis)}`;
  return {
    transport: equations.transport(axis),
    capacity: f`(${inertia} + ${equations.term(axis).stiffness}) * ${metrics.length(axis)}`,
    sinks: equations.directions.map(
      (along) =>
        f`${equations.drag(axis)} / ${equations.directions.length} + ${bending(equations, axis, along)}`,
    ),
    weight: f`${equations.isUnknown(axis)} * ${perArea}`,
    convected: share < 1 ? f`max(1 - 1 / max(${equations.weight(axis)}, 1), ${share})` : 1,
    residual: momentumResidual[axis],
  };
}

const updateKernel = memoised((target: Expr, change: Expr, energyPerSquare: Expr) =>
  pointKernel('add change', {
    stores: [[target, f`${target} + ${change}`]],
    totals: [{ kind: 'sum', of: f`${energyPerSquare} * square(${change})` }],
  }),
);

export class MomentumStep {
  private readonly components: readonly { solver: FactoredSolver; update: Launch }[];

  /** `plainPasses` are those without magnification. */
  constructor(
    private readonly level: Discretisation,
    private readonly plainPasses: number,
  ) {
    const { store, grid, equations, unknowns } = level;
    const { metrics } = equations;
    this.components = grid.directions.map((axis) => {
      const range = { ...unknowns, end: triple((a) => (a === axis ? unknowns.end : grid.cells)[a]) };
      const solver = new FactoredSolver(store, range, equationFor(equations, axis));
      const change = f`${solver.change} * (${metrics.aperture(axis)} * ${metrics.faceArea(axis)})`;
      const kernel = updateKernel(flux[axis], change, f`${metrics.length(axis)} / ${metrics.faceArea(axis)}`);
      return { solver, update: store.bind(kernel, range) };
    });
  }

  /** Gives the size of each pass's change: the root of the integral of its square. */
  async solve(): Promise<number[]> {
    const stiffness = await Promise.all(this.components.map(({ solver }) => solver.prepare()));
    const changes: number[] = [];
    for (const magnification of magnificationsFor(Math.max(...stiffness), this.plainPasses)) {
      this.level.computeResidual.run();
      let integral = 0;
      for (const { solver, update } of this.components) {
        await solver.solve(magnification);
        integral += (await update.totals())[0];
      }
      this.level.fillFluxGhosts.run();
      changes.push(Math.sqrt(integral));
    }
    return changes;
  }
}
