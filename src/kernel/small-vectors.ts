/** Vectors of two or three expressions. */
import { sum } from './arithmetic.js';
import type { Expr } from './expression.js';
import { f } from './formula.js';

export function dot(a: readonly Expr[], b: readonly Expr[]): Expr {
  return sum(a, (component, c) => f`${component} * ${b[c]}`);
}

/** The vector at right angles to two vectors in 3D, or to one in 2D, as long as their area or length. */
export function cross([a, b]: readonly (readonly Expr[])[]): Expr[] {
  if (!b) return [a[1], f`-${a[0]}`];
  return [0, 1, 2].map(
    (c) => f`${a[(c + 1) % 3]} * ${b[(c + 2) % 3]} - ${a[(c + 2) % 3]} * ${b[(c + 1) % 3]}`,
  );
}

/** The vectors whose products with those of a basis are 1 for the same number, and else 0. */
export function dualBasis(basis: readonly (readonly Expr[])[]): Expr[][] {
  const normals = basis.map((_, n) => cross([...basis.slice(n + 1), ...basis.slice(0, n)]));
  const inverseVolume = f`1 / ${dot(basis[0], normals[0])}`;
  const sign = (n: number): number => (basis.length === 2 && n === 1 ? -1 : 1);
  return normals.map((normal, n) =>
    normal.map((component) => f`${sign(n)} * ${component} * ${inverseVolume}`),
  );
}
