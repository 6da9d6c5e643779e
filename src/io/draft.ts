/** A file that is written under a name of its own, and takes the place of the old one only when it is whole. */
import { closeSync, fsync, fsyncSync, openSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { renamePatiently, writeFully } from './file-access.js';

/** A draft's name holds the number of the process that has begun it. */
const DRAFT = /^\.draft-(\d+)-[a-z0-9]*$/;

/** The names of those that this process has open. */
const inUse = new Set<string>();

/** How another rank finds a draft. */
export interface DraftAddress {
  readonly path: string;
  readonly machine: string;
}

export class Draft {
  private file: number | undefined;

  private constructor(
    private readonly path: string,
    flags: string,
  ) {
    this.file = openSync(path, flags);
    inUse.add(basename(path));
  }

  static begin(folder: string): Draft {
    const name = `.draft-${process.pid}-${Math.random().toString(36).slice(2)}`;
    return new Draft(join(folder, name), 'wx');
  }

  /** One that another rank has begun. */
  static join(path: string): Draft {
    return new Draft(path, 'r+');
  }

  get address(): DraftAddress {
    return { path: this.path, machine: hostname() };
  }

  get isOpen(): boolean {
    return this.file !== undefined;
  }

  /** Without a position, it goes on where the last such write ended. */
  write(bytes: Uint8Array, position?: number): void {
    writeFully(this.file!, bytes, position);
  }

  /** Waits until the disk has all that this machine has written. */
  flush(): void {
    fsyncSync(this.file!);
  }

  /** The system tells each descriptor of a failure once, so this takes one of its own, and `flush` still learns of it. */
  flushInBackground(): Promise<void> {
    const file = openSync(this.path, 'r+');
    return new Promise<void>((resolve, reject) =>
      fsync(file, (error) => (error ? reject(error) : resolve())),
    ).finally(() => closeSync(file));
  }

  close(): void {
    const { file } = this;
    this.file = undefined;
    inUse.delete(basename(this.path));
    if (file !== undefined) closeSync(file);
  }

  publish(name: string): void {
    this.close();
    renamePatiently(this.path, join(dirname(this.path), name));
  }

  /** If the work fails, the draft goes. */
  attempt<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      return this.abandon(error);
    }
  }

  abandon(error: unknown): never {
    try {
      this.close();
    } finally {
      rmSync(this.path, { force: true });
    }
    throw error;
  }
}

/** One of a run that was killed. */
export function isAbandonedDraft(name: string): boolean {
  const writer = Number(DRAFT.exec(name)?.[1]);
  if (!writer || inUse.has(name)) return false;
  try {
    // Signal 0 only asks whether the process exists.
    return writer === process.pid || !process.kill(writer, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}
