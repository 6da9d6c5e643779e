/** The direct solver of Burridge & Temperton (1979) on cells, in memory and streamed. */
import { forEachCell, type Range } from '../../grid/grid.js';
import { GridStore } from '../../grid/store.js';
import { ORIGIN, stepped, triple } from '../../grid/vector.js';
import { withScratch } from '../../kernel/scratch.js';
import { boxOf, CellTransform } from '../cell-transform.js';
import { eliminatedAxis, type Box } from '../direct/transform/box.js';
import { solveStreamed } from '../direct/transform/streamed.js';
import { potential, source } from '../fields.js';
import { ghostsOf } from '../operators/cell-ghosts.js';
import { PosedPoisson } from '../poisson/posed.js';
import type { EllipticSolution, Method } from '../problem.js';
import { relativeTo } from '../stopping.js';
import * as need from './needs.js';

const misfit = need.all(need.poissonOnBox, (problem) => {
  const { grid, isFixed } = new PosedPoisson(problem);
  const box = boxOf(grid, isFixed);
  return typeof box === 'string' ? box : undefined;
});

function solutionOf(
  posed: PosedPoisson,
  values: Float64Array,
  left: number,
  atRest: number,
): EllipticSolution {
  const residual = relativeTo(atRest, left);
  const status = residual < 1 ? 'converged' : 'diverged';
  return { status, cycles: 0, workUnits: 0, residual, at: 'centres', values: posed.levelled(values) };
}

export const sineTransform: Method = {
  takes: [],
  misfit,

  solve: (problem, _settings, lent) =>
    withScratch(lent, async (backend) => {
      const posed = new PosedPoisson(problem);
      const { grid, isFixed } = posed;
      const store = new GridStore(backend, grid);
      const solver = new CellTransform({ store, isFixed }, boxOf(grid, isFixed) as Box);

      store.of(source).write(posed.source());
      const atRest = await solver.residual();
      const { residual } = await solver.solve(atRest, 0, 1);
      return solutionOf(posed, await store.hostCopy(potential), residual, atRest);
    }),
};

/** Nothing is in memory but the solution and a few planes. */
export const streamedSineTransform: Method = {
  takes: [],
  misfit,

  async solve(problem, _settings, backend, { openPlaneStore: openStore, signal } = {}) {
    if (!openStore) throw new Error('A streamed solve needs a store for its planes.');
    const posed = new PosedPoisson(problem);
    const { grid } = posed;
    const box = boxOf(grid, posed.isFixed) as Box;
    const along = eliminatedAxis(box)!;
    const rangeOf = (plane: number): Range => ({
      start: stepped(ORIGIN, along, plane),
      end: triple((a) => (a === along ? plane + 1 : grid.cells[a])),
    });
    const values = new Float64Array(grid.size);
    const source = (plane: number, into: Float64Array): void => {
      let rows = 0;
      posed.sourceRows(rangeOf(plane), (row) => into.set(row, row.length * rows++));
    };
    const solution = (plane: number, found: Float64Array): void => {
      let n = 0;
      grid.forEachRow(rangeOf(plane), (from, to) => values.set(found.subarray(n, (n += to - from)), from));
    };
    try {
      await solveStreamed(box, { along, source, solution, openStore, signal, isBalanced: true }, backend);
    } catch (error) {
      if (!signal?.aborted) throw error;
      return { ...solutionOf(posed, values.fill(0), 1, 1), status: 'interrupted' };
    }
    return solutionOf(posed, values, ...residualSizes(posed, values));
  },
};

/** The norms of the residuals of φ and of zero. It works on the host, row by row, as a kernel would need whole fields. */
function residualSizes(posed: PosedPoisson, values: Float64Array): [number, number] {
  const { grid } = posed;
  ghostsOf(grid, posed.isFixed).rules.applyToChange({
    at: (slot) => values[slot],
    set: (slot, value) => (values[slot] = value),
  });
  let [left, atRest] = [0, 0];
  posed.sourceRows(grid.range(), (row, first) => {
    forEachCell({ start: first, end: [row.length, first[1] + 1, first[2] + 1] }, (cell) => {
      const [slot, volume] = [grid.index(cell), grid.volume(cell)];
      let outflow = 0;
      for (const a of grid.directions) {
        const [axis, i, stride] = [grid.axes[a], cell[a], grid.strides[a]];
        const low = (values[slot - stride] - values[slot]) / (axis.centre(i) - axis.centre(i - 1));
        const high = (values[slot + stride] - values[slot]) / (axis.centre(i + 1) - axis.centre(i));
        outflow += (volume / axis.width(i)) * (low + high);
      }
      left += (row[cell[0]] - outflow) ** 2 / volume;
      atRest += row[cell[0]] ** 2 / volume;
    });
  });
  return [Math.sqrt(left), Math.sqrt(atRest)];
}
