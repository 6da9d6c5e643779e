/** A bounding volume hierarchy: boxes within boxes, so that a query meets only the items near it. */
import type { Triple } from './vector.js';

const MOST_IN_A_LEAF = 4;

/** Node n has the children 2n + 1 and 2n + 2, which each take half of its items. */
export abstract class BoxTree {
  /** The item that the last search found. Queries come in runs of neighbours, so it is a good first guess. */
  nearest = 0;
  /** The items' numbers, leaf by leaf. */
  protected readonly order: Int32Array;
  /** Six numbers for each node: the low corner of its box, then the high one. */
  protected readonly boxes: Float64Array;
  protected readonly firstLeaf: number;
  /** Where in `order` each leaf starts, and where the last ends. */
  protected readonly leafStarts: Int32Array;

  /** `itemBoxes` has the same six numbers for each item. */
  constructor(itemBoxes: Float64Array) {
    const count = itemBoxes.length / 6;
    const leaves = 2 ** Math.max(0, Math.ceil(Math.log2(count / MOST_IN_A_LEAF)));
    this.order = new Int32Array(count).map((_, item) => item);
    this.firstLeaf = leaves - 1;
    this.boxes = new Float64Array(6 * (2 * leaves - 1));
    this.leafStarts = new Int32Array(leaves + 1).fill(count);
    this.build(itemBoxes, 0, 0, count);
  }

  /** Never less than that to the item's box. */
  protected abstract squaredDistanceTo(item: number, point: Triple): number;

  /** The longest side of the box around all items. */
  get size(): number {
    return this.width(0, this.longestAxis(0));
  }

  /** Zero inside the box. The first node's box holds all items. */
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

  /** The squared distance to a node's items, if that is less than `least`. Of equally near ones, the first counts. */
  protected search(point: Triple, least: number, node = 0): number {
    const leaf = node - this.firstLeaf;
    if (leaf < 0) {
      const left = 2 * node + 1;
      const toLeft = this.squaredDistanceToBox(point, left);
      const toRight = this.squaredDistanceToBox(point, left + 1);
      // The nearer child goes first: what it finds often rules out the other.
      if (Math.min(toLeft, toRight) < least)
        least = this.search(point, least, toLeft <= toRight ? left : left + 1);
      if (Math.max(toLeft, toRight) < least)
        least = this.search(point, least, toLeft <= toRight ? left + 1 : left);
      return least;
    }
    for (let n = this.leafStarts[leaf]; n < this.leafStarts[leaf + 1]; n++) {
      const item = this.order[n];
      const squared = this.squaredDistanceTo(item, point);
      if (squared > least || (squared === least && item > this.nearest)) continue;
      least = squared;
      this.nearest = item;
    }
    return least;
  }

  private build(itemBoxes: Float64Array, node: number, start: number, end: number): void {
    const { boxes, order } = this;
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let n = start; n < end; n++) {
        low = Math.min(low, itemBoxes[6 * order[n] + axis]);
        high = Math.max(high, itemBoxes[6 * order[n] + 3 + axis]);
      }
      boxes[6 * node + axis] = low;
      boxes[6 * node + 3 + axis] = high;
    }
    if (node >= this.firstLeaf) {
      this.leafStarts[node - this.firstLeaf] = start;
      return;
    }
    const axis = this.longestAxis(node);
    const place = (item: number): number => itemBoxes[6 * item + axis] + itemBoxes[6 * item + 3 + axis];
    order.subarray(start, end).sort((a, b) => place(a) - place(b));
    const middle = (start + end) >> 1;
    this.build(itemBoxes, 2 * node + 1, start, middle);
    this.build(itemBoxes, 2 * node + 2, middle, end);
  }

  private width(node: number, axis: number): number {
    return this.boxes[6 * node + 3 + axis] - this.boxes[6 * node + axis];
  }

  private longestAxis(node: number): number {
    return [0, 1, 2].reduce((best, axis) => (this.width(node, axis) > this.width(node, best) ? axis : best));
  }
}
