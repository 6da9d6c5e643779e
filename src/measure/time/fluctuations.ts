/**
 * Means and covariances over time and over a group of cells.
 *
 * A centre's velocity is the mean of two faces', and so lacks the shortest waves. But ½ (a² + b²) is the square of
 * the mean ½ (a + b) plus that of the ripple ½ (a − b), so adding the ripple's variance gives the faces' own stresses.
 */
import type { FlowProblem } from '../../flow/problem.js';
import { countIn, packedLayout, type Block } from '../../grid/block.js';
import { AXIS_NAMES, forEachCell, type Grid, type Range } from '../../grid/grid.js';
import { solveRows } from '../../grid/linear-system.js';
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { SparseField } from '../../grid/sparse-field.js';
import { between, ORIGIN, stepped, triple, type Triple } from '../../grid/vector.js';
import { addToRow } from '../node-values.js';
import type { Table } from '../profiles.js';
import { productName, rippleName, type Moments } from './moments.js';

/** In the order of the names and pairs of `Moments`. */
interface Statistics {
  readonly position: Triple;
  readonly means: readonly number[];
  readonly covariances: readonly number[];
}

/**
 * Cells count by their volume of fluid. A group's sums are those of the volume, of the position, of the three ripples'
 * velocities, and then of the fields' integrals and their products'. The first of each kind has this place.
 */
const [VOLUME, POSITION, RIPPLES, VALUES] = [0, 1, 4, 13];

export class Fluctuations {
  private readonly grid: Grid;
  private readonly layout: Block['layout'];
  private readonly fluidShare: SparseField | undefined;
  private readonly values: readonly Float64Array[];
  private readonly ripples: readonly { values: Float64Array; squares: Float64Array }[];
  /** `a` and `b` count the fields. The velocity's components come first. */
  private readonly products: readonly { a: number; b: number; values: Float64Array }[];
  private readonly sumCount: number;

  constructor(
    problem: FlowProblem,
    private readonly moments: Moments,
    private readonly duration: number,
  ) {
    const { fieldNames, pairs, integrals, block } = moments;
    const integralOf = (a: string, b?: string): Float64Array => integrals.get(b ? productName(a, b) : a)!;
    this.grid = problem.grid;
    this.layout = packedLayout(block);
    this.fluidShare = solidsOf(problem)?.fluidShare;
    this.values = fieldNames.map((name) => integralOf(name));
    this.ripples = this.grid.directions.map(rippleName).map((name) => {
      return { values: integralOf(name), squares: integralOf(name, name) };
    });
    this.products = pairs.map(([a, b]) => {
      return { a: fieldNames.indexOf(a), b: fieldNames.indexOf(b), values: integralOf(a, b) };
    });
    this.sumCount = VALUES + fieldNames.length + pairs.length;
  }

  /** Row by row through the block: per cell, the tensor's entries in the order xx, yy, zz, xy, yz, xz. */
  *stresses(): Generator<Float64Array> {
    const { pairs, block } = this.moments;
    const names = ['uu', 'vv', 'ww', 'uv', 'vw', 'uw'].map(([a, b]) => productName(a, b));
    const places = names.map((name) => pairs.findIndex((pair) => productName(...pair) === name));
    const [{ start, end }, sums] = [block, new Float64Array(this.sumCount)];
    for (let k = start[2]; k < end[2]; k++) {
      for (let j = start[1]; j < end[1]; j++) {
        const tensors = new Float64Array(names.length * (end[0] - start[0]));
        for (let i = start[0], n = 0; i < end[0]; i++) {
          this.add([i, j, k], sums.fill(0));
          const covariances = this.statisticsOf(sums)?.covariances;
          for (const place of places) tensors[n++] = place < 0 ? 0 : (covariances?.[place] ?? 0);
        }
        yield tensors;
      }
    }
  }

  /** Of the block: the sums of each line or plane of cells along the periodic axes. */
  groupSums(): Float64Array {
    const { block } = this.moments;
    const groups = this.groupsIn(block);
    const [sums, layout] = [new Float64Array(this.sumCount * countIn(groups)), packedLayout(groups)];
    forEachCell(groups, (group) => {
      const own = this.sumsOf(layout.index(group), sums);
      const edge = (side: 'start' | 'end'): Triple =>
        triple((a) => (this.isRepeated(a) ? block[side][a] : group[a] + Number(side === 'end')));
      forEachCell({ start: edge('start'), end: edge('end') }, (cell) => this.add(cell, own));
    });
    return sums;
  }

