/** A coarse level whose points lie on no grid. Its fields are plain lists, and its matrix is sparse. */
import type { Grid } from '../../grid/grid.js';
import { GridStore } from '../../grid/store.js';
import type { Backend, Step } from '../../kernel/backend.js';
import { f } from '../../kernel/formula.js';
import { field } from '../../kernel/variables.js';
import { assignment, sequence } from '../../kernel/vectors.js';
import type { Equation } from '../../multigrid/level.js';
import type { Transfers } from '../../multigrid/transfer.js';
import { BandMatrix } from '../direct/band-matrix.js';
import { potential, residual, source } from '../fields.js';
import type { SystemLevel } from '../level.js';
import type { System } from '../system.js';
import { allRows, diagonalOf, rowsInUse, sparseMatrix, transposed, type SparseMatrix } from './matrix.js';
import { SparseProduct } from './product.js';

const diagonal = field('diagonal');
const scaledSource = field('source over diagonal');

/** It is smoothed by Gauss-Seidel in colours: φᵢ = sᵢ / aᵢᵢ − Σ (aᵢⱼ / aᵢᵢ) φⱼ, at the points of `isFirst` first. */
export class SparseLevel implements SystemLevel {
  readonly isLinear = true;
  readonly store: GridStore;
  readonly systems: readonly System[];
  readonly equations: readonly Equation[];
  readonly fillGhosts = sequence([]);
  readonly computeResidual: Step;
  readonly prepareSizes: Step;
  readonly smooth: Step;
  private readonly product: SparseProduct;
  /** L and U, on the coarsest level. */
  private readonly factors: BandMatrix | undefined;

  /** Without `isFirst` it is the coarsest level, and is solved exactly. */
  constructor(backend: Backend, grid: Grid, A: SparseMatrix, transfers: Transfers, isFirst?: Uint8Array) {
    const [store, unknowns, diagonals] = [new GridStore(backend, grid), grid.range(), diagonalOf(A)];
    this.store = store;
    this.equations = [{ unknown: potential, rhs: source, residual, location: 'centre', transfers }];
    const operator = { axes: [], stencil: [], residual };
    this.systems = [{ store, unknowns, operator, ghostFilling: () => this.fillGhosts }];
    store.of(diagonal).write(diagonals);

    const ratios = sparseMatrix(allRows(A.rowCount), A.columnCount, (row, i) => {
      row.addRow(A, i, -1 / diagonals[i]);
      row.take(i);
    });
    this.product = new SparseProduct(backend, ratios, coloursOf(A, isFirst));
    const scale = assignment(scaledSource, f`abs(${diagonal}) > 0 ? ${source} / ${diagonal} : 0`);
    const relaxInto = (target: typeof potential): Step =>
      sequence([
        store.bind(scale, unknowns),
        this.product.bind({ x: store.of(potential), y: store.of(target), z: store.of(scaledSource) }),
      ]);
    this.smooth = relaxInto(potential);
    this.computeResidual = this.prepareSizes = sequence([
      relaxInto(residual),
      store.bind(assignment(residual, f`${diagonal} * (${residual} - ${potential})`), unknowns),
    ]);
    this.factors = isFirst ? undefined : factorsOf(A);
  }

  async solve(sweeps: number): Promise<void> {
    const { store, factors } = this;
    if (factors) {
      const values = await store.hostCopy(source);
      factors.solve(values);
      store.of(potential).write(values);
    } else for (let sweep = 0; sweep < sweeps; sweep++) this.smooth.run();
  }

  free(): void {
    this.product.free();
    this.store.free();
  }
}

/** No two points of one colour are tied. Each point takes the first colour that its neighbours have left. */
function coloursOf(A: SparseMatrix, isFirst?: Uint8Array): Int32Array[] {
  const [rows, ties] = [rowsInUse(A), [A, transposed(A)]];
  const colours: number[][] = [];
  const colourOf = new Int32Array(A.rowCount).fill(-1);
  const deniedTo = new Int32Array(A.rowCount).fill(-1);
  for (const turn of [1, 0]) {
    const earliest = colours.length;
    for (const i of rows) {
      if ((isFirst?.[i] ?? 0) !== turn) continue;
      for (const { starts, columns } of ties) {
        for (let n = starts[i]; n < starts[i + 1]; n++)
          if (colourOf[columns[n]] >= 0) deniedTo[colourOf[columns[n]]] = i;
      }
      let colour = earliest;
      while (deniedTo[colour] === i) colour++;
      colourOf[i] = colour;
      (colours[colour] ??= []).push(i);
    }
  }
  return colours.map((colour) => Int32Array.from(colour));
}

function factorsOf({ rowCount, starts, columns, values }: SparseMatrix): BandMatrix {
  const band = new BandMatrix(rowCount, rowCount);
  for (let i = 0; i < rowCount; i++) {
    for (let n = starts[i]; n < starts[i + 1]; n++) band.set(i, columns[n], values[n]);
  }
  band.factorise();
  return band;
}
