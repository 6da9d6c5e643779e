/** The part of one face that solids leave open. */
import type { Grid } from '../grid.js';
import { between, cross, minus, norm, ORIGIN, plus, scaled, stepped, type Triple } from '../vector.js';
import type { Bodies, Probe } from './bodies.js';

export interface CutFace {
  readonly aperture: number;
  /** The centroid of the open part, or the centre of a closed face. */
  readonly node: Probe;
  /** Where the surface crosses the face. */
  readonly crossings: readonly Triple[];
  /** Whether a thin wall runs through its middle. It is then closed, or it would join the wall's two sides. */
  readonly isSplit?: boolean;
  /** Whether it is closed only because a body reaches its middle. The rest of it is no part of the surface. */
  readonly isTouched?: boolean;
}

/** A face that is less open than this is closed. */
const SMALLEST_APERTURE = 1e-3;

/** Corners and middles of the edges of a square, in order around it. */
const RIM = [
  [0, 0],
  [0.5, 0],
  [1, 0],
  [1, 0.5],
  [1, 1],
  [0.5, 1],
  [0, 1],
  [0, 0.5],
];

/** Splits the face at its centre, into two segments or eight triangles, and clips each at the surface. */
export function cutFace(grid: Grid, bodies: Bodies, cell: Triple, axis: number): CutFace {
  const [b, c] = grid.directions.filter((a) => a !== axis);
  const probeAt = ([s, t]: number[]): Probe =>
    bodies.probe(grid.pointIn(cell, stepped(stepped(ORIGIN, b, s), c, t)));
  const centre = probeAt([0.5, 0.5]);
  const rim = (
    c === undefined
      ? [
          [0, 0],
          [1, 0],
        ]
      : RIM
  ).map(probeAt);
  const isFluid = ({ distance }: Probe): boolean => distance > 0;
  if (rim.every((probe) => isFluid(probe) === isFluid(centre))) {
    return { aperture: Number(isFluid(centre)), node: centre, crossings: [] };
  }

  const crossings: Triple[] = [];
  const clipped = (corners: Probe[]): Triple[] =>
    corners.flatMap((corner, n) => {
      const next = corners[(n + 1) % corners.length];
      const kept = isFluid(corner) ? [corner.point] : [];
      if (isFluid(corner) === isFluid(next) || (corners.length === 2 && n === 1)) return kept;
      const [fluid, solid] = isFluid(corner) ? [corner, next] : [next, corner];
      crossings.push(between(fluid.point, solid.point, bodies.surfaceBetween(fluid, solid)));
      return [...kept, crossings[crossings.length - 1]];
    });

  let [whole, open, moment] = [0, 0, ORIGIN];
  rim.forEach((corner, n) => {
    const corners = c === undefined ? [centre, corner] : [centre, corner, rim[(n + 1) % rim.length]];
    whole += sizeOf(corners.map(({ point }) => point));
    for (const simplex of simplices(clipped(corners))) {
      open += sizeOf(simplex);
      for (const point of simplex) moment = plus(moment, point, sizeOf(simplex) / simplex.length);
    }
  });

  const closed = { aperture: 0, node: centre, crossings };
  if (open < SMALLEST_APERTURE * whole) return closed;
  const node = bodies.probe(scaled(moment, 1 / open));
  if (isFluid(node)) return { aperture: Math.min(1, open / whole), node, crossings };
  // A body that only touches the face leaves no more than a sliver of fluid behind it.
  const isSplit = rim.slice(0, rim.length / 2).some((probe, n) => {
    const opposite = rim[n + rim.length / 2];
    return isFluid(probe) && isFluid(opposite) && bodies.wallBetween(probe, opposite) !== undefined;
  });
  return { ...closed, isSplit, isTouched: !isSplit };
}

function simplices(corners: Triple[]): Triple[][] {
  if (corners.length === 4) return [corners.slice(0, 3), corners.toSpliced(1, 1)];
  return corners.length > 0 ? [corners] : [];
}

/** The length of a segment, or the area of a triangle. */
function sizeOf([a, b, c]: Triple[]): number {
  return c ? norm(cross(minus(b, a), minus(c, a))) / 2 : norm(minus(b, a));
}
