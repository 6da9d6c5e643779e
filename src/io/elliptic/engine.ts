/** The back end of a solve in `eddyline/elliptic`. */
import { ImbalanceError } from '../../elliptic/solvability/balance.js';
import { BackendError, type Backend } from '../../kernel/backend.js';
import { BACKEND_NAMES, openBackend } from '../../kernel/backends/open.js';
import { InputError } from '../errors.js';
import type { EngineOptions } from './api.js';
import { checkChoice } from './arguments.js';

/** The errors that the user can put right become `InputError`s. */
export async function explained<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const isUsers = error instanceof BackendError || error instanceof ImbalanceError;
    throw isUsers ? new InputError(error.message, { cause: error }) : error;
  }
}

export function openEngine({ backend: name = 'auto', threads }: EngineOptions): Promise<Backend> {
  checkChoice(
    'backend',
    'back end',
    name,
    BACKEND_NAMES.filter((each) => each !== 'gpu'),
  );
  return explained(() => openBackend({ name, threads }));
}

export async function withEngine<Result>(
  options: EngineOptions,
  work: (backend: Backend) => Promise<Result>,
): Promise<Result> {
  const backend = await openEngine(options);
  try {
    return await explained(() => work(backend));
  } finally {
    backend.dispose();
  }
}
