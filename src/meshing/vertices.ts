/** Simple ways to give a box a shape, and the positions within it. */
import type { Axis } from '../grid/axis.js';
import { forEachCell, type Grid, type Location, type Range } from '../grid/grid.js';
import { dot, minus, type Triple } from '../grid/vector.js';
import { sourceOf, verticesOf, type VertexSource, type Vertices } from '../grid/vertices.js';

export function boxVertices(axes: readonly Axis[]): VertexSource {
  const [x, y = [0], z = [0]] = axes.map(({ vertices }) => vertices);
  return (index) => [x[index[0]], y[index[1]], z[index[2]]];
}

/** The images of the box's vertices under a map, which has one function per Cartesian component. */
export function mappedVertices(
  axes: readonly Axis[],
  map: readonly ((box: Triple) => number)[],
): VertexSource {
  const boxAt = boxVertices(axes);
  return (index) => {
    const box = boxAt(index);
    return [map[0](box), map[1]?.(box) ?? 0, map[2]?.(box) ?? 0];
  };
}

/** A plane grid, repeated at each vertex of the third axis. */
export function extrudedVertices(axes: readonly Axis[], plane: Vertices | VertexSource): VertexSource {
  const inPlane = sourceOf(axes, plane);
  return (index) => {
    const point = inPlane([index[0], index[1], 0]);
    return [point[0], point[1], axes[2].vertices[index[2]]];
  };
}

/** Visits what `grid.position` gives for a range of cells or faces, at a fraction of its cost. */
export function forEachPosition(
  grid: Grid,
  location: Location,
  range: Range,
  visit: (position: Triple) => void,
): void {
  if (!grid.mapping) return forEachCell(range, (cell) => visit(grid.position(cell, location)));
  const { start, end } = verticesOf(range, grid.dimension, location);
  const [row, rows] = minus(end, start);
  const strides: Triple = [1, row, row * rows];
  const corners = grid.directions
    .filter((axis) => axis !== location)
    .reduce((offsets, axis) => offsets.flatMap((offset) => [offset, offset + strides[axis]]), [0]);
  const mean = (values: Float64Array, first: number): number => {
    let sum = 0;
    for (const offset of corners) sum += values[first + offset];
    return sum / corners.length;
  };
  const [[x, y, z], origin] = [grid.mapping.within({ start, end }), dot(start, strides)];
  forEachCell(range, (cell) => {
    const first = dot(cell, strides) - origin;
    visit([mean(x, first), mean(y, first), z ? mean(z, first) : 0]);
  });
}
