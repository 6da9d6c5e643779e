/** Ranks do the arithmetic of a single process. Only their sums are taken in another order. */
import { beforeAll, describe, expect, it } from 'vitest';
import { FLOWS, ranksOf } from './flows.js';
import { bundled, hasMpi, mpirun, NEEDS_MPI } from './launch.js';

describe.skipIf(!hasMpi)(`one rank and several agree ${NEEDS_MPI}`, () => {
  const program = bundled('compare');

  describe.each([2, 3, 4])('with %i', (ranks) => {
    const names = Object.keys(FLOWS).filter((name) => ranksOf(FLOWS[name]) === ranks);
    let results;
    beforeAll(async () => {
      const { code, stdout, stderr } = await mpirun(ranks, [program, ...names]);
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
