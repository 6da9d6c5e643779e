/** The folder that a run writes into. A file in it is always whole: the old one, or the new one. */
import { closeSync, existsSync, mkdirSync, openSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Piece } from '../formats/bytes.js';
import { Draft, isAbandonedDraft } from './draft.js';
import { InputError, systemReason } from './errors.js';
import { isInUse, writeFully } from './file-access.js';
import { Folder, type TextFile } from './folder.js';
import { linesOf } from './lines.js';

const BUFFER_BYTES = 2 ** 18;

const OUT_OF_SPACE = ['ENOSPC', 'EDQUOT', 'EFBIG'];

export class ResultsFolder extends Folder {
  readonly keeps = 'all';
  override readonly path: string;
  /** The durable file that is on its way to the disk, if any. */
  private flushing: { readonly done: Promise<void>; publish(): void } | undefined;

  /** A folder `isBusy` if other ranks write into it. Their drafts may be from other machines, and must stay. */
  constructor(path: string, { isBusy = false } = {}) {
    super();
    this.path = resolve(path);
    this.attempt(() => mkdirSync(this.path, { recursive: true }));
    if (!isBusy) this.remove(isAbandonedDraft);
  }

  subfolder(name: string): ResultsFolder {
    return new ResultsFolder(join(this.path, name));
  }

  write(name: string, pieces: Iterable<Piece>, { listed = true } = {}): void {
    this.attempt(() => {
      const draft = Draft.begin(this.path);
      draft.attempt(() => {
        writeBuffered(draft, pieces);
        draft.publish(name);
      });
    });
    if (listed) this.list(name);
  }

  override writeDurably(name: string, fill: (draft: Draft) => void): void {
    this.attempt(() => {
      const draft = Draft.begin(this.path);
      const flushed = draft.attempt(() => {
        fill(draft);
        return draft.flushInBackground();
      });
      const publish = (): void =>
        draft.attempt(() => {
          if (!draft.isOpen) return;
          draft.flush();
          draft.publish(name);
        });
      const done = flushed.then(publish, (error: unknown) => draft.abandon(error));
      done.catch(() => {}); // `settled` tells of it.
      this.flushing = { done, publish };
    });
    this.list(name);
  }

  override async settled(): Promise<void> {
    await this.flushing?.done.catch((error: unknown) => this.explain(error));
  }

  override rescue(): void {
    try {
      this.flushing?.publish();
    } catch {
      // The old file stays, and the user learns of the failure that came first.
    }
  }

  has(name: string): boolean {
    return existsSync(join(this.path, name));
  }

  discard(name: string): boolean {
    return this.attempt(() => {
      const isThere = this.has(name);
      if (isThere) rmSync(join(this.path, name), { force: true });
      return isThere;
    });
  }

  remove(isStale: (name: string) => boolean): void {
    this.attempt(() => {
      for (const name of readdirSync(this.path).filter(isStale))
        rmSync(join(this.path, name), { force: true });
    });
  }

  readBack<Result>(name: string, use: (file: TextFile) => Result): Result {
    const path = join(this.path, name);
    return this.attempt(() => use({ size: statSync(path).size, lines: linesOf(path) }));
  }

  /** For a log, which can be read while it grows. With `keep`, it goes on after what is there. */
  openStream(name: string, keep = false): { write(text: string): void; close(): void } {
    if (keep) this.list(name);
    else this.write(name, []);
    const file = this.attempt(() => openSync(join(this.path, name), 'a'));
    return {
      write: (text) => this.attempt(() => writeFully(file, Buffer.from(text))),
      close: () => closeSync(file),
    };
  }

  /** Puts the system's errors into words. */
  attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      return this.explain(error);
    }
  }

  private explain(error: unknown): never {
    const cure = OUT_OF_SPACE.includes((error as NodeJS.ErrnoException).code ?? '')
      ? 'Make room. Any checkpoint there is whole, and --resume goes on from it.'
      : `${isInUse(error) ? 'Close the program that has a result open, or choose' : 'Choose'} another folder with --out.`;
    throw new InputError(`Cannot write results into "${this.path}": ${systemReason(error)}. ${cure}`, {
      cause: error,
    });
  }
}

function writeBuffered(draft: Draft, pieces: Iterable<Piece>): void {
  const buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  let used = 0;
  for (const piece of pieces) {
    const bytes =
      typeof piece === 'string'
        ? Buffer.from(piece)
        : new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength);
    if (used + bytes.length <= buffer.length) {
      buffer.set(bytes, used);
      used += bytes.length;
    } else {
      draft.write(buffer.subarray(0, used));
      draft.write(bytes);
      used = 0;
    }
  }
  draft.write(buffer.subarray(0, used));
}
