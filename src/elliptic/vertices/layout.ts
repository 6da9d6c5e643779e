/** Where the vertices of a grid are. Vertex i has the slot of cell i, and a periodic seam counts once. */
import type { Grid, Range } from '../../grid/grid.js';
import { ORIGIN, triple, type Triple } from '../../grid/vector.js';

/** The vertices that are not on a boundary. */
export function innerVertices({ axes, cells }: Grid): Range {
  return { start: triple((a) => Number(axes[a]?.periodic === false)), end: cells };
}

export function allVertices({ axes, cells }: Grid): Range {
  return { start: ORIGIN, end: triple((a) => cells[a] + Number(axes[a]?.periodic === false)) };
}

export function vertexPosition(grid: Grid, vertex: Triple): Triple {
  return grid.mapping?.vertex(vertex) ?? triple((a) => grid.axes[a]?.vertex(vertex[a]) ?? 0);
}
