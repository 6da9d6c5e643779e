/** The flow equations on one grid: its arrays, its boundary rules and its residual. */
import { CurvedMetrics } from '../grid/curved-metrics.js';
import type { Grid, Range } from '../grid/grid.js';
import { loadBlockage, rangeNearSolids, type Blockage } from '../grid/solids/blockage.js';
import { SparseField } from '../grid/sparse-field.js';
import { GridStore, type Binding } from '../grid/store.js';
import { triple } from '../grid/vector.js';
import type { Backend, Step } from '../kernel/backend.js';
import type { Expr } from '../kernel/expression.js';
import type { Kernel } from '../kernel/kernel.js';
import { assignment, sequence } from '../kernel/vectors.js';
import { backflowSides, possibleBackflowSides } from './boundary/backflow.js';
import { GhostFilling, type RuleMaker } from './boundary/filling.js';
import { fluxRules, pressureRules, scalarRules, velocityRules } from './boundary/rules.js';
import type { SideValues } from './boundary/values.js';
import { flowEquations, type FlowEquations, type FlowModel } from './equations.js';
import { faceVelocity, flux, freedom, hasBackflow, pressure, schemeShare } from './fields.js';
import type { ScalarEquation } from './scalars/equation.js';
import { fluidShare, scalarFields } from './scalars/fields.js';
import type { ScalarWalls } from './scalars/walls.js';
import { Closure } from './turbulence/closure.js';
import type { TurbulentDomain } from './turbulence/domain.js';

export interface ScalarDomain {
  readonly diffusivity: number;
  readonly walls?: ScalarWalls;
}

/** A grid, with what bounds the fluid on it. */
export interface Domain {
  readonly grid: Grid;
  readonly sides: readonly SideValues[];
  readonly blockage?: Blockage;
  readonly scalars?: readonly ScalarDomain[];
  readonly turbulence?: TurbulentDomain;
  /** Per axis, where the zones of a momentum term end. Coarse grids keep those planes, as they do thin walls. */
  readonly zoneEdges?: readonly ReadonlySet<number>[];
}

export class Discretisation {
  readonly grid: Grid;
  sides: readonly SideValues[];
  /** Whether any face has a prescribed pressure. */
  readonly hasOutlet: boolean;
  readonly store: GridStore;
  /** The given equations, with the terms that these sides call for. */
  readonly equations: FlowEquations;
  /** The cells that own an unknown: all, and the ghosts that own the faces of an outlet on a high side. */
  readonly unknowns: Range;
  /** Run it once, before all else. It waits so that all kernels can be compiled together. */
  readonly computeMetrics: Step;
  /** Of the fluxes and the pressure. */
  readonly fillGhosts: Step;
  /** Its two parts. */
  readonly fillFluxGhosts: Step;
  readonly fillPressureGhosts: Step;
  readonly computeResidual: Step;
  /** The same for each scalar. */
  readonly scalars: readonly { fillGhosts: Step; computeResidual: Step }[];
  /** The residuals take the eddy viscosity as they find it. This brings it up to date. */
  readonly closure: Closure | undefined;
  /** For the passes of a smoothing step. The later ones may keep part of the residual as the first found it. */
  readonly residualForFirstPass: Step;
  readonly residualForLaterPasses: Step;
  /** The fields that the residuals pass through. Nothing needs them from one residual to the next. */
  readonly intermediates = new Set<Expr>();
  private readonly fillings: readonly GhostFilling[];
  private readonly nearSolids: Range | undefined;

