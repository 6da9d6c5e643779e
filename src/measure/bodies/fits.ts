/**
 * Velocity, pressure and scalars around a cell beside a body, fitted to the fluid that the cell is joined to. A plan
 * holds all of a fit that does not depend on the flow.
 */
import { vectorAt } from '../../grid/functions.js';
import type { FlowValues } from '../../flow/values.js';
import type { Grid } from '../../grid/grid.js';
import { dot, norm, ORIGIN, plus, scaled, stepped, unit, type Triple } from '../../grid/vector.js';
import { isNoSlip, velocityOf, type Boundary } from '../boundary.js';
import { nearestCell } from '../cells.js';
import type { Bodies, Neighbour } from './bodies.js';
import { Basis, LeastSquares, type Polynomial, type Site } from './polynomial.js';
import { scalarSites, WALL_WEIGHT } from './scalar-sites.js';

/** A scalar goes by its number. */
type Variable = 'velocity' | 'pressure' | number;

function keyOf(grid: Grid, variable: Variable, cell: Triple): number {
  const number = variable === 'velocity' ? 0 : variable === 'pressure' ? 1 : variable + 2;
  return number * grid.size + grid.index(cell);
}

/** A quadratic's values and slopes are of second order at least. A linear fit's values are, for far less work. */
export type Degree = 1 | 2;

/** The velocity across an open face, or a component of the one that a wall sets at `centre`. */
type FaceSite = Site & { readonly axis: number; readonly slot: number; readonly openArea: number };
type WallSite = Site & { readonly owner: number; readonly centre: Triple };

/** Finds the polynomial of a flow. */
type Plan = (flow: FlowValues, boundary: Boundary) => Polynomial;

export class FitPlans {
  private readonly kept = new Map<number, Plan>();

  /** Plans are kept until they fill `bytesLeft`. */
  constructor(
    private readonly grid: Grid,
    private readonly bodies: Bodies,
    private readonly boundary: Boundary,
    private bytesLeft: number,
  ) {}

  of(variable: Variable, cell: Triple, degree: Degree): Plan {
    const key = 2 * keyOf(this.grid, variable, cell) + degree;
    const known = this.kept.get(key);
    if (known) return known;
    const [basis, cells] = [new Basis(this.grid, cell, degree), this.bodies.joinedTo(cell, degree)];
    const [plan, bytes] =
      typeof variable === 'number' ? this.scalar(basis, cells, variable) : this[variable](basis, cells);
    if ((this.bytesLeft -= bytes) >= 0) this.kept.set(key, plan);
    return plan;
  }

  private scalar(basis: Basis, cells: readonly Neighbour[], n: number): [Plan, number] {
    const sites = cells.flatMap((other) => scalarSites(this.grid, this.bodies, this.boundary, n, other));
    const squares = new LeastSquares(basis, 1, sites);
    const amounts = sites.map(({ amount }) => amount);
    return [(flow, now) => squares.fit(amounts.map((amount) => amount(flow, now))), 3 * squares.bytes];
  }

  private pressure(basis: Basis, cells: readonly Neighbour[]): [Plan, number] {
    const { grid, bodies } = this;
    const inFluid = cells.filter(({ cell }) => bodies.hasFluid(cell));
    const sites = inFluid.map(({ cell, shift }): Site => {
      const weight = bodies.solids.fluidShare.at(grid.index(cell));
      return { point: plus(grid.position(cell), shift), direction: [1, 0, 0], weight };
    });
    const squares = new LeastSquares(basis, 1, sites);
    return [
      pressurePlan(
        squares,
        inFluid.map(({ cell }) => grid.index(cell)),
      ),
      squares.bytes,
    ];
  }

  private velocity(basis: Basis, cells: readonly Neighbour[]): [Plan, number] {
    const { faces, walls } = this.faceSites(cells);
    walls.push(...cells.flatMap((other) => this.bodySites(other)));
    const moves = ({ owner }: WallSite): boolean => !!velocityOf(this.boundary.conditionOf(owner));
    const [moving, resting] = [walls.filter(moves), walls.filter((wall) => !moves(wall))];
    const squares = new LeastSquares(basis, this.grid.dimension, [...faces, ...moving], resting);
    return [velocityPlan(squares, faces, moving), squares.bytes];
  }

