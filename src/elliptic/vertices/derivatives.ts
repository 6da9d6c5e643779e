/**
 * The derivatives of a problem's functions at the inner vertices, by five-point differences over 1/32 of a cell.
 * Their error is a millionth of that of the same differences on the grid, so they are as good as analytic ones,
 * for formulas and plain functions alike. No function is evaluated outside the domain.
 */
import type { ScalarFunction } from '../../grid/functions.js';
import type { Grid } from '../../grid/grid.js';
import { innerVertices } from './layout.js';
import { onLattice } from './sampling.js';

/** A function's values near the inner vertices, each moved along an axis by an amount that follows from its index. */
export type Sampler = (shift?: (axis: number, index: number) => number) => Float64Array;

export function samplerOf(grid: Grid, valueAt: ScalarFunction): Sampler {
  return (shift) =>
    onLattice(grid, valueAt, innerVertices(grid), (a, i) => {
      const { periodic, length, vertices } = grid.axes[a];
      const x = vertices[i] + (shift?.(a, i) ?? 0);
      return periodic ? x - length * Math.floor((x - vertices[0]) / length) : x;
    });
}

/** The step between samples, from the widths of the two cells beside a vertex. */
type Spacing = (m: number, p: number) => number;

const close: Spacing = (m, p) => Math.min(m, p) / 32;
/** The samples of neighbouring vertices overlap, so that no jump falls between them. */
const overlapping: Spacing = (m, p) => Math.min(0.15 * (m + p), 0.4 * m, 0.4 * p);

/** A result from the values two steps and one step back, here, and one and two steps ahead. */
type Rule = (a: number, b: number, c: number, d: number, e: number, step: number) => number;

/** The size of a jump or a kink, or 0. The fourth difference of a smooth function is tiny beside its range. */
function roughness(a: number, b: number, c: number, d: number, e: number): number {
  const fourth = Math.abs(a - 4 * b + 6 * c - 4 * d + e);
  return 2 * fourth > Math.max(a, b, c, d, e) - Math.min(a, b, c, d, e) ? fourth : 0;
}

// Differences across a jump would be huge, so it is passed over, as by analytic differentiation.
const slope: Rule = (a, b, c, d, e, step) =>
  roughness(a, b, c, d, e) ? 0 : (8 * (d - b) - (e - a)) / (12 * step);
const curvature: Rule = (a, b, c, d, e, step) =>
  roughness(a, b, c, d, e) ? 0 : (16 * (b - c + (d - c)) - (a - c + (e - c))) / (12 * step * step);

/** A field for each rule. */
function fromFivePoints(
  grid: Grid,
  sample: Sampler,
  along: number,
  spacing: Spacing,
  rules: Rule[],
): Float64Array[] {
  const axis = grid.axes[along];
  const steps = axis.vertices.map((_, i) => spacing(axis.width(i - 1), axis.width(i)));
  const [a, b, c, d, e] = [-2, -1, 0, 1, 2].map((n) =>
    sample((each, i) => (each === along ? n * steps[i] : 0)),
  );
  const range = innerVertices(grid);
  return rules.map((rule) => {
    const results = new Float64Array(grid.size);
    grid.forEachRow(range, (from, to) => {
      const first = grid.cellAt(from)[along];
      for (let n = from; n < to; n++)
        results[n] = rule(a[n], b[n], c[n], d[n], e[n], steps[along === 0 ? first + n - from : first]);
    });
    return results;
  });
}

/** The first and the second derivative along an axis. */
export function derivativesOf(grid: Grid, sample: Sampler, along: number): Float64Array[] {
  return fromFivePoints(grid, sample, along, close, [slope, curvature]);
}

/** The first derivative in a form that may be differentiated in its turn. */
export function slopeOf(grid: Grid, sample: Sampler, along: number): Sampler {
  return (outer) => {
    const shifted: Sampler = (inner) => sample((a, i) => (outer?.(a, i) ?? 0) + (inner?.(a, i) ?? 0));
    return fromFivePoints(grid, shifted, along, close, [slope])[0];
  };
}

/** A jump below this share of the value does no harm. */
const NEGLIGIBLE_JUMP = 1e-3;

export function isSmooth(grid: Grid, valueAt: ScalarFunction): boolean {
  const isRough: Rule = (a, b, c, d, e) => Number(roughness(a, b, c, d, e) > NEGLIGIBLE_JUMP * Math.abs(c));
  const sample = samplerOf(grid, valueAt);
  return grid.directions.every(
    (axis) => !fromFivePoints(grid, sample, axis, overlapping, [isRough])[0].includes(1),
  );
}
