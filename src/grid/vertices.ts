/** The two forms that the vertices of a curvilinear grid come in: all in arrays, or each on demand. */
import type { Axis } from './axis.js';
import type { Location, Range } from './grid.js';
import { minus, ORIGIN, triple, type Triple } from './vector.js';

/** One array per Cartesian component, over all vertices or those of a range, with the first axis running fastest. */
export type Vertices = readonly Float64Array[];

/** Works out one vertex, or fetches it. This is how a rank knows the grid without holding it. */
export type VertexSource = (index: Triple) => Triple;

/** Of each coordinate: the least and the greatest value. */
export type Bounds = [low: number, high: number][];

/** A cache has room for this many inner vertices. As it is a prime, those of no row or column compete for a place. */
const CACHED = 32749;

export function allVertices(axes: readonly Axis[]): Range {
  return { start: ORIGIN, end: triple((a) => (axes[a]?.cells ?? 0) + 1) };
}

/** The corners of some cells or faces. */
export function verticesOf({ start, end }: Range, dimension: number, location: Location = 'centre'): Range {
  return { start, end: triple((a) => end[a] + Number(a < dimension && a !== location)) };
}

export function sourceOf(axes: readonly Axis[], given: Vertices | VertexSource): VertexSource {
  if (typeof given === 'function') return given;
  const [[x, y, z], [row, rows]] = [given, allVertices(axes).end];
  return (index) => {
    const at = index[0] + row * (index[1] + rows * index[2]);
    return [x[at], y[at], z ? z[at] : 0];
  };
}

/** Those within a range. Where they are one stretch of given arrays, they are not copied. */
export function tabulated(
  axes: readonly Axis[],
  given: Vertices | VertexSource,
  { start, end } = allVertices(axes),
): Vertices {
  const count = minus(end, start).reduce((product, length) => product * length);
  if (typeof given !== 'function') {
    const [row, rows] = allVertices(axes).end;
    const [first, last] = [start, minus(end, [1, 1, 1])].map(([i, j, k]) => i + row * (j + rows * k));
    if (last - first + 1 === count) return given.map((values) => values.subarray(first, last + 1));
  }
  const source = sourceOf(axes, given);
  const points = axes.map(() => new Float64Array(count));
  for (let k = start[2], at = 0; k < end[2]; k++) {
    for (let j = start[1]; j < end[1]; j++) {
      for (let i = start[0]; i < end[0]; i++, at++) {
        const point = source([i, j, k]);
        for (let c = 0; c < points.length; c++) points[c][at] = point[c];
      }
    }
  }
  return points;
}

/**
 * Remembers the latest vertices, since neighbouring cells ask for the same. Each vertex has one place to go. Those of
 * the cells at a boundary, which the set-up goes through many times, have theirs to themselves.
 */
export function cached(axes: readonly Axis[], source: VertexSource): VertexSource {
  const counts = allVertices(axes).end;
  const total = counts[0] * counts[1] * counts[2];
  let places = Math.min(CACHED, total);
  const bounded = total > CACHED ? [...axes.keys()].filter((a) => !axes[a].periodic) : [];
  const firstPlaces: number[] = [];
  for (const a of bounded) {
    firstPlaces.push(places);
    places += 4 * (total / counts[a]);
  }
  const placeOf = (index: Triple, number: number): number => {
    for (let n = 0; n < bounded.length; n++) {
      const a = bounded[n];
      const layer = index[a] < 2 ? index[a] : index[a] >= counts[a] - 2 ? index[a] - counts[a] + 4 : -1;
      if (layer >= 0)
        return firstPlaces[n] + layer + 4 * (index[(a + 1) % 3] + counts[(a + 1) % 3] * index[(a + 2) % 3]);
    }
    return number % CACHED;
  };

  // For each place: the number of the vertex in it, counted from 1, and its coordinates.
  const cache = new Float64Array(4 * places);
  return (index) => {
    const number = index[0] + counts[0] * (index[1] + counts[1] * index[2]);
    const at = 4 * placeOf(index, number);
    if (cache[at] !== number + 1) {
      const point = source(index);
      cache[at] = number + 1;
      for (let c = 0; c < 3; c++) cache[at + 1 + c] = point[c];
    }
    return [cache[at + 1], cache[at + 2], cache[at + 3]];
  };
}

export function boundsOf(points: readonly ArrayLike<number>[]): Bounds {
  return points.map((values) => {
    let [low, high] = [Infinity, -Infinity];
    for (let n = 0; n < values.length; n++) {
      low = Math.min(low, values[n]);
      high = Math.max(high, values[n]);
    }
    return [low, high];
  });
}

export function joinedBounds(all: readonly Bounds[]): Bounds {
  return boundsOf(all[0].map((_, c) => all.flatMap((bounds) => bounds[c])));
}

/** The longest side of the box. */
export function sizeOf(bounds: Bounds): number {
  return Math.max(...bounds.map(([low, high]) => high - low));
}
