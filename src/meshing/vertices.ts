/** The vertices of a curvilinear grid, as `Grid` takes them. */
import type { Axis } from '../grid/axis.js';
import { forEachCell } from '../grid/grid.js';
import { ORIGIN, triple, type Triple } from '../grid/vector.js';

/** One array per Cartesian component, over all vertices, with the first axis running fastest. */
export type Vertices = readonly Float64Array[];

/** The images of the box's vertices under a map, which has one function per Cartesian component. */
export function mappedVertices(axes: readonly Axis[], map: readonly ((box: Triple) => number)[]): Vertices {
  const end = triple((a) => (axes[a]?.cells ?? 0) + 1);
  const [x, y, z = [0]] = axes.map(({ vertices }) => vertices);
  return map.map((component) => {
    const values = new Float64Array(end[0] * end[1] * end[2]);
    let at = 0;
    forEachCell({ start: ORIGIN, end }, ([i, j, k]) => (values[at++] = component([x[i], y[j], z[k]])));
    return values;
  });
}
