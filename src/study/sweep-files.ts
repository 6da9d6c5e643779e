/** The table and the plot of a sweep, and the names of its runs' folders. */
import { lineChart, type Chart, type Series } from '../formats/chart.js';
import { csvText } from '../formats/csv-write.js';
import type { ResultsFolder } from '../io/results-folder.js';
import type { Sweep } from './api.js';
import { stacked } from './panels.js';
import { digestOf } from './run-folder.js';
import { isSolved } from './runs.js';

type Run = Sweep['runs'][number];
export type Combination = Run['set'];

const EFFORT = ['cycles', 'workUnits', 'steps', 'seconds'] as const;
/** Values that span this factor get a logarithmic axis. */
const WIDE_RANGE = 30;
/** A folder's name, in characters, of which the widest take 4 of the 255 bytes that file systems allow. */
const LONGEST_FOLDER_NAME = 56;

export function labelOf(set: Combination, separator = ' '): string {
  return Object.entries(set)
    .map(([key, value]) => `${key}=${value}`)
    .join(separator);
}

/** A key's value, as a number if it is one. A parameter's number is known even if it was given as a formula, or with units. */
export function valueOf(key: string, set: Combination, parameters: Run['parameters']): number | string {
  if (Object.hasOwn(parameters, key)) return parameters[key];
  return Number.isFinite(Number(set[key])) ? Number(set[key]) : set[key];
}

export function writeSweep(folder: ResultsFolder, sweep: Sweep): void {
  const { keys, runs } = sweep;
  const measures = [...new Set(runs.flatMap((run) => Object.keys(run.measures)))];
  const rows = runs.map((run) => [
    ...keys.map((key) => valueOf(key, run.set, run.parameters)),
    run.status,
    ...measures.map((name) => measureOf(run, name)),
    ...EFFORT.map((name) => run[name]),
    run.folder,
  ]);
  const charts = [
    ...measures.map((name) => chartOf(sweep, name, (run) => measureOf(run, name))),
    chartOf(sweep, 'work units', (run) => (isSolved(run) ? run.workUnits : null)),
  ];
  folder.write('sweep.csv', [csvText([...keys, 'status', ...measures, ...EFFORT, 'folder'], rows)]);
  folder.write('sweep.svg', [stacked(`Sweep of ${keys.join(', ')}`, charts.map(lineChart))]);
  folder.write('sweep.json', [`${JSON.stringify(sweep, null, 2)}\n`]);
}

/** The state in which a run gave up is no solution, so it has no place in a table or a plot. */
function measureOf(run: Run, name: string): number | null {
  return isSolved(run) && Object.hasOwn(run.measures, name) ? run.measures[name] : null;
}

/**
 * Over the key with the most values, with a line for each combination of the others. A key whose values are words,
 * as in a comparison of solvers, comes after those that vary as numbers, and gets points without lines.
 */
function chartOf({ keys, runs }: Sweep, name: string, read: (run: Run) => number | null): Chart {
  const valuesOf = (key: string): (number | string)[] =>
    runs.map((run) => valueOf(key, run.set, run.parameters));
  const countOf = (key: string): number => new Set(valuesOf(key)).size;
  const isNumeric = (key: string): boolean => valuesOf(key).every((value) => typeof value === 'number');
  const byCount = keys.toSorted((a, b) => countOf(b) - countOf(a));
  const across = byCount.find((key) => isNumeric(key) && countOf(key) > 1) ?? byCount[0];
  const names = isNumeric(across) ? undefined : [...new Set(valuesOf(across).map(String))];
  const places = valuesOf(across).map((value) => names?.indexOf(String(value)) ?? Number(value));
  const lines = new Map<string, [number, number][]>();
  runs.forEach((run, n) => {
    const label = labelOf(Object.fromEntries(Object.entries(run.set).filter(([key]) => key !== across)));
    lines.set(label, [...(lines.get(label) ?? []), [places[n], read(run) ?? NaN]]);
  });
  const series = [...lines].map(([label, points]): Series => ({
    name: label,
    points: points.sort(([a], [b]) => a - b),
    style: names ? 'points' : 'line',
  }));
  const least = Math.min(...places);
  const log = least > 0 && Math.max(...places) >= WIDE_RANGE * least;
  return { title: name, x: { label: across, log, names }, y: { label: name }, series };
}

/**
 * Such as `Re=400_n=64`. A name that had to be changed to suit all file systems ends in a digest of the values. So
 * names stay apart, and stay the same when values are added to a sweep.
 */
export function folderNames(combinations: readonly Combination[]): string[] {
  const plain = combinations.map((set) => labelOf(set, '_'));
  const uses = new Map<string, number>();
  const folded = (name: string): string => name.normalize().toLowerCase();
  for (const name of plain) uses.set(folded(name), (uses.get(folded(name)) ?? 0) + 1);
  return plain.map((name, n) => {
    const legal = name.replace(/[^\p{L}\p{N}._=+-]+/gu, '_').replace(/^[.-]|\.$/g, '_');
    const short = [...legal].slice(0, LONGEST_FOLDER_NAME).join('');
    return short === name && uses.get(folded(name)) === 1
      ? name
      : `${short}-${digestOf(combinations[n]).slice(0, 8)}`;
  });
}
