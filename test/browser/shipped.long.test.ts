import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { loadCase } from '../../src/browser/load-case.js';

const CASES = new URL('../../cases/', import.meta.url);

it.each(readdirSync(CASES))('takes %s as it is shipped, within the memory of a browser', async (name) => {
  const folder = new URL(`${name}/`, CASES);
  const files = Object.fromEntries(
    readdirSync(folder).map((file) => [file, readFileSync(new URL(file, folder))]),
  );
  expect((await loadCase(name, String(files['case.yaml']), { files })).warnings).toEqual([]);
});
