/** Joins loose triangles into closed shells. */
import type { Triple } from '../vector.js';

/** Corners closer than this share of the surface's size are one vertex. */
const WELDING_TOLERANCE = 1e-5;

export interface Shells {
  /** Nine numbers for each triangle. Corners that were welded are now equal. */
  readonly corners: Float64Array;
  /** For each triangle, a number that it shares with all that it is connected to. */
  readonly shellOf: Int32Array;
  /** The edges through which the surface leaks: those of an odd number of triangles. */
  readonly openEdges: readonly (readonly [Triple, Triple])[];
}

export function cornerAt(corners: Float64Array, corner: number): Triple {
  return [corners[3 * corner], corners[3 * corner + 1], corners[3 * corner + 2]];
}

export function joinTriangles(loose: Float64Array): Shells {
  // A vertex goes by the number of the first corner that lies on it.
  const vertices = withoutCollapsed(weld(loose));
  const corners = new Float64Array(3 * vertices.length);
  for (let n = 0; n < corners.length; n++) corners[n] = loose[3 * vertices[Math.floor(n / 3)] + (n % 3)];

  const shells = new Groups(vertices.length / 3);
  const cornerCount = loose.length / 3;
  /** The edges that wait for a second triangle, each with the corner at which it starts. */
  const unpaired = new Map<number, number>();
  const following = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
  vertices.forEach((from, corner) => {
    const to = vertices[following(corner)];
    const edge = Math.min(from, to) * cornerCount + Math.max(from, to);
    const partner = unpaired.get(edge);
    if (partner === undefined) return unpaired.set(edge, corner);
    shells.join(Math.floor(corner / 3), Math.floor(partner / 3));
    return unpaired.delete(edge);
  });
  return {
    corners,
    shellOf: Int32Array.from({ length: vertices.length / 3 }, (_, triangle) => shells.leaderOf(triangle)),
    openEdges: [...unpaired.values()].map((start) => [
      cornerAt(corners, start),
      cornerAt(corners, following(start)),
    ]),
  };
}

/** For each corner, the first one within the tolerance. They are found through a hash of small cubes. */
function weld(corners: Float64Array): Int32Array {
  const [low, high] = [Infinity, -Infinity].map((start) => [start, start, start]);
  corners.forEach((value, n) => {
    low[n % 3] = Math.min(low[n % 3], value);
    high[n % 3] = Math.max(high[n % 3], value);
  });
  const tolerance = WELDING_TOLERANCE * Math.max(...high.map((end, axis) => end - low[axis])) || 1;
  // Cubes are much wider than the tolerance, so that most corners need look into only one.
  const cubeOf = (corner: number, axis: number, shift: number): number =>
    ((corners[3 * corner + axis] - low[axis]) / tolerance / 32 + shift / 32) | 0;
  const hash = (i: number, j: number, k: number): number => ((i * 4099 + j) * 4111 + k) % 2 ** 30;
  const isNear = (a: number, b: number, axis: number): boolean =>
    Math.abs(corners[3 * a + axis] - corners[3 * b + axis]) <= tolerance;

  const cubes = new Map<number, number[]>();
  const vertexOf = (corner: number): number => {
    for (let i = cubeOf(corner, 0, -1); i <= cubeOf(corner, 0, 1); i++) {
      for (let j = cubeOf(corner, 1, -1); j <= cubeOf(corner, 1, 1); j++) {
        for (let k = cubeOf(corner, 2, -1); k <= cubeOf(corner, 2, 1); k++) {
          for (const other of cubes.get(hash(i, j, k)) ?? []) {
            if (isNear(corner, other, 0) && isNear(corner, other, 1) && isNear(corner, other, 2))
              return other;
          }
        }
      }
    }
    const home = hash(cubeOf(corner, 0, 0), cubeOf(corner, 1, 0), cubeOf(corner, 2, 0));
    cubes.set(home, [...(cubes.get(home) ?? []), corner]);
    return corner;
  };
  return new Int32Array(corners.length / 3).map((_, corner) => vertexOf(corner));
}

/** A triangle with two corners on one vertex has no area, and leaves no gap. */
function withoutCollapsed(vertices: Int32Array): Int32Array {
  return vertices.filter((_, corner) => {
    const first = corner - (corner % 3);
    const [a, b, c] = [vertices[first], vertices[first + 1], vertices[first + 2]];
    return a !== b && b !== c && c !== a;
  });
}

/** Disjoint sets of numbers (union-find). */
class Groups {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count).map((_, member) => member);
  }

  leaderOf(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) {
      parents[member] = parents[parents[member]];
      member = parents[member];
    }
    return member;
  }

  join(a: number, b: number): void {
    this.parents[this.leaderOf(a)] = this.leaderOf(b);
  }
}
