/** Ranks give the results of a single process, though none of them ever has a whole field. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { bundled, hasMpi, mpirun, NEEDS_MPI } from './launch.js';
import { MEASURED } from './measured.js';
import { differences, resultsIn } from './results.js';

describe.skipIf(!hasMpi)(`measuring on several ranks ${NEEDS_MPI}`, () => {
  const program = bundled('watched');

  describe.each([2, 3, 4])('with %i', (ranks) => {
    const names = Object.keys(MEASURED).filter((name) => MEASURED[name].ranks === ranks);
    let folder: string;
    const watched = (name: string, part: string, rank = 0) =>
      JSON.parse(readFileSync(join(folder, name, `${part}-${rank}.json`), 'utf8'));
    afterAll(() => rmSync(folder, { recursive: true }));
    beforeAll(async () => {
      folder = mkdtempSync(join(tmpdir(), 'eddyline-'));
      for (const { gridFile } of names.map((name) => MEASURED[name]))
        if (gridFile) writeFileSync(join(folder, 'grid.xyz'), gridFile);
      const { code, stderr } = await mpirun(ranks, [program, folder, ...names]);
      expect(code, stderr).toBe(0);
    });

    it.each(names)('gives the same results on %s', (name) => {
      const [shared, alone] = ['shared', 'alone'].map((part) => resultsIn(join(folder, name, part)));
      expect(readFileSync(join(folder, name, 'shared', 'run.log'), 'utf8')).toContain(
        `Blocks: ${MEASURED[name].blocks}.`,
      );
      expect(differences(shared.numbers, alone.numbers)).toEqual([]);
      expect(shared.summary.warnings).toEqual(alone.summary.warnings);
      expect(Object.keys(shared.pictures)).toEqual(Object.keys(alone.pictures));
      for (const [picture, pixels] of Object.entries(alone.pictures)) {
        const changed = pixels.filter((pixel, n) => pixel !== shared.pictures[picture][n]);
        expect(changed.length / pixels.length, picture).toBeLessThan(1e-3);
      }
    });

    it.each(names)('makes no array of the whole grid on %s', (name) => {
      expect(watched(name, 'alone').wholeArrays).not.toEqual([]);
      for (let rank = 0; rank < ranks; rank++) expect(watched(name, 'shared', rank).wholeArrays).toEqual([]);
    });

    it.each(names.filter((name) => name.includes('few walls')))(
      'fetches only what lies at lines and walls, on %s',
      (name) => {
        const { x, y, z } = MEASURED[name].flow.grid;
        const { fetched } = watched(name, 'shared');
        expect(fetched).toBeGreaterThan(0);
        // Gathering would take the other rank's half of four fields. Half of that must do.
        expect(fetched).toBeLessThan((x.cells + 5) * (y.cells + 5) * (z.cells + 5));
      },
    );
  });
});
