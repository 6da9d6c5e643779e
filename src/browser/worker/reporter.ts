/** Tells the page how a run goes, with the report's own drawing. */
import type { RunEvent, Summary } from '../../io/api.js';
import type { Host } from '../../io/host.js';
import type { LoadedCase } from '../../io/load-case.js';
import { progressCharts } from '../../io/report/write.js';
import { judge } from '../../measure/measures.js';
import { Camera } from '../../report/fields/film.js';
import { quantitiesOf } from '../../report/fields/quantities.js';
import type { Picture } from '../../report/picture.js';
import type { MemoryFolder } from '../memory-folder.js';
import type { News, Paced } from '../messages.js';
import { Pace } from './pace.js';

export class Reporter {
  readonly paces: Record<Paced, Pace> = { step: new Pace(100), fields: new Pace(40), charts: new Pace(200) };
  /** The only one that is drawn during the run. */
  shownField = '';

  constructor(private readonly tell: (news: News) => void) {}

  /** Passes events on, and draws the charts so far. */
  listenerOf(loaded: LoadedCase, folder: MemoryFolder): (event: RunEvent) => void {
    return (event) => {
      if (event.type === 'step') this.tellIfDue('step', () => event);
      else if (event.type !== 'end') this.tell(event);
      if (event.type === 'step' || event.type === 'cycle')
        this.tellIfDue('charts', () => ({ type: 'charts', pictures: chartsSoFar(loaded, folder) }));
    };
  }

  /** Draws the chosen field, and takes the measures. */
  watcherOf(loaded: LoadedCase): Host['watch'] {
    let camera: Camera | undefined;
    return async (look) => {
      if (!this.paces.fields.isDue()) return;
      const start = performance.now();
      const { fields, measure } = await look();
      const quantities = quantitiesOf(fields);
      const shown = quantities.find(({ name }) => name === this.shownField) ?? quantities[0];
      const svg = (camera ??= new Camera(fields)).still(fields, shown);
      const pictures = quantities.map(({ name }) => (name === shown.name ? { name, svg } : { name }));

      const measurements = measure();
      const { values: measures, positions, times } = measurements;
      const expectations = loaded.expectations.map((each) => judge(each, measurements));
      this.tell({
        type: 'fields',
        pictures,
        figures: { measures, positions, times, forces: {}, expectations },
      });
      this.paces.fields.done(start);
    };
  }

  /** The pictures that the run has written. The charts that were live keep their places. */
  showResults(loaded: LoadedCase, folder: MemoryFolder, summary: Summary): void {
    const written = (prefix: string): Picture[] =>
      folder.files
        .filter((file) => file.startsWith(prefix))
        .map((file) => ({ name: file.slice(prefix.length, -'.svg'.length), svg: folder.text(file) }));
    this.tell({ type: 'fields', pictures: written('field-'), figures: summary });
    const charts = chartsSoFar(loaded, folder);
    const others = written('chart-').filter(({ svg }) => !charts.some((chart) => chart.svg === svg));
    this.tell({ type: 'charts', pictures: [...charts, ...others] });
  }

  private tellIfDue(type: Paced, newsOf: () => News): void {
    if (!this.paces[type].isDue()) return;
    const start = performance.now();
    this.tell(newsOf());
    this.paces[type].done(start);
  }
}

/** The measures over time, and the residual. */
function chartsSoFar(loaded: LoadedCase, folder: MemoryFolder): Picture[] {
  const { histories, residuals } = progressCharts(folder, loaded);
  return [...histories, ...residuals.slice(0, 1)];
}
