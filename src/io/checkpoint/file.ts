/** What a checkpoint holds, and how it is read from the disk. */
import { readContainer } from '../../formats/checkpoint/read.js';
import { FormatError } from '../../formats/error.js';
import type { Communicator } from '../../kernel/communicator.js';
import type { SavedHistory } from '../../measure/history.js';
import { InputError, systemReason } from '../errors.js';
import { UnchangedFile } from '../unchanged-file.js';
import type { Mark } from '../growing-file.js';
import type { AveragedSpan } from '../time/average.js';
import { StoredArrays } from './arrays.js';
import type { Fingerprint } from './fingerprint.js';

/** How far a run has come. */
export interface Progress {
  readonly cycles: number;
  readonly workUnits: number;
  /** By name: how much of each growing file had been written. */
  readonly files: Readonly<Record<string, Mark>>;
  /** The rest is absent in a steady run. */
  readonly time?: number;
  readonly snapshots?: number;
  /** A digest of the measures in the history. */
  readonly columns?: number;
  readonly measures?: SavedHistory;
  readonly average?: AveragedSpan;
}

export interface About extends Progress {
  /** Of Eddyline. */
  readonly version: string;
  readonly periodic: readonly boolean[];
  readonly physics: Fingerprint;
}

export interface Checkpoint extends About {
  readonly arrays: StoredArrays;
}

/**
 * With `ranks`, it takes all of them.
 * @throws InputError, which has `purpose` before the cause and `cure` after it.
 */
export function readCheckpoint(
  path: string,
  purpose: string,
  cure: string,
  ranks?: Communicator,
): Checkpoint {
  const explained = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      const isMissing = ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
      if (error instanceof InputError) throw error;
      const fault = error instanceof FormatError ? error.message : `cannot be read: ${systemReason(error)}`;
      const cause = isMissing ? `there is no checkpoint "${path}"` : `the checkpoint "${path}" ${fault}`;
      throw new InputError(`${purpose}: ${cause}. ${cure}`, { cause: error });
    }
  };
  return explained(() => {
    const file = new UnchangedFile(path);
    const read = (target: Uint8Array, offset: number): void => explained(() => file.read(target, offset));
    const container = readContainer({ size: file.found.size, read }, ranks);
    const about = container.about as About;
    return { ...about, arrays: new StoredArrays(container.arrays, about.periodic) };
  });
}
