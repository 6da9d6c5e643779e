/** Puts a flow problem on a back end, on all the grids of its multigrid hierarchy. */
import { fluxBalance, type FluxBalance } from '../flow/boundary/balance.js';
import { boundaryValues, coarsenedValues, type SideValues } from '../flow/boundary/values.js';
import { heldFlows, type HeldFlow } from '../flow/bulk-forcing.js';
import { solidsOf } from '../grid/solids/of-problem.js';
import { Discretisation } from '../flow/discretisation.js';
import { flowEquations, type FlowModel } from '../flow/equations.js';
import { drivingAcceleration, drivingDirection, viscosity } from '../flow/fields.js';
import type { FlowProblem } from '../flow/problem.js';
import { Ambient } from '../flow/scalars/ambient.js';
import { scalarWalls, wallLinks } from '../flow/scalars/walls.js';
import { onCoarseGrids, scalarOnCoarseGrids } from '../flow/schemes/index.js';
import { FlowState } from '../flow/state.js';
import { StaticPressure } from '../flow/static-pressure.js';
import { Coefficients } from '../flow/terms/coefficients.js';
import { turbulentDomain } from '../flow/turbulence/domain.js';
import { blockageOf } from '../flow/walls.js';
import { formOf } from '../grid/metrics.js';
import { shareOn } from '../grid/partition/backend.js';
import type { Binding } from '../grid/store.js';
import { norm, unit } from '../grid/vector.js';
import type { Backend, Storage } from '../kernel/backend.js';
import { scalar } from '../kernel/vectors.js';
import type { Parents } from '../multigrid/network.js';
import { domainsFrom, type Domains } from './coarse-domains.js';
import { FlowLevel } from './flow-level.js';
import type { SolverSettings } from './settings.js';
import { suitsCells } from './smoothers/index.js';

/** What the host works out about a problem before the back end allocates anything. The steps of a window share it. */
export interface FlowSetup extends Domains {
  readonly balance: FluxBalance;
  readonly statics: StaticPressure;
  readonly ambients: readonly Ambient[];
  readonly held: readonly HeldFlow[];
  readonly coefficients: Coefficients;
  readonly model: FlowModel;
}

export function flowSetup(
  problem: FlowProblem,
  backend: Backend,
  settings: SolverSettings,
  isUnsteady = false,
): FlowSetup {
  const { grid, convection } = problem;
  const solids = solidsOf(problem);
  const [balance, statics] = [fluxBalance(problem), new StaticPressure(problem)];
  const sides = boundaryValues(problem, balance, statics);
  const blockage = solids && blockageOf(problem, solids);
  const ambients = (problem.scalars ?? []).map((_, n) => new Ambient(problem, n, isUnsteady));
  const scalars = problem.scalars?.map(({ diffusivity }, n) => ({
    diffusivity,
    walls: solids && scalarWalls(problem, solids, n, wallLinks(problem, solids, n, balance.blown)),
  }));
  const turbulence = problem.turbulence && turbulentDomain(problem, problem.turbulence, backend);
  const coefficients = new Coefficients(backend, grid);
  const term = problem.momentumTerm?.map((component) => coefficients.extractedFrom(component));
  const zoneEdges = coefficients.edges();
  const { domains, parents } = domainsFrom(
    { grid, sides, blockage, scalars, turbulence, zoneEdges },
    settings,
  );
  const held = heldFlows(problem, sides, isUnsteady, shareOn(backend, grid));
  const model = {
    grid: formOf(
      domains.map((domain) => domain.grid),
      solids !== undefined,
    ),
    convection,
    drivenAxes: held.filter(({ isDriven }) => isDriven).map(({ axis }) => axis),
    scalars: ambients.map(({ lift, drift }, n) => ({
      convection: problem.scalars![n].convection,
      role: problem.scalars![n].role,
      term: problem.scalars![n].term && coefficients.extractedFrom(problem.scalars![n].term),
      lifts: grid.directions.filter((c) => lift[c] !== 0),
      drifts: grid.directions.filter((c) => drift[c] !== 0),
    })),
    turbulence: problem.turbulence?.model,
    term,
    hasMovingSolids: blockage?.pull !== undefined,
    isUnsteady,
  };
  return { domains, parents, balance, statics, ambients, held, coefficients, model };
}

