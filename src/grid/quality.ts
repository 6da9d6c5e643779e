/** How well shaped the cells of a grid are. The loops are flat: they run at every start, on every cell. */
import type { Grid } from './grid.js';
import type { Mapping } from './mapping.js';
import { ORIGIN, stepped, triple, type Triple } from './vector.js';

/** The largest value of a measure of quality, and the first cell that has it. */
export interface Worst {
  readonly value: number;
  readonly cell: Triple;
}

/** A cell's spans join the centres of its opposite faces. */
export interface Quality {
  /** By how many degrees the angle between two spans differs from a right angle. */
  readonly skewness: Worst;
  /** The longest span over the shortest. */
  readonly aspectRatio: Worst;
  /** The larger over the smaller, of a span and the same span of the cell before. */
  readonly growth: Worst;
}

export interface BrokenCells {
  readonly count: number;
  readonly first: Triple;
  /** Of the first: a corner is turned inside out, or has no volume. */
  readonly fault: 'folded' | 'collapsed';
}

/** A corner is flat if its Jacobian is less than this share of the product of its edges. */
const FLAT = 1e-10;
/** An edge is only rounding if it is shorter than this share of its distance from the origin. */
const VANISHING = 1e-14;

/** The cells in which the Jacobian at some corner, the triple product of its edges, is not positive. */
export function findBrokenCells(grid: Grid): BrokenCells | undefined {
  if (!grid.mapping) return undefined;
  const { handedness } = grid.mapping;
  const cell = new CellEdges(grid, grid.mapping);
  let count = 0;
  let first: Omit<BrokenCells, 'count'> | undefined;
  for (let number = 0; number < grid.cellCount; number++) {
    cell.moveTo(number);
    const flatness = cell.flattestCorner(handedness);
    if (flatness > FLAT) continue;
    count++;
    first ??= { first: cellNumbered(grid, number), fault: flatness < -FLAT ? 'folded' : 'collapsed' };
  }
  return first && { ...first, count };
}

export function gridQuality(grid: Grid): Quality {
  return grid.mapping ? curvilinearQuality(grid, grid.mapping) : cartesianQuality(grid);
}

function cellNumbered({ cells }: Grid, number: number): Triple {
  return [
    number % cells[0],
    Math.floor(number / cells[0]) % cells[1],
    Math.floor(number / (cells[0] * cells[1])),
  ];
}

function ratio(a: number, b: number): number {
  return a > b ? a / b : b / a;
}

/** The largest of `count` values, and its number. Differences of rounding size do not move it. */
function largest(count: number, valueOf: (number: number) => number): { value: number; number: number } {
  let [most, found] = [valueOf(0), 0];
  for (let number = 1; number < count; number++) {
    const value = valueOf(number);
    if (value > most + 1e-9 * Math.abs(most)) [most, found] = [value, number];
  }
  return { value: most, number: found };
}

function worstOf(candidates: readonly Worst[]): Worst {
  return candidates[largest(candidates.length, (n) => candidates[n].value).number];
}

/** Each axis can be searched alone. */
function cartesianQuality({ axes }: Grid): Quality {
  const widest = axes.map((axis) => largest(axis.cells, (i) => axis.width(i)));
  const thinnest = axes.map((axis) => largest(axis.cells, (i) => 1 / axis.width(i)));
  const aspectRatios = widest.flatMap((wide, a) =>
    thinnest.flatMap((thin, b) => {
      const cell = stepped(stepped(ORIGIN, a, wide.number), b, thin.number);
      return a === b ? [] : [{ value: wide.value * thin.value, cell }];
    }),
  );
  const growths = axes.map((axis, a) => {
    const { value, number } = largest(axis.cells, (i) => ratio(axis.width(i), axis.width(i - 1)));
    return { value, cell: stepped(ORIGIN, a, number) };
  });
  return {
    skewness: { value: 0, cell: ORIGIN },
    aspectRatio: worstOf(aspectRatios),
    growth: worstOf(growths),
  };
}

