/** x += rate · (y − M x) in the rows of a sparse matrix that have entries, one row after another. */
import type { Backend, Step, Storage } from '../../kernel/backend.js';
import type { Variable } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { orderedKernel } from '../../kernel/kernel.js';
import { memoised } from '../../kernel/memoised.js';
import { element, field, table, variableOf } from '../../kernel/variables.js';
import { rowLength, rowsInUse, type SparseMatrix } from './matrix.js';
import { listBox, pieceTimesX, row, uploadPieces, x } from './pieces.js';

const y = field('y');
const rate = table('rate', 0);

const relaxationKernel = memoised((width: number) =>
  orderedKernel('relax sparse rows', {
    order: 'ascending',
    stores: [
      [element(x, row), f`${element(x, row)} + ${rate} * (${element(y, row)} - ${pieceTimesX(width)})`],
    ],
  }),
);

export class SparseRelaxation {
  private readonly count: number;
  private readonly width: number;
  private readonly tables: Map<Variable, Storage>;

  /** Rows are padded to a multiple of `grain` entries, so that few kernels serve all grids. */
  constructor(
    private readonly backend: Backend,
    matrix: SparseMatrix,
    rateOf: (row: number) => number,
    grain: number,
  ) {
    const rows = rowsInUse(matrix);
    const longest = rows.reduce((most, i) => Math.max(most, rowLength(matrix, i)), 1);
    this.count = rows.length;
    this.width = grain * Math.ceil(longest / grain);
    const rates = backend.allocate('f64', rows.length);
    rates.write(Float64Array.from(rows, rateOf));
    this.tables = uploadPieces(backend, matrix, this.width, [{ rows, taken: 0, start: 0 }]);
    this.tables.set(variableOf(rate), rates);
  }

  bind(arrays: { x: Storage; y: Storage }): Step {
    const storages = new Map(this.tables).set(variableOf(x), arrays.x).set(variableOf(y), arrays.y);
    const kernel = relaxationKernel(this.width);
    return this.backend.bind(kernel, listBox(0, this.count), (variable) => storages.get(variable)!);
  }
}
