/** A text with its undo and redo. A text area's own are lost whenever a script writes to it, as a parameter's box does. */

const MOST_STEPS = 200;

export class TextHistory {
  private readonly earlier: string[] = [];
  private later: string[] = [];
  private lastKind?: string;

  constructor(public text: string) {}

  /** Edits of one `kind` in a row are one step. An edit without a kind is a step of its own. */
  write(text: string, kind?: string): void {
    if (text === this.text) return;
    if (kind === undefined || kind !== this.lastKind) this.earlier.push(this.text);
    if (this.earlier.length > MOST_STEPS) this.earlier.shift();
    [this.text, this.lastKind, this.later] = [text, kind, []];
  }

  undo(): void {
    this.move(this.earlier, this.later);
  }

  redo(): void {
    this.move(this.later, this.earlier);
  }

  private move(from: string[], to: string[]): void {
    if (from.length === 0) return;
    to.push(this.text);
    [this.text, this.lastKind] = [from.pop()!, undefined];
  }
}
