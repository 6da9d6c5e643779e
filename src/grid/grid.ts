/**
 * A logically rectangular staggered grid, and the layout that all its fields share.
 *
 * Cell (i, j, k) owns one slot of every field: its centre value, or the value on its low face along
 * some axis. So the last face along an axis sits in the first ghost cell. x runs fastest in memory.
 */
import { GHOSTS, type Axis } from './axis.js';

export const AXIS_NAMES = ['x', 'y', 'z'] as const;

/** Indices of a cell, or coordinates of a point. The third entry is 0 in 2D. */
export type Triple = readonly [number, number, number];

/** Where in a cell a value sits: on the low face along the axis with this number, or at the centre. */
export type Location = number | 'centre';

/** The cells from `start` up to, not including, `end`. */
export interface Range {
  readonly start: Triple;
  readonly end: Triple;
}

export function triple(entry: (axis: number) => number): Triple {
  return [entry(0), entry(1), entry(2)];
}

/** Visits cells in memory order. */
export function forEachCell({ start, end }: Range, visit: (cell: Triple) => void): void {
  for (let k = start[2]; k < end[2]; k++) {
    for (let j = start[1]; j < end[1]; j++) {
      for (let i = start[0]; i < end[0]; i++) visit([i, j, k]);
    }
  }
}

/** Rows are an odd number of cache lines long: aligned for vector loads, and spread over the cache. */
function paddedRowLength(slots: number): number {
  const perCacheLine = 8;
  return (Math.ceil(slots / perCacheLine) | 1) * perCacheLine;
}

export class Grid {
  readonly dimension: number;
  /** The axis numbers: [0, 1] or [0, 1, 2]. */
  readonly directions: readonly number[];
  readonly cells: Triple;
  readonly cellCount: number;
  /** Ghost layers before the first cell. After the last there is one more, for the last face. */
  readonly padding: Triple;
  readonly strides: Triple;
  /** The length of a field. */
  readonly size: number;

  constructor(readonly axes: readonly Axis[]) {
    this.dimension = axes.length;
    this.directions = axes.map((_, a) => a);
    this.cells = triple((a) => axes[a]?.cells ?? 1);
    this.cellCount = this.cells[0] * this.cells[1] * this.cells[2];
    this.padding = triple((a) => (a < axes.length ? GHOSTS : 0));
    const slots = triple((a) => (a < axes.length ? axes[a].cells + 2 * GHOSTS + 1 : 1));
    const row = paddedRowLength(slots[0]);
    this.strides = [1, row, row * slots[1]];
    this.size = this.strides[2] * slots[2];
  }

  /** The slot of a cell in a field. */
  index(cell: Triple): number {
    const { padding, strides } = this;
    return cell[0] + padding[0] + (cell[1] + padding[1]) * strides[1] + (cell[2] + padding[2]) * strides[2];
  }

  /** All cells, or all faces along an axis with those on the boundary. */
  range(location: Location = 'centre'): Range {
    return { start: [0, 0, 0], end: triple((a) => this.cells[a] + (a === location ? 1 : 0)) };
  }

  position(cell: Triple, location: Location = 'centre'): Triple {
    return triple((a) => {
      if (a >= this.dimension) return 0;
      return a === location ? this.axes[a].vertex(cell[a]) : this.axes[a].centre(cell[a]);
    });
  }

  /** The area of the cell's low face along an axis; per unit depth in 2D. */
  faceArea(cell: Triple, axis: number): number {
    let area = 1;
    for (let a = 0; a < this.dimension; a++) if (a !== axis) area *= this.axes[a].width(cell[a]);
    return area;
  }

  volume(cell: Triple): number {
    return this.faceArea(cell, 0) * this.axes[0].width(cell[0]);
  }
}
