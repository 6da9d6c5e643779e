/** The flow's recent past, and the work of taking steps from it. Which steps to take is the driver's matter. */
import type { FaceValues } from '../../flow/boundary/convective.js';
import { flux, inertia, perAxis } from '../../flow/fields.js';
import type { Flow, FlowProblem } from '../../flow/problem.js';
import { geometricMultigrid, pressureSolverFor } from '../../flow/pressure-solver.js';
import { Projection } from '../../flow/projection.js';
import { schemeOf } from '../../flow/schemes/index.js';
import { AXIS_NAMES } from '../../grid/grid.js';
import { partSharing } from '../../grid/partition/part.js';
import { planesOnDemand } from '../../grid/partition/planes.js';
import type { Backend, HostArray, Storage } from '../../kernel/backend.js';
import { Combiner } from '../../kernel/vectors.js';
import { domainsFrom } from '../coarse-domains.js';
import { FlowHierarchy, flowSetup } from '../hierarchy.js';
import { Scales } from '../scales.js';
import type { SolverSettings } from '../settings.js';
import { joined, type Extremes } from '../spreads.js';
import { Assessor } from './assessor.js';
import { Conditions, type FluxReader, type Interval } from './conditions.js';
import { Confinement } from './confinement.js';
import { CoupledSolver } from './coupled.js';
import { projectInitialFlow } from './initial.js';
import { FractionalStep } from './fractional-step.js';
import type { Stage } from './schemes.js';
import { DEPTH, Series, type Member } from './series.js';
import type { SolverState, TimeSettings } from './settings.js';
import type { Outcome, StageContext, StageSolver, Task } from './stage-solver.js';
import type { Assessment } from './step-control.js';
import { WindowLevel } from './window.js';

const METHODS: Record<TimeSettings['method'], (context: StageContext) => StageSolver> = {
  marching: (context) => new CoupledSolver(context),
  parabolic: (context) => new CoupledSolver(context),
  waveform: (context) => new CoupledSolver(context),
  'fractional-step': (context) => new FractionalStep(context),
};

const startFlux = perAxis('flux at the start');

const DEFAULT_WINDOW = 4;

export function windowOf({ method, window = DEFAULT_WINDOW }: TimeSettings): number {
  return method === 'parabolic' || method === 'waveform' ? window : 1;
}

function instant(time: number): Interval {
  return { start: time, end: time, time, step: 0, theta: 1 };
}

export class Stepper {
  readonly scales: Scales;
  readonly solver: StageSolver;
  private readonly slices: readonly FlowHierarchy[];
  private readonly finest: WindowLevel;
  private readonly combiner: Combiner;
  private readonly projection: Projection;
  private readonly conditions: Conditions;
  /** By step of the window, then by scalar. */
  private readonly confinements: readonly Confinement[][];
  private readonly assessors: readonly Assessor[];
  /** The fluxes and scalars at the ends of steps; and the pressure and driving accelerations, which only stages have. */
  private readonly flows: Series;
  private readonly pressures: Series;
  private readonly hostFluxes: HostArray[] = [];

