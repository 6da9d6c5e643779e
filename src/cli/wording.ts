/** Results and events as text for people. */
import type { CaseDescription, RunEvent, RunResult, Summary, Validation } from '../index.js';

function number(value: number | null, digits = 7): string {
  return value === null ? 'no value' : String(Number(value.toPrecision(digits)));
}

function point(coordinates: readonly number[]): string {
  return `(${coordinates.map((coordinate) => number(coordinate, 5)).join(', ')})`;
}

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Indented lines with the cells in columns. */
function table(rows: readonly (readonly string[])[]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(width(column))).join('  ')}`.trimEnd());
}

function heading({ title, name, axes }: CaseDescription): string {
  return `${title || name}: ${axes.map(({ cells }) => cells).join(' × ')} cells`;
}

export function startText(event: Extract<RunEvent, { type: 'start' }>): string {
  return `${heading(event.case)}, ${event.backend} back end, ${count(event.threads, 'thread')}`;
}

export function cycleText({ cycle, residual }: Extract<RunEvent, { type: 'cycle' }>): string {
  return `  cycle ${String(cycle).padStart(3)}  residual ${residual.toExponential(2)}`;
}

/** The axes of a curvilinear grid are not physical, so only their cells are of interest. */
function gridRows({ axes, curvilinear, bounds }: CaseDescription): string[][] {
  const span = ([start, end]: readonly number[]): string => `${number(start)} to ${number(end)}`;
  const rows = axes.map(({ name, range, cells, widths, periodic }) => {
    const width = [...new Set(widths.map((value) => number(value, 4)))].join(' to ');
    const content = curvilinear
      ? count(cells, 'cell')
      : `${span(range)}, ${count(cells, 'cell')} of width ${width}`;
    return [name, `${content}${periodic ? ', periodic' : ''}`];
  });
  const extent = bounds.map((ends, axis) => `${axes[axis].name} from ${span(ends)}`).join(', ');
  return curvilinear ? [...rows, ['curvilinear', extent]] : rows;
}

function qualityRows({ quality }: CaseDescription): string[][] {
  const row = (label: string, worst: typeof quality.growth, ideal: number, unit = ''): string[] => {
    const shown = number(Number(worst.value.toFixed(3)), 4);
    const place = `at ${point(worst.position)}, in cell (${worst.cell.join(', ')})`;
    return [label, shown === String(ideal) ? `${shown}${unit}` : `up to ${shown}${unit} ${place}`];
  };
  return [
    row('skewness', quality.skewness, 0, '°'),
    row('aspect ratio', quality.aspectRatio, 1),
    row('growth', quality.growth, 1),
  ];
}

export function caseText(description: CaseDescription): string {
  const { parameters, patches, obstacles, measures, memoryBytes } = description;
  const list = (items: readonly string[]): string => items.join(', ') || 'none';
  const bodies = obstacles.map(
    ({ name, area, cells }) => `${name} (area ${number(area, 4)} in ${count(cells, 'cell')})`,
  );
  const rows = [...gridRows(description), ...qualityRows(description)];
  rows.push(
    ['parameters', list(Object.entries(parameters).map(([name, value]) => `${name} = ${number(value)}`))],
    ['boundaries', list(patches.map(({ name, type }) => `${name} (${type})`))],
    ['obstacles', list(bodies)],
    ['measures', list(measures)],
    ['memory', `about ${Math.ceil(memoryBytes / 1e6)} MB for ${count(description.cells, 'cell')}`],
  );
  return [heading(description), ...table(rows), 'The case has no mistakes.'].join('\n');
}

/** How the run ended; if badly, in which field and where. */
export function outcomeText({ status, cycles, seconds, residual, trouble }: Summary): string {
  const verb = status[0].toUpperCase() + status.slice(1);
  const reached = residual?.toExponential(2) ?? 'not finite';
  const lines = [`${verb} after ${count(cycles, 'cycle')} and ${seconds.toFixed(2)} s; residual ${reached}.`];
  if (trouble) {
    const place = `${point(trouble.position)}, in cell ${point(trouble.cell)}`;
    lines.push(`The residual was largest in ${trouble.field} at ${place}.`);
  }
  if (status !== 'converged') lines.push('The results hold the best state that was reached, not a solution.');
  return lines.join('\n');
}

export function resultText({ folder, summary }: RunResult): string {
  const measures = Object.entries(summary.measures).map(([name, value]) => {
    return [
      name,
      number(value),
      Object.hasOwn(summary.positions, name) ? `at ${point(summary.positions[name])}` : '',
    ];
  });
  const expectations = summary.expectations.map(({ passed, measure, value, tolerance, source }) => {
    return [passed ? 'met' : 'MISSED', measure, `${number(value)} ± ${number(tolerance, 2)}`, source ?? ''];
  });
  const section = (title: string, rows: string[][]): string[] =>
    rows.length > 0 ? [title, ...table(rows)] : [];
  return [
    ...section('Measures', measures),
    ...section('Expectations', expectations),
    folderText(folder),
  ].join('\n');
}

export function folderText(folder: string): string {
  return `Results are in ${folder}`;
}

export function validationText({ passed, runs, skipped }: Validation): string {
  const rows = [['case', 'measure', 'actual', 'expected', 'tolerance', 'verdict', 'source']];
  const remark = (name: string, verdict: string): number => rows.push([name, '', '', '', '', verdict]);
  for (const { name, status, expectations } of runs) {
    if (status !== 'converged') remark(name, status.toUpperCase());
    else if (expectations.length === 0) remark(name, 'converged; no expectation applies');
    for (const { measure, actual, value, tolerance, passed: met, source } of expectations) {
      const figures = [number(actual), number(value), number(tolerance, 2)];
      rows.push([name, measure, ...figures, met ? 'met' : 'MISSED', source ?? '']);
    }
  }
  for (const name of skipped) remark(name, 'skipped');
  return [...table(rows), passed ? 'Validation passed.' : 'Validation failed.'].join('\n');
}
