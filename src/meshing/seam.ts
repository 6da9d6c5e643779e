/** The seam of a periodic axis, whose last vertices must be its first ones, all moved by one translation. */
import type { Axis } from '../grid/axis.js';
import { forEachCell } from '../grid/grid.js';
import { dot, minus, norm, ORIGIN, stepped, triple, type Triple } from '../grid/vector.js';
import { vertexStrides, type Vertices } from './vertices.js';

export interface SeamGap {
  /** The index and the position of the vertex that is farthest from its place. */
  readonly vertex: Triple;
  readonly position: Triple;
  readonly width: number;
  /** That of the seam's first vertex, with which the others are compared. Zero for an O-grid. */
  readonly translation: Triple;
}

/** Makes the seam exact, in place, if no gap is wider than the tolerance. Otherwise gives the widest gap. */
export function closeSeam(
  axes: readonly Axis[],
  points: Vertices,
  axis: number,
  tolerance: number,
): SeamGap | undefined {
  const strides = vertexStrides(axes);
  const { cells } = axes[axis];
  const pointAt = (vertex: Triple): Triple => triple((c) => points[c]?.[dot(vertex, strides)] ?? 0);
  const jumpAt = (vertex: Triple): Triple => minus(pointAt(stepped(vertex, axis, cells)), pointAt(vertex));
  const translation = triple((c) => (Math.abs(jumpAt(ORIGIN)[c]) > tolerance ? jumpAt(ORIGIN)[c] : 0));
  const firstPlane = { start: ORIGIN, end: triple((a) => (a === axis ? 1 : (axes[a]?.cells ?? 0) + 1)) };

  let widest: SeamGap | undefined;
  forEachCell(firstPlane, (first) => {
    const gap = minus(jumpAt(first), translation);
    if (gap.every((part) => Math.abs(part) <= tolerance) || norm(gap) <= (widest?.width ?? 0)) return;
    const vertex = stepped(first, axis, cells);
    widest = { vertex, position: pointAt(vertex), width: norm(gap), translation };
  });
  if (widest) return widest;

  forEachCell(firstPlane, (first) => {
    const at = dot(first, strides);
    points.forEach((values, c) => (values[at + cells * strides[axis]] = values[at] + translation[c]));
  });
  return undefined;
}
