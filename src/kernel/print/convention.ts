/** How a printed kernel is called: the order of its arguments, and how its work is cut into items. */
import { inDependencyOrder } from '../expression.js';
import type { Kernel, LineKernel, PointKernel } from '../kernel.js';

/** Positions in the argument list. Counts, starts and strides have one entry per axis. */
export const ARGUMENTS = { counts: 0, starts: 3, strides: 6, totals: 9, variables: 10 };

/** A work item of a point kernel is this many rows. It is fixed, so that totals add up in one order. */
export const ROWS_PER_ITEM = 16;

/** A list is a single row, so its work items are stretches of this many entries. */
export const ENTRIES_PER_ITEM = 256;

/** Whether a kernel goes through tables along x, and reads and writes fields only at the indices that those give. */
export function isList({ stores, totals }: PointKernel): boolean {
  if (totals.length > 0 || stores.some(([{ node }]) => node.kind !== 'gather')) return false;
  return inDependencyOrder(stores.flat()).every(
    ({ node }) => node.kind !== 'load' || node.variable.axes <= 1,
  );
}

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
    const items = isList(kernel) ? counts[0] / ENTRIES_PER_ITEM : (counts[1] * counts[2]) / ROWS_PER_ITEM;
    return { items: Math.ceil(items), slotLength: counts[0] + lanes };
  }
  if (kernel.kind === 'ordered') return { items: 1, slotLength: Math.max(...counts) * lanes };
  const { laneAxis, outerAxis } = crossAxes(kernel);
  return {
    items: Math.ceil(counts[laneAxis] / lanes) * counts[outerAxis],
    slotLength: counts[kernel.axis] * lanes,
  };
}
