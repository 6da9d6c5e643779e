/**
 * The equation of elliptic grid generation with its coefficients frozen, and a multigrid cycle for it:
 *
 *     α (e_ξξ + φ e_ξ) − 2β e_ξη + γ (e_ηη + ψ e_η) = f
 *
 * It is solved while a case is read, before any back end exists, so it is plain TypeScript.
 */
import { LatticeTransfer, type Lattice } from './lattice.js';
import { Tridiagonal } from './tridiagonal.js';

export class GridEquation {
  /** α and γ. */
  readonly diffusion: readonly Float64Array[];
  /** β. */
  readonly skew: Float64Array;
  /** f. */
  readonly source: Float64Array;
  /** e. It is zero on the boundary. */
  readonly solution: Float64Array;

  /** Per direction: the weights of the neighbours before and after, without and with the diffusion. */
  private readonly bias: readonly Neighbours[];
  private readonly weights: readonly Neighbours[];
  /** The weight of the four diagonal neighbours. */
  private readonly cornerWeight: Float64Array;
  private readonly residual: Float64Array;
  private readonly coarse?: { readonly equation: GridEquation; readonly transfer: LatticeTransfer };

  /** `control` is φ and ψ. */
  constructor(
    private readonly lattice: Lattice,
    control: readonly Float64Array[],
  ) {
    const field = (): Float64Array => new Float64Array(lattice.size);
    this.diffusion = [field(), field()];
    [this.skew, this.source, this.solution] = [field(), field(), field()];
    [this.cornerWeight, this.residual] = [field(), field()];
    this.bias = control.map((values, direction) => fittedWeights(lattice, values, direction));
    this.weights = control.map(() => ({ before: field(), after: field() }));

    const coarser = lattice.coarsened();
    if (!coarser) return;
    const transfer = new LatticeTransfer(lattice, coarser);
    const coarseControl = control.map(() => new Float64Array(coarser.size));
    control.forEach((values, direction) => transfer.average(values, coarseControl[direction]));
    this.coarse = { equation: new GridEquation(coarser, coarseControl), transfer };
  }

  /** Builds the stencils of all levels, after `diffusion` or `skew` have changed. */
  assemble(): void {
    const { lattice, diffusion, bias, weights, coarse } = this;
    const [along, across] = lattice.directions;
    lattice.forEachFree((at, i, j) => {
      for (let d = 0; d < 2; d++) {
        weights[d].before[at] = diffusion[d][at] * bias[d].before[at];
        weights[d].after[at] = diffusion[d][at] * bias[d].after[at];
      }
      const area =
        (along.gap(along.before(i)) + along.gap(i)) * (across.gap(across.before(j)) + across.gap(j));
      this.cornerWeight[at] = (-2 * this.skew[at]) / area;
    });
    if (!coarse) return;
    diffusion.forEach((values, d) => coarse.transfer.average(values, coarse.equation.diffusion[d]));
    coarse.transfer.average(this.skew, coarse.equation.skew);
    coarse.equation.assemble();
  }

  /**
   * The left side of the equation for some values, at station i of a direction and station j of the other.
   * Across a periodic seam, the values rise by `jump`.
   */
  leftSide(values: Float64Array, direction: number, i: number, j: number, jump = 0): number {
    const { directions, strides } = this.lattice;
    const other = 1 - direction;
    const along = directions[direction];
    const across = directions[other];
    const [column, row] = [i * strides[direction], j * strides[other]];
    const west = along.before(i) * strides[direction];
    const east = along.after(i) * strides[direction];
    const south = across.before(j) * strides[other];
    const north = across.after(j) * strides[other];
    const at = column + row;
    const centre = values[at];
    const first = this.weights[direction];
    const second = this.weights[other];
    return (
      first.before[at] * (values[west + row] - centre - (west >= column ? jump : 0)) +
      first.after[at] * (values[east + row] - centre + (east <= column ? jump : 0)) +
      second.before[at] * (values[column + south] - centre - (south >= row ? jump : 0)) +
      second.after[at] * (values[column + north] - centre + (north <= row ? jump : 0)) +
      this.cornerWeight[at] *
        (values[east + north] - values[west + north] - values[east + south] + values[west + south])
    );
  }

  /** One V-cycle from zero, with alternating line relaxation after the coarse correction and before it. */
  solve(): void {
    const { coarse, solution, source, residual } = this;
    solution.fill(0);
    this.relaxLines(0);
    this.relaxLines(1);
    if (coarse) {
      this.lattice.forEachFree((at, i, j) => (residual[at] = source[at] - this.leftSide(solution, 0, i, j)));
      coarse.transfer.average(residual, coarse.equation.source);
      coarse.equation.solve();
      coarse.transfer.addInterpolated(coarse.equation.solution, solution);
    }
    this.relaxLines(0);
    this.relaxLines(1);
  }

  private relaxLines(direction: number): void {
    const { directions, strides } = this.lattice;
    const [along, across] = [directions[direction], directions[1 - direction]];
    const [inLine, offLine] = [this.weights[direction], this.weights[1 - direction]];
    const line = new Tridiagonal(along.cells);
    for (let j = across.firstFree; j < across.cells; j++) {
      const start = j * strides[1 - direction];
      for (let i = along.firstFree; i < along.cells; i++) {
        const at = start + i * strides[direction];
        line.lower[i] = inLine.before[at];
        line.upper[i] = inLine.after[at];
        line.diagonal[i] = -(inLine.before[at] + inLine.after[at] + offLine.before[at] + offLine.after[at]);
        line.values[i] = this.source[at] - this.leftSide(this.solution, direction, i, j);
      }
      line.solve(along.periodic);
      for (let i = along.firstFree; i < along.cells; i++) {
        this.solution[start + i * strides[direction]] += line.values[i];
      }
    }
  }
}

interface Neighbours {
  readonly before: Float64Array;
  readonly after: Float64Array;
}

/** The weights of e″ + φ e′, fitted to its exponential solution. They are positive however strong φ is. */
function fittedWeights(lattice: Lattice, control: Float64Array, direction: number): Neighbours {
  const bernoulli = (x: number): number => (x === 0 ? 1 : x / Math.expm1(x));
  const stations = lattice.directions[direction];
  const [before, after] = [new Float64Array(lattice.size), new Float64Array(lattice.size)];
  lattice.forEachFree((at, i, j) => {
    const station = direction === 0 ? i : j;
    const [behind, ahead] = [stations.gap(stations.before(station)), stations.gap(station)];
    const width = (behind + ahead) / 2;
    before[at] = bernoulli(control[at] * behind) / (behind * width);
    after[at] = bernoulli(-control[at] * ahead) / (ahead * width);
  });
  return { before, after };
}
