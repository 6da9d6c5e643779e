/** A level of the black box whose cells are shared among ranks. Each sets up its share with the code of one process. */
import { overlap, type Grid } from '../../grid/grid.js';
import type { PartitionedBackend } from '../../grid/partition/backend.js';
import { Crew } from '../../grid/partition/crew.js';
import type { Part } from '../../grid/partition/part.js';
import { ship } from '../../grid/partition/shipping.js';
import { Surroundings } from '../../grid/partition/surroundings.js';
import type { HostArray, Step, Storage } from '../../kernel/backend.js';
import { sequence } from '../../kernel/vectors.js';
import type { CoarsePoints } from '../coarsening/coarse-points.js';
import { Lattice } from '../operators/lattice.js';
import { asSparse } from '../operators/stencil-matrix.js';
import { sparseMatrix } from '../sparse/matrix.js';
import { NO_CARRIAGE, wholeSite, type Descent, type Gathering, type GridMatrix, type Site } from './site.js';
import { gridOf, windowOf } from './window.js';

export class SharedSite implements Site {
  readonly crew: Crew;
  readonly whole: Lattice;
  readonly own: Lattice;
  readonly known: Lattice;
  private readonly part: Part;
  private readonly surroundings: Surroundings;

  constructor(
    readonly backend: PartitionedBackend,
    grid: Grid,
  ) {
    const part = (this.part = backend.partOf(grid));
    this.crew = new Crew(part.ranks);
    this.surroundings = new Surroundings(part);
    this.whole = new Lattice(grid);
    this.own = new Lattice(grid, overlap(part.owned, grid.range()), part);
    this.known = new Lattice(grid, this.surroundings.range, part);
  }

  complete(fields: readonly Float64Array[]): void {
    this.surroundings.fill(fields);
  }

  descend(points: CoarsePoints): Descent {
    const grid = gridOf(points);
    const coarse = this.backend.partOf(grid);
    const below = new Surroundings(coarse);
    const filling = (surroundings: Surroundings, field: Storage): Step => ({
      run: () => surroundings.fill([field.view!()]),
    });
    return {
      points: windowOf(points, this.part, coarse),
      site: coarse.isWhole ? wholeSite(coarse.local, points.coarse) : new SharedSite(this.backend, grid),
      complete: (fields) => below.fill(fields),
      restriction: (product) => ({
        bind: (from, to, mode) =>
          sequence([
            filling(this.surroundings, from),
            product.bind(from, to, mode),
            ...(coarse.isWhole ? [filling(below, to)] : []),
          ]),
      }),
      prolongation: (product) => ({
        bind: (from, to, mode) =>
          sequence([...(coarse.isWhole ? [] : [filling(below, from)]), product.bind(from, to, mode)]),
      }),
    };
  }

  gather({ stencil }: GridMatrix): Gathering {
    const { part, whole, own } = this;
    const routes = part.routes(() => whole.range, whole.grid, true);
    const collected = <Whole extends HostArray>(from: HostArray, to: Whole): Whole => {
      ship(part.ranks, [{ from, to, routes }]);
      return to;
    };
    const weights = stencil.weights.map((weight) => collected(weight, new Float64Array(whole.size)));
    const residuals = part.local.allocate('f64', whole.size);
    const [p, q, r] = own.range.start;
    return {
      ...NO_CARRIAGE,
      backend: part.local,
      sparse: asSparse({ lattice: whole, offsets: stencil.offsets, weights }),
      ownRows: (matrix) =>
        sparseMatrix(own, matrix.columnCount, (row, _, i, j, k) =>
          row.addRow(matrix, whole.slot(p + i, q + j, r + k), 1),
        ),
      restriction: (product) => ({
        bind: (from, to, mode) =>
          sequence([
            { run: () => collected(from.view!(), residuals.view!()) },
            product.bind(residuals, to, mode),
          ]),
      }),
      free: () => residuals.free(),
    };
  }
}
