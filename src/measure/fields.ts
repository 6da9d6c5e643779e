/** A flow as fields with a value at every physical point. Each is worked out when first asked for. */
import type { FlowProblem } from '../flow/problem.js';
import { flowValues, type FlowValues } from '../flow/values.js';
import type { Grid, Range } from '../grid/grid.js';
import { FieldValues } from '../grid/values.js';
import { dot, norm, triple, unit, type Triple } from '../grid/vector.js';
import { BesideBodies, type LocalFlow } from './bodies/beside-bodies.js';
import type { Boundary } from './boundary.js';
import { cartesianKinematics } from './cartesian.js';
import {
  fieldNamesIn,
  turbulenceNamesOf,
  VELOCITY_NAMES,
  type FieldName,
  type TURBULENCE_NAMES,
  type WallQuantity,
} from './definitions.js';
import type { Fluid } from './fluid.js';
import { formulaField, magnitude, uniform } from './formula-field.js';
import type { Formula } from './formula.js';
import { Geometry } from './geometry.js';
import { inflow } from './integrals.js';
import type { Field, Lattice, Rows } from './lattice.js';
import type { Table } from './profiles.js';
import type { Reading } from './reading.js';
import { scalarBesideBodies } from './scalars.js';
import type { Sense } from './search.js';
import type { Share, SharedFlow } from './sharing.js';
import type { SolvedFields } from './solved.js';
import { streamFunctionLattice } from './stream-function.js';
import { eddyViscosityField, positiveField } from './turbulence.js';
import { densityLattice, pressureLattice, scalarLattice, type Kinematics } from './variables.js';
import { meanOverFluid } from './volume-mean.js';
import { scalarInflow } from './walls/exchange.js';
import { force, moment } from './walls/forces.js';
import {
  extremumOnSurface,
  formulaOnSurface,
  scalarsOnSurface,
  type SurfaceField,
} from './walls/on-surface.js';
import { reversedShear } from './walls/separation.js';
import type { Element, Surface } from './walls/surface.js';
import { wallTable } from './walls/wall-table.js';

type RecipeName = FieldName | (typeof TURBULENCE_NAMES)[number];

export class FlowFields implements SolvedFields {
  readonly kind = 'flow';
  readonly grid: Grid;
  readonly block: Range;
  readonly share: Share | undefined;
  readonly flow: FlowValues;
  readonly fluid: Fluid;
  readonly boundary: Boundary;
  /** Undefined without obstacles. */
  readonly besideBodies: BesideBodies | undefined;
  /** Per axis, the flux over the face's area in the box. */
  readonly densities: readonly Lattice[];
  private madeKinematics: Kinematics | undefined;
  private readonly made = new Map<string, Field>();

  private readonly recipes: Record<RecipeName, () => Field> = {
    u: () => this.component(0),
    v: () => this.component(1),
    w: () => this.component(2),
    p: () => this.pressure(),
    psi: () => this.streamFunction(),
    vorticity: () => this.vorticity(),
    x: () => this.coordinate(0),
    y: () => this.coordinate(1),
    z: () => this.coordinate(2),
    k: () => positiveField(this, 'k'),
    epsilon: () => positiveField(this, 'epsilon'),
    nut: () => eddyViscosityField(this),
  };

  /** In a time-dependent run, the problem is that of this instant, and all instants may share a geometry. */
  constructor(
    readonly problem: FlowProblem,
    private readonly arrays: SharedFlow,
    readonly time = 0,
    readonly geometry = new Geometry(problem, arrays.share?.block),
  ) {
    const { grid, fluid, staggering, fitPlans } = geometry;
    this.grid = grid;
    this.block = geometry.block;
    this.share = arrays.share;
    const flow = (this.flow =
      this.share?.flow ?? flowValues(arrays, (array) => new FieldValues(grid, array)));
    this.fluid = fluid;
    fluid.forgetSearches();
    this.boundary = geometry.boundary.at(problem);
    this.densities = grid.directions.map((axis) => densityLattice(staggering, flow.flux[axis], axis));
    this.besideBodies = fitPlans && new BesideBodies(fluid, fitPlans, this.boundary, flow);
  }

  /** The same flow, in which cut cells show the solver's own values. */
  withoutObstacles(): FlowFields {
    const { problem, arrays, time, geometry } = this;
    return new FlowFields({ ...problem, obstacles: undefined }, arrays, time, geometry.withoutObstacles);
  }

  get kinematics(): Kinematics {
    const { grid, geometry, boundary, densities } = this;
    return (this.madeKinematics ??= grid.mapping
      ? geometry.curved.kinematics(densities)
      : cartesianKinematics(geometry.staggering, boundary, densities, this.flow.flux));
  }

