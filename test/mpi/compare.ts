/** A program for mpirun. It solves the named flows on all ranks and on one, and prints how they differ. */
import { blockOf, sourceOf } from '../../src/grid/block.js';
import { PartitionedBackend } from '../../src/grid/partition/backend.js';
import { Partition } from '../../src/grid/partition/partition.js';
import { loadCase } from '../../src/io/load-case.js';
import { Mpi } from '../../src/kernel/backends/native/mpi.js';
import { solveSteady } from '../../src/solve/steady.js';
import { solveTransient } from '../../src/solve/time/transient.js';
import { withBackend } from '../support/backends.js';
import { FLOWS } from './flows.js';

/** So few that coarse grids are shared too, down to blocks of no cells. */
const MOST_CELLS_KEPT_WHOLE = 16;

async function solve({ problem, time, solver }, backend) {
  if (!time) return solveSteady(problem, solver, backend);
  const { last, status } = await solveTransient(problem, time, solver, backend);
  return { status, cycles: last.cycles, flow: await last.read() };
}

const unpadded = (grid, location, values) =>
  blockOf(sourceOf({ layout: grid, values }), grid.range(location)).values;

function fieldsOf(grid, { flux, pressure, scalars, turbulence }) {
  const inCells = [pressure, ...scalars.map(({ values }) => values), turbulence?.eddyViscosity ?? pressure];
  return [
    flux.flatMap((values, axis) => [...unpadded(grid, axis, values)]),
    ...inCells.map((values) => [...unpadded(grid, 'centre', values)]),
  ];
}

const largest = (values: number[]) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

const ranks = await Mpi.join(console.error);
try {
  for (const name of process.argv.slice(2)) {
    const { flow, blocks, set, sources } = FLOWS[name];
    const loaded = await loadCase(flow, { set, sources, ranks });
    const { grid } = loaded.problem;
    const partition = new Partition(grid, blocks, MOST_CELLS_KEPT_WHOLE);
    await withBackend({ name: 'js' }, async (backend) => {
      const shared = await solve(loaded, new PartitionedBackend(backend, partition, ranks));
      if (ranks.rank > 0) return;
      const alone = await solve(await loadCase(flow, { set, sources }), backend);
      const [found, expected] = [shared, alone].map(({ flow }) => fieldsOf(grid, flow));
      const differences = expected.map(
        (values, n) =>
          largest(values.map((value, at) => value - found[n][at])) / Math.max(largest(values), 1e-3),
      );
      const outcomes = [shared, alone].map(({ status, cycles }) => ({ status, cycles }));
      console.log(JSON.stringify({ name, difference: largest(differences), outcomes }));
    });
  }
} catch (error) {
  ranks.fail(error.stack, 1);
}
ranks.leave();
