/** Transfinite interpolation: a plane grid as a blend of its four sides. */
import type { Triple } from '../grid/vector.js';
import type { VertexSource } from '../grid/vertices.js';
import { arcShares, type Outline } from './curves.js';

/**
 * r = (1 − v) bottom + v top + (1 − u) (left − its chord) + u (right − its chord).
 * The blending shares u and v follow the arc length of the sides, which carries their spacing inward.
 */
export function transfiniteVertices(outline: Outline<readonly Triple[]>): VertexSource {
  const [left, right, bottom, top] = outline;
  const [onLeft, onRight, onBottom, onTop] = outline.map(arcShares);
  return ([i, j]) => {
    // In the unit square, (u, v) is where the line from bottom to top crosses that from left to right.
    const uSlope = onTop[i] - onBottom[i];
    const vSlope = onRight[j] - onLeft[j];
    const u = (onBottom[i] + onLeft[j] * uSlope) / (1 - uSlope * vSlope || 1);
    const v = onLeft[j] + u * vSlope;
    const bulge = (side: readonly Triple[], c: number): number =>
      side[j][c] - (1 - v) * side[0][c] - v * side[side.length - 1][c];
    const blend = (c: number): number =>
      (1 - v) * bottom[i][c] + v * top[i][c] + (1 - u) * bulge(left, c) + u * bulge(right, c);
    return [blend(0), blend(1), 0];
  };
}