  constructor(
    private readonly problem: FlowProblem,
    time: TimeSettings,
    settings: SolverSettings,
    backend: Backend,
  ) {
    const setup = flowSetup(problem, backend, settings, true);
    // The fractional step needs the flow's equations on the finest grid only.
    const grids =
      time.method === 'fractional-step' ? { domains: setup.domains.slice(0, 1), parents: [[]] } : {};
    const slices = Array.from(
      { length: windowOf(time) },
      () => new FlowHierarchy(problem, backend, settings, { ...setup, ...grids }),
    );
    const levels = slices.map((slice) => slice.levels[0]);
    const combiner = new Combiner(backend, DEPTH);
    const { store } = levels[0];
    const fluxes = problem.grid.directions.map((axis) => ({
      name: `flux ${AXIS_NAMES[axis]}`,
      location: axis,
    }));
    const scalars = (problem.scalars ?? []).map(({ name }): Member => ({
      name: `scalar ${name}`,
      location: 'centre',
    }));
    const drivers = setup.model.drivenAxes.map((axis) => ({ name: `driving ${AXIS_NAMES[axis]}` }));
    this.flows = new Series(store, combiner, [...fluxes, ...scalars]);
    this.pressures = new Series(store, combiner, [{ name: 'pressure', location: 'centre' }, ...drivers]);

    const order = time.method === 'waveform' ? time.method : (time.smoothing ?? 'sequential');
    const finest = new WindowLevel(levels, order, combiner, this.flows);
    const scales = new Scales(problem, levels[0].discretisation, slices[0].state.largestAcceleration);
    [this.slices, this.combiner, this.finest, this.scales] = [slices, combiner, finest, scales];
    this.conditions = new Conditions(problem, setup, slices, scales);
    this.assessors = levels.map(({ discretisation }) => new Assessor(discretisation, this.flows, scales));
    this.confinements = levels.map(({ discretisation }) =>
      scalars.map(
        (_, n) =>
          new Confinement(
            discretisation,
            n,
            this.flows.values.map((arrays) => arrays[fluxes.length + n]),
          ),
      ),
    );
    const hasUsualGrids = settings.coarsening === undefined && settings.levels === undefined;
    const { domains } = hasUsualGrids ? setup : domainsFrom(setup.domains[0], {});
    // The other methods project only their start, which does not repay the set-up of a faster solver.
    const solverFor = time.method === 'fractional-step' ? pressureSolverFor : geometricMultigrid;
    const projection = (this.projection = new Projection(levels[0].discretisation, domains, solverFor));
    this.solver = METHODS[time.method]({ slices, finest, projection, combiner, scales, time, settings });
    for (const slice of slices) slice.start();
  }

  /** Starts from the problem's initial flow, made free of divergence. */
  async start(): Promise<Assessment> {
    const [{ state, levels }] = this.slices;
    state.reset();
    await this.conditions.impose(
      0,
      instant(0),
      this.reader((axis) => levels[0].store.of(flux[axis])),
    );
    levels[0].fillGhosts.run();
    const { speed } = await this.assessors[0].assess();
    await projectInitialFlow(levels[0], this.projection, this.scales.speed(speed), this.scales.length);
    if (!this.solver.usesProjection) this.projection.free();
    const assessment = await this.assessors[0].assess();
    this.flows.push(0, this.evolvingOf(0));
    this.pressures.push(0, this.pressuresOf(0));
    this.scales.seen = await this.latestExtremes();
    return assessment;
  }

  /** `degree` is that of the polynomial that has lately foretold the flow best. */
  async solve(
    stages: readonly Stage[],
    degree: number,
    task: Pick<Task, 'speed' | 'isInterrupted'>,
  ): Promise<Outcome> {
    const { finest, conditions } = this;
    finest.open(stages);
    this.scales.seen = await this.latestExtremes();
    for (const [k, stage] of stages.entries()) {
      // Far ahead, a parabola strays more than a line.
      const own = k === 0 ? degree : Math.min(degree, 1);
      const { velocity, pressure } = this.solver.guessDegrees ?? {
        velocity: own,
        pressure: Math.min(own, 1),
      };
      if (velocity === 'stages') this.flows.extrapolateStages(stage.time, stage.theta, this.evolvingOf(k));
      else this.flows.extrapolate(stage.time, velocity, this.evolvingOf(k));
      this.pressures.extrapolate(stage.time, pressure, this.pressuresOf(k));
    }
    finest.couple();
    for (const [k, stage] of stages.entries()) {
      this.slices[k].levels[0].store.set(inertia, stage.inertia);
      await conditions.impose(k, stage, this.startOf(k));
    }
    finest.fillGhosts.run();
    for (const k of stages.keys()) this.slices[k].levels[0].discretisation.closure?.beginStep.run();

    const refresh = async (): Promise<void> => {
      for (let k = 1; k < stages.length && conditions.outlets.axes.length > 0; k++) {
        finest.couple();
        await conditions.imposeSides(k, stages[k], this.startOf(k));
        this.slices[k].levels[0].fillGhosts.run();
      }
    };
    const outcome = await this.solver.solve({ ...task, stages, refresh });
    finest.couple();
    return outcome;
  }

