/** The linear systems of two or three unknowns that relate a vector to its components along skewed axes. */
import { cross, dot, plus, scaled, type Triple } from './vector.js';

const Z_AXIS: Triple = [0, 0, 1];

/** The vector x with rows[a] · x = values[a], by Cramer's rule. With two rows, x lies in the plane. */
export function solveRows([a, b, c = Z_AXIS]: readonly Triple[], values: ArrayLike<number>): Triple {
  const acrossBC = cross(b, c);
  const sum = plus(plus(scaled(acrossBC, values[0]), cross(c, a), values[1]), cross(a, b), values[2] ?? 0);
  return scaled(sum, 1 / dot(a, acrossBC));
}
