import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { rectilinearVtk } from '../../src/formats/vtk.js';
import { writeFields } from '../../src/io/result-files.js';
import { ResultsFolder } from '../../src/io/results-folder.js';
import { analytic, unevenGrid, type Exact } from '../measure/analytic.js';
import { scratchFolder } from '../support/scratch.js';

const PYTHON = '/usr/bin/python3';
const hasVtk = spawnSync(PYTHON, ['-c', 'import vtkmodules.vtkIOXML']).status === 0;

function readCells(path: string): { centre: [number, number, number]; values: Record<string, number[]> }[] {
  const script = join(import.meta.dirname, 'read_vtk.py');
  return JSON.parse(execFileSync(PYTHON, [script, path], { encoding: 'utf8', maxBuffer: 2 ** 26 }));
}

const close = (...values: number[]) => values.map((value) => expect.closeTo(value, 10));

describe.skipIf(!hasVtk && !process.env.CI)("VTK's own reader (needs Debian's python3-vtk9)", () => {
  // Both files are longer than the writer's buffer.
  it.each([
    [2, 72],
    [3, 16],
  ])('finds a %iD flow in the right cells', (dimension, n) => {
    const grid = unevenGrid(dimension, n);
    const velocity: Exact[] = [
      (x, y) => x + 2 * y,
      (x, y) => 5 * x - y,
      (x, _, z) => (dimension - 2) * (z - 4 * x),
    ];
    const pressure: Exact = (x, y, z) => x * y + z;
    const folder = new ResultsFolder(scratchFolder());
    writeFields(folder, analytic(grid, velocity, pressure).fields);

    const cells = readCells(join(folder.path, 'flow.vtr'));
    expect(cells).toHaveLength(grid.cellCount);
    for (const { centre, values } of cells.filter((_, m) => m % 7 === 0 || m === cells.length - 1)) {
      const [x, y] = centre;
      expect(values.velocity).toEqual(close(...velocity.map((component) => component(...centre))));
      expect(values.pressure).toEqual(close(pressure(...centre)));
      expect(values.vorticity).toEqual(close(dimension === 2 ? 3 : 5));
      if (dimension === 2) expect(values.psi[0]).toBeCloseTo(x * y + y * y - 2.5 * x * x, 2);
    }
  });

  it('reads the name of an array as text', () => {
    const grid = unevenGrid(2, 4);
    const name = `"/><b>&é`;
    const folder = new ResultsFolder(scratchFolder());
    folder.write(
      'a.vtr',
      rectilinearVtk(grid, [{ name, components: 1, pieces: [new Float64Array(20).fill(7)] }]),
    );
    expect(readCells(join(folder.path, 'a.vtr'))[19].values).toEqual({ [name]: [7] });
  });
});
