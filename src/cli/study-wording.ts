/** Studies as text for people. */
import type { Refinement, StudyEvent, Sweep } from '../index.js';
import { count, folderText, isSolved, number, table } from './wording.js';

type Convergence = Refinement['measures'][string];

const RESUME = 'The study was interrupted. To go on, repeat the command with --resume.';

export function runText(event: Extract<StudyEvent, { type: 'run' }>): string {
  return `Run ${event.number} of ${event.count}: ${event.label}${event.isKept ? ' (kept from before)' : ''}`;
}

export function sweepText({ keys, runs, status, folder }: Sweep): string {
  const measures = [...new Set(runs.flatMap((run) => Object.keys(run.measures)))];
  const rows = runs.map((run) => {
    const isSound = isSolved(run.status);
    return [
      ...keys.map((key) => String(run.set[key])),
      isSound ? run.status : run.status.toUpperCase(),
      ...measures.map((name) =>
        isSound && Object.hasOwn(run.measures, name) ? number(run.measures[name]) : '',
      ),
      ...[String(run.cycles), run.workUnits.toFixed(0), run.seconds.toFixed(2)],
    ];
  });
  const failed = runs.filter((run) => !isSolved(run.status)).length;
  const outcome = {
    completed: [],
    failed: [`${count(failed, 'run')} of ${runs.length} failed.`],
    interrupted: [RESUME],
  };
  return [
    ...table([[...keys, 'status', ...measures, 'cycles', 'work units', 'seconds'], ...rows]),
    ...outcome[status],
    folderText(folder),
  ].join('\n');
}

export function refinementText(refinement: Refinement): string {
  const { status, runs, varied, spacings, folder } = refinement;
  if (status === 'interrupted') return [RESUME, folderText(folder)].join('\n');
  const measures = Object.entries(refinement.measures);
  const sizes = runs.map((run) =>
    varied === 'grid' ? run.cellsPerAxis.join('×') : count(run.steps, 'step'),
  );
  const rows = measures.map(([name, measure]) => [
    name,
    ...measure.values.map((value) => number(value)),
    measure.order?.toFixed(2) ?? '',
    ...estimate(measure),
    measure.verdict,
  ]);
  const ratios = [0, 1].map((n) => number(spacings[n] / spacings[n + 1], 4));
  const verdicts = new Set(measures.map(([, { verdict }]) => verdict));
  return [
    ...table([['measure', ...sizes, 'order', 'extrapolated', 'uncertainty', 'verdict'], ...rows]),
    `The ratios of refinement are ${ratios.join(' and ')}. The uncertainty is that of the finest run.`,
    ...[...verdicts].flatMap((verdict) =>
      verdict === 'asymptotic' ? [] : `${verdict}: ${advice(refinement)[verdict]}`,
    ),
    folderText(folder),
  ].join('\n');
}

function advice({
  varied,
  expectedOrder,
}: Refinement): Record<Exclude<Convergence['verdict'], 'asymptotic'>, string> {
  const outside = `The runs are not in the asymptotic range. Use ${varied === 'grid' ? 'more cells' : 'shorter steps'}.`;
  return {
    'unexpected-order': `The order should be ${[...new Set(expectedOrder)].join(' to ')}, so the estimate is a cautious one. ${outside}`,
    oscillating: `The values go up and down, so they cannot be extrapolated. ${outside}`,
    diverging: `The changes do not shrink, so nothing can be said of the error. ${outside}`,
    'within-tolerance':
      "The values differ by no more than the solver's own error. To see an order, lower solver.tolerance.",
    incomplete: 'A run failed, or the measure has no value in it, or two runs took the same steps.',
  };
}

/** The uncertainty gets two digits, or one outside the asymptotic range. The value is rounded to the same place. */
function estimate({ values, extrapolated, uncertainty, verdict }: Convergence): string[] {
  if (!uncertainty) return [extrapolated === null ? '' : number(extrapolated), uncertainty === 0 ? '0' : ''];
  const digits = verdict === 'asymptotic' ? 2 : 1;
  const lastPlace = 10 ** (Math.floor(Math.log10(uncertainty)) + 1 - digits);
  const share = uncertainty / Math.abs(values[2]!);
  return [
    extrapolated === null ? '' : number(Math.round(extrapolated / lastPlace) * lastPlace, 12),
    `± ${number(uncertainty, digits)}${share < 1 ? ` (${number(100 * share, digits)} %)` : ''}`,
  ];
}
