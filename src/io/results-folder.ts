/** The folder that a run writes into. A file in it is always whole: the old one, or the new one. */
import { closeSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, systemReason } from './errors.js';

type Piece = string | ArrayBufferView;

const BUFFER_BYTES = 2 ** 18;
const LONGEST_NAME = 60;

export class ResultsFolder {
  readonly path: string;
  /** The names of the files written so far. */
  readonly files: string[] = [];

  constructor(path: string) {
    this.path = resolve(path);
    this.attempt(() => mkdirSync(this.path, { recursive: true }));
  }

  write(name: string, pieces: Iterable<Piece>): void {
    this.attempt(() => closeSync(this.replace(name, pieces)));
  }

  /** For a file that grows during the run, and can be read meanwhile. */
  openStream(name: string): { write(text: string): void; close(): void } {
    const file = this.attempt(() => this.replace(name, []));
    return { write: (text) => this.attempt(() => writeFileSync(file, text)), close: () => closeSync(file) };
  }

  /** A name for a file called after the user's text. It is legal everywhere, and differs from the others. */
  nameFor(prefix: string, text: string, extension: string): string {
    const legal = text.normalize().replace(/[^\p{L}\p{M}\p{N}._-]/gu, '_');
    const stem = prefix + [...legal].slice(0, LONGEST_NAME).join('');
    // Some file systems ignore letter case.
    const taken = new Set(this.files.map((name) => name.toLowerCase()));
    let name = stem + extension;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem}-${copy}${extension}`;
    return name;
  }

  /** Writes a draft and then renames it. Gives the file, still open. */
  private replace(name: string, pieces: Iterable<Piece>): number {
    const draft = join(this.path, `.draft-${process.pid}-${Math.random().toString(36).slice(2)}`);
    const file = openSync(draft, 'wx');
    try {
      writeBuffered(file, pieces);
      renameSync(draft, join(this.path, name));
    } catch (error) {
      closeSync(file);
      rmSync(draft, { force: true });
      throw error;
    }
    this.files.push(name);
    return file;
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      const reason = systemReason(error);
      throw new InputError(
        `Cannot write results into "${this.path}": ${reason}. Choose another folder with --out.`,
        {
          cause: error,
        },
      );
    }
  }
}

function writeBuffered(file: number, pieces: Iterable<Piece>): void {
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
      writeFileSync(file, buffer.subarray(0, used));
      writeFileSync(file, bytes);
      used = 0;
    }
  }
  writeFileSync(file, buffer.subarray(0, used));
}
