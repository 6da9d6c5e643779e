/** Solid bodies, each known by its distance from any point. */
import type { Triple } from '../vector.js';

export interface Shape {
  /** Negative inside. Near the surface it must be the true distance, to first order. */
  distance(point: Triple): number;
  /** Whether it never overstates the distance, even far away. Far cells are then skipped. */
  readonly isExact: boolean;
}

/** The box between two opposite corners. With no thickness along an axis, it is a plate. */
export function boxShape(a: Triple, b: Triple, dimension: number): Shape {
  return {
    isExact: true,
    distance(point) {
      let [squaredOutside, deepest] = [0, -Infinity];
      for (let axis = 0; axis < dimension; axis++) {
        const beyond = Math.max(
          Math.min(a[axis], b[axis]) - point[axis],
          point[axis] - Math.max(a[axis], b[axis]),
        );
        squaredOutside += Math.max(beyond, 0) ** 2;
        deepest = Math.max(deepest, beyond);
      }
      return deepest > 0 ? Math.sqrt(squaredOutside) : deepest;
    },
  };
}

/** The slope of a function, by forward differences over `step`. */
export function gradient(
  at: (point: Triple) => number,
  [x, y, z]: Triple,
  step: number,
  value = at([x, y, z]),
): Triple {
  return [
    (at([x + step, y, z]) - value) / step,
    (at([x, y + step, z]) - value) / step,
    (at([x, y, z + step]) - value) / step,
  ];
}

/**
 * The body where a function is negative. Dividing by its slope makes any such function a distance near the
 * surface, so x² + y² − 1 serves as well as hypot(x, y) − 1. `step` is far below the size of a cell.
 */
export function levelSetShape(level: (point: Triple) => number, step: number): Shape {
  return {
    isExact: false,
    distance(point) {
      const value = level(point);
      const [x, y, z] = gradient(level, point, step, value);
      return value / (Math.sqrt(x * x + y * y + z * z) || Number.MIN_VALUE ** 0.25);
    },
  };
}
