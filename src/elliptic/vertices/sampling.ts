/** Functions of position as fields on the vertices of a grid. */
import type { ScalarFunction } from '../../grid/functions.js';
import { forEachCell, type Grid, type Range } from '../../grid/grid.js';
import { triple } from '../../grid/vector.js';
import { rowEvaluator } from '../../kernel/evaluate.js';
import { toExpr } from '../../kernel/expression.js';
import { parameter } from '../../kernel/variables.js';
import { allVertices, vertexPosition } from './layout.js';

/** The field is zero outside the range. */
export function atVertices(grid: Grid, valueAt: ScalarFunction, range = allVertices(grid)): Float64Array {
  if (!grid.mapping) return onLattice(grid, valueAt, range, (axis, i) => grid.axes[axis].vertex(i));
  const values = new Float64Array(grid.size);
  forEachCell(range, (vertex) => (values[grid.index(vertex)] = valueAt(vertexPosition(grid, vertex))));
  return values;
}

const COORDINATES = ['x', 'y', 'z'].map((name) => parameter(name));
const VARIATIONS = COORDINATES.map((_, axis) => ({ along: axis === 0, across: axis > 0 }));

/** The values along a row, which is faster for a formula than point by point. The array may be used again. */
export function rowSampler(
  valueAt: ScalarFunction,
  xs: Float64Array,
): (y: number, z: number) => Float64Array {
  const formula = valueAt.inKernel?.(COORDINATES, toExpr(0));
  if (!formula) return (y, z) => xs.map((x) => valueAt([x, y, z]));
  const byRows = rowEvaluator(formula, COORDINATES, VARIATIONS, xs.length);
  byRows.rows[0].set(xs);
  return (y, z) => {
    byRows.rows[1].fill(y);
    byRows.rows[2].fill(z);
    return byRows.evaluate();
  };
}

/** The values at points of which each coordinate follows from one index. */
export function onLattice(
  grid: Grid,
  valueAt: ScalarFunction,
  { start, end }: Range,
  coordinate: (axis: number, index: number) => number,
): Float64Array {
  const xs = Float64Array.from({ length: end[0] - start[0] }, (_, n) => coordinate(0, start[0] + n));
  const rowAt = rowSampler(valueAt, xs);
  const values = new Float64Array(grid.size);
  forEachCell({ start, end: [start[0] + 1, end[1], end[2]] }, (first) => {
    const [, y, z] = triple((a) => (a < grid.dimension ? coordinate(a, first[a]) : 0));
    values.set(rowAt(y, z), grid.index(first));
  });
  return values;
}
