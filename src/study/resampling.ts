/**
 * A grid of the same shape and stretching as another, with other numbers of cells. Between two fixed planes, the
 * vertices are a smooth function of their index, which is sampled anew by cubics. So where a count is halved,
 * every other vertex stays exactly where it was.
 */
import { Axis } from '../grid/axis.js';
import { Grid } from '../grid/grid.js';
import { lagrangeWeights } from '../grid/lagrange.js';

/** The cells between two vertices of an axis, and how many are to take their place. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly cells: number;
}

/** A new vertex, as a weighted sum of old ones in a row. */
interface Blend {
  readonly first: number;
  readonly weights: readonly number[];
}

const DEGREE = 3;

export function resampled({ axes, mapping }: Grid, spans: readonly (readonly Span[])[]): Grid {
  const blends = spans.map((onAxis) => [{ first: 0, weights: [1] }, ...onAxis.flatMap(blendsOf)]);
  const newAxes = axes.map(
    ({ vertices, periodic }, a) => new Axis(blended(vertices, blends[a], 1, vertices.length), periodic),
  );
  const points = mapping?.within().map((values) => {
    let stride = 1;
    axes.forEach(({ cells }, a) => {
      values = blended(values, blends[a], stride, cells + 1);
      stride *= blends[a].length;
    });
    return values;
  });
  return new Grid(newAxes, points);
}

/** Lagrange's weights, for all vertices of a span but its first. */
function blendsOf({ start, end, cells }: Span): Blend[] {
  const degree = Math.min(DEGREE, end - start);
  return Array.from({ length: cells }, (_, n) => {
    const index = start + ((n + 1) * (end - start)) / cells;
    const first = Math.min(Math.max(Math.floor(index) - 1, start), end - degree);
    const nodes = Array.from({ length: degree + 1 }, (_, k) => first + k);
    return { first, weights: lagrangeWeights(nodes, index) };
  });
}

/** Resamples an array along the axis that has this stride and this many vertices. */
function blended(
  values: Float64Array,
  blends: readonly Blend[],
  stride: number,
  count: number,
): Float64Array {
  const result = new Float64Array((values.length / count) * blends.length);
  let at = 0;
  for (let block = 0; block < values.length; block += stride * count) {
    for (const { first, weights } of blends) {
      for (let from = block + first * stride, n = 0; n < stride; n++, from++)
        result[at++] = weights.reduce((sum, weight, k) => sum + weight * values[from + k * stride], 0);
    }
  }
  return result;
}
