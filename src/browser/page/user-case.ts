/** A case of the list with the user's edits. Its text outlasts the page, in the browser's storage. */
import type { ShippedCase } from './catalogue.js';
import { TextHistory } from './history.js';
import type { Draft } from '../messages.js';

/** The case's name follows. The number is the version of what is stored: the text alone, and only if it is edited. */
const STORAGE_PREFIX = 'eddyline/1/';

export class UserCase {
  readonly history: TextHistory;
  /** From the user's disk. */
  addedFiles: Readonly<Record<string, Blob>> = {};
  /** Whether leaving the page would lose edits: storage may be full, or forbidden. */
  isAtRisk = false;
  private readonly key: string;
  private storedText: string;

  constructor(readonly shipped: ShippedCase) {
    this.key = STORAGE_PREFIX + shipped.name;
    try {
      this.storedText = localStorage.getItem(this.key) ?? shipped.text;
    } catch {
      this.storedText = shipped.text;
    }
    this.history = new TextHistory(this.storedText);
  }

  get isEdited(): boolean {
    return this.history.text !== this.shipped.text;
  }

  get draft(): Draft {
    const { name, files } = this.shipped;
    const addresses = files.map((path) => [path, `cases/${name}/${path}`] as const);
    return { name, text: this.history.text, files: { ...Object.fromEntries(addresses), ...this.addedFiles } };
  }

  /** Only a change is written, so that looking at a case does not undo what another tab has stored. */
  store(): void {
    const { text } = this.history;
    try {
      if (text !== this.storedText) {
        if (this.isEdited) localStorage.setItem(this.key, text);
        else localStorage.removeItem(this.key);
      }
      [this.storedText, this.isAtRisk] = [text, false];
    } catch {
      this.isAtRisk = true;
    }
  }
}