  /** Turns stage k into the flow at the end of its step. All steps before it must have been kept. */
  async finish(k: number): Promise<Assessment> {
    const stage = this.finest.stages[k];
    if (stage.theta < 1)
      this.evolvingOf(k).forEach((array, n) => this.combiner.set(array, this.finest.endOf(k, n)));
    for (const [n, extremes] of (await this.latestExtremes()).entries()) {
      const { convection, role } = this.problem.scalars![n];
      const bounds = !role && schemeOf(convection).isBounded && this.conditions.boundsOf(n, stage);
      if (bounds) await this.confinements[k][n].confine(joined(bounds, extremes));
    }
    return this.assessors[k].assess(stage);
  }

  keep(k: number): void {
    const { start, end, time } = this.finest.stages[k];
    if (start === 0) this.pressures.times = []; // the initial pressure was only a guess
    this.flows.push(end, this.evolvingOf(k));
    this.pressures.push(time, this.pressuresOf(k));
  }

  /** The latest flow that was kept. It passes through the first slice, which has been finished with by then. */
  async read(): Promise<Flow> {
    const [time] = this.flows.times;
    this.flows.extrapolate(time, 0, this.evolvingOf(0));
    this.pressures.extrapolate(time, 1, this.pressuresOf(0));
    await this.conditions.imposeSides(0, instant(time), this.startOf(0));
    this.slices[0].levels[0].fillGhosts.run();
    return this.slices[0].state.read(this.conditions.at(time).statics);
  }

  async save(): Promise<SolverState> {
    const [a, b] = [await this.flows.save(), await this.pressures.save()];
    return { numbers: { ...a.numbers, ...b.numbers }, fields: { ...a.fields, ...b.fields } };
  }

  restore(state: SolverState): void {
    if (!this.solver.usesProjection) this.projection.free();
    this.flows.restore(state);
    this.pressures.restore(state);
  }

  private latestExtremes(): Promise<Extremes[]> {
    const scalars = this.flows.values[0].slice(this.problem.grid.dimension);
    return Promise.all(scalars.map((array, n) => this.confinements[0][n].extremesOf(array)));
  }

  private evolvingOf(k: number): Storage[] {
    const { store, discretisation } = this.slices[k].levels[0];
    return discretisation.equations.evolving.map(({ unknown }) => store.of(unknown));
  }

  private pressuresOf(k: number): Storage[] {
    const evolving = this.evolvingOf(k);
    return this.slices[k].unknowns.filter((array) => !evolving.includes(array));
  }

  private startOf(k: number): FluxReader {
    return this.reader((axis) => {
      if (k === 0) return this.flows.values[0][axis];
      const scratch = this.slices[k].levels[0].store.of(startFlux[axis]);
      this.combiner.set(scratch, this.finest.endOf(k - 1, axis));
      return scratch;
    });
  }

  private reader(arrayAlong: (axis: number) => Storage): FluxReader {
    return async (axes) => {
      const fluxes: FaceValues[] = [];
      for (const axis of axes) fluxes[axis] = await this.valuesOf(arrayAlong(axis), axis);
      return fluxes;
    };
  }

  private async valuesOf(fluxes: Storage, axis: number): Promise<FaceValues> {
    const part = partSharing(fluxes);
    if (part) return planesOnDemand(part, fluxes, axis);
    const values = (this.hostFluxes[axis] = await fluxes.read(this.hostFluxes[axis]));
    return (face) => values[this.problem.grid.index(face)];
  }
}
