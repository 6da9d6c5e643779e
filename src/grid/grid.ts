/**
 * A logically rectangular staggered grid, and the layout that all its fields share.
 *
 * Cell (i, j, k) owns one slot of every field: its centre value, or the value on its low face along
 * some axis. So the last face along an axis sits in the first ghost cell. x runs fastest in memory.
 */
import { GHOSTS, type Axis } from './axis.js';
import { Mapping } from './mapping.js';
import { minus, norm, ORIGIN, stepped, triple, type Triple } from './vector.js';
import type { VertexSource, Vertices } from './vertices.js';

export const AXIS_NAMES = ['x', 'y', 'z'] as const;

/** Where in a cell a value sits: on the low face along the axis with this number, or at the centre. */
export type Location = number | 'centre';

/** The cells from `start` up to, not including, `end`. */
export interface Range {
  readonly start: Triple;
  readonly end: Triple;
}

/** The cells that two ranges share. */
export function overlap(one: Range, other: Range): Range {
  return {
    start: triple((a) => Math.max(one.start[a], other.start[a])),
    end: triple((a) => Math.min(one.end[a], other.end[a])),
  };
}

export function isEmpty({ start, end }: Range): boolean {
  return start.some((first, a) => first >= end[a]);
}

export function contains({ start, end }: Range, [i, j, k]: Triple): boolean {
  return i >= start[0] && i < end[0] && j >= start[1] && j < end[1] && k >= start[2] && k < end[2];
}

/** Where a field has each cell's value: as the whole grid lays it out, or a rank's part of it. */
export type Layout = Pick<Grid, 'padding' | 'strides' | 'size' | 'index'>;

/** Visits cells in memory order. */
export function forEachCell({ start, end }: Range, visit: (cell: Triple) => void): void {
  for (let k = start[2]; k < end[2]; k++) {
    for (let j = start[1]; j < end[1]; j++) {
      for (let i = start[0]; i < end[0]; i++) visit([i, j, k]);
    }
  }
}

/**
 * A field from its value at each cell or face. Ghosts are zero, and so is all that is not `within` the given range.
 * The layout must hold that range.
 */
export function sampled(
  grid: Grid,
  location: Location,
  valueAt: (cell: Triple, position: Triple) => number,
  within = grid.slotRange(),
  layout: Layout = grid,
): Float64Array {
  const values = new Float64Array(layout.size);
  forEachCell(overlap(grid.range(location), within), (cell) => {
    values[layout.index(cell)] = valueAt(cell, grid.position(cell, location));
  });
  return values;
}

/** Rows are an odd number of cache lines long: aligned for vector loads, and spread over the cache. */
export function paddedRowLength(slots: number): number {
  const perCacheLine = 8;
  return (Math.ceil(slots / perCacheLine) | 1) * perCacheLine;
}

const CENTRE: Triple = [0.5, 0.5, 0.5];
const FACE_CENTRES = [0, 1, 2].map((axis) => stepped(CENTRE, axis, -0.5));

