/** Where a variable's values sit along one axis, and how to interpolate between them. */
import type { Axis } from '../grid/axis.js';

/** The cubic may bend this many times as much as the flatter of the two parabolas that it blends. */
const BEND_LIMIT = 3;

/**
 * Nodes are the vertices 0 to n, or the cell centres 0 to n − 1. Centres are joined by nodes −1 and n,
 * which lie on the boundary. The nodes of a periodic axis go on for ever.
 */
export class Nodes {
  readonly first: number;
  readonly last: number;
  private stencil: Stencil | undefined;

  constructor(
    readonly axis: Axis,
    readonly onVertices: boolean,
    readonly periodic = axis.periodic,
  ) {
    this.first = onVertices ? 0 : -1;
    this.last = axis.cells;
  }

  position(node: number): number {
    const { axis } = this;
    if (this.onVertices) return axis.vertex(node);
    if (this.periodic || (node >= 0 && node < axis.cells)) return axis.centre(node);
    return axis.vertex(Math.max(node, 0));
  }

  /** The last stencil is kept: it serves all variables on these nodes, and all points of a grid line. */
  stencilAt(x: number): Stencil {
    if (this.stencil?.x !== x) this.stencil = new Stencil(this, x);
    return this.stencil;
  }

  /** The node at which the interval that holds x starts. */
  intervalOf(x: number): number {
    let low = this.first;
    let high = this.last;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.position(middle) <= x) low = middle;
      else high = middle;
    }
    return low;
  }
}

/** The weights with which values at `positions` give their polynomial's value at x. */
export function lagrangeWeights(positions: readonly number[], x: number): number[] {
  const weights: number[] = [];
  for (let m = 0; m < positions.length; m++) {
    let weight = 1;
    for (let n = 0; n < positions.length; n++) {
      if (n !== m) weight *= (x - positions[n]) / (positions[m] - positions[n]);
    }
    weights.push(weight);
  }
  return weights;
}

/** The four nodes around x (fewer on a very short axis), with the weights of the cubic through them. */
export class Stencil {
  readonly indices: number[] = [];
  readonly weights: number[];
  private readonly positions: number[] = [];
  /** Which of the four starts the interval that holds x. */
  private readonly interval: number;

  constructor(
    nodes: Nodes,
    readonly x: number,
  ) {
    const { first, last, periodic } = nodes;
    const below = nodes.intervalOf(x);
    const start = periodic ? below - 1 : Math.max(first, Math.min(below - 1, last - 3));
    const end = periodic ? start + 3 : Math.min(start + 3, last);
    for (let node = start; node <= end; node++) {
      this.indices.push(periodic ? (node + 2 * last) % last : node);
      this.positions.push(nodes.position(node));
    }
    this.interval = below - start;
    this.weights = lagrangeWeights(this.positions, x);
  }

  /**
   * How far the cubic through these values overshoots. That is zero for smooth values, and of third order
   * at an inflection. Beside a jump, such as the end of a lid, taking it away leaves the straight line.
   */
  overshoot(values: ArrayLike<number>): number {
    const { positions, interval, weights, x } = this;
    if (positions.length < 4) return 0;
    const leftBend = (this.slope(values, 1) - this.slope(values, 0)) / (positions[2] - positions[0]);
    const rightBend = (this.slope(values, 2) - this.slope(values, 1)) / (positions[3] - positions[1]);
    const fromStart = x - positions[interval];
    const fromEnd = x - positions[interval + 1];

    let bulge = -(values[interval] + this.slope(values, interval) * fromStart);
    for (let m = 0; m < 4; m++) bulge += weights[m] * values[m];
    return bulge - minmod(bulge, BEND_LIMIT * minmod(leftBend, rightBend) * fromStart * fromEnd);
  }

  private slope(values: ArrayLike<number>, m: number): number {
    return (values[m + 1] - values[m]) / (this.positions[m + 1] - this.positions[m]);
  }
}

/** The one nearer to zero, or zero if their signs differ. */
function minmod(a: number, b: number): number {
  if (Math.sign(a) !== Math.sign(b)) return 0;
  return Math.abs(a) < Math.abs(b) ? a : b;
}
