/** Cases as text for people: what `check`, `list` and `new` print. */
import type { CaseDescription, ShippedCase } from '../index.js';
import { count, duration, heading, number, point, table } from './wording.js';

function timeRows({ time }: CaseDescription): string[][] {
  if (!time) return [];
  const { end, control, scheme, method, steps, seconds, long } = time;
  const settings = [method, scheme, control].map((choice) =>
    typeof choice === 'string'
      ? choice
      : Object.entries(choice).map(([key, value]) => `${key} ${number(value)}`),
  );
  const length = `about ${count(steps, 'step')} and ${duration(seconds)} on one thread`;
  return [
    ['time', `0 to ${number(end)}, ${settings.join(', ')}`],
    ['length', long ? `a long run: ${length}` : length],
  ];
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

function list(items: readonly string[]): string {
  return items.join(', ') || 'none';
}

function physicsRows({ scalars, turbulence, elliptic }: CaseDescription): string[][] {
  if (elliptic) return [];
  return [
    ['scalars', list(scalars.map(({ name, buoyant }) => (buoyant ? `${name} (buoyant)` : name)))],
    ['turbulence', turbulence ?? 'none'],
  ];
}

export function caseText(description: CaseDescription): string {
  const { parameters, patches, obstacles, measures, memoryBytes } = description;
  const bodies = obstacles.map(
    ({ name, area, cells }) => `${name} (area ${number(area, 4)} in ${count(cells, 'cell')})`,
  );
  const rows = [...gridRows(description), ...qualityRows(description)];
  rows.push(
    ['parameters', list(Object.entries(parameters).map(([name, value]) => `${name} = ${number(value)}`))],
    ['boundaries', list(patches.map(({ name, type }) => `${name} (${type})`))],
    ['obstacles', list(bodies)],
    ...physicsRows(description),
    ['measures', list(measures)],
    ...timeRows(description),
    ['memory', `about ${Math.ceil(memoryBytes / 1e6)} MB for ${count(description.cells, 'cell')}`],
  );
  return [heading(description), ...table(rows), 'The case has no mistakes.'].join('\n');
}

export function listText(cases: readonly ShippedCase[]): string {
  return [
    ...table(cases.map(({ name, title, long }) => [name, long ? `${title} (long)` : title])),
    'Solve one with "eddyline run NAME", or copy it with "eddyline new DIR --from NAME".',
  ].join('\n');
}

export function newCaseText(files: readonly string[], folder: string): string {
  const typed = /^[\p{L}\p{N}_./-]+$/u.test(folder) ? folder : `"${folder}"`;
  return [
    ...files.map((file) => `Wrote ${file}`),
    `Edit the case, and solve it with: eddyline run ${typed}`,
  ].join('\n');
}
