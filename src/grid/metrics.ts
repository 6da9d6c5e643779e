/** The geometry of cells and of staggered control volumes, as expressions. */
import { product } from '../kernel/arithmetic.js';
import type { Expr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import type { Location } from './grid.js';
import { axisTables } from './store.js';

const width = axisTables('width', (axis, i) => axis.width(i));

/** 1 for cells of the domain and their periodic images, 0 for cells beyond a boundary. */
export const inside = axisTables('inside', (axis, i) => Number(axis.periodic || (i >= 0 && i < axis.cells)));

/** 0 along a periodic axis of one cell, where a value's neighbours are that value itself; else 1. */
export const hasNeighbours = axisTables('neighbours', (axis) => Number(!axis.periodic || axis.cells > 1));

/**
 * The control volume of a value at a cell's centre is the cell. That of a value on a face is half of each
 * adjoining cell, without any half that lies beyond the boundary.
 */
export class Metrics {
  constructor(readonly directions: readonly number[]) {}

  /** The length of a control volume along an axis. */
  extent(location: Location, axis: number): Expr {
    if (location !== axis) return width[axis];
    const half = f`${inside[axis]} * ${width[axis]} / 2`;
    return f`${half.previous(axis)} + ${half}`;
  }

  /** The distance to a value from the one before it along an axis. */
  gap(location: Location, axis: number): Expr {
    const before = width[axis].previous(axis);
    return location === axis ? before : f`(${before} + ${width[axis]}) / 2`;
  }

  /** The distance to the low side of a control volume from the value before it. */
  reach(axis: number): Expr {
    return f`${width[axis].previous(axis)} / 2`;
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