  /** The velocity across each open face, and the whole velocity where a boundary sets it. */
  private faceSites(cells: readonly Neighbour[]): { faces: FaceSite[]; walls: WallSite[] } {
    const { grid, boundary } = this;
    const { apertures, centroids } = this.bodies.solids;
    const images = new Set(cells.map(({ image }) => grid.index(image)));
    const faces: FaceSite[] = [];
    const walls: WallSite[] = [];
    const add = (face: Triple, axis: number, shift: Triple): void => {
      const slot = grid.index(face);
      const weight = apertures[axis].at(slot);
      if (weight === 0) return;
      const centre = centroids[axis].get(slot) ?? grid.position(face, axis);
      const [point, vector] = [plus(centre, shift), grid.faceVector(face, axis)];
      const area = norm(vector);
      faces.push({ point, direction: scaled(vector, 1 / area), weight, axis, slot, openArea: weight * area });

      const side = boundary.sides.find((side) => side.axis === axis && boundary.planeOf(side) === face[axis]);
      if (side && !boundary.hasWallFunctions && isNoSlip(boundary.patchAt(side, face).condition)) {
        walls.push(...this.wholeVelocity(boundary.ownerAt(side, face), centre, point));
      }
    };
    for (const { cell, image, shift } of cells) {
      for (const axis of grid.directions) {
        add(cell, axis, shift);
        if (images.has(grid.index(image) + grid.strides[axis])) continue;
        const high = stepped(cell, axis, 1);
        const isSeam = grid.axes[axis].periodic && high[axis] === grid.cells[axis];
        if (isSeam) add(nearestCell(grid, high), axis, plus(shift, grid.period(axis)));
        else add(high, axis, shift);
      }
    }
    return { faces, walls };
  }

  /** Seen from outside a modelled wall layer, the fluid slips. */
  private bodySites({ cell, shift }: Neighbour): WallSite[] {
    return this.bodies.piecesIn(cell).flatMap(({ body, centre, vector }) => {
      const [point, owner] = [plus(centre, shift), this.boundary.ownerOfBody(body)];
      if (!this.bodies.obstacles[body].shear && !this.boundary.hasWallFunctions)
        return this.wholeVelocity(owner, centre, point);
      return [{ point, direction: unit(vector), weight: WALL_WEIGHT, owner, centre }];
    });
  }

  private wholeVelocity(owner: number, centre: Triple, point: Triple): WallSite[] {
    return this.grid.directions.map((m) => {
      return { point, direction: stepped(ORIGIN, m, 1), weight: WALL_WEIGHT, owner, centre };
    });
  }
}

function pressurePlan(squares: LeastSquares, slots: readonly number[]): Plan {
  return ({ pressure }) => squares.fit(slots.map((slot) => pressure.inSlot(slot)));
}

/** Of the faces it keeps only the numbers that it needs. */
function velocityPlan(squares: LeastSquares, faces: readonly FaceSite[], walls: readonly WallSite[]): Plan {
  const axes = faces.map(({ axis }) => axis);
  const slots = faces.map(({ slot }) => slot);
  const openAreas = faces.map(({ openArea }) => openArea);
  return ({ flux }, boundary) => {
    const amounts: number[] = [];
    for (let n = 0; n < slots.length; n++) amounts.push(flux[axes[n]].inSlot(slots[n]) / openAreas[n]);
    for (const { owner, centre, direction } of walls) {
      amounts.push(dot(direction, vectorAt(velocityOf(boundary.conditionOf(owner))!, centre)));
    }
    return squares.fit(amounts);
  };
}

/** The fits of one flow. Each is made when first asked for. */
export class Fits {
  private readonly quadratics = new Map<number, Polynomial>();

  constructor(
    private readonly grid: Grid,
    private readonly plans: FitPlans,
    private readonly flow: FlowValues,
    private readonly boundary: Boundary,
  ) {}

  of(variable: Variable, cell: Triple, degree: Degree = 2): Polynomial {
    const made = degree === 2 ? this.quadratics : undefined;
    const key = keyOf(this.grid, variable, cell);
    const fit = made?.get(key) ?? this.plans.of(variable, cell, degree)(this.flow, this.boundary);
    made?.set(key, fit);
    return fit;
  }
}
