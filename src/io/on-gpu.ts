/** What a run on the `gpu` back end refuses, and what it owns up to. */
import type { Backend } from '../kernel/backend.js';
import { InputError } from './errors.js';
import type { LoadedCase } from './load-case.js';
import type { RunLog } from './run-log.js';
import type { Solved } from './run.js';

/** @throws InputError if the case asks for a method that would leave the device idle. */
export function checkForGpu(loaded: LoadedCase): void {
  if (loaded.kind !== 'flow') {
    throw new InputError('The gpu back end solves flows, and no scalar problems. Use another back end.');
  }
  const { smoother, ordering } = loaded.solver;
  if (smoother === 'clgs' || (smoother === 'scgs' && ordering !== 'red-black')) {
    throw new InputError(
      `The gpu back end lacks the smoother ${smoother} in lexicographic order, which relaxes one block after another. ` +
        'Set solver.smoother to auto, or to scgs with ordering: red-black; or use another back end.',
    );
  }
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
