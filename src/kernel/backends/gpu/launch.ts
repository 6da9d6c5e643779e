/**
 * Runs a kernel on the device, as the passes that `print/threads/` makes of it: its totals, the sweeps of a line
 * kernel, and its stores.
 */
import { BackendError, countsOf, type Box } from '../../backend.js';
import type { Variable } from '../../expression.js';
import type { Kernel, LineKernel, PointKernel } from '../../kernel.js';
import { arrayNames, COUNTS, PACK, packsFor, STARTS, STRIDES } from '../../print/threads/shader.js';
import { inverseName, ORIGIN, printStores, targetsOf } from '../../print/threads/stores.js';
import { printSweep, SWEEPS, sweepsOf, type Sweep } from '../../print/threads/sweeps.js';
import { printTotals } from '../../print/threads/totals.js';
import { coverageOf, volumeOf } from './coverage.js';
import type { Region } from './heap.js';
import type { Arguments, Runner } from './runner.js';

/** Shorter lines get no checkpoints. */
const LONG_LINE = 20;

interface Site {
  readonly runner: Runner;
  /** The launch's points along each axis. */
  readonly counts: readonly number[];
  /** Its box, and the addresses of its arrays. */
  readonly args: Arguments;
}

function named(names: readonly string[], values: readonly number[]): Arguments {
  return Object.fromEntries(names.map((name, n) => [name, values[n]]));
}

/**
 * Gives the function that runs the kernel and gives its totals. Lists of slots to store to are read now, so they must
 * not change.
 */
export async function bindOnDevice(
  runner: Runner,
  kernel: Kernel,
  box: Box,
  arrayOf: (variable: Variable) => Region,
): Promise<() => Promise<number[]>> {
  if (kernel.kind === 'ordered')
    throw new BackendError(`The gpu back end cannot run "${kernel.name}", which goes point by point.`);
  const counts = countsOf(kernel, box);
  const addresses = kernel.variables.map((variable) => arrayOf(variable).address);
  const args = {
    ...named([...COUNTS, ...STARTS, ...STRIDES], [...counts, ...box.start, ...box.strides.slice(1)]),
    ...named(arrayNames(kernel), addresses),
  };
  const site = { runner, counts, args };
  const hasStores = kernel.stores.length > 0 && volumeOf(counts) > 0;
  const store = hasStores ? await bindStores(site, kernel, box, arrayOf) : undefined;

  if (kernel.kind === 'points') {
    return async () => {
      // Totals are of the values from before the stores.
      const totals = await totalsOf(site, kernel);
      await store?.({});
      return totals;
    };
  }
  const carries = sweepsOf(kernel);
  return async () => {
    if (!store) return [];
    const tapes: Region[] = [];
    const onTapes: Record<Sweep, number> = { forward: 0, backward: 0 };
    for (const sweep of SWEEPS.filter((each) => carries[each].length > 0)) {
      const tape = await tapeOf(site, kernel, sweep, packsFor(carries[sweep].length), onTapes);
      onTapes[sweep] = tape.address;
      tapes.push(tape);
    }
    await store(onTapes);
    for (const tape of tapes) runner.heap.free(tape);
    return [];
  };
}

async function totalsOf({ runner, counts, args }: Site, kernel: PointKernel): Promise<number[]> {
  const totals = kernel.totals.map(({ kind }): number => (kind === 'sum' ? 0 : -Infinity));
  if (totals.length === 0 || volumeOf(counts) === 0) return totals;

  const [shape, packs] = [counts.with(1, 1), packsFor(totals.length)];
  const threads = volumeOf(shape);
  const shader = runner.shaderFor(kernel, 'totals', () => printTotals(kernel));
  const result = await runner.run(shader, shape, packs, args);
  const partials = await runner.heap.read({ address: 0, length: threads * packs * PACK }, result);
  kernel.totals.forEach(({ kind }, n) => {
    for (let thread = 0; thread < threads; thread++) {
      const partial = partials[(Math.floor(n / PACK) * threads + thread) * PACK + (n % PACK)];
      totals[n] = kind === 'sum' ? totals[n] + partial : Math.max(totals[n], partial);
    }
  });
  return totals;
}

/** What a sweep carries into each step of each line. `onTapes` has the address of any earlier sweep's. */
async function tapeOf(
  { runner, counts, args }: Site,
  kernel: LineKernel,
  sweep: Sweep,
  packs: number,
  onTapes: Arguments,
): Promise<Region> {
  const { heap } = runner;
  const shader = runner.shaderFor(kernel, sweep, () => printSweep(kernel, sweep));
  const length = counts[kernel.axis];
  const gap = length < LONG_LINE ? length : Math.ceil(Math.sqrt(length));
  const checkpointCount = Math.ceil(length / gap);
  const record = async (threadsPerLine: number, own: Arguments): Promise<Region> => {
    const shape = counts.with(kernel.axis, threadsPerLine);
    const tape = heap.allocate(volumeOf(shape) * packs * PACK);
    const result = await runner.run(shader, shape, packs, { ...args, ...onTapes, ...own, checkpointCount });
    heap.take(result, [[0, tape]]);
    return tape;
  };

  if (checkpointCount === 1) return record(length, { spacing: 1, gap, checkpoints: 0 });
  const checkpoints = await record(checkpointCount, { spacing: gap, gap: length, checkpoints: 0 });
  const tape = await record(length, { spacing: 1, gap, checkpoints: checkpoints.address });
  heap.free(checkpoints);
  return tape;
}

/** The threads return the covered slots of one target after another, and those are copied into place. */
async function bindStores(
  { runner, args }: Site,
  kernel: PointKernel | LineKernel,
  box: Box,
  arrayOf: (variable: Variable) => Region,
): Promise<(onTapes: Arguments) => Promise<void>> {
  const { heap } = runner;
  const { first, shape, origin, inverses } = await coverageOf(kernel, box, (list) =>
    heap.read(arrayOf(list)),
  );
  const own: Record<string, number> = { first, columns: shape[0], rows: shape[1], ...named(ORIGIN, origin) };
  inverses.forEach((inverse, store) => {
    const region = heap.allocate(inverse.length);
    heap.write(region, inverse);
    own[inverseName(store)] = region.address;
  });

  const shader = runner.shaderFor(kernel, 'stores', () => printStores(kernel));
  const covered = volumeOf(shape);
  const places = targetsOf(kernel).map((target, n): [number, Region] => {
    const { address, length } = arrayOf(target);
    return [n * covered, { address: address + first, length: Math.min(covered, length - first) }];
  });
  return async (onTapes) =>
    heap.take(await runner.run(shader, shape, places.length, { ...args, ...own, ...onTapes }), places);
}
