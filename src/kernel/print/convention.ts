/** How a printed kernel is called: the order of its arguments, and how its work is cut into items. */
import type { Kernel, LineKernel } from '../kernel.js';

/** Positions in the argument list. Counts, starts and strides have one entry per axis. */
export const ARGUMENTS = { counts: 0, starts: 3, strides: 6, totals: 9, variables: 10 };

/** A work item of a point kernel is this many rows. It is fixed, so that totals add up in one order. */
export const ROWS_PER_ITEM = 16;

/** Vector loads may run this many elements past the last one that is needed. */
export const OVERREAD = 32;

/** Neighbouring lines fill the lanes of a vector along one axis; work items go along the other as well. */
export function crossAxes({ axis }: LineKernel): { laneAxis: number; outerAxis: number } {
  const [laneAxis, outerAxis] = [0, 1, 2].filter((a) => a !== axis);
  return { laneAxis, outerAxis };
}

/** The work items of a launch, and the doubles of scratch memory that a thread needs per slot of the kernel. */
export function workOf(
  kernel: Kernel,
  counts: number[],
  lanes: number,
): { items: number; slotLength: number } {
  if (kernel.kind === 'points') {
    return { items: Math.ceil((counts[1] * counts[2]) / ROWS_PER_ITEM), slotLength: counts[0] + lanes };
  }
  if (kernel.kind === 'ordered') return { items: 1, slotLength: Math.max(...counts) * lanes };
  const { laneAxis, outerAxis } = crossAxes(kernel);
  return {
    items: Math.ceil(counts[laneAxis] / lanes) * counts[outerAxis],
    slotLength: counts[kernel.axis] * lanes,
  };
}
