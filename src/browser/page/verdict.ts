/** What `eddyline check` says of the case, whenever the typing pauses. */
import { CASE_FILE } from '../../case/case.js';
import { describeProblem } from '../../case/error.js';
import type { CaseDescription } from '../../io/api.js';
import { countText } from '../../report/outcome.js';
import { element, part } from './dom.js';
import type { Editor } from './editor.js';
import type { Draft, Refusal } from '../messages.js';
import { Task } from './task.js';

/** In milliseconds. */
const TYPING_PAUSE = 500;

export class Verdict {
  private timer?: ReturnType<typeof setTimeout>;
  private task?: Task;

  constructor(private readonly editor: Editor) {}

  /** The verdict on one case says nothing of the next. */
  clear(): void {
    this.show([element('p', {}, 'Checking…')]);
  }

  checkSoon(draft: Draft): void {
    this.dropCheck();
    part('verdict').ariaBusy = 'true';
    this.timer = setTimeout(() => {
      this.task = new Task({ type: 'check', draft }, (news) => {
        if (news.type === 'checked') this.accept(news.case);
        if (news.type === 'refused') this.refuse(news);
      });
    }, TYPING_PAUSE);
  }

  /** A mistake in the case's own text leads to its line. */
  refuse({ message, problems }: Refusal): void {
    const inText = problems.filter(({ file, line }) => file === CASE_FILE && line !== undefined);
    const rows = message.split('\n').map((row) => {
      const line = inText.find((problem) => describeProblem(problem) === row.trim())?.line;
      return line
        ? element('button', { onclick: () => this.editor.select(line) }, row.trim())
        : element('div', {}, row);
    });
    const mistakenLines = inText.map(({ line }) => line!);
    this.show([element('div', { className: 'failure' }, ...rows)], mistakenLines);
  }

  private accept({ axes, memoryBytes, time, warnings }: CaseDescription): void {
    const facts = [
      'No mistakes',
      `${axes.map(({ cells }) => cells).join(' × ')} cells`,
      ...(time ? [`about ${countText(time.steps, 'step')}`] : []),
      `about ${Math.ceil(memoryBytes / 1e6)} MB`,
      ...(time?.long ? ['a long run: fewer cells make it shorter'] : []),
    ];
    this.show([
      element('p', { className: 'accepted' }, facts.join(' · ')),
      ...warnings.map((warning) => element('p', { className: 'warning' }, warning)),
    ]);
  }

  private show(content: readonly HTMLElement[], mistakenLines: readonly number[] = []): void {
    this.dropCheck();
    this.editor.mark(mistakenLines);
    part('verdict').replaceChildren(...content);
    part('verdict').ariaBusy = 'false';
  }

  private dropCheck(): void {
    clearTimeout(this.timer);
    this.task?.end();
  }
}
