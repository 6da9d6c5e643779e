/**
 * Means and covariances over time and over a group of cells.
 *
 * A centre's velocity is the mean of two faces', and so lacks the shortest waves. But ½ (a² + b²) is the square of
 * the mean ½ (a + b) plus that of the ripple ½ (a − b), so adding the ripple's variance gives the faces' own stresses.
 */
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { Runs } from '../../grid/sparse-field.js';
import type { FlowProblem } from '../../flow/problem.js';
import { AXIS_NAMES, forEachCell, type Grid, type Range } from '../../grid/grid.js';
import { solveRows } from '../../grid/linear-system.js';
import { between, ORIGIN, plus, stepped, triple, type Triple } from '../../grid/vector.js';
import type { Table } from '../profiles.js';
import { productName, rippleName, type Moments } from './moments.js';

/** In the order of the names and pairs of `Moments`. */
interface Statistics {
  readonly position: Triple;
  readonly means: readonly number[];
  readonly covariances: readonly number[];
}

export class Fluctuations {
  private readonly grid: Grid;
  private readonly fluidShare: Runs | undefined;
  private readonly values: readonly Float64Array[];
  private readonly ripples: readonly { values: Float64Array; squares: Float64Array }[];
  /** `a` and `b` count the fields. The velocity's components come first. */
  private readonly products: readonly { a: number; b: number; values: Float64Array }[];

  constructor(
    problem: FlowProblem,
    private readonly moments: Moments,
    private readonly duration: number,
  ) {
    const { fieldNames, pairs, integrals } = moments;
    const integralOf = (a: string, b?: string): Float64Array => integrals.get(b ? productName(a, b) : a)!;
    this.grid = problem.grid;
    this.fluidShare = solidsOf(problem)?.fluidShare;
    this.values = fieldNames.map((name) => integralOf(name));
    this.ripples = this.grid.directions.map(rippleName).map((name) => {
      return { values: integralOf(name), squares: integralOf(name, name) };
    });
    this.products = pairs.map(([a, b]) => {
      return { a: fieldNames.indexOf(a), b: fieldNames.indexOf(b), values: integralOf(a, b) };
    });
  }

  /** Per cell, the tensor's entries in the order xx, yy, zz, xy, yz, xz. */
  stresses(): Float64Array {
    const names = ['uu', 'vv', 'ww', 'uv', 'vw', 'uw'].map(([a, b]) => productName(a, b));
    const places = names.map((name) => this.moments.pairs.findIndex((pair) => productName(...pair) === name));
    const tensors = new Float64Array(names.length * this.grid.cellCount);
    let n = 0;
    forEachCell(this.grid.range(), (cell) => {
      const covariances = this.over({ start: cell, end: plus(cell, [1, 1, 1]) })?.covariances;
      for (const place of places) tensors[n++] = place < 0 ? 0 : (covariances?.[place] ?? 0);
    });
    return tensors;
  }

  /** One row for each line or plane of cells along the periodic axes. Undefined if there are none but an O-grid's. */
  profiles(): Table | undefined {
    const { grid, moments } = this;
    const isRepeated = (a: number): boolean => grid.repeatingAxes().includes(a);
    if (!grid.directions.some(isRepeated)) return undefined;
    const shown = grid.directions.filter((a) => grid.mapping ?? !isRepeated(a));
    const extent = triple((a) => (isRepeated(a) ? grid.cells[a] : 1));
    const rows: number[][] = [];
    forEachCell({ start: ORIGIN, end: triple((a) => grid.cells[a] / extent[a]) }, (start) => {
      const found = this.over({ start, end: plus(start, extent) });
      if (found) rows.push([...shown.map((a) => found.position[a]), ...found.means, ...found.covariances]);
    });
    const covariances = moments.pairs.map(([a, b]) => `${a}'${b}'`);
    return { columns: [...shown.map((a) => AXIS_NAMES[a]), ...moments.fieldNames, ...covariances], rows };
  }

  /** Cells count by their volume of fluid. Undefined if there is none. */
  private over(cells: Range): Statistics | undefined {
    const { grid, values, ripples, products, duration } = this;
    const [sums, productSums] = [values.map(() => 0), products.map(() => 0)];
    const rippleSums = ripples.map(() => ORIGIN);
    let [volume, moment] = [0, ORIGIN];
    const isStress = ({ b }: { b: number }): boolean => b < grid.dimension;
    forEachCell(cells, (cell) => {
      const n = cell[0] + grid.cells[0] * (cell[1] + grid.cells[1] * cell[2]);
      const share = this.fluidShare?.at(grid.index(cell)) ?? 1;
      const weight = share * grid.volume(cell);
      volume += weight;
      moment = plus(moment, grid.position(cell), weight);
      values.forEach((integral, m) => (sums[m] += weight * integral[n]));
      products.forEach((product, m) => (productSums[m] += weight * product.values[n]));
      // In a cut cell, fluxes also differ because their faces do.
      if (share < 1) return;
      velocitiesPerFlux(grid, cell).forEach((velocity, axis) => {
        rippleSums[axis] = plus(rippleSums[axis], velocity, weight * ripples[axis].values[n]);
        products.forEach((each, m) => {
          if (isStress(each))
            productSums[m] += weight * velocity[each.a] * velocity[each.b] * ripples[axis].squares[n];
        });
      });
    });
    if (volume === 0) return undefined;
    const total = volume * duration;
    const means = sums.map((sum) => sum / total);
    const covariances = products.map((each, m) => {
      const { a, b } = each;
      const steadyRipple = isStress(each)
        ? rippleSums.reduce((sum, r) => sum + (r[a] / total) * (r[b] / total), 0)
        : 0;
      const covariance = productSums[m] / total - means[a] * means[b] - steadyRipple;
      return a === b ? Math.max(covariance, 0) : covariance;
    });
    return { position: triple((a) => moment[a] / volume), means, covariances };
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