/** Whether buoyant fluid can rise out of an outlet, and neither a stratified ambient nor a time step holds it back. */
function hasPlumes({ hasOutlet, equations }: Discretisation, ambients: readonly Ambient[]): boolean {
  const buoyant = ambients.filter(({ lift }) => norm(lift) > 0);
  return (
    hasOutlet &&
    !equations.model.isUnsteady &&
    buoyant.length > 0 &&
    buoyant.every((each) => each.isUniform())
  );
}

export class FlowHierarchy {
  /** The finest first. */
  readonly levels: readonly FlowLevel[];
  readonly parents: Parents;
  /** All that a cycle changes: the finest grid's fluxes, pressure and scalars, and any driving accelerations. */
  readonly unknowns: readonly Storage[];
  readonly state: FlowState;
  /** Whether the default smoother relaxes single cells, until the tactics say otherwise. */
  readonly beginsWithCells: boolean;
  readonly hasPlumes: boolean;

  constructor(
    problem: FlowProblem,
    backend: Backend,
    settings: SolverSettings = {},
    { domains, parents, balance, statics, ambients, held, coefficients, model } = flowSetup(
      problem,
      backend,
      settings,
    ),
  ) {
    const { grid, convection } = problem;
    const equations = flowEquations(model);
    this.parents = parents;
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
    // Eddy diffusion, or the inertia of a time step, holds scalars and momentum alike.
    const schmidt = (n: number): number =>
      model.turbulence || model.isUnsteady ? 1 : problem.viscosity / problem.scalars![n].diffusivity;
    const coarseEquations = flowEquations({
      ...equations.model,
      convection: onCoarseGrids(convection),
      scalars: model.scalars.map((each, n) => ({
        ...each,
        ...scalarOnCoarseGrids(each.convection, schmidt(n)),
      })),
    });
    const discretisations = domains.map(
      (domain, l) => new Discretisation(backend, domain, l === 0 ? equations : coarseEquations, shared),
    );
    this.beginsWithCells = suitsCells(discretisations[0], settings);
    this.hasPlumes = hasPlumes(discretisations[0], ambients);
    const darcyPurpose = this.hasPlumes ? 'plume' : model.term && 'drag';
    this.levels = discretisations.map(
      (each, l) =>
        new FlowLevel(each, held, settings, l > 0 ? darcyPurpose : undefined, this.beginsWithCells),
    );
    for (const { store } of this.levels) ambients.forEach((ambient) => ambient.load(store));
    coefficients.load(
      this.levels.map(({ store }) => store),
      parents,
    );
    this.unknowns = [
      ...equations.system.map(({ unknown }) => unknown),
      ...equations.model.drivenAxes.map((axis) => drivingAcceleration[axis]),
    ].map((variable) => this.levels[0].store.of(variable));
    this.state = new FlowState(this.levels[0].discretisation, problem, balance, statics, ambients);
  }

  /** Gives all grids new values for the sides that vary. */
  impose(varying: readonly SideValues[]): void {
    const values = [varying];
    this.levels.forEach(({ discretisation }, l) => {
      const [parent] = this.parents[l];
      if (l > 0)
        values.push(coarsenedValues(values[parent], this.levels[parent].store.grid, discretisation.grid));
      discretisation.impose(values[l]);
    });
  }

  /** Runs the kernels of the set-up. Whatever is bound before this is compiled along with them. */
  start(): void {
    for (const { discretisation } of this.levels) discretisation.computeMetrics.run();
    this.state.complete();
  }
}
