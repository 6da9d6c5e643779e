/** Runs as text for people, and the phrases that all commands share. */
import type { CaseDescription, RunEvent, RunResult, Summary, Validation } from '../index.js';

export function number(value: number | null, digits = 7): string {
  return value === null ? 'no value' : String(Number(value.toPrecision(digits)));
}

export function point(coordinates: readonly number[]): string {
  return `(${coordinates.map((coordinate) => number(coordinate, 5)).join(', ')})`;
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Indented lines with the cells in columns. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(width(column))).join('  ')}`.trimEnd());
}

export function heading({ title, name, axes, elliptic }: CaseDescription): string {
  const method = elliptic ? `, order ${elliptic.order} by ${elliptic.method}` : '';
  return `${title || name}: ${axes.map(({ cells }) => cells).join(' × ')} cells${method}`;
}

export function startText(event: Extract<RunEvent, { type: 'start' }>): string {
  const ranks = event.ranks > 1 ? `${event.ranks} ranks of ` : '';
  return `${heading(event.case)}, ${event.backend} back end, ${ranks}${count(event.threads, 'thread')}`;
}

export function cycleText({ cycle, residual }: Extract<RunEvent, { type: 'cycle' }>): string {
  return `  cycle ${String(cycle).padStart(3)}  residual ${residual.toExponential(2)}`;
}

export function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${number(seconds / 3600, 2)} h`;
}

export function stepText(event: Extract<RunEvent, { type: 'step' }>): string {
  const { steps, time, end, step, cfl, secondsLeft } = event;
  const left = secondsLeft === undefined ? '' : `  ${duration(secondsLeft)} left`;
  return `  step ${steps}  t = ${number(time, 5)} of ${number(end, 5)}  Δt ${number(step, 3)}  CFL ${number(cfl, 2)}${left}`;
}

export function isSolved(status: Summary['status']): boolean {
  return status === 'converged' || status === 'completed';
}

/** How the run ended; if badly, in which field and where. */
export function outcomeText(summary: Summary): string {
  const { status, cycles, steps, time, seconds, residual, reason, trouble } = summary;
  const verb = status[0].toUpperCase() + status.slice(1);
  const reached = residual?.toExponential(2) ?? 'not finite';
  const work = `${count(cycles, 'cycle')} and ${seconds.toFixed(2)} s`;
  const lines = [
    time === undefined
      ? `${verb} after ${work}; residual ${reached}.`
      : `${verb} at t = ${number(time)} after ${count(steps, 'step')}, ${work}.`,
  ];
  if (reason) lines.push(reason);
  if (trouble) {
    const place = `${point(trouble.position)}, in cell ${point(trouble.cell)}`;
    lines.push(`The residual was largest in ${trouble.field} at ${place}.`);
  }
  if (!isSolved(status)) {
    const held =
      time === undefined ? 'the best state that was reached, not a solution' : 'the last step that was taken';
    lines.push(`The results hold ${held}.`);
  }
  if (status === 'interrupted' && !summary.method) lines.push('To go on, run the case with --resume.');
  return lines.join('\n');
}

export function resultText({ folder, summary }: RunResult): string {
  const measures = Object.entries(summary.measures).map(([name, value]) => {
    const place = Object.hasOwn(summary.positions, name) ? `at ${point(summary.positions[name])}` : '';
    const time = Object.hasOwn(summary.times, name) ? `at t = ${number(summary.times[name], 5)}` : '';
    return [name, number(value), place || time];
  });
  const expectations = summary.expectations.map(({ passed, measure, value, tolerance, source }) => {
    return [passed ? 'met' : 'MISSED', measure, `${number(value)} ± ${number(tolerance, 2)}`, source ?? ''];
  });
  const walls = Object.entries(summary.yPlus ?? {}).map(([name, { min, mean, max }]) => {
    return [name, `y+ from ${number(min, 3)} to ${number(max, 3)}`, `mean ${number(mean, 3)}`];
  });
  const section = (title: string, rows: string[][]): string[] =>
    rows.length > 0 ? [title, ...table(rows)] : [];
  return [
    ...section('Walls', walls),
    ...section('Measures', measures),
    ...section('Expectations', expectations),
    folderText(folder),
  ].join('\n');
}

export function folderText(folder: string): string {
  return `Results are in ${folder}`;
}

export function validationText({ passed, interrupted, runs, skipped, gallery }: Validation): string {
  const rows = [['case', 'measure', 'actual', 'expected', 'tolerance', 'verdict', 'source']];
  const remark = (name: string, verdict: string): void => void rows.push([name, '', '', '', '', verdict]);
  for (const { name, status, expectations } of runs) {
    if (!isSolved(status)) remark(name, status.toUpperCase());
    else if (expectations.length === 0) remark(name, `${status}; no expectation applies`);
    for (const { measure, actual, value, tolerance, passed: met, source } of expectations) {
      const figures = [number(actual), number(value), number(tolerance, 2)];
      rows.push([name, measure, ...figures, met ? 'met' : 'MISSED', source ?? '']);
    }
  }
  for (const name of skipped) remark(name, 'skipped');
  return [
    ...table(rows),
    `The gallery is ${gallery}`,
    `Validation ${passed ? 'passed' : interrupted ? 'was interrupted' : 'failed'}.`,
  ].join('\n');
}
