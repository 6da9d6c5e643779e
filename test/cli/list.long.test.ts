import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkCase, listCases } from '../../src/index.js';
import { shippedCases } from '../../src/io/installation.js';

it('marks as long just the shipped cases that `check` finds long', async () => {
  for (const { name, long } of await listCases()) {
    if (!/^time:/m.test(readFileSync(join(shippedCases().get(name), 'case.yaml'), 'utf8')))
      expect(long, name).toBe(false);
    else expect(long, name).toBe((await checkCase(name)).time.long);
  }
});
