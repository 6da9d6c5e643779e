/** Finds the triangles near a point, or on a ray. */
import { BoxTree } from '../box-tree.js';
import type { Triple } from '../vector.js';
import { isHitAlongX, squaredDistanceToTriangle } from './triangle.js';

export class TriangleTree extends BoxTree {
  /** `corners` has nine numbers for each triangle. */
  constructor(private readonly corners: Float64Array) {
    super(boxesAround(corners));
  }

  /** To the nearest triangle. */
  distance(point: Triple): number {
    return Math.sqrt(this.search(point, this.squaredDistanceTo(this.nearest, point)));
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

  protected squaredDistanceTo(triangle: number, point: Triple): number {
    return squaredDistanceToTriangle(this.corners, 9 * triangle, point);
  }
}

function boxesAround(corners: Float64Array): Float64Array {
  const boxes = new Float64Array((6 * corners.length) / 9);
  for (let triangle = 0; 9 * triangle < corners.length; triangle++) {
    for (let axis = 0, at = 9 * triangle; axis < 3; axis++, at++) {
      boxes[6 * triangle + axis] = Math.min(corners[at], corners[at + 3], corners[at + 6]);
      boxes[6 * triangle + 3 + axis] = Math.max(corners[at], corners[at + 3], corners[at + 6]);
    }
  }
  return boxes;
}
