/** Puts a flow problem on a back end, on all the grids of its multigrid hierarchy. */
import { fluxBalance } from '../flow/boundary/balance.js';
import { boundaryValues, coarsenedValues } from '../flow/boundary/values.js';
import { heldFlows } from '../flow/bulk-forcing.js';
import { solidsOf } from '../flow/cut.js';
import { Discretisation, type Domain } from '../flow/discretisation.js';
import { flowEquations } from '../flow/equations.js';
import { drivingAcceleration, drivingDirection, viscosity } from '../flow/fields.js';
import type { FlowProblem } from '../flow/problem.js';
import { FlowState } from '../flow/state.js';
import { StaticPressure } from '../flow/static-pressure.js';
import { blockageOf } from '../flow/walls.js';
import { coarsened } from '../grid/coarsening.js';
import { formOf } from '../grid/metrics.js';
import { coarsenedBlockage, wallPlanes } from '../grid/solids/blockage.js';
import type { Binding } from '../grid/store.js';
import { unit } from '../grid/vector.js';
import type { Backend } from '../kernel/backend.js';
import { scalar } from '../kernel/vectors.js';
import { FlowLevel } from './flow-level.js';
import type { SolverSettings } from './settings.js';

export class FlowHierarchy {
  /** The finest first. */
  readonly levels: readonly FlowLevel[];
  readonly state: FlowState;

  constructor(problem: FlowProblem, backend: Backend, settings: SolverSettings = {}) {
    const { levels: mostLevels = Infinity } = settings;
    const { grid, convection } = problem;
    const solids = solidsOf(problem);
    const [balance, statics] = [fluxBalance(problem), new StaticPressure(problem)];
    const sides = boundaryValues(problem, balance, statics);
    const domains = domainsFrom({ grid, sides, blockage: solids && blockageOf(problem, solids) }, mostLevels);

    const held = heldFlows(problem, sides);
    const equations = flowEquations({
      grid: formOf(
        domains.map((domain) => domain.grid),
        solids !== undefined,
      ),
      convection,
      drivenAxes: held.filter(({ isDriven }) => isDriven).map(({ axis }) => axis),
      hasMovingSolids: domains[0].blockage?.pull !== undefined,
    });
    const shared: Binding[] = [
      [viscosity, scalar(backend, problem.viscosity)],
      ...equations.model.drivenAxes.flatMap((axis): Binding[] => [
        [drivingAcceleration[axis], scalar(backend, 0)],
        ...unit(grid.period(axis)).map((value, c): Binding => [
          drivingDirection[axis][c],
          scalar(backend, value),
        ]),
      ]),
    ];
    this.levels = domains.map(
      (domain) => new FlowLevel(new Discretisation(backend, domain, equations, shared), held, settings),
    );
    this.state = new FlowState(this.levels[0].discretisation, problem, balance, statics);
  }

  /** Runs the kernels of the set-up. Whatever is bound before this is compiled along with them. */
  start(): void {
    for (const { discretisation } of this.levels) discretisation.computeMetrics.run();
    this.state.complete();
  }
}

function domainsFrom(fine: Domain, mostLevels: number): Domain[] {
  const grid =
    mostLevels > 1 ? coarsened(fine.grid, fine.blockage && wallPlanes(fine.grid, fine.blockage)) : undefined;
  if (!grid) return [fine];
  const blockage = fine.blockage && coarsenedBlockage(fine.blockage, fine.grid, grid);
  // A grid on which solids close a passage can say nothing about the flow through it.
  if (blockage && blockage.regionCount > fine.blockage!.regionCount) return [fine];
  return [
    fine,
    ...domainsFrom({ grid, sides: coarsenedValues(fine.sides, fine.grid, grid), blockage }, mostLevels - 1),
  ];
}