/** One end of each diagonal of a cell. */
const DIAGONALS = [ORIGIN, ...[0, 1, 2].map((axis) => stepped(ORIGIN, axis, 1))];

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
  /** Present on a curvilinear grid. Its axes are then those of the box that is mapped, and not physical. */
  readonly mapping: Mapping | undefined;

  /** `points` are the vertices of a curvilinear grid. */
  constructor(
    readonly axes: readonly Axis[],
    points?: Vertices | VertexSource,
  ) {
    this.mapping = points && new Mapping(axes, points);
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

  /** The cell that owns a slot. */
  cellAt(slot: number): Triple {
    const { padding, strides } = this;
    const [j, k] = [Math.floor((slot % strides[2]) / strides[1]), Math.floor(slot / strides[2])];
    return [(slot % strides[1]) - padding[0], j - padding[1], k - padding[2]];
  }

  /** A cell or face, brought back through any periodic seam. Undefined if it lies beyond a boundary. */
  wrapped(cell: Triple, location: Location): Triple | undefined {
    const { axes, cells } = this;
    const result = triple((a) => (axes[a]?.periodic ? (cell[a] + GHOSTS * cells[a]) % cells[a] : cell[a]));
    return result.every((i, a) => i >= 0 && i < cells[a] + Number(a === location)) ? result : undefined;
  }

  /** Gives the ghosts of a geometric field the values that they mirror, or repeat on a periodic axis. */
  fillImages(values: Float32Array | Float64Array, location: Location, onlyPeriodic = false): void {
    this.forEachImageRow(location, onlyPeriodic, (from, to, toOriginal) => {
      for (let slot = from; slot < to; slot++) values[slot] = values[slot + toOriginal];
    });
  }

  /** Visits the rows of those ghosts, in an order that fills the corners, with the step in slots to their originals. */
  forEachImageRow(
    location: Location,
    onlyPeriodic: boolean,
    visit: (from: number, to: number, toOriginal: number) => void,
  ): void {
    const all = this.paddedRange();
    for (const axis of this.directions) {
      const { cells, periodic } = this.axes[axis];
      if (onlyPeriodic && !periodic) continue;
      const last = cells - Number(axis !== location || periodic);
      for (const ghost of [-1, last + 1, -2, last + 2]) {
        const toOriginal = (this.originalOf(ghost, axis, location) - ghost) * this.strides[axis];
        const start = triple((a) => (a === axis ? ghost : all.start[a]));
        const end = triple((a) => (a === axis ? ghost + 1 : all.end[a]));
        this.forEachRow({ start, end }, (from, to) => visit(from, to, toOriginal));
      }
    }
  }

  /** The index along an axis of the cell or face that a ghost mirrors or repeats. Any other is its own original. */
  originalOf(index: number, axis: number, location: Location = 'centre'): number {
    const cells = this.cells[axis];
    if (this.axes[axis]?.periodic) return (index + GHOSTS * cells) % cells;
    const shift = Number(axis !== location);
    if (index >= 0 && index <= cells - shift) return index;
    return this.originalOf((index < 0 ? 0 : 2 * cells) - shift - index, axis, location);
  }

  /** Visits each row along x, as its first slot and the one after its last. */
  forEachRow({ start, end }: Range, visit: (from: number, to: number) => void): void {
    const [origin, [, up, back]] = [this.index([0, 0, 0]), this.strides];
    for (let k = start[2]; k < end[2]; k++) {
      for (let j = start[1]; j < end[1]; j++) {
        const row = origin + j * up + k * back;
        visit(row + start[0], row + end[0]);
      }
    }
  }

  /** All cells, or all faces along an axis with those on the boundary. */
  range(location: Location = 'centre'): Range {
    return { start: [0, 0, 0], end: triple((a) => this.cells[a] + (a === location ? 1 : 0)) };
  }

  /** Some cells from all over the grid: multiples of irrational numbers spread evenly. */
  scatteredCells(count: number): Triple[] {
    return Array.from({ length: count }, (_, n) =>
      triple((a) => Math.floor(((n * Math.sqrt([2, 3, 5][a])) % 1) * this.cells[a])),
    );
  }

  /** All that has a slot: the ghosts too, and the layer for their last faces. */
  slotRange(): Range {
    const { start, end } = this.paddedRange();
    return { start, end: triple((a) => end[a] + Number(a < this.dimension)) };
  }

  /** All cells and ghosts. */
  paddedRange(): Range {
    return { start: triple((a) => -this.padding[a]), end: triple((a) => this.cells[a] + this.padding[a]) };
  }

  /** The physical position of a cell's centre, or of the centre of one of its low faces. */
  position(cell: Triple, location: Location = 'centre'): Triple {
    return this.pointIn(cell, location === 'centre' ? CENTRE : FACE_CENTRES[location]);
  }

  /** The physical point at the given fractions, along each axis, of the way through a cell. */
  pointIn(cell: Triple, fractions: Triple): Triple {
    if (this.mapping) return this.mapping.pointIn(cell, fractions);
    const { axes } = this;
    const z = axes.length > 2 ? axes[2].within(cell[2], fractions[2]) : 0;
    return [axes[0].within(cell[0], fractions[0]), axes[1].within(cell[1], fractions[1]), z];
  }

  /** Area times normal of the cell's low face along an axis, pointing into the cell. */
  faceVector(cell: Triple, axis: number): Triple {
    return this.mapping?.faceVector(cell, axis) ?? stepped(ORIGIN, axis, this.faceArea(cell, axis));
  }

  /** Per unit depth in 2D. */
  faceArea(cell: Triple, axis: number): number {
    if (this.mapping) return norm(this.mapping.faceVector(cell, axis));
    let area = 1;
    for (let a = 0; a < this.dimension; a++) if (a !== axis) area *= this.axes[a].width(cell[a]);
    return area;
  }

  volume(cell: Triple): number {
    return this.mapping?.volume(cell) ?? this.faceArea(cell, 0) * this.axes[0].width(cell[0]);
  }

  /** Half the longest diagonal of a cell. */
  radius(cell: Triple): number {
    const corners = this.mapping ? DIAGONALS.slice(0, 2 ** (this.dimension - 1)) : [ORIGIN];
    let longest = 0;
    for (const from of corners) {
      longest = Math.max(
        longest,
        norm(minus(this.pointIn(cell, minus([1, 1, 1], from)), this.pointIn(cell, from))),
      );
    }
    return longest / 2;
  }

  /** An axis whose cells have their typical physical widths. */
  typicalAxis(axis: number): Axis {
    return this.mapping?.typicalAxis(axis) ?? this.axes[axis];
  }

  /** The shortest side of the domain. An axis of very few cells only makes a 2D flow 3D, and does not count. */
  width(): number {
    const axes = this.directions.map((a) => this.typicalAxis(a));
    const resolved = axes.filter(({ cells }) => cells >= 4);
    return Math.min(...(resolved.length > 0 ? resolved : axes).map(({ length }) => length));
  }

  /** The translation that carries a periodic axis's first face onto its last. */
  period(axis: number): Triple {
    return this.mapping?.periods[axis] ?? stepped(ORIGIN, axis, this.axes[axis].length);
  }

  /** The periodic axes along which the domain repeats: all but an O-grid's, which closes on itself. */
  repeatingAxes(): number[] {
    return this.directions.filter((a) => this.axes[a].periodic && norm(this.period(a)) > 0);
  }
}
