/** Which slots of its targets a launch may store to, and so which threads it needs. */
import { BackendError, countsOf, type Box } from '../../backend.js';
import { ALL_AXES, type Expr, type Offset, type Variable } from '../../expression.js';
import type { Kernel } from '../../kernel.js';
import { variableOf } from '../../variables.js';

/** A box of threads whose slots follow each other in memory. */
export interface Coverage {
  readonly first: number;
  readonly shape: readonly number[];
  /** The first slot's place along each axis of a field. */
  readonly origin: readonly number[];
  /** For each store to a list of slots, and each thread: the point that stores to the thread's slot, or −1. */
  readonly inverses: readonly Float32Array[];
}

type ListReader = (list: Variable) => Promise<Float32Array>;

/** The threads for a list are cut into rows of this length. */
const ROW = 256;

export function volumeOf(shape: readonly number[]): number {
  return shape.reduce((a, b) => a * b, 1);
}

export async function coverageOf(kernel: Kernel, box: Box, read: ListReader): Promise<Coverage> {
  const offsets = kernel.stores.flatMap(([{ node }]) =>
    node.kind === 'load' && node.variable.axes === ALL_AXES ? [node.offset] : [],
  );
  if (offsets.length === kernel.stores.length) return aroundBox(box, offsets);
  const lists: number[][] = [];
  for (const [target] of kernel.stores) lists.push(await slotsOf(target, kernel, box, read));
  return aroundLists(lists);
}

/** For stores at fixed offsets from the points of a box. */
function aroundBox({ start, end, strides }: Box, offsets: readonly Offset[]): Coverage {
  const low = start.map((from, a) => from + Math.min(...offsets.map((offset) => offset[a])));
  const high = end.map((to, a) => to + Math.max(...offsets.map((offset) => offset[a])));
  // To leave no gaps, rows are whole if there are several, and so are planes.
  const outermost = high.findLastIndex((to, a) => to - low[a] > 1);
  const origin = low.map((from, a) => (a < outermost ? 0 : from));
  return {
    first: origin.reduce((slot, from, a) => slot + from * strides[a], 0),
    shape: high.map((to, a) => (a < outermost ? strides[a + 1] / strides[a] : to - low[a])),
    origin,
    inverses: [],
  };
}

function aroundLists(lists: readonly (readonly number[])[]): Coverage {
  const slots = lists.flat();
  const [first, last] = [Math.min, Math.max].map((pick) => slots.reduce((a, b) => pick(a, b)));
  const rows = Math.ceil((last + 1 - first) / ROW);
  const columns = Math.ceil((last + 1 - first) / rows);
  const inverses = lists.map((list) => {
    const inverse = new Float32Array(columns * rows).fill(-1);
    list.forEach((slot, entry) => (inverse[slot - first] = entry));
    return inverse;
  });
  return { first, shape: [columns, rows, 1], origin: [0, 0, 0], inverses };
}

/** The slot that each point stores to, x running fastest. It is the sum of the point's entries in the target's tables. */
async function slotsOf(target: Expr, kernel: Kernel, box: Box, read: ListReader): Promise<number[]> {
  if (target.node.kind !== 'gather')
    throw new BackendError(
      `The gpu back end cannot store to ${variableOf(target).name} in "${kernel.name}".`,
    );
  const counts = countsOf(kernel, box);
  const slots = new Array<number>(volumeOf(counts)).fill(0);
  for (const index of target.operands) {
    const entries = await read(variableOf(index));
    const axis = Math.log2(variableOf(index).axes);
    const start = box.start[axis] + (index.node.kind === 'load' ? index.node.offset[axis] : 0);
    const pointsPerEntry = volumeOf(counts.slice(0, axis));
    for (let point = 0; point < slots.length; point++) {
      const along = Math.floor(point / pointsPerEntry) % counts[axis];
      slots[point] += entries[start + kernel.steps[axis] * along];
    }
  }
  return slots;
}
