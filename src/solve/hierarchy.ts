/** Puts a flow problem on a back end, on all the grids of its multigrid hierarchy. */
import { fluxBalance } from '../flow/boundary/balance.js';
import { boundaryValues } from '../flow/boundary/values.js';
import { heldFlows } from '../flow/bulk-forcing.js';
import { solidsOf } from '../flow/cut.js';
import { Discretisation } from '../flow/discretisation.js';
import { flowEquations } from '../flow/equations.js';
import { drivingAcceleration, drivingDirection, viscosity } from '../flow/fields.js';
import type { FlowProblem } from '../flow/problem.js';
import { onCoarseGrids } from '../flow/schemes/index.js';
import { FlowState } from '../flow/state.js';
import { StaticPressure } from '../flow/static-pressure.js';
import { blockageOf } from '../flow/walls.js';
import { formOf } from '../grid/metrics.js';
import type { Binding } from '../grid/store.js';
import { unit } from '../grid/vector.js';
import type { Backend, Storage } from '../kernel/backend.js';
import { scalar } from '../kernel/vectors.js';
import type { Parents } from '../multigrid/network.js';
import { domainsFrom } from './coarse-domains.js';
import { FlowLevel } from './flow-level.js';
import type { SolverSettings } from './settings.js';

export class FlowHierarchy {
  /** The finest first. */
  readonly levels: readonly FlowLevel[];
  readonly parents: Parents;
  /** All that a cycle changes: the finest grid's fluxes and pressure, and any driving accelerations. */
  readonly unknowns: readonly Storage[];
  readonly state: FlowState;

  constructor(problem: FlowProblem, backend: Backend, settings: SolverSettings = {}) {
    const { grid, convection } = problem;
    const solids = solidsOf(problem);
    const [balance, statics] = [fluxBalance(problem), new StaticPressure(problem)];
    const sides = boundaryValues(problem, balance, statics);
    const blockage = solids && blockageOf(problem, solids);
    const { domains, parents } = domainsFrom({ grid, sides, blockage }, settings);
    this.parents = parents;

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
    const coarseEquations = flowEquations({ ...equations.model, convection: onCoarseGrids(convection) });
    this.levels = domains.map(
      (domain, l) =>
        new FlowLevel(
          new Discretisation(backend, domain, l === 0 ? equations : coarseEquations, shared),
          held,
          settings,
        ),
    );
    this.unknowns = [
      ...equations.system.map(({ unknown }) => unknown),
      ...equations.model.drivenAxes.map((axis) => drivingAcceleration[axis]),
    ].map((variable) => this.levels[0].store.of(variable));
    this.state = new FlowState(this.levels[0].discretisation, problem, balance, statics);
  }

  /** Runs the kernels of the set-up. Whatever is bound before this is compiled along with them. */
  start(): void {
    for (const { discretisation } of this.levels) discretisation.computeMetrics.run();
    this.state.complete();
  }
}
