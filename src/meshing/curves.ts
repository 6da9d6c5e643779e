/** The boundary curves of a plane grid, and the directions in which they must run. */
import type { Axis } from '../grid/axis.js';
import { between, minus, norm, type Triple } from '../grid/vector.js';

/** The point at a share, from 0 to 1, of the way along a curve. */
export type Curve = (share: number) => Triple;

/** Four curves, or their vertices, in the order xmin, xmax, ymin, ymax. */
export type Outline<Side = Curve> = readonly Side[];

export interface Corner {
  /** The places in the outline of the two curves that should meet, and their ends. */
  readonly sides: readonly [number, number];
  readonly ends: readonly [Triple, Triple];
  readonly gap: number;
}

/** For each point, the share of the line's length that lies before it. */
export function arcShares(points: readonly Triple[]): number[] {
  let length = 0;
  const lengths = points.map((point, n) => (length += n > 0 ? norm(minus(point, points[n - 1])) : 0));
  return lengths.map((part) => part / (length || 1));
}

/** Straight pieces through two or more points, travelled at constant speed. */
export function polyline(points: readonly Triple[]): Curve {
  const shares = arcShares(points);
  return (share) => {
    let [low, high] = [0, points.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (shares[middle] <= share) low = middle;
      else high = middle;
    }
    return between(points[low], points[high], (share - shares[low]) / (shares[high] - shares[low] || 1));
  };
}

/** The vertices on a curve, spaced as those of the axis that runs along it. */
export function verticesOn(curve: Curve, { vertices, length }: Axis): Triple[] {
  return Array.from(vertices, (vertex) => curve((vertex - vertices[0]) / length));
}

function reversed(curve: Curve): Curve {
  return (share) => curve(1 - share);
}

export function cornersOf(outline: Outline): Corner[] {
  return [0, 1].flatMap((x) =>
    [0, 1].map((y): Corner => {
      const ends = [outline[x](y), outline[2 + y](x)] as const;
      return { sides: [x, 2 + y], ends, gap: norm(minus(...ends)) };
    }),
  );
}

/** The four curves, each turned in the direction that brings the corners closest together. */
export function orientedOutline(curves: Outline): Outline {
  const choices = Array.from({ length: 16 }, (_, turned) =>
    curves.map((curve, side) => (turned & (1 << side) ? reversed(curve) : curve)),
  );
  return leastBy(choices, (outline) => cornersOf(outline).reduce((sum, { gap }) => sum + gap, 0));
}

/** The outline between two curves along a periodic axis. Its other two sides are the straight seam. */
export function periodicOutline(low: Curve, given: Curve, periodicAxis: number): Outline {
  const samples = Array.from({ length: 64 }, (_, n) => n / 63);
  const high = leastBy([given, reversed(given)], (curve) =>
    samples.reduce((sum, share) => sum + norm(minus(curve(share), low(share))) ** 2, 0),
  );
  const seams = [0, 1].map((end) => polyline([low(end), high(end)]));
  return periodicAxis === 0 ? [...seams, low, high] : [low, high, ...seams];
}

function leastBy<Choice>(choices: readonly Choice[], cost: (choice: Choice) => number): Choice {
  return choices.reduce((best, choice) => (cost(choice) < cost(best) ? choice : best));
}
