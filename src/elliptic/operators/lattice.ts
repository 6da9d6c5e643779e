/** The unknowns of a grid as a box of points, counted from zero along each axis, for set-up on the host. */
import { Axis } from '../../grid/axis.js';
import { Grid, type Range } from '../../grid/grid.js';
import type { Part } from '../../grid/partition/part.js';
import { minus, type Triple } from '../../grid/vector.js';
import type { Rows } from '../sparse/matrix.js';

/** Stands for a neighbour beyond the end of an axis. It outweighs any slot, and three of it fit an integer. */
const OUTSIDE = -(2 ** 29);

export class Lattice implements Rows {
  /** The length of a field. */
  readonly size: number;
  readonly counts: Triple;
  readonly periodic: readonly boolean[];
  /** The axes along which values can vary. */
  readonly directions: readonly number[];
  /** For each axis, what the indices from −1 on add to a slot. */
  private readonly steps: readonly Int32Array[];

  /** With a rank's `part`, the range is a window in the layout of that. It has no seam along an axis that is cut. */
  constructor(
    readonly grid: Grid,
    readonly range: Range = grid.range(),
    part?: Part,
  ) {
    const { size, padding, strides } = part ?? grid;
    const isCut = (a: number): boolean => part?.partition.cutAxes.includes(a) ?? false;
    this.size = size;
    this.counts = minus(range.end, range.start);
    this.periodic = [0, 1, 2].map((a) => !isCut(a) && (grid.axes[a]?.periodic ?? false));
    this.directions = grid.directions.filter((a) => (isCut(a) ? grid.cells : this.counts)[a] > 1);
    this.steps = this.counts.map((count, a) =>
      Int32Array.from({ length: count + 2 }, (_, n) => {
        const i = this.periodic[a] ? (n - 1 + count) % count : n - 1;
        return i < 0 || i >= count ? OUTSIDE : (i + range.start[a] + padding[a]) * strides[a];
      }),
    );
  }

  /** The cells of a grid whose geometry means nothing. */
  static of(counts: readonly number[], periodic: readonly boolean[] = []): Lattice {
    const vertices = (count: number): Float64Array => new Float64Array(count + 1).map((_, i) => i);
    return new Lattice(new Grid(counts.map((count, a) => new Axis(vertices(count), periodic[a]))));
  }

  get pointCount(): number {
    return this.counts[0] * this.counts[1] * this.counts[2];
  }

  /** The slot of a point or of its neighbour, through any periodic seam. It is below zero beyond a boundary. */
  slot(i: number, j: number, k: number): number {
    const { steps } = this;
    return steps[0][i + 1] + steps[1][j + 1] + steps[2][k + 1];
  }

  /** Visits the points in the order of memory. */
  forEach(visit: (slot: number, i: number, j: number, k: number) => void): void {
    const [columns, rows, planes] = this.counts;
    for (let k = 0; k < planes; k++) {
      for (let j = 0; j < rows; j++) {
        const first = this.slot(0, j, k);
        for (let i = 0; i < columns; i++) visit(first + i, i, j, k);
      }
    }
  }
}
