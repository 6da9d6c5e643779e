/** A program for mpirun. It solves the named flows on all ranks and on one, and prints how they differ. */
import { blockOf, sourceOf } from '../../src/grid/block.js';
import { PartitionedBackend } from '../../src/grid/partition/backend.js';
import { Partition } from '../../src/grid/partition/partition.js';
import { stepped } from '../../src/grid/vector.js';
import { loadCase } from '../../src/io/load-case.js';
import { Team } from '../../src/io/ranks/team.js';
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

/** In a block of cells, and on the faces around them. */
function fieldsOf(grid, { start, end }, { part, flux, pressure, scalars, turbulence }) {
  const inBlock = (values, last = end) => [
    ...blockOf(sourceOf({ layout: part ?? grid, values }), { start, end: last }).values,
  ];
  const inCells = [pressure, ...scalars.map(({ values }) => values), turbulence?.eddyViscosity ?? pressure];
  return [
    flux.flatMap((values, axis) => inBlock(values, stepped(end, axis, 1))),
    ...inCells.map((values) => inBlock(values)),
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
    const team = new Team(ranks, partition);
    await withBackend({ name: 'js' }, async (backend) => {
      const shared = await solve(loaded, new PartitionedBackend(backend, partition, ranks));
      const ranges = partition.blocksOn(grid);
      const own = fieldsOf(grid, ranges[ranks.rank], shared.flow);
      if (ranks.rank > 0) return team.report(Float64Array.from(own.flat()));
      const reported = [...team.reports(Float64Array.from(own.flat()))].map((values) => [...values]);
      const alone = await solve(await loadCase(flow, { set, sources }), backend);
      const byBlock = ranges.map((block) => fieldsOf(grid, block, alone.flow));
      const expected = own.map((_, n) => byBlock.flatMap((fields) => fields[n]));
      const found = own.map((_, n) =>
        byBlock.flatMap((fields, rank) => reported[rank].splice(0, fields[n].length)),
      );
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
