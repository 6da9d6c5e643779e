/** All that a run has written, as numbers by name, so that two runs can be compared. */
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { allValues } from '../../src/formats/checkpoint.js';
import { forEachCell } from '../../src/grid/grid.js';
import { readCheckpoint } from '../../src/io/checkpoint/file.js';

const numbersIn = (text: string) => (text.match(/-?\d[\d.]*(e[-+]?\d+)?|NaN|null/g) ?? []).map(Number);

/** The cell arrays of a VTK file, or of the pieces that it joins. */
function cellArrays(path: string) {
  const head = (file: string) => readFileSync(file, 'latin1').split('<AppendedData')[0];
  const extentOf = (file: string) => numbersIn(/WholeExtent="(.*?)"/.exec(head(file))[1]);
  const pieces = [...head(path).matchAll(/Source="(.*?)"/g)].map(([, name]) => join(dirname(path), name));
  const [, nx, , ny] = extentOf(path);
  const arrays = {};
  for (const file of pieces.length > 0 ? pieces : [path]) {
    const [bytes, [i0, i1, j0, j1, k0, k1]] = [readFileSync(file), extentOf(file)];
    const declared = head(file)
      .split('</CellData>')[0]
      .matchAll(/Name="(.*?)" NumberOfComponents="(\d)".*offset="(\d+)"/g);
    for (const [, name, components, offset] of declared) {
      let at = bytes.indexOf('\n_') + 2 + Number(offset);
      forEachCell({ start: [i0, j0, k0], end: [i1, j1, Math.max(k1, 1)] }, ([i, j, k]) => {
        for (let m = 0; m < Number(components); m++)
          (arrays[name] ??= [])[m + Number(components) * (i + nx * (j + ny * k))] = bytes.readDoubleLE(
            (at += 8),
          );
      });
    }
  }
  return arrays;
}

/** The filtered rows of the first image of an SVG file. */
function pixelsOf(svg: string) {
  const png = Buffer.from(/base64,([^"]*)/.exec(svg)[1], 'base64');
  const start = png.indexOf('IDAT');
  return inflateSync(png.subarray(start + 4, start + 4 + png.readUInt32BE(start - 4)));
}

export function resultsIn(folder: string) {
  const text = (name: string) => readFileSync(join(folder, name), 'utf8');
  const summary = JSON.parse(text('summary.json'));
  const [numbers, pictures] = [{}, {}];
  const add = (prefix: string, lists: object) => {
    for (const [name, list] of Object.entries(lists)) numbers[`${prefix} ${name}`] = list;
  };
  add(
    'measure',
    Object.fromEntries(Object.entries(summary.measures).map(([name, value]) => [name, [value ?? NaN]])),
  );
  add('summary', {
    walls: numbersIn(JSON.stringify([summary.forces, summary.yPlus ?? 0, summary.trouble ?? 0])),
  });
  add('position', summary.positions);
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    if (/\.csv$/.test(name) && name !== 'residuals.csv') add('table', { [name]: numbersIn(text(name)) });
    if (/^(?!.*pieces).*\.p?vt[rs]$/.test(name)) add(name.split('.')[0], cellArrays(join(folder, name)));
    if (/^field-/.test(name)) pictures[name] = pixelsOf(text(name));
  }
  const { arrays } = readCheckpoint(join(folder, 'checkpoint.bin'), '', '');
  for (const group of ['flow', 'solids', 'average'])
    add(
      `saved ${group}`,
      Object.fromEntries(arrays.under(group).map((array) => [array.name, [...allValues(array)]])),
    );
  return { summary, numbers, pictures };
}

/** The names of the lists that differ by more than rounding. A search stops within 2^−18 of a cell. */
export function differences(found, expected): string[] {
  return [...new Set([...Object.keys(found), ...Object.keys(expected)])].flatMap((name) => {
    const [a, b] = [found[name], expected[name]];
    if (a?.length !== b?.length) return `${name} has ${a?.length} values, not ${b?.length}`;
    const size = b.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 1e-2);
    const tolerance = name.startsWith('position') ? 1e-4 : 1e-7 * size;
    const at = b.findIndex((value, n) => !Object.is(value, a[n]) && !(Math.abs(value - a[n]) <= tolerance));
    return at < 0 ? [] : `${name} has ${a[at]} at ${at}, not ${b[at]}`;
  });
}
