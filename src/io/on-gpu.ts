/** What a run on the `gpu` back end refuses, and what it owns up to. */
import { memoryShortage } from '../case/sections/grid.js';
import { formatNumber } from '../case/wording.js';
import { LONGEST_ACCELERATED_ARRAY, type Backend } from '../kernel/backend.js';
import { estimateDeviceMemory } from '../solve/device-memory.js';
import { sizeOf } from './describe-case.js';
import { InputError } from './errors.js';
import type { LoadedCase } from './load-case.js';
import type { RunLog } from './run-log.js';
import type { Solved } from './run.js';

const FEWER_CELLS = 'Use fewer cells, or another back end.';

/** As far as that is known without an adapter. `memoryLimit` is the host's, in bytes. */
export function whyNotOnGpu(loaded: LoadedCase, memoryLimit: number): string | undefined {
  if (loaded.kind !== 'flow')
    return 'The gpu back end solves flows, and no scalar problems. Use another back end.';
  const { smoother, ordering } = loaded.solver;
  if (smoother === 'clgs' || (smoother === 'scgs' && ordering !== 'red-black')) {
    return (
      `The gpu back end lacks the smoother ${smoother} in lexicographic order, which relaxes one block after another. ` +
      'Set solver.smoother to auto, or to scgs with ordering: red-black; or use another back end.'
    );
  }
  const { size } = loaded.problem.grid;
  if (size > LONGEST_ACCELERATED_ARRAY) {
    const most = `up to ${LONGEST_ACCELERATED_ARRAY} cells, ghosts included`;
    return `The gpu back end takes grids of ${most}, and this one has ${size}. ${FEWER_CELLS}`;
  }
  const { cells, features } = sizeOf(loaded);
  const shortage = memoryShortage(cells, { ...features, isRefined: true }, memoryLimit);
  return shortage && `With the copies that the gpu back end keeps, this case ${shortage}. ${FEWER_CELLS}`;
}

/** @throws InputError if the back end has an accelerator that is too small for the case. */
export function requireRoomOn({ accelerator }: Backend, loaded: LoadedCase): void {
  if (!accelerator) return;
  const need = estimateDeviceMemory(loaded.problem.grid, sizeOf(loaded).features);
  if (need <= accelerator.capacity) return;
  const [needed, allowed] = [need, accelerator.capacity].map((bytes) => formatNumber(bytes / 1e9, 3));
  throw new InputError(
    `This case needs about ${needed} GB in one buffer, and ${accelerator.description} allows ${allowed} GB. ${FEWER_CELLS}`,
  );
}

export function announceAccelerator({ accelerator }: Backend, log: RunLog): void {
  if (!accelerator) return;
  log.note(`Cycles run on ${accelerator.description}, and are refined on the ${accelerator.host} back end.`);
}

/** The back end that has really run, with a warning where that matters. A fluid at rest never reaches the device. */
export function backendUsed(
  { name, accelerator }: Backend,
  { status }: Solved,
  log: RunLog,
): Backend['name'] {
  if (!accelerator) return name;
  if (!accelerator.isUsed) {
    log.warn(`The run made no cycle, so only the ${accelerator.host} back end has run, and not ${name}.`);
    return accelerator.host;
  }
  if (status === 'stalled' || status === 'diverged') {
    log.warn(
      'Single precision may be why the run failed. Choose units in which lengths and speeds are near 1, ' +
        'subtract any large constant from the scalars, or use another back end.',
    );
  }
  return name;
}
