/** The seam of a periodic axis, whose last vertices must be its first ones, all moved by one translation. */
import type { Axis } from '../grid/axis.js';
import { forEachCell } from '../grid/grid.js';
import { minus, norm, ORIGIN, plus, stepped, triple, type Triple } from '../grid/vector.js';
import { allVertices, type VertexSource } from '../grid/vertices.js';

export interface SeamGap {
  /** The index and the position of the vertex that is farthest from its place. */
  readonly vertex: Triple;
  readonly position: Triple;
  readonly width: number;
  /** That of the seam's first vertex, with which the others are compared. Zero for an O-grid. */
  readonly translation: Triple;
}

/** The same vertices with an exact seam, if no gap is wider than the tolerance. Otherwise the widest gap. */
export function closeSeam(
  axes: readonly Axis[],
  pointAt: VertexSource,
  axis: number,
  tolerance: number,
): VertexSource | SeamGap {
  const { cells } = axes[axis];
  const jumpAt = (vertex: Triple): Triple => minus(pointAt(stepped(vertex, axis, cells)), pointAt(vertex));
  const translation = triple((c) => (Math.abs(jumpAt(ORIGIN)[c]) > tolerance ? jumpAt(ORIGIN)[c] : 0));
  const firstPlane = { start: ORIGIN, end: stepped(allVertices(axes).end, axis, -cells) };

  let widest: SeamGap | undefined;
  forEachCell(firstPlane, (first) => {
    const gap = minus(jumpAt(first), translation);
    if (gap.every((part) => Math.abs(part) <= tolerance) || norm(gap) <= (widest?.width ?? 0)) return;
    const vertex = stepped(first, axis, cells);
    widest = { vertex, position: pointAt(vertex), width: norm(gap), translation };
  });
  const closed: VertexSource = (index) =>
    index[axis] < cells ? pointAt(index) : plus(pointAt(stepped(index, axis, -cells)), translation);
  return widest ?? closed;
}
