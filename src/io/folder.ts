/** Where a run puts its results: on a disk, in memory, or nowhere. */
import type { Piece } from '../formats/bytes.js';
import type { Draft } from './draft.js';

const LONGEST_NAME = 60;

export interface WriteOptions {
  /** Whether it joins `files`, as it does by default. */
  readonly listed?: boolean;
}

export interface TextFile {
  /** In bytes. */
  readonly size: number;
  /** A last line without its end is left out. */
  readonly lines: Generator<string>;
}

export abstract class Folder {
  /** Only a disk keeps `all`: checkpoints and snapshots too. */
  abstract readonly keeps: 'all' | 'results' | 'nothing';
  /** Empty, unless it is on a disk. */
  readonly path: string = '';
  /** The names of the files written so far. */
  readonly files: string[] = [];

  abstract subfolder(name: string): Folder;
  abstract write(name: string, pieces: Iterable<Piece>, options?: WriteOptions): void;
  abstract has(name: string): boolean;
  /** Gives whether there was such a file. */
  abstract discard(name: string): boolean;
  abstract remove(isStale: (name: string) => boolean): void;
  /** Gives what `use` makes of a file that this run has written. */
  abstract readBack<Result>(name: string, use: (file: TextFile) => Result): Result;

  /**
   * Only on a disk. The file replaces the old one once the disk has all of it, which may be after this returns.
   * Wait until the folder has `settled` before the next.
   */
  writeDurably?(name: string, fill: (draft: Draft) => void): void;
  settled?(): Promise<void>;
  /** For a run that has failed: puts a durable file in its place at once, if it can. */
  rescue?(): void;

  list(name: string): void {
    if (!this.files.includes(name)) this.files.push(name);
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
}