  /** One row for each of those groups, given the `groupSums` of all blocks. */
  profiles(blocks = [this.moments.block], sumsOfBlocks: Iterable<Float64Array> = [this.groupSums()]): Table {
    const { grid, moments } = this;
    const all = this.groupsIn(grid.range());
    const [totals, layout] = [new Float64Array(this.sumCount * countIn(all)), packedLayout(all)];
    let rank = 0;
    for (const sums of sumsOfBlocks) {
      let n = 0;
      forEachCell(this.groupsIn(blocks[rank++]), (group) =>
        addToRow(this.sumsOf(layout.index(group), totals), this.sumsOf(n++, sums), 1),
      );
    }
    const shown = grid.directions.filter((a) => grid.mapping ?? !this.isRepeated(a));
    const rows = Array.from({ length: countIn(all) }, (_, n) => this.statisticsOf(this.sumsOf(n, totals)))
      .filter((found) => found !== undefined)
      .map(({ position, means, covariances }) => [
        ...shown.map((a) => position[a]),
        ...means,
        ...covariances,
      ]);
    const covariances = moments.pairs.map(([a, b]) => `${a}'${b}'`);
    return { columns: [...shown.map((a) => AXIS_NAMES[a]), ...moments.fieldNames, ...covariances], rows };
  }

  private isRepeated(axis: number): boolean {
    return this.grid.repeatingAxes().includes(axis);
  }

  /** A group goes by its cell with the index 0 along the periodic axes. */
  private groupsIn({ start, end }: Range): Range {
    return {
      start: triple((a) => (this.isRepeated(a) ? 0 : start[a])),
      end: triple((a) => (this.isRepeated(a) ? 1 : end[a])),
    };
  }

  private sumsOf(group: number, all: Float64Array): Float64Array {
    return all.subarray(group * this.sumCount, (group + 1) * this.sumCount);
  }

  private add(cell: Triple, sums: Float64Array): void {
    const { grid, values, ripples, products } = this;
    const [n, firstProduct] = [this.layout.index(cell), VALUES + values.length];
    const share = this.fluidShare?.at(grid.index(cell)) ?? 1;
    const weight = share * grid.volume(cell);
    sums[VOLUME] += weight;
    grid.position(cell).forEach((x, m) => (sums[POSITION + m] += weight * x));
    values.forEach((integral, m) => (sums[VALUES + m] += weight * integral[n]));
    products.forEach((product, m) => (sums[firstProduct + m] += weight * product.values[n]));
    // In a cut cell, fluxes also differ because their faces do.
    if (share < 1) return;
    velocitiesPerFlux(grid, cell).forEach((velocity, axis) => {
      velocity.forEach((u, m) => (sums[RIPPLES + 3 * axis + m] += u * (weight * ripples[axis].values[n])));
      products.forEach(({ a, b }, m) => {
        if (b < grid.dimension)
          sums[firstProduct + m] += weight * velocity[a] * velocity[b] * ripples[axis].squares[n];
      });
    });
  }

  /** Undefined if the cells hold no fluid. */
  private statisticsOf(sums: Float64Array): Statistics | undefined {
    const { grid, values, products, duration } = this;
    if (sums[VOLUME] === 0) return undefined;
    const meanOf = (place: number): number => sums[place] / (sums[VOLUME] * duration);
    const means = values.map((_, m) => meanOf(VALUES + m));
    const steadyRipple = (a: number, b: number): number =>
      grid.directions.reduce(
        (sum, axis) => sum + meanOf(RIPPLES + 3 * axis + a) * meanOf(RIPPLES + 3 * axis + b),
        0,
      );
    const covariances = products.map(({ a, b }, m) => {
      const covariance =
        meanOf(VALUES + values.length + m) -
        means[a] * means[b] -
        (b < grid.dimension ? steadyRipple(a, b) : 0);
      return a === b ? Math.max(covariance, 0) : covariance;
    });
    return { position: triple((a) => sums[POSITION + a] / sums[VOLUME]), means, covariances };
  }
}

/** By axis: the velocity at the centre that a unit flux through that pair of faces stands for. */
function velocitiesPerFlux(grid: Grid, cell: Triple): Triple[] {
  if (!grid.mapping) return grid.directions.map((a) => stepped(ORIGIN, a, 1 / grid.faceArea(cell, a)));
  const areas = grid.directions.map((a) =>
    between(grid.faceVector(cell, a), grid.faceVector(stepped(cell, a, 1), a)),
  );
  return grid.directions.map((a) => solveRows(areas, stepped(ORIGIN, a, 1)));
}
