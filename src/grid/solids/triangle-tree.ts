/** A bounding volume hierarchy: boxes within boxes, so that a query meets only the triangles near it. */
import type { Triple } from '../vector.js';
import { isHitAlongX, squaredDistanceToTriangle } from './triangle.js';

const MOST_IN_A_LEAF = 4;

/** Node n has the children 2n + 1 and 2n + 2, which each take half of its triangles. */
export class TriangleTree {
  /** The triangles' numbers, leaf by leaf. */
  private readonly order: Int32Array;
  /** Six numbers for each node: the low corner of its box, then the high one. */
  private readonly boxes: Float64Array;
  private readonly firstLeaf: number;
  /** Where in `order` each leaf starts, and where the last ends. */
  private readonly leafStarts: Int32Array;
  /** Queries come in runs of neighbours, so the last answer is a good first guess. */
  private nearest = 0;

  /** `corners` has nine numbers for each triangle. */
  constructor(private readonly corners: Float64Array) {
    const count = corners.length / 9;
    const leaves = 2 ** Math.max(0, Math.ceil(Math.log2(count / MOST_IN_A_LEAF)));
    this.order = new Int32Array(count).map((_, triangle) => triangle);
    this.firstLeaf = leaves - 1;
    this.boxes = new Float64Array(6 * (2 * leaves - 1));
    this.leafStarts = new Int32Array(leaves + 1).fill(count);
    this.build(0, 0, count);
  }

  /** The longest side of the box around all triangles. */
  get size(): number {
    return this.width(0, this.longestAxis(0));
  }

  /** Zero inside the box. The first node's box holds all triangles. */
  squaredDistanceToBox(point: Triple, node = 0): number {
    const { boxes } = this;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const below = boxes[6 * node + axis] - point[axis];
      const above = point[axis] - boxes[6 * node + 3 + axis];
      if (below > 0) sum += below * below;
      else if (above > 0) sum += above * above;
    }
    return sum;
  }

  /** To the nearest triangle. */
  distance(point: Triple): number {
    return Math.sqrt(this.search(point, 0, squaredDistanceToTriangle(this.corners, 9 * this.nearest, point)));
  }

  /** Visits the triangles that the ray from the point towards +x passes through. */
  forEachHit(point: Triple, visit: (triangle: number) => void, node = 0): void {
    const { boxes, corners, order, leafStarts } = this;
    const box = 6 * node;
    if (point[0] > boxes[box + 3]) return;
    for (let axis = 1; axis < 3; axis++) {
      if (point[axis] < boxes[box + axis] || point[axis] > boxes[box + 3 + axis]) return;
    }
    const leaf = node - this.firstLeaf;
    if (leaf < 0) {
      this.forEachHit(point, visit, 2 * node + 1);
      this.forEachHit(point, visit, 2 * node + 2);
      return;
    }
    for (let n = leafStarts[leaf]; n < leafStarts[leaf + 1]; n++) {
      if (isHitAlongX(corners, 9 * order[n], point)) visit(order[n]);
    }
  }

  /** The squared distance to a node's triangles, if that is less than `least`. */
  private search(point: Triple, node: number, least: number): number {
    const leaf = node - this.firstLeaf;
    if (leaf < 0) {
      const left = 2 * node + 1;
      const toLeft = this.squaredDistanceToBox(point, left);
      const toRight = this.squaredDistanceToBox(point, left + 1);
      // The nearer child goes first: what it finds often rules out the other.
      if (Math.min(toLeft, toRight) < least)
        least = this.search(point, toLeft <= toRight ? left : left + 1, least);
      if (Math.max(toLeft, toRight) < least)
        least = this.search(point, toLeft <= toRight ? left + 1 : left, least);
      return least;
    }
    for (let n = this.leafStarts[leaf]; n < this.leafStarts[leaf + 1]; n++) {
      const squared = squaredDistanceToTriangle(this.corners, 9 * this.order[n], point);
      if (squared >= least) continue;
      least = squared;
      this.nearest = this.order[n];
    }
    return least;
  }

  private build(node: number, start: number, end: number): void {
    const { boxes, corners, order } = this;
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let n = start; n < end; n++) {
        const at = 9 * order[n] + axis;
        low = Math.min(low, corners[at], corners[at + 3], corners[at + 6]);
        high = Math.max(high, corners[at], corners[at + 3], corners[at + 6]);
      }
      boxes[6 * node + axis] = low;
      boxes[6 * node + 3 + axis] = high;
    }
    if (node >= this.firstLeaf) {
      this.leafStarts[node - this.firstLeaf] = start;
      return;
    }
    const axis = this.longestAxis(node);
    const place = (triangle: number): number => {
      const at = 9 * triangle + axis;
      return corners[at] + corners[at + 3] + corners[at + 6];
    };
    order.subarray(start, end).sort((a, b) => place(a) - place(b));
    const middle = (start + end) >> 1;
    this.build(2 * node + 1, start, middle);
    this.build(2 * node + 2, middle, end);
  }

  private width(node: number, axis: number): number {
    return this.boxes[6 * node + 3 + axis] - this.boxes[6 * node + axis];
  }

  private longestAxis(node: number): number {
    return [0, 1, 2].reduce((best, axis) => (this.width(node, axis) > this.width(node, best) ? axis : best));
  }
}
