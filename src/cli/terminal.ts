/** All that the command line prints goes through here, so that users' text cannot steer a terminal. */

export interface Stream {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** Control characters but the line feed, and the marks that reorder text. */
const STEERING = /[^\P{Cc}\n]|[\u202A-\u202E\u2066-\u2069]/gu;
const CLEAR_LINE = '\r\x1b[K';

/** Milliseconds between lines of occasional progress. */
const INTERVAL = { replacing: 100, following: 2000 };

export class Terminal {
  private showsProgress = false;
  private lastProgress = -Infinity;

  constructor(private readonly stream: Stream) {}

  print(text: string): void {
    this.clearProgress();
    this.stream.write(`${text.replace(STEERING, '')}\n`);
  }

  /** JSON escapes what would be stripped, so it reads back unchanged. */
  printJson(value: unknown): void {
    const escape = (character: string): string =>
      `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    this.print(JSON.stringify(value, null, 2).replace(STEERING, escape));
  }

  /** On a terminal each line replaces the one before; elsewhere they follow each other. */
  progress(line: string): void {
    if (!this.replacesLines()) return this.print(line);
    const { columns } = this.stream;
    this.stream.write(CLEAR_LINE + line.replace(STEERING, '').slice(0, (columns || 80) - 1));
    this.showsProgress = true;
  }

  /** For progress that comes too often to show all of it. */
  occasionalProgress(line: () => string): void {
    const interval = this.replacesLines() ? INTERVAL.replacing : INTERVAL.following;
    if (performance.now() - this.lastProgress < interval) return;
    this.lastProgress = performance.now();
    this.progress(line());
  }

  private replacesLines(): boolean {
    return this.stream.isTTY === true && process.env.TERM !== 'dumb';
  }

  private clearProgress(): void {
    if (this.showsProgress) this.stream.write(CLEAR_LINE);
    this.showsProgress = false;
  }
}
