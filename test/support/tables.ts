import { readFileSync } from 'node:fs';

/** The columns of a plain CSV file, by heading. Empty cells are NaN. */
export function readColumns(path: string): Record<string, number[]> {
  const lines = readFileSync(path, 'utf8').trim().split(/\r?\n/);
  const [headings, ...rows] = lines.filter((line) => !line.startsWith('#')).map((line) => line.split(','));
  return Object.fromEntries(headings.map((heading, m) => [heading, rows.map((row) => parseFloat(row[m]))]));
}
