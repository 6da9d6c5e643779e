/** A file that is read in parts over some time, and must stay the same meanwhile. */
import { closeSync, fstatSync, openSync, statSync, type Stats } from 'node:fs';
import { FormatError } from '../formats/error.js';
import { readFully } from './file-access.js';

/** It is open only during a burst of reads, so nobody has to close it, and it never hinders a writer. */
export class UnchangedFile {
  readonly found: Stats;
  private file: number | undefined;

  constructor(private readonly path: string) {
    this.found = statSync(path);
  }

  read(target: Uint8Array, offset: number): void {
    readFully((this.file ??= this.open()), target, offset);
  }

  private open(): number {
    const file = openSync(this.path, 'r');
    queueMicrotask(() => {
      this.file = undefined;
      closeSync(file);
    });
    const { size, mtimeMs } = fstatSync(file);
    if (size !== this.found.size || mtimeMs !== this.found.mtimeMs)
      throw new FormatError('was replaced while it was being read');
    return file;
  }
}
