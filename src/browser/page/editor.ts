/** The case's text. A clear text area lies over a copy with colours, line numbers and marks for mistakes. */
import { element, part } from './dom.js';

/** A comment, a key or a number. */
const TOKEN = /((?<!\S)#.*)|([\w.-]+(?=:(?:\s|$)))|((?<![\w.])-?\d*\.?\d+(?:e[-+]?\d+)?%?(?![\w.]))/g;
const TOKEN_CLASSES = ['comment', 'key', 'number'];

/** What the user asks for. The editor shows the outcome when it is told to. */
interface Commands {
  write(text: string, kind?: string): void;
  undo(): void;
  redo(): void;
}

export class Editor {
  private readonly area = part<HTMLTextAreaElement>('text');
  private readonly copy = part('lines');

  constructor(commands: Commands) {
    this.area.addEventListener('input', (event) => {
      const { inputType } = event as InputEvent;
      if (inputType === 'insertLineBreak') this.indentAsAbove();
      // Typing or deleting within a line is one step to undo.
      const isKeystroke = /^(insertText|insertCompositionText|deleteContent)/.test(inputType);
      commands.write(this.area.value, isKeystroke ? `${inputType} ${this.linesToCaret().length}` : undefined);
    });
    // Anywhere on the page, since boxes and buttons change the text too.
    const takeOver = (event: Event): void => {
      const command = historyCommandOf(event);
      if (!command) return;
      event.preventDefault();
      commands[command]();
      if (document.activeElement === this.area) this.reveal(this.linesToCaret().length);
    };
    addEventListener('keydown', takeOver);
    addEventListener('beforeinput', takeOver);
  }

  /** If the text is another, the caret goes to the end of what differs. */
  show(text: string): void {
    const old = this.area.value;
    if (text !== old) {
      let caret = text.length;
      while (caret > 0 && text[caret - 1] === old[caret - 1 + old.length - text.length]) caret--;
      this.area.value = text;
      this.area.setSelectionRange(caret, caret);
    }
    const lines = document.createDocumentFragment();
    for (const line of text.split('\n')) lines.append(coloured(line));
    this.copy.replaceChildren(lines);
  }

  /** Lines count from 1. */
  mark(lines: readonly number[]): void {
    [...this.copy.children].forEach((line, n) => line.classList.toggle('mistaken', lines.includes(n + 1)));
  }

  select(line: number): void {
    const lines = this.area.value.split('\n');
    const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    this.reveal(line);
  }

  private reveal(line: number): void {
    this.copy.children[line - 1]?.scrollIntoView({ block: 'nearest' });
  }

  private linesToCaret(): string[] {
    return this.area.value.slice(0, this.area.selectionStart).split('\n');
  }

  private indentAsAbove(): void {
    const [indent] = /^ */.exec(this.linesToCaret().at(-2)!)!;
    const caret = this.area.selectionStart;
    this.area.setRangeText(indent, caret, caret, 'end');
  }
}

/** From the keyboard, or from the browser's menu. */
function historyCommandOf(event: Event): 'undo' | 'redo' | undefined {
  if (event instanceof InputEvent) {
    if (event.inputType === 'historyUndo') return 'undo';
    if (event.inputType === 'historyRedo') return 'redo';
  } else if (event instanceof KeyboardEvent && (event.ctrlKey || event.metaKey) && !event.altKey) {
    if (event.key.toLowerCase() === 'z') return event.shiftKey ? 'redo' : 'undo';
    if (event.key === 'y' && event.ctrlKey) return 'redo';
  }
  return undefined;
}

/** Splitting gives plain text, and then an entry for each kind of token, in turn. */
function coloured(line: string): HTMLElement {
  const row = element('div');
  line.split(TOKEN).forEach((piece: string | undefined, n) => {
    const className = TOKEN_CLASSES[(n % (TOKEN_CLASSES.length + 1)) - 1];
    if (piece) row.append(className ? element('span', { className }, piece) : piece);
  });
  return row;
}