function curvilinearQuality(grid: Grid, mapping: Mapping): Quality {
  const { dimension, cells, cellCount } = grid;
  const worst = (valueOf: (number: number) => number): Worst => {
    const { value, number } = largest(cellCount, valueOf);
    return { value, cell: cellNumbered(grid, number) };
  };

  const cell = new CellEdges(grid, mapping);
  const lengths = grid.directions.map(() => new Float64Array(cellCount));
  const cosine = worst((number) => {
    cell.moveTo(number);
    cell.findSpans();
    let most = 0;
    for (let a = 0; a < dimension; a++) {
      lengths[a][number] = Math.sqrt(cell.dot(a, a));
      for (let b = 0; b < a; b++) {
        most = Math.max(most, Math.abs(cell.dot(a, b)) / (lengths[a][number] * lengths[b][number]));
      }
    }
    return most;
  });

  const [x, y, z = y] = lengths;
  const strides = [1, cells[0], cells[0] * cells[1]];
  const growths = lengths.map((along, a) =>
    worst((number) => {
      const isFirst = Math.floor(number / strides[a]) % cells[a] === 0;
      if (isFirst && !grid.axes[a].periodic) return 1;
      return ratio(along[number], along[number + strides[a] * (isFirst ? cells[a] - 1 : -1)]);
    }),
  );
  return {
    skewness: { ...cosine, value: (Math.asin(Math.min(cosine.value, 1)) * 180) / Math.PI },
    aspectRatio: worst((n) => Math.max(x[n], y[n], z[n]) / Math.min(x[n], y[n], z[n])),
    growth: worstOf(growths),
  };
}

/** The edges of one cell after another. Bit a of a corner's number says at which end of axis a it is. */
class CellEdges {
  private readonly dimension: number;
  private readonly cornerCount: number;
  /** From a cell's first vertex to each of its corners, in the arrays of points. */
  private readonly offsets: Int32Array;
  /** x, y and z of each corner. */
  private readonly corners = new Float64Array(24);
  /** x, y and z of one vector per axis. In 2D the third stays the unit vector along z. */
  private readonly vectors = Float64Array.of(0, 0, 0, 0, 0, 0, 0, 0, 1);

  constructor(
    private readonly grid: Grid,
    private readonly mapping: Mapping,
  ) {
    const [row, rows] = triple((a) => grid.cells[a] + 1);
    this.dimension = grid.dimension;
    this.cornerCount = 2 ** grid.dimension;
    this.offsets = Int32Array.from([0, row * rows].flatMap((k) => [k, k + 1, k + row, k + row + 1]));
  }

  /** Cells are numbered with the first axis running fastest. */
  moveTo(number: number): void {
    const { cells } = this.grid;
    const rowsBefore = Math.floor(number / cells[0]);
    const first = number + rowsBefore + Math.floor(rowsBefore / cells[1]) * (cells[0] + 1);
    for (let c = 0; c < this.dimension; c++) {
      const values = this.mapping.points[c];
      for (let corner = 0; corner < this.cornerCount; corner++) {
        this.corners[3 * corner + c] = values[first + this.offsets[corner]];
      }
    }
  }

  /** The least Jacobian over the product of the corner's edges: 1 in a brick, and 0 if an edge vanishes. */
  flattestCorner(handedness: number): number {
    const { corners, vectors: v } = this;
    const shortest = VANISHING ** 2 * (corners[0] ** 2 + corners[1] ** 2 + corners[2] ** 2);
    let least = 1;
    for (let corner = 0; corner < this.cornerCount; corner++) {
      let squares = 1;
      for (let a = 0; a < this.dimension; a++) {
        const high = 3 * (corner | (1 << a));
        const low = high - (3 << a);
        for (let c = 0; c < 3; c++) v[3 * a + c] = corners[high + c] - corners[low + c];
        const square = this.dot(a, a);
        if (square <= shortest) return 0;
        squares *= square;
      }
      const jacobian =
        v[0] * (v[4] * v[8] - v[5] * v[7]) +
        v[1] * (v[5] * v[6] - v[3] * v[8]) +
        v[2] * (v[3] * v[7] - v[4] * v[6]);
      least = Math.min(least, (handedness * jacobian) / Math.sqrt(squares));
    }
    return least;
  }

  /** Each span is the mean of the edges along its axis. */
  findSpans(): void {
    for (let a = 0; a < this.dimension; a++) {
      for (let c = 0; c < this.dimension; c++) {
        let sum = 0;
        for (let corner = 0; corner < this.cornerCount; corner++) {
          sum += corner & (1 << a) ? this.corners[3 * corner + c] : -this.corners[3 * corner + c];
        }
        this.vectors[3 * a + c] = (2 * sum) / this.cornerCount;
      }
    }
  }

  /** The dot product of the vectors along two axes. */
  dot(a: number, b: number): number {
    const { vectors: v } = this;
    return v[3 * a] * v[3 * b] + v[3 * a + 1] * v[3 * b + 1] + v[3 * a + 2] * v[3 * b + 2];
  }
}
