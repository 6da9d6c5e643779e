/** The right of the page: the buttons of a run, and what it has found so far. */
import { section, table, type Content } from '../../report/html.js';
import { effortText, valueText } from '../../report/outcome.js';
import { EXPECTATION_HEADINGS, expectationRow, failure, measureTables, verdicts } from '../../report/page.js';
import { element, fill, offer, part } from './dom.js';
import type { Draft, Figures, Finished, News } from '../messages.js';
import { FieldView, showImages } from './pictures.js';
import { Task } from './task.js';
import type { UserCase } from './user-case.js';

/** The page's style shows and hides by it. */
type State = 'running' | 'stopping' | 'finished' | 'failed';

export class RunPanel {
  private task?: Task;
  private readonly fields = new FieldView(() => this.task?.send({ type: 'show', field: this.fields.field }));
  private readonly progress = part<HTMLProgressElement>('progress');
  private state?: State;
  /** What the last run was given. */
  private solved?: Draft;

  constructor() {
    // The second half of a double click must not throw the report away.
    part('stop').addEventListener('click', ({ detail: clicks }) => clicks !== 2 && this.stop());
  }

  run(chosen: UserCase): void {
    this.task?.end();
    this.fields.show([]);
    for (const id of ['charts', 'figures', 'notes', 'warnings', 'failure']) part(id).replaceChildren();
    this.progress.removeAttribute('value');
    this.enter('running', 'Reading the case…');

    const { draft, shipped } = chosen;
    this.solved = draft;
    Object.assign(part('last-case'), { href: `#${shipped.name}`, textContent: shipped.title });
    this.compareWith(chosen);
    part('run-panel').scrollIntoView();
    this.task = new Task({ type: 'run', draft }, (news) => this.hear(news));
    this.task.send({ type: 'show', field: this.fields.field });
  }

  /** A run and its results last until the next. The page's style tells whether they are those of the case in sight. */
  compareWith({ draft }: UserCase): void {
    const { solved } = this;
    const { dataset } = document.body;
    if (!solved) dataset.results = 'none';
    else if (solved.name !== draft.name) dataset.results = 'elsewhere';
    else dataset.results = areAlike(solved, draft) ? 'current' : 'outdated';
  }

  private stop(): void {
    if (this.state === 'running') {
      this.task!.send({ type: 'stop' });
      return this.enter('stopping', 'Stopping, and writing the report…');
    }
    this.task!.end();
    this.enter('failed', 'Stopped, without a report.');
  }

  private enter(state: State, status: Content): void {
    this.state = document.body.dataset.state = state;
    const stop = part<HTMLButtonElement>('stop');
    const isOver = state === 'finished' || state === 'failed';
    if (isOver && document.activeElement === stop) part('run').focus();
    stop.disabled = isOver;
    stop.textContent = state === 'stopping' ? 'Stop now' : 'Stop';
    fill(part('status'), status);
    // A screen reader tells the outcome, and not every cycle.
    part('status').ariaBusy = String(!isOver);
  }

  private hear(news: News): void {
    const tell = (...facts: string[]): void => {
      if (this.state === 'running') fill(part('status'), facts.join(' · '));
    };
    switch (news.type) {
      case 'start':
        return tell('Compiling the kernels, and starting…');
      case 'cycle':
        return tell(`Cycle ${news.cycle}`, `residual ${valueText(news.residual, 3)}`);
      case 'step': {
        const { time, end, steps, cfl, secondsLeft } = news;
        const left = secondsLeft === undefined ? [] : [`${durationText(secondsLeft)} left`];
        this.progress.value = time / end;
        return tell(
          `t = ${valueText(time, 4)} of ${valueText(end, 5)}`,
          `step ${steps}`,
          `CFL ${valueText(cfl, 2)}`,
          ...left,
        );
      }
      case 'note':
        return part('notes').append(element('p', {}, news.message));
      case 'warning':
        return part('warnings').append(element('p', { className: 'warning' }, news.message));
      case 'fields':
        this.fields.show(news.pictures);
        return showFigures(news.figures);
      case 'charts':
        return showImages(part('charts'), news.pictures);
      case 'refused':
        part('failure').append(element('p', { className: 'failure' }, news.message));
        return this.enter('failed', 'The case did not run.');
      case 'finished':
        return this.finish(news);
      case 'checked':
        return;
    }
  }

  private finish({ summary, report, archive }: Finished): void {
    offer(part('open-report'), report);
    offer(part('save-report'), report, `${summary.name}.html`);
    offer(part('save-all'), archive, `${summary.name}.zip`);
    fill(part('failure'), failure(summary));
    this.enter('finished', [verdicts(summary), ' ', effortText(summary)]);
  }
}

function areAlike(a: Draft, b: Draft): boolean {
  const paths = Object.keys({ ...a.files, ...b.files });
  return a.text === b.text && paths.every((path) => a.files[path] === b.files[path]);
}

function showFigures(figures: Figures): void {
  fill(part('figures'), [
    section('Expectations', table(EXPECTATION_HEADINGS, figures.expectations.map(expectationRow))),
    section('Measures', measureTables(figures)),
  ]);
}

function durationText(seconds: number): string {
  return seconds < 100 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;
}
