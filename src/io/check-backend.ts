/** Whether the back end that the options name can run a case on this machine. Only `gpu` refuses any. */
import { BackendError } from '../kernel/backend.js';
import { openBackend } from '../kernel/backends/open.js';
import type { CheckOptions } from './api.js';
import { InputError } from './errors.js';
import { availableMemory, type LoadedCase } from './load-case.js';
import { requireRoomOn, whyNotOnGpu } from './on-gpu.js';

export function whyNotOnBackend(loaded: LoadedCase, { backend }: CheckOptions): string | undefined {
  return backend === 'gpu' ? whyNotOnGpu(loaded, availableMemory()) : undefined;
}

/** @throws InputError. It asks no adapter. */
export function requireSuitableBackend(loaded: LoadedCase, options: CheckOptions): void {
  const refusal = whyNotOnBackend(loaded, options);
  if (refusal) throw new InputError(refusal);
}

/** @throws InputError with all that a run would refuse, a missing or small adapter included. */
export async function tryBackend(loaded: LoadedCase, options: CheckOptions): Promise<void> {
  requireSuitableBackend(loaded, options);
  if (options.backend !== 'gpu') return;
  const backend = await openBackend({ name: 'gpu', threads: 1 }).catch((error: unknown) => {
    throw error instanceof BackendError ? new InputError(error.message, { cause: error }) : error;
  });
  try {
    requireRoomOn(backend, loaded);
  } finally {
    backend.dispose();
  }
}
