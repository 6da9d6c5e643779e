/** The table and the plot of a convergence study. */
import { lineChart } from '../formats/chart.js';
import { csvText } from '../formats/csv-write.js';
import type { ResultsFolder } from '../io/results-folder.js';
import type { Refinement } from './api.js';
import { stacked } from './panels.js';

export function writeRefinement(folder: ResultsFolder, refinement: Refinement): void {
  const { spacings, varied } = refinement;
  const measures = Object.entries(refinement.measures);
  const columns = ['measure', 'coarse', 'medium', 'fine', 'order', 'extrapolated', 'uncertainty', 'verdict'];
  const rows = measures.map(([name, { values, order, extrapolated, uncertainty, verdict }]) => {
    return [name, ...values, order, extrapolated, uncertainty, verdict];
  });
  const charts = measures.map(([name, { values, extrapolated, verdict }]) =>
    lineChart({
      title: `${name}: ${verdict}`,
      x: { label: `${varied === 'grid' ? 'cell size' : 'time step'}, relative to the finest` },
      y: { label: name },
      series: [
        { name: 'runs', points: values.map((value, n) => [spacings[n], value ?? NaN]) },
        ...(extrapolated === null
          ? []
          : [{ name: 'extrapolated', points: [[0, extrapolated]], style: 'points' } as const]),
      ],
    }),
  );
  folder.write('refine.csv', [csvText(columns, rows)]);
  folder.write('refine.svg', [stacked('Convergence', charts)]);
  folder.write('refine.json', [`${JSON.stringify(refinement, null, 2)}\n`]);
}
