/** The vertices of a curvilinear grid, as `Grid` takes them. */
import type { Axis } from '../grid/axis.js';
import { forEachCell, type Grid, type Location } from '../grid/grid.js';
import { dot, ORIGIN, triple, type Triple } from '../grid/vector.js';

/** One array per Cartesian component, over all vertices, with the first axis running fastest. */
export type Vertices = readonly Float64Array[];

/** The images of the box's vertices under a map, which has one function per Cartesian component. */
export function mappedVertices(axes: readonly Axis[], map: readonly ((box: Triple) => number)[]): Vertices {
  const end = triple((a) => (axes[a]?.cells ?? 0) + 1);
  const [x, y = [0], z = [0]] = axes.map(({ vertices }) => vertices);
  return map.map((component) => {
    const values = new Float64Array(end[0] * end[1] * end[2]);
    let at = 0;
    forEachCell({ start: ORIGIN, end }, ([i, j, k]) => (values[at++] = component([x[i], y[j], z[k]])));
    return values;
  });
}

/** A plane grid, repeated at each vertex of the third axis. */
export function extrudedVertices(plane: Vertices, { vertices: heights }: Axis): Vertices {
  const layer = plane[0].length;
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(layer * heights.length));
  heights.forEach((height, k) => {
    x.set(plane[0], k * layer);
    y.set(plane[1], k * layer);
    z.fill(height, k * layer, (k + 1) * layer);
  });
  return [x, y, z];
}

/** The least and the greatest value of each coordinate. */
export function gridBounds({ mapping, axes }: Grid): [number, number][] {
  return boundsOf(mapping?.points ?? axes.map(({ vertices }) => vertices));
}

function boundsOf(points: Vertices): [number, number][] {
  return points.map((values) => {
    let [low, high] = [Infinity, -Infinity];
    for (let n = 0; n < values.length; n++) {
      low = Math.min(low, values[n]);
      high = Math.max(high, values[n]);
    }
    return [low, high];
  });
}

/** The longest side of the box around the points. */
export function sizeOf(points: Vertices): number {
  return Math.max(...boundsOf(points).map(([low, high]) => high - low));
}

/** From a vertex to the next along each axis, in the arrays of points. */
export function vertexStrides(axes: readonly Axis[]): Triple {
  return [1, axes[0].cells + 1, (axes[0].cells + 1) * (axes[1].cells + 1)];
}

/** Visits what `grid.position` gives for all cells or faces, at a fraction of its cost. */
export function forEachPosition(grid: Grid, location: Location, visit: (position: Triple) => void): void {
  const range = grid.range(location);
  if (!grid.mapping) return forEachCell(range, (cell) => visit(grid.position(cell, location)));
  const strides = vertexStrides(grid.axes);
  const corners = grid.directions
    .filter((axis) => axis !== location)
    .reduce((offsets, axis) => offsets.flatMap((offset) => [offset, offset + strides[axis]]), [0]);
  const mean = (values: Float64Array, first: number): number => {
    let sum = 0;
    for (const offset of corners) sum += values[first + offset];
    return sum / corners.length;
  };
  const [x, y, z] = grid.mapping.points;
  forEachCell(range, (cell) => {
    const first = dot(cell, strides);
    visit([mean(x, first), mean(y, first), z ? mean(z, first) : 0]);
  });
}