  constructor(
    backend: Backend,
    { grid, sides, blockage, scalars = [], turbulence }: Domain,
    { model }: FlowEquations,
    parameters: readonly Binding[],
  ) {
    const equations = (this.equations = flowEquations({
      ...model,
      backflowSides: possibleBackflowSides(sides, isBuoyant(model)),
    }));
    const { metrics, velocityKernel, directions } = equations;
    const store = new GridStore(backend, grid, parameters);
    [this.grid, this.sides, this.store] = [grid, sides, store];
    this.hasOutlet = sides.some(({ open }) => open.some(Boolean));
    store.set(schemeShare, 1);
    this.updateBackflow();
    if (blockage) loadBlockage(store, blockage);
    this.computeMetrics = metrics instanceof CurvedMetrics ? metrics.bind(store) : sequence([]);

    const isOpenAtEnd = (axis: number): boolean =>
      sides.some(({ side, open }) => side.axis === axis && side.outward > 0 && open.some(Boolean));
    this.unknowns = { start: [0, 0, 0], end: triple((a) => grid.cells[a] + Number(isOpenAtEnd(a))) };

    this.nearSolids = blockage && !grid.mapping ? rangeNearSolids(grid, blockage, this.unknowns) : undefined;

    const fluxFillings = directions.map((axis) => {
      const aperture = blockage?.apertures[axis];
      const inside = aperture?.map(Math.sign) ?? new SparseField(grid, 'f32', 1);
      const rulesFor: RuleMaker = (ghosts) => fluxRules(grid, ghosts, axis, aperture);
      return new GhostFilling(store, [flux[axis]], rulesFor, sides, { field: freedom[axis], inside });
    });
    const pressureFilling = new GhostFilling(
      store,
      [pressure],
      (ghosts) => pressureRules(grid, ghosts),
      sides,
    );
    const velocityFillings = (velocityKernel ? directions : []).map((axis) => {
      const components = faceVelocity[axis].slice(0, grid.dimension);
      for (const component of components) this.intermediates.add(component);
      return new GhostFilling(store, components, (ghosts) => velocityRules(grid, ghosts, axis), sides);
    });
    const scalarFillings = equations.scalars.map((scalar, n) => {
      const { value, freedom } = scalar.fields;
      const inside = new SparseField(grid, 'f32', 1);
      const rulesFor: RuleMaker = (ghosts) => scalarRules(grid, ghosts, n);
      const fillGhosts = new GhostFilling(store, [value], rulesFor, sides, { field: freedom, inside });
      if (scalars[n].walls) this.loadWalls(n, scalars[n].walls);
      return fillGhosts;
    });
    this.fillings = [...fluxFillings, pressureFilling, ...velocityFillings, ...scalarFillings];
    [this.fillFluxGhosts, this.fillPressureGhosts] = [
      GhostFilling.together(store, fluxFillings),
      pressureFilling,
    ];
    this.fillGhosts = GhostFilling.together(store, [...fluxFillings, pressureFilling]);

    const allFaces: Range = {
      start: [0, 0, 0],
      end: triple((a) => grid.range(a).end[a] - Number(a >= grid.dimension)),
    };
    const findVelocities = sequence(
      velocityKernel
        ? [store.bind(velocityKernel, allFaces), GhostFilling.together(store, velocityFillings)]
        : [],
    );
    const context = {
      store,
      equations,
      findVelocities,
      fillings: scalarFillings,
      nearSolids: this.nearSolids ?? this.unknowns,
    };
    this.closure = turbulence && new Closure(context, turbulence);
    this.scalars = equations.scalars.map((scalar, n) => ({
      fillGhosts: sequence([
        ...(scalar.model.role === 'epsilon' ? [this.closure!.fixAtWalls] : []),
        scalarFillings[n],
      ]),
      computeResidual: this.bindScalarResidual(scalar),
    }));
    const launched = (kernels: readonly Kernel[] = []): Step =>
      sequence(kernels.map((kernel) => store.bind(kernel, this.unknowns)));
    const { frozenCurvature } = equations;
    this.computeResidual = sequence([findVelocities, this.bindEquations((each) => each.residualKernels)]);
    this.residualForFirstPass = sequence([this.computeResidual, launched(frozenCurvature?.freeze)]);
    this.residualForLaterPasses = frozenCurvature ? launched(frozenCurvature.residual) : this.computeResidual;
  }

  private bindScalarResidual(scalar: ScalarEquation): Step {
    const { store, grid } = this;
    const { onFaces, inCells } = scalar.residual(this.equations.model.isUnsteady);
    for (const [target] of onFaces) this.intermediates.add(target);
    return sequence([
      ...onFaces.map(([target, value], axis) => store.bind(assignment(target, value), grid.range(axis))),
      store.bind(assignment(scalar.fields.residual, inCells), grid.range()),
    ]);
  }

  loadWalls(n: number, { share, conduction, conductance, value }: ScalarWalls): void {
    const { store } = this;
    const fields = scalarFields(n);
    store.load(fluidShare, share);
    store.load(fields.wallConductance, conductance);
    store.load(fields.wallValue, value);
    conduction.forEach((values, axis) => store.load(fields.conduction[axis], values));
  }

  /** Takes new values for all the sides that vary. The ghosts follow when they are next filled. */
  impose(varying: readonly SideValues[]): void {
    this.sides = this.sides.map((old) => varying.find(({ side }) => side === old.side) ?? old);
    this.updateBackflow();
    for (const filling of this.fillings) filling.update(varying);
  }

  private updateBackflow(): void {
    const sides = backflowSides(this.sides, isBuoyant(this.equations.model));
    this.store.set(hasBackflow, Number(sides.length > 0));
  }

  /**
   * Binds kernels that store something of the equations at every unknown. Where solids take up little room, the
   * cheaper equations without them go first, and the true ones overwrite their results around the solids.
   */
  bindEquations(kernelsOf: (equations: FlowEquations) => readonly Kernel[]): Step {
    const { store, equations, unknowns, nearSolids } = this;
    const over = (range: Range, which: FlowEquations): Step[] =>
      kernelsOf(which).map((kernel) => store.bind(kernel, range));
    if (!nearSolids) return sequence(over(unknowns, equations));
    const { model } = equations;
    const clear = flowEquations({
      ...model,
      grid: { ...model.grid, hasSolids: false },
      hasMovingSolids: false,
    });
    return sequence([...over(unknowns, clear), ...over(nearSolids, equations)]);
  }
}

function isBuoyant({ scalars }: FlowModel): boolean {
  return scalars.some(({ lifts }) => lifts.length > 0);
}
