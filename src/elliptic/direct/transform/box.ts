/** The equation that the transform solver takes: Σ Kₐ ∂²φ/∂xₐ² − μ φ = s on a box, by differences of second order. */
import type { Axis } from '../../../grid/axis.js';
import type { Triple } from '../../../grid/vector.js';
import { rowsNeeded } from './fourier.js';

export interface BoxAxis {
  readonly axis: Axis;
  /** Whether φ is zero at its start and at its end. If not, nothing flows through there. False if it is periodic. */
  readonly isFixed: readonly [start: boolean, end: boolean];
  /** K, above zero. */
  readonly diffusivity: number;
}

export interface Box {
  /** Two or three, of which all but one must be even. */
  readonly axes: readonly BoxAxis[];
  /** A vertex on a fixed side is no unknown, and neither is the last one of a periodic axis. */
  readonly at: 'centres' | 'vertices';
  /** μ, at least zero. It makes Poisson's equation into Helmholtz's. */
  readonly absorption?: number;
  /** Whether s is given as its integral over the volume around each unknown. */
  readonly isIntegrated?: boolean;
}

export function unknownCount({ axis, isFixed }: BoxAxis, at: Box['at']): number {
  return at === 'centres' || axis.periodic
    ? axis.cells
    : axis.cells + 1 - Number(isFixed[0]) - Number(isFixed[1]);
}

/** The length that belongs to each unknown, and the distances between them, from the ghost before to the one after. */
export function spacingOf(along: BoxAxis, at: Box['at']): { widths: number[]; gaps: number[] } {
  const { axis, isFixed } = along;
  const length = unknownCount(along, at);
  const isInside = (i: number): boolean => axis.periodic || (i >= 0 && i < axis.cells);
  const half = (i: number): number => (isInside(i) ? axis.width(i) / 2 : 0);
  const aroundVertex = (i: number): number => half(i - 1) + half(i);
  const inCell = (i: number): number => axis.width(i);
  const first = Number(isFixed[0]);
  return {
    widths: Array.from({ length }, (_, n) => (at === 'centres' ? inCell(n) : aroundVertex(first + n))),
    gaps: Array.from({ length: length + 1 }, (_, n) =>
      at === 'centres' ? aroundVertex(n) : inCell(first + n - 1),
    ),
  };
}

/** Whether nothing fixes the level of φ. The source must then add up to zero. */
export function isSingular({ axes, absorption }: Box): boolean {
  return !absorption && !axes.some(({ isFixed }) => isFixed.includes(true));
}

/** Far from the origin, or with very many cells, the rounding of vertices is more than `isEven` allows. */
export function canTransform(axis: Axis): boolean {
  const { vertices, cells, length } = axis;
  const rounding = 8 * Number.EPSILON * Math.max(Math.abs(vertices[0]), Math.abs(vertices[cells]));
  return (
    axis.isEven() || vertices.every((x, i) => Math.abs(vertices[0] + (length * i) / cells - x) <= rounding)
  );
}

/** With fewer lines than this side by side, a transform leaves the lanes of its vectors empty. */
const FEWEST_LINES = 8;

/**
 * The axis to eliminate along: the uneven one, or that whose transform would cost most. Undefined if two are uneven.
 * Ranks hold the box in `blocks` along each axis. Each of them should get planes, and best those that it has.
 */
export function eliminatedAxis({ axes }: Pick<Box, 'axes'>, blocks: Triple = [1, 1, 1]): number | undefined {
  const uneven = axes.flatMap(({ axis }, a) => (canTransform(axis) ? [] : [a]));
  if (uneven.length > 0) return uneven.length === 1 ? uneven[0] : undefined;
  const ranks = blocks[0] * blocks[1] * blocks[2];
  const merits = axes.map(({ axis: { cells } }, a) => {
    const isThin = cells < FEWEST_LINES;
    // In 2D the lines of a transform lie side by side along the eliminated axis, and in 3D along the third.
    const ofTransform = (isThin ? (axes.length === 3 ? 8 : -8) : 0) + (rowsNeeded(cells) > cells ? 4 : 0);
    const ofSharing = cells < ranks ? -32 : blocks[a] === ranks ? 3 : 0;
    return ofTransform + ofSharing + a;
  });
  return merits.indexOf(Math.max(...merits));
}
