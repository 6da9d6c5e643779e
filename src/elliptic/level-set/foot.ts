/** Where on the surface a ghost's condition holds: at the foot of the normal through it. */
import type { Grid } from '../../grid/grid.js';
import type { Bodies } from '../../grid/solids/bodies.js';
import { between, dot, minus, plus, triple, unit, type Triple } from '../../grid/vector.js';
import { vertexPosition } from '../vertices/layout.js';

export interface SurfacePoint {
  readonly point: Triple;
  /** Into the domain. */
  readonly normal: Triple;
  readonly body: number;
}

export interface Foot extends SurfacePoint {
  /** The widths of the cells from the ghost towards the domain. */
  readonly widths: Triple;
  /** The inner vertex that is nearest to being straight ahead, and where the grid line to it leaves the body. */
  readonly neighbour: Triple;
  readonly crossing: SurfacePoint;
}

/** The surface is looked at from this share of a cell away. Within touching bodies, distances say nothing about it. */
const STAND_OFF = 1e-3;
const ITERATIONS = 4;

export function footOf(grid: Grid, bodies: Bodies, vertex: Triple, innerNeighbours: readonly Triple[]): Foot {
  const ghost = bodies.probe(vertexPosition(grid, vertex));
  const seenFrom = (outside: Triple): Omit<SurfacePoint, 'point'> => {
    const slope = bodies.normal(outside);
    return { normal: unit(triple((a) => (a < grid.dimension ? slope[a] : 0))), body: bodies.bodyAt(outside) };
  };

  const [{ neighbour, share }] = innerNeighbours
    .map((neighbour) => ({
      neighbour,
      share: 1 - bodies.surfaceBetween(bodies.probe(vertexPosition(grid, neighbour)), ghost),
    }))
    .sort((a, b) => a.share - b.share);
  const onLine = (share: number): Triple => between(ghost.point, vertexPosition(grid, neighbour), share);
  const { normal: roughNormal } = seenFrom(onLine(share + STAND_OFF));
  const widths = triple((a) => grid.axes[a]?.width(vertex[a] - Number(roughNormal[a] < 0)) ?? 0);
  const standOff = STAND_OFF * Math.min(...widths.slice(0, grid.dimension));
  const crossing = { point: onLine(share), ...seenFrom(plus(onLine(share), roughNormal, standOff)) };

  // Drop a perpendicular on the tangent plane, return to the surface, and repeat. Lengths count in cells, which keeps
  // the foot in the ghost's own cell, however long that is.
  let foot = crossing;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const { point, normal } = foot;
    const direction = triple((a) => widths[a] ** 2 * normal[a]);
    const onPlane = plus(
      ghost.point,
      direction,
      dot(minus(point, ghost.point), normal) / dot(direction, normal),
    );
    const outside = bodies.probe(
      plus(onPlane, normal, standOff - 1.5 * Math.min(0, bodies.probe(onPlane).distance)),
    );
    if (!(outside.distance > 0)) break;
    const seen = seenFrom(outside.point);
    const next = { point: plus(outside.point, seen.normal, -outside.distance), ...seen };
    if (!grid.directions.every((a) => Math.abs(next.point[a] - ghost.point[a]) < widths[a])) break;
    foot = next;
  }
  return { ...foot, widths, neighbour, crossing };
}
