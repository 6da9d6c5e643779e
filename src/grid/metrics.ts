/** The geometry of cells and of staggered control volumes, as expressions. */
import { product } from '../kernel/arithmetic.js';
import type { Expr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import type { Grid, Location } from './grid.js';
import { axisParameters, axisTables } from './store.js';

const cellWidth = axisTables('width', (axis, i) => axis.width(i));
const evenWidth = axisParameters('spacing', ({ length, cells }) => length / cells);

/** 1 for cells of the domain and their periodic images, 0 for cells beyond a boundary. */
export const inside = axisTables('inside', (axis, i) => Number(axis.periodic || (i >= 0 && i < axis.cells)));

/** 0 along a periodic axis of one cell, where a value's neighbours are that value itself; else 1. */
export const hasNeighbours = axisTables('neighbours', (axis) => Number(!axis.periodic || axis.cells > 1));

/** What kernels are compiled for. The grids of a hierarchy share one form, so that they share kernels. */
export interface GridForm {
  /** Per axis: whether all its cells have one width, which is then a constant and not a table. */
  readonly evenAxes: readonly boolean[];
}

export function formOf(grids: readonly Grid[]): GridForm {
  return { evenAxes: grids[0].directions.map((a) => grids.every(({ axes }) => axes[a].isEven())) };
}

/**
 * The control volume of a value at a cell's centre is the cell. That of a value on a face is half of each
 * adjoining cell, without any half that lies beyond the boundary.
 */
export class Metrics {
  readonly directions: readonly number[];
  private readonly width: readonly Expr[];

  constructor({ evenAxes }: GridForm) {
    this.directions = evenAxes.map((_, axis) => axis);
    this.width = evenAxes.map((isEven, axis) => (isEven ? evenWidth : cellWidth)[axis]);
  }

  /** The length of a control volume along an axis. */
  extent(location: Location, axis: number): Expr {
    if (location !== axis) return this.width[axis];
    const half = f`${inside[axis]} * ${this.width[axis]} / 2`;
    return f`${half.previous(axis)} + ${half}`;
  }

  /** The distance to a value from the one before it along an axis. */
  gap(location: Location, axis: number): Expr {
    const before = this.width[axis].previous(axis);
    return location === axis ? before : f`(${before} + ${this.width[axis]}) / 2`;
  }

  /** The distance to the low side of a control volume from the value before it. */
  reach(axis: number): Expr {
    return f`${this.width[axis].previous(axis)} / 2`;
  }

  /** The area of a control volume's side that faces along an axis. */
  sideArea(location: Location, axis: number): Expr {
    return product(this.across(axis), (a) => this.extent(location, a));
  }

  faceArea(axis: number): Expr {
    return this.sideArea('centre', axis);
  }

  volume(location: Location): Expr {
    return product(this.directions.toReversed(), (a) => this.extent(location, a));
  }

  /** 1 where a value belongs to the domain, boundary faces included, and 0 in ghost cells. */
  inDomain(location: Location): Expr {
    return product(this.across(location), (a) => inside[a]);
  }

  /** The other axes, with x last: products then stay out of the inner loop for longest. */
  across(axis: Location): number[] {
    return this.directions.filter((a) => a !== axis).reverse();
  }
}
