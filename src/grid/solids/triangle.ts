/** One triangle against a point. The triangle is nine numbers of `corners`, from `at`. Nothing is allocated. */
import type { Triple } from '../vector.js';

export function squaredDistanceToTriangle(corners: Float64Array, at: number, point: Triple): number {
  // From corner a: the edges u and v, and the point p.
  const ux = corners[at + 3] - corners[at];
  const uy = corners[at + 4] - corners[at + 1];
  const uz = corners[at + 5] - corners[at + 2];
  const vx = corners[at + 6] - corners[at];
  const vy = corners[at + 7] - corners[at + 1];
  const vz = corners[at + 8] - corners[at + 2];
  const px = point[0] - corners[at];
  const py = point[1] - corners[at + 1];
  const pz = point[2] - corners[at + 2];

  // The foot of the point in the triangle's plane is (s u + t v) / determinant.
  const uu = ux * ux + uy * uy + uz * uz;
  const uv = ux * vx + uy * vy + uz * vz;
  const vv = vx * vx + vy * vy + vz * vz;
  const pu = px * ux + py * uy + pz * uz;
  const pv = px * vx + py * vy + pz * vz;
  const determinant = uu * vv - uv * uv;
  const s = vv * pu - uv * pv;
  const t = uu * pv - uv * pu;

  // Unless the foot is inside, the nearest point is on an edge that the foot lies beyond.
  const isSliver = determinant <= 1e-14 * uu * vv;
  let least = Infinity;
  if (isSliver || t < 0) least = squaredDistanceToEdge(px, py, pz, ux, uy, uz);
  if (isSliver || s < 0) least = Math.min(least, squaredDistanceToEdge(px, py, pz, vx, vy, vz));
  if (isSliver || s + t > determinant) {
    least = Math.min(least, squaredDistanceToEdge(px - ux, py - uy, pz - uz, vx - ux, vy - uy, vz - uz));
  }
  if (least < Infinity) return least;
  const height = px * (uy * vz - uz * vy) + py * (uz * vx - ux * vz) + pz * (ux * vy - uy * vx);
  return (height * height) / determinant;
}

/** From the point p to the edge that runs from the origin to e. */
function squaredDistanceToEdge(
  px: number,
  py: number,
  pz: number,
  ex: number,
  ey: number,
  ez: number,
): number {
  const share = Math.min(1, Math.max(0, (px * ex + py * ey + pz * ez) / (ex * ex + ey * ey + ez * ez)));
  return (px - share * ex) ** 2 + (py - share * ey) ** 2 + (pz - share * ez) ** 2;
}

/**
 * Whether the ray from the point towards +x passes through the triangle. Seen along x, the point must be inside
 * the triangle: one edge passes above it, and one below. Neighbours judge their shared edge by the same arithmetic,
 * so a ray through an edge or a vertex still crosses the surface once.
 */
export function isHitAlongX(corners: Float64Array, at: number, point: Triple): boolean {
  let edgesAbove = 0;
  // Where the plane of the point's y cuts the edge above the point, and the edge below it.
  let [xAbove, zAbove, xBelow, zBelow] = [0, 0, 0, 0];
  for (let edge = 0; edge < 3; edge++) {
    const start = at + 3 * edge;
    const end = at + 3 * ((edge + 1) % 3);
    const isRising = corners[start + 1] <= point[1];
    if (isRising === corners[end + 1] <= point[1]) continue;
    const low = isRising ? start : end;
    const high = isRising ? end : start;
    const share = (point[1] - corners[low + 1]) / (corners[high + 1] - corners[low + 1]);
    const x = corners[low] + share * (corners[high] - corners[low]);
    const z = corners[low + 2] + share * (corners[high + 2] - corners[low + 2]);
    if (z > point[2]) {
      edgesAbove++;
      [xAbove, zAbove] = [x, z];
    } else {
      [xBelow, zBelow] = [x, z];
    }
  }
  if (edgesAbove !== 1) return false;
  return xBelow + ((point[2] - zBelow) / (zAbove - zBelow)) * (xAbove - xBelow) > point[0];
}
