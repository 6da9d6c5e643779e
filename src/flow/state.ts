/** Moves a flow between the user's terms and a back end's arrays. */
import type { Grid, Location } from '../grid/grid.js';
import { SparseField } from '../grid/sparse-field.js';
import { dot, minus, norm, triple, unit, type Triple } from '../grid/vector.js';
import type { Step } from '../kernel/backend.js';
import type { Expr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { assignment, linearCombination } from '../kernel/vectors.js';
import type { FluxBalance } from './boundary/balance.js';
import { solidsOf } from '../grid/solids/of-problem.js';
import type { Discretisation } from './discretisation.js';
import { drivingAcceleration, flux, massSource, momentumSource, pressure } from './fields.js';
import { vectorAt } from '../grid/functions.js';
import type { Flow, FlowProblem } from './problem.js';
import { variesWithTime } from './instant.js';
import type { Ambient } from './scalars/ambient.js';
import { ScalarState } from './scalars/state.js';
import type { StaticPressure } from './static-pressure.js';
import { WholePressure } from './whole-pressure.js';

type ValueAt = (cell: Triple, position: Triple) => number;

export class FlowState {
  /** The largest body force that the static pressure leaves unbalanced. */
  largestAcceleration = 0;
  readonly scalars: readonly ScalarState[];
  private readonly wholePressure: WholePressure;
  private readonly integrateForce: Step[] = [];
  private readonly clearing: ReadonlyMap<Expr, Step>;

  constructor(
    private readonly level: Discretisation,
    private readonly problem: FlowProblem,
    private readonly balance: FluxBalance,
    private readonly statics: StaticPressure,
    ambients: readonly Ambient[],
  ) {
    const { store, equations } = level;
    this.wholePressure = new WholePressure(level, solidsOf(problem), balance, ambients);
    this.clearing = new Map(
      equations.system.map(({ unknown }) => [
        unknown,
        linearCombination(store.backend, store.of(unknown), []),
      ]),
    );
    this.scalars = ambients.map((ambient, n) => new ScalarState(level, problem, n, ambient, balance));
    this.writeSources();
  }

  /** Completes the sources, once the metrics are there. */
  complete(): void {
    for (const step of this.integrateForce) step.run();
    for (const scalar of this.scalars) scalar.supplyAt(0, this.balance);
  }

  private writeSources(): void {
    const { grid, store, equations, unknowns } = this.level;
    const { acceleration } = this.problem;
    const solids = solidsOf(this.problem);
    for (const axis of acceleration && !variesWithTime(acceleration) ? grid.directions : []) {
      store.sample(momentumSource[axis], axis, (face, position) => {
        if (solids?.apertures[axis].at(grid.index(face)) === 0) return 0;
        const unbalanced = minus(vectorAt(acceleration!, position), this.statics.gravity);
        this.largestAcceleration = Math.max(this.largestAcceleration, norm(unbalanced));
        return dot(unbalanced, unit(grid.faceVector(face, axis)));
      });
      this.largestAcceleration = store.largestOnAnyRank(this.largestAcceleration);
      const integrated = f`${equations.isUnknown(axis)} ? ${momentumSource[axis]} * ${equations.metrics.length(axis)} : 0`;
      this.integrateForce.push(store.bind(assignment(momentumSource[axis], integrated), unknowns));
    }
    if (this.balance.blown.size > 0) this.setBlowing([[1, this.balance]]);
  }

  /** Makes the source of mass a weighted sum of what obstacles blow in. */
  setBlowing(terms: readonly (readonly [weight: number, balance: FluxBalance])[]): void {
    const { grid, store } = this.level;
    const source = new SparseField(grid, 'f64');
    for (const [weight, { blown }] of terms)
      for (const [slot, volume] of blown) source.add(slot, weight * volume);
    store.load(massSource, source);
  }

  /** Sets the flow to the problem's initial one. */
  reset(): void {
    const { grid } = this.level;
    const { velocity, pressure: initialPressure, isFromGrid } = this.problem.initial ?? {};
    const solids = solidsOf(this.problem);
    const fluxAt = (axis: number): ValueAt | undefined =>
      velocity &&
      ((face, position) => {
        const aperture = solids?.apertures[axis].at(grid.index(face)) ?? 1;
        const middle = (isFromGrid ? position : solids?.centroids[axis].get(grid.index(face))) ?? position;
        return aperture && aperture * dot(vectorAt(velocity, middle), grid.faceVector(face, axis));
      });
    for (const scalar of this.scalars) scalar.write();
    this.write(fluxAt, initialPressure && ((cell, at) => initialPressure(at) - this.staticAt(cell) || 0), []);
  }

  /** Sets the flow to one that was found on the same grid, or on the first layer of cells along some axes. */
  extrude(layer: Grid, flow: Flow): void {
    const { grid } = this.level;
    const inLayer = (cell: Triple): Triple => triple((a) => (layer.cells[a] < grid.cells[a] ? 0 : cell[a]));
    const slotOf = (cell: Triple): number => (flow.part ?? layer).index(inLayer(cell));
    this.scalars.forEach((scalar, n) => {
      const { role } = this.problem.scalars![n];
      const values = role ? flow.turbulence![role]!.map(Math.log) : flow.scalars![n].values;
      scalar.write((cell) => values[slotOf(cell)]);
    });
    this.write(
      (axis) => (face) => {
        const velocity = flow.flux[axis][slotOf(face)] / layer.faceArea(inLayer(face), axis);
        return velocity * grid.faceArea(face, axis);
      },
      (cell) => flow.pressure[slotOf(cell)] - this.staticAt(cell),
      flow.drivingAcceleration,
    );
  }

  private staticAt(cell: Triple): number {
    return this.wholePressure.staticPart(this.statics)?.[this.level.store.layout.index(cell)] ?? 0;
  }

  /** Whatever is not given is zero. */
  private write(
    fluxAt: (axis: number) => ValueAt | undefined,
    pressureAt: ValueAt | undefined,
    driving: readonly number[],
  ): void {
    const { grid, store, fillGhosts } = this.level;
    const set = (variable: Expr, location: Location, valueAt?: ValueAt): void =>
      valueAt ? store.sample(variable, location, valueAt) : this.clearing.get(variable)!.run();
    for (const axis of grid.directions) {
      set(flux[axis], axis, fluxAt(axis));
      store.set(drivingAcceleration[axis], driving[axis] ?? 0);
    }
    set(pressure, 'centre', pressureAt);
    fillGhosts.run();
  }

  /** `statics` is that of the flow's instant. The next call overwrites the flow's arrays. */
  async read(statics = this.statics): Promise<Flow> {
    const { grid, store, closure } = this.level;
    const { directions } = grid;
    closure?.beginStep.run();
    closure?.update.run();
    const wholePressure = await this.wholePressure.read(statics);
    const own = this.scalars.filter((_, n) => !this.problem.scalars![n].role);
    return {
      part: store.part?.isWhole ? undefined : store.part,
      scalars: await Promise.all(own.map((scalar) => scalar.read())),
      turbulence: await closure?.read(),
      flux: await Promise.all(directions.map((axis) => store.hostCopy(flux[axis]))),
      get pressure() {
        return wholePressure();
      },
      drivingAcceleration: await Promise.all(
        directions.map(async (axis) => (await store.hostCopy(drivingAcceleration[axis]))[0]),
      ),
    };
  }
}
