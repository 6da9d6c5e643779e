/** The shapes of a curvilinear grid's cells. The loops are flat: they run at every start, on every cell. */
import { plus, type Triple } from './vector.js';
import type { Vertices } from './vertices.js';

/** An edge is only rounding if it is shorter than this share of its distance from the origin. */
const VANISHING = 1e-14;

/** The edges of one cell after another. Bit a of a corner's number says at which end of axis a it is. */
export class CellEdges {
  private readonly dimension: number;
  private readonly cornerCount: number;
  /** From a cell's first vertex to each of its corners, in the arrays of points. */
  private readonly offsets: Int32Array;
  /** x, y and z of each corner. */
  private readonly corners = new Float64Array(24);
  /** x, y and z of one vector per axis. In 2D the third stays the unit vector along z. */
  private readonly vectors = Float64Array.of(0, 0, 0, 0, 0, 0, 0, 0, 1);

  /** `points` are the vertices of a range with so many `cells` along each axis. */
  constructor(
    private readonly points: Vertices,
    private readonly cells: Triple,
  ) {
    const [row, rows] = plus(cells, [1, 1, 1]);
    this.dimension = points.length;
    this.cornerCount = 2 ** points.length;
    this.offsets = Int32Array.from([0, row * rows].flatMap((k) => [k, k + 1, k + row, k + row + 1]));
  }

  /** Cells are numbered with the first axis running fastest. */
  moveTo(number: number): void {
    const { cells } = this;
    const rowsBefore = Math.floor(number / cells[0]);
    const first = number + rowsBefore + Math.floor(rowsBefore / cells[1]) * (cells[0] + 1);
    for (let c = 0; c < this.dimension; c++) {
      const values = this.points[c];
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
