/** Solves a small or slender grid exactly, on the host. The matrix is read off the operator's own residual. */
import { forEachCell, type Grid, type Range } from '../../grid/grid.js';
import { minus, plus, triple, type Triple } from '../../grid/vector.js';
import type { Step } from '../../kernel/backend.js';
import { potential, residual, source } from '../fields.js';
import { boxOffsets } from '../operators/stencil.js';
import { residualStep, type System } from '../system.js';
import { BandMatrix } from './band-matrix.js';

/** A grid is solved directly only if its factorisation takes at most this many multiplications. */
const MOST_WORK = 3e8;

/** Numbers the unknowns so that neighbours are close: the longest axis runs slowest, and a periodic one is folded in two. */
function numbering({ axes, directions }: Grid, { start, end }: Range, steps = 1) {
  const counts = minus(end, start);
  const strides: number[] = [];
  let size = 1;
  for (const a of directions.toSorted((a, b) => counts[a] - counts[b]))
    [strides[a], size] = [size, size * counts[a]];
  const place = (a: number, i: number): number =>
    axes[a].periodic ? Math.min(2 * i, 2 * (counts[a] - i) - 1) : i - start[a];
  return {
    size,
    numberOf: (point: Triple) =>
      directions.reduce((number, a) => number + strides[a] * place(a, point[a]), 0),
    reach: steps * directions.reduce((total, a) => total + strides[a] * (axes[a].periodic ? 2 : 1), 0),
  };
}

/** No point has two neighbours of one colour, even across a periodic seam. */
function colourOf({ axes, cells }: Grid, point: Triple, steps = 1): number {
  const period = 2 * steps + 1;
  const along = (a: number): number =>
    (point[a] % period) + (!axes[a]?.periodic || point[a] < cells[a] - (cells[a] % period) ? 0 : period);
  return along(0) + 2 * period * (along(1) + 2 * period * along(2));
}

export function canSolveDirectly(grid: Grid, steps = 1): boolean {
  return grid.cellCount * numbering(grid, grid.range(), steps).reach ** 2 <= MOST_WORK;
}

/** The residual must be linear in φ, and stay within the system's reach. */
export class BandedSolver {
  /** The slots of the unknowns, by their numbers. */
  private readonly slots: number[];
  private readonly fillGhosts: Step;
  private readonly computeResidual: Step;
  private matrix: BandMatrix | undefined;

  constructor(private readonly system: System) {
    const { store, unknowns } = system;
    const { size, numberOf } = numbering(store.grid, unknowns);
    this.slots = new Array<number>(size);
    forEachCell(unknowns, (point) => (this.slots[numberOf(point)] = store.grid.index(point)));
    this.fillGhosts = system.ghostFilling(store.of(potential));
    this.computeResidual = residualStep(system);
  }

  /** Says that the coefficients have changed. */
  forgetMatrix(): void {
    this.matrix = undefined;
  }

  /** φ += A⁻¹ (s − A φ). The kernels run on the host too: in single precision, a singular matrix would not seem so. */
  solve(): Promise<void> {
    const { accelerator } = this.system.store.backend;
    return accelerator ? accelerator.handBack(() => this.correct()) : this.correct();
  }

  private async correct(): Promise<void> {
    const { store } = this.system;
    this.computeResidual.run();
    const [values, defect] = [await store.of(potential).read(), await store.of(residual).read()];
    this.matrix ??= await this.assemble();
    const change = new Float64Array(this.slots.map((slot) => defect[slot]));
    this.matrix.solve(change);
    this.slots.forEach((slot, n) => (values[slot] += change[n]));
    store.of(potential).write(values);
    this.fillGhosts.run();
  }

  /** The residual of a field that is −1 at the points of one colour, less that of zero, holds their columns. */
  private async assemble(): Promise<BandMatrix> {
    const { store, unknowns, reach: steps } = this.system;
    const { grid } = store;
    const { size, numberOf, reach } = numbering(grid, unknowns, steps);
    const colours = new Map<number, Triple[]>();
    forEachCell(unknowns, (point) => {
      const colour = colourOf(grid, point, steps);
      if (!colours.get(colour)?.push(point)) colours.set(colour, [point]);
    });
    const responseTo = (points: readonly Triple[]): Promise<ArrayLike<number>> => {
      const probe = new Float64Array(grid.size);
      for (const point of points) probe[grid.index(point)] = -1;
      store.of(potential).write(probe);
      this.fillGhosts.run();
      this.computeResidual.run();
      return store.of(residual).read();
    };

    const given = await store.of(source).read();
    store.of(source).write(new Float64Array(grid.size));
    const [matrix, offsets] = [new BandMatrix(size, reach), boxOffsets(grid.directions, steps)];
    const atRest = await responseTo([]);
    for (const points of colours.values()) {
      const response = await responseTo(points);
      for (const point of points) {
        for (const offset of offsets) {
          const other = this.unknownAt(plus(point, offset));
          if (!other) continue;
          const slot = grid.index(other);
          matrix.set(numberOf(other), numberOf(point), response[slot] - atRest[slot]);
        }
      }
    }
    store.of(source).write(given);
    matrix.factorise();
    return matrix;
  }

  private unknownAt(point: Triple): Triple | undefined {
    const { store, unknowns } = this.system;
    const { axes, cells } = store.grid;
    const wrapped = triple((a) => (axes[a]?.periodic ? (point[a] + cells[a]) % cells[a] : point[a]));
    return wrapped.every((i, a) => i >= unknowns.start[a] && i < unknowns.end[a]) ? wrapped : undefined;
  }
}
