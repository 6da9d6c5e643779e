/** The solution of a scalar problem as a field, to the order of the method that gave it. */
import type { EllipticPatch, EllipticProblem, EllipticSolution } from '../../elliptic/problem.js';
import { AXIS_NAMES, type Grid, type Range } from '../../grid/grid.js';
import type { Triple } from '../../grid/vector.js';
import { verticesOf } from '../curvilinear.js';
import { localFluxName, PHI } from '../definitions.js';
import { Fluid } from '../fluid.js';
import { formulaField } from '../formula-field.js';
import type { Formula } from '../formula.js';
import { weightOf } from '../integrals.js';
import { coordinateRows, Lattice, type Field, type Rows } from '../lattice.js';
import { spareRow } from '../node-values.js';
import { Owners } from '../owners.js';
import type { Table } from '../profiles.js';
import type { Reading } from '../reading.js';
import type { Sense } from '../search.js';
import type { SolvedFields } from '../solved.js';
import { Staggering } from '../variables.js';
import { weightedSum } from '../volume-mean.js';
import { Volumes } from '../volumes.js';
import { extremumOnSurface, formulaOnSurface, type SurfaceField } from '../walls/on-surface.js';
import { surfaceNamed, type Element, type Surface } from '../walls/surface.js';
import { surfaceTable } from '../walls/wall-table.js';
import { PhiBesideBodies } from './beside-bodies.js';
import { PhiLattice } from './lattice.js';
import { meanOverBox, withWeights } from './quadrature.js';
import { SmoothDomain } from './smooth-domain.js';
import { PhiSurfaces } from './surfaces.js';

export class PhiFields implements SolvedFields {
  readonly kind = 'phi';
  readonly time = 0;
  readonly scalarNames = [PHI];
  readonly turbulenceNames = [];
  readonly names: readonly string[];
  readonly grid: Grid;
  readonly block: Range;
  readonly fluid: Fluid;
  readonly boundary: Owners<EllipticPatch>;
  readonly lattice: PhiLattice;
  /** Undefined without obstacles. */
  readonly besideBodies: PhiBesideBodies | undefined;
  readonly phi: Field;
  private readonly coordinates: readonly Rows[];
  private readonly surfaces: PhiSurfaces;
  private readonly onSurfaces: ReadonlyMap<string, SurfaceField>;
  /** Only on a curvilinear grid at fourth order. */
  readonly smooth: SmoothDomain | undefined;
  private madeVolumes: Volumes | undefined;

  /** The problem's patches must cover every face. At fourth order it has no obstacles. */
  constructor(
    readonly problem: EllipticProblem,
    { at, values, differencesOnWalls }: Pick<EllipticSolution, 'at' | 'values' | 'differencesOnWalls'>,
  ) {
    const grid = (this.grid = problem.grid);
    this.block = grid.range();
    const fluid = (this.fluid =
      problem.order === 4 && grid.mapping ? new SmoothDomain(grid) : new Fluid(problem));
    const smooth = (this.smooth = fluid instanceof SmoothDomain ? fluid : undefined);
    this.names = [PHI, ...AXIS_NAMES.slice(0, grid.dimension)];
    this.boundary = new Owners(grid, problem.patches);
    this.lattice = new PhiLattice(
      problem,
      { at, values: smooth && at === 'centres' ? smooth.recentred(values) : values },
      fluid,
      this.boundary,
    );
    this.besideBodies = fluid.bodies && new PhiBesideBodies(problem, this.lattice, fluid, fluid.bodies);
    this.phi = this.field(this.lattice, (point) => this.phiAt(point));
    this.coordinates = smooth?.coordinates ?? coordinatesOf(grid);
    this.surfaces = new PhiSurfaces(this, problem.order === 2 && at === 'centres' && !differencesOnWalls);
    this.onSurfaces = new Map([
      [PHI, this.surfaces.valueOn],
      [localFluxName(PHI), this.surfaces.fluxOn],
    ]);
  }

  named(name: string): Field {
    const axis = AXIS_NAMES.findIndex((each) => each === name);
    return axis < 0 ? this.phi : this.field(this.coordinates[axis], (point) => point[axis]);
  }

  formula(formula: Formula): Field {
    return formulaField(formula, this.inputsOf(formula));
  }

  /** The one that the problem gives. */
  velocity(): Rows[] {
    const { grid, coordinates } = this;
    const spares = [spareRow(), spareRow(), spareRow()];
    return (this.problem.velocity ?? []).map((component) => ({
      readRow(j, k, row, first) {
        const [x, y, z] = spares.map((spare) => spare(row.length));
        grid.directions.forEach((a) => coordinates[a].readRow(j, k, [x, y, z][a], first));
        for (let i = 0; i < row.length; i++) row[i] = component([x[i], y[i], z[i]]);
      },
    }));
  }

  coordinateRows(axis: number): Rows {
    return this.coordinates[axis];
  }

  mean(formula: Formula): number {
    const [{ grid, fluid, smooth }, inputs] = [this, this.inputsOf(formula)];
    if (this.problem.order === 4) return meanOverBox(grid, formulaField(formula, inputs), smooth?.jacobians);
    const { inCells, total } = (this.madeVolumes ??= new Volumes(grid, fluid.bodies));
    return weightedSum(grid, formula, inputs, inCells) / total;
  }

  surface(name: string): Surface {
    const surface = surfaceNamed(this, name);
    if (this.problem.order === 2) return surface;
    const { grid, surfaces } = this;
    return {
      elements: withWeights(
        grid,
        surface.elements.map((element) => surfaces.elementAt(element)),
      ),
    };
  }

  onSurface(formula: Formula): SurfaceField {
    return formulaOnSurface(this, formula, this.onSurfaces);
  }

  extremumOn({ elements }: Surface, formula: Formula, sense: Sense): Reading {
    return this.problem.order === 4
      ? this.surfaces.extremumOnPatch(elements, this.onSurface(formula), sense)
      : extremumOnSurface(this.grid, elements, this.onSurface(formula), sense);
  }

  volumeInflow(element: Element): number {
    return weightOf(element) * this.surfaces.speedInto(element);
  }

  scalarInflow(_: string, surface: Surface): number {
    return this.surfaces.inflow(surface);
  }

  wallTable({ elements }: Surface): Table {
    return surfaceTable(this.fluid, elements, [...this.onSurfaces]);
  }

  private inputsOf({ names }: Formula): Field[] {
    return names.map((name) => this.named(name));
  }

  private field(rows: Rows, at: Field['at']): Field {
    const mended = this.besideBodies?.mendRows(rows, at) ?? rows;
    return { at, readRow: (j, k, row, first) => mended.readRow(j, k, row, first), varies: mended.varies };
  }

  private phiAt(point: Triple): number {
    const { grid, boundary } = this;
    const inBox = this.fluid.inBox(point);
    if (!inBox) return NaN;
    const owners = grid.directions.flatMap((axis) => boundary.ownerOn(inBox, axis) ?? []);
    const held = owners.map((owner) => boundary.patches[owner].condition?.value).find(Boolean);
    return held?.(point) ?? this.besideBodies?.at(point) ?? this.lattice.at(inBox);
  }
}

function coordinatesOf(grid: Grid): Rows[] {
  const staggering = new Staggering(grid);
  if (!grid.mapping) return grid.directions.map((axis) => coordinateRows(staggering.nodes(), axis));
  return verticesOf(grid).map((values) => new Lattice(grid, staggering.nodes(...grid.directions), values));
}
