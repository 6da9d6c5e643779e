/** The way into a run on several ranks. */
import { setTimeout } from 'node:timers/promises';
import { crc32 } from '../../formats/packing.js';
import { BackendError } from '../../kernel/backend.js';
import { launchedAs, Mpi, PATIENCE } from '../../kernel/backends/native/mpi.js';
import { LEADER } from '../../kernel/communicator.js';
import type { Ranks } from '../api.js';
import { InputError } from '../errors.js';

/**
 * Joins the other processes that `mpirun` has started, once in a program. Without any, it gives undefined and needs no
 * MPI. `report` shows the user the message of a rank that fails; it is called on one rank only.
 * @throws InputError if MPI cannot be used.
 */
export async function joinRanks(report: (message: string) => void): Promise<Ranks | undefined> {
  const launched = launchedAs();
  if (!launched) return undefined;
  try {
    const ranks = await Mpi.join(report);
    if (ranks.count === launched.count) return ranks;
    throw new BackendError(
      `${launched.count} processes were started, but MPI joins only ${ranks.count}. ` +
        'The launcher and mpicc must be of the same MPI: name its compiler in MPICC.',
    );
  } catch (error) {
    if (!(error instanceof BackendError)) throw error;
    // The ranks cannot talk yet. If the leader has the same trouble, its message ends them all before this one's.
    if (launched.rank !== LEADER) await setTimeout(PATIENCE);
    throw new InputError(error.message, { cause: error });
  }
}

/** What a user's `ranks` option stands for. */
export function mpiOf(ranks: Ranks): Mpi {
  if (ranks instanceof Mpi) return ranks;
  throw new InputError('The option "ranks" must be what joinRanks gave.');
}

/** @throws InputError on all ranks, unless all give the same plain data. */
export function requireAlike(ranks: Mpi, task: unknown): void {
  if (new Set(ranks.allGather([crc32(JSON.stringify(task))])).size === 1) return;
  throw new InputError(
    'The ranks have different cases or options, but they solve one case together. ' +
      'Give all the same command, and the same files.',
  );
}
