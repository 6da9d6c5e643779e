/** Ranks do the arithmetic of a single process. Only their sums are taken in another order. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ROOT } from '../../scripts/project.js';
import { FLOWS, ranksOf } from './flows.js';
import { hasMpi, mpirun, NEEDS_MPI } from './launch.js';

// Only from inside the checkout does the bundle find the packages.
const PROGRAM = join(ROOT, 'output', `compare-${process.pid}.mjs`);

describe.skipIf(!hasMpi)(`one rank and several agree ${NEEDS_MPI}`, () => {
  beforeAll(async () => {
    const entryPoints = [join(import.meta.dirname, 'compare.ts')];
    await build({
      entryPoints,
      outfile: PROGRAM,
      bundle: true,
      platform: 'node',
      format: 'esm',
      packages: 'external',
    });
  });
  afterAll(() => rmSync(PROGRAM, { force: true }));

  describe.each([2, 3, 4])('with %i', (ranks) => {
    const names = Object.keys(FLOWS).filter((name) => ranksOf(FLOWS[name]) === ranks);
    let results;
    beforeAll(async () => {
      const { code, stdout, stderr } = await mpirun(ranks, [PROGRAM, ...names]);
      expect(code, stderr).toBe(0);
      results = stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
    });

    it.each(names)('on %s', (name) => {
      const { difference, outcomes } = results.find((result) => result.name === name);
      expect(difference).toBeLessThan(1e-7);
      expect(outcomes[0].status).toBe(outcomes[1].status);
      expect(outcomes[0].cycles).toBe(outcomes[1].cycles);
    });
  });
});
