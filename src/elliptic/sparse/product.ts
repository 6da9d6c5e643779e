/** y = z + M x for a sparse matrix, in kernels. Rows are cut into pieces of a few widths, so few kernels serve all. */
import type { Backend, Step, Storage } from '../../kernel/backend.js';
import type { Variable } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { pointKernel } from '../../kernel/kernel.js';
import { memoised } from '../../kernel/memoised.js';
import { element, field, variableOf } from '../../kernel/variables.js';
import { sequence } from '../../kernel/vectors.js';
import { rowLength, rowsInUse, type SparseMatrix } from './matrix.js';
import { listBox, pieceTimesX, row, uploadPieces, x, type Pieces } from './pieces.js';

const WIDTHS = [2, 4, 9];
const WIDEST = Math.max(...WIDTHS);

/** For fewer rows than this, a launch costs more than padding does. */
const FEW_ROWS = 100;

const [y, z] = [field('y'), field('z')];

const productKernel = memoised((width: number, adds: boolean) =>
  pointKernel('sparse product', {
    stores: [[element(y, row), f`${adds ? element(z, row) : 0} + ${pieceTimesX(width)}`]],
  }),
);

/** Pieces of one width from different rows, which one launch takes. */
interface Batch extends Pieces {
  readonly width: number;
  readonly end: number;
}

export class SparseProduct {
  private readonly batches: Omit<Batch, 'rows'>[];
  private readonly tables = new Map<number, Map<Variable, Storage>>();

  /** It sets the rows of `groups`, one group after another. If x is y, no row may read another of its group. */
  constructor(
    private readonly backend: Backend,
    matrix: SparseMatrix,
    groups: readonly Int32Array[] = [rowsInUse(matrix)],
  ) {
    const batches = batchesOf(matrix, groups);
    this.batches = batches.map(({ width, taken, start, end }) => ({ width, taken, start, end }));
    for (const width of WIDTHS) {
      const own = batches.filter((batch) => batch.width === width);
      if (own.length > 0) this.tables.set(width, uploadPieces(backend, matrix, width, own));
    }
  }

  /** Without z, y = M x. */
  bind(arrays: { x: Storage; y: Storage; z?: Storage }): Step {
    const launches = this.batches.map(({ width, taken, start, end }) => {
      const added = taken === 0 ? arrays.z : arrays.y;
      const storages = new Map(this.tables.get(width))
        .set(variableOf(x), arrays.x)
        .set(variableOf(y), arrays.y);
      if (added) storages.set(variableOf(z), added);
      const kernel = productKernel(width, added !== undefined);
      return this.backend.bind(kernel, listBox(start, end), (variable) => storages.get(variable)!);
    });
    return sequence(launches);
  }

  free(): void {
    for (const tables of this.tables.values()) for (const storage of tables.values()) storage.free();
  }
}

function batchesOf(matrix: SparseMatrix, groups: readonly Int32Array[]): Batch[] {
  const batches: Batch[] = [];
  const ends = WIDTHS.map(() => 0);
  for (let rows of groups) {
    for (let taken = 0; rows.length > 0; taken += WIDEST) {
      const narrowest = rows.length < FEW_ROWS ? WIDTHS.length - 1 : 0;
      const kinds = rows.map((i) => {
        let kind = narrowest;
        while (WIDTHS[kind] < Math.min(rowLength(matrix, i) - taken, WIDEST)) kind++;
        return kind;
      });
      for (let kind = narrowest; kind < WIDTHS.length; kind++) {
        const [own, start] = [where(rows, (n) => kinds[n] === kind), ends[kind]];
        if (own.length > 0)
          batches.push({ width: WIDTHS[kind], taken, rows: own, start, end: (ends[kind] += own.length) });
      }
      rows = where(rows, (n) => rowLength(matrix, rows[n]) > taken + WIDEST);
    }
  }
  return batches;
}

/** The entries whose places pass a test. The arrays' own `filter` is many times slower. */
function where(list: Int32Array, passes: (place: number) => boolean): Int32Array {
  const kept = new Int32Array(list.length);
  let count = 0;
  for (let n = 0; n < list.length; n++) if (passes(n)) kept[count++] = list[n];
  return kept.subarray(0, count);
}