  get names(): string[] {
    return [...fieldNamesIn(this.grid.dimension), ...this.turbulenceNames, ...this.scalarNames];
  }

  get scalarNames(): string[] {
    return this.problem.scalars?.map(({ name }) => name) ?? [];
  }

  get turbulenceNames(): readonly string[] {
    return turbulenceNamesOf(this.problem.turbulence?.model);
  }

  /** One of `FIELD_NAMES` or `turbulenceNames`, a scalar, or the time `t`. */
  named(name: string): Field {
    const field = this.made.get(name) ?? this.make(name);
    this.made.set(name, field);
    return field;
  }

  formula(formula: Formula): Field {
    return formulaField(formula, this.inputsOf(formula));
  }

  inputsOf({ names }: Formula): Field[] {
    return names.map((name) => this.named(name));
  }

  velocity(): Field[] {
    return this.grid.directions.map((m) => this.named(VELOCITY_NAMES[m]));
  }

  velocityAt(point: Triple): Triple {
    const components = this.velocity();
    return triple((m) => components[m]?.at(point) ?? 0);
  }

  coordinateRows(axis: number): Rows {
    return this.kinematics.coordinateRows(axis);
  }

  mean(formula: Formula): number {
    return meanOverFluid(this, formula);
  }

  surface(name: string): Surface {
    return this.geometry.surface(name);
  }

  onSurface(formula: Formula): SurfaceField {
    return formulaOnSurface(this, formula, scalarsOnSurface(this));
  }

  extremumOn({ elements }: Surface, formula: Formula, sense: Sense): Reading {
    return extremumOnSurface(this.grid, elements, this.onSurface(formula), sense);
  }

  volumeInflow(element: Element): number {
    return inflow(this, element);
  }

  scalarInflow(name: string, surface: Surface): number {
    return scalarInflow(this, this.scalarNames.indexOf(name), surface);
  }

  wallTable(surface: Surface): Table {
    return wallTable(this, surface);
  }

  ofStress(quantity: WallQuantity, surface: Surface): Reading {
    if (quantity.kind === 'force')
      return { value: dot(force(this, surface, quantity.part), unit(quantity.direction)) };
    if (quantity.kind === 'moment')
      return { value: dot(moment(this, surface, quantity.about, quantity.part), unit(quantity.axis)) };
    return reversedShear(this, surface, quantity.kind);
  }

  private make(name: string): Field {
    const n = this.scalarNames.indexOf(name);
    if (n < 0) return name === 't' ? uniform(this.time) : this.recipes[name as RecipeName]();
    const lattice = scalarLattice(this.geometry.staggering, this.flow.scalars![n].values);
    return scalarBesideBodies(this, n, lattice);
  }

  private component(m: number): Field {
    return this.mended(this.kinematics.velocity(m), ({ velocity }) => velocity[m]);
  }

  private pressure(): Field {
    const lattice = pressureLattice(this.geometry.staggering, this.flow.pressure);
    return this.mended(lattice, ({ pressure }) => pressure);
  }

  private streamFunction(): Field {
    const psi = this.physical(streamFunctionLattice(this));
    return this.besideBodies?.mendStreamFunction(psi) ?? psi;
  }

  /** Signed in 2D; the magnitude in 3D. */
  private vorticity(): Field {
    const components = this.kinematics.vorticity();
    const field = components.length === 1 ? components[0] : magnitude(components);
    return this.mended(field, ({ curl }) => (components.length === 1 ? curl[2] : norm(curl)), 1);
  }

  /** In a cut cell, rows give the point that the other fields are taken at. */
  private coordinate(m: number): Field {
    const rows = this.coordinateRows(m);
    const field: Field = {
      at: (point) => point[m],
      readRow: (j, k, row, first) => rows.readRow(j, k, row, first),
      varies: rows.varies,
    };
    return { ...(this.besideBodies?.mend(field, ({ point }) => point[m], 0) ?? field), at: field.at };
  }

  /** From a field on the grid's box to one on physical points. */
  physical(inBox: Field): Field {
    if (!this.grid.mapping) return inBox;
    return {
      at: (point) => {
        const place = this.fluid.inBox(point);
        return place ? inBox.at(place) : NaN;
      },
      readRow: (j, k, row, first) => inBox.readRow(j, k, row, first),
    };
  }

  private mended(inBox: Field, pick: (flow: LocalFlow) => number, rowReach = 0): Field {
    const field = this.physical(inBox);
    return this.besideBodies?.mend(field, pick, rowReach) ?? field;
  }
}
