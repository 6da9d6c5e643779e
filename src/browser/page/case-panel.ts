/** The left of the page: the chosen case, with its parameters, text and files. */
import { CASE_FILE } from '../../case/case.js';
import { LIMITS, tooLarge } from '../../case/limits.js';
import { decodeText } from '../../formats/text.js';
import { element, offer, part } from './dom.js';
import { Editor } from './editor.js';
import { showParameters, withParameter } from './parameters.js';
import type { UserCase } from './user-case.js';
import { Verdict } from './verdict.js';

export class CasePanel {
  private readonly editor = new Editor({
    write: (text, kind) => this.edit(() => this.current.history.write(text, kind)),
    undo: () => this.edit(() => this.current.history.undo()),
    redo: () => this.edit(() => this.current.history.redo()),
  });
  private readonly verdict = new Verdict(this.editor);
  current: UserCase;

  /** A case file from the user's disk takes the place of `own`. `onChange` hears of edits, and of another case. */
  constructor(
    private readonly own: UserCase,
    private readonly onChange: (current: UserCase) => void,
  ) {
    this.current = own;
    part('reset').addEventListener('click', () => this.reset());
    part('parameters').addEventListener('input', ({ target }) =>
      this.setParameter(target as HTMLInputElement),
    );
    const picker = part<HTMLInputElement>('add-files');
    picker.addEventListener('change', () => {
      void this.add([...picker.files!]);
      picker.value = '';
    });
  }

  open(chosen: UserCase): void {
    this.current = chosen;
    const pieces = chosen.shipped.about.split('`');
    part('about').replaceChildren(...pieces.map((piece, n) => (n % 2 ? element('code', {}, piece) : piece)));
    showParameters(chosen.history.text);
    this.verdict.clear();
    this.update();
    part('editor').scrollTo(0, 0);
  }

  async add(picked: readonly File[]): Promise<void> {
    const caseFile = picked.find(({ name }) => /\.(ya?ml|json)$/i.test(name));
    if (caseFile && caseFile.size > LIMITS.caseFile) {
      const message = `Cannot take ${caseFile.name} as a case: ${tooLarge(LIMITS.caseFile)}.`;
      return this.verdict.refuse({ message, problems: [] });
    }
    if (caseFile) this.own.history.write(decodeText(new Uint8Array(await caseFile.arrayBuffer())));
    const target = caseFile ? this.own : this.current;
    const others = picked.filter((file) => file !== caseFile).map((file) => [file.name, file] as const);
    target.addedFiles = { ...target.addedFiles, ...Object.fromEntries(others) };
    this.open(target);
  }

  private reset(): void {
    const { current } = this;
    current.addedFiles = {};
    this.edit(() => current.history.write(current.shipped.text));
  }

  /** Unlike other edits, it leaves the boxes as the user has typed them. */
  private setParameter({ name, value }: HTMLInputElement): void {
    const { history } = this.current;
    history.write(withParameter(history.text, name, value.trim()), `parameter ${name}`);
    this.update();
  }

  private edit(change: () => void): void {
    change();
    showParameters(this.current.history.text);
    this.update();
  }

  private update(): void {
    const { draft } = this.current;
    this.current.store();
    this.editor.show(draft.text);
    part('files').replaceChildren(...Object.keys(draft.files).map((path) => element('code', {}, path)));
    offer(part('save'), new Blob([draft.text]), CASE_FILE);
    this.verdict.checkSoon(draft);
    this.onChange(this.current);
  }
}
