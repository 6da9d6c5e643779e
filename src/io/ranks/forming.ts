/** Whether ranks can share a case, and how. */
import { blocksFor, FEWEST_CELLS_PER_BLOCK, Partition } from '../../grid/partition/partition.js';
import type { RunOptions } from '../api.js';
import { InputError } from '../errors.js';
import type { LoadedCase } from '../load-case.js';
import { mpiOf, requireAlike } from './join.js';
import { Team } from './team.js';

/**
 * Undefined on one rank.
 * @throws InputError if the ranks cannot share the case.
 */
export function teamFor(loaded: LoadedCase, options: RunOptions, out: string | undefined): Team | undefined {
  if (!options.ranks) return undefined;
  const ranks = mpiOf(options.ranks);
  if (options.backend === 'gpu') {
    throw new InputError(
      "The gpu back end runs on one rank, since MPI cannot reach a device's memory. Choose another, or run without mpirun.",
    );
  }
  requireAlike(ranks, [loaded.digest, options.resume, out]);
  const refusal = whyNotShared(loaded, ranks.count);
  if (refusal) throw new InputError(refusal);
  const { grid } = loaded.problem;
  return new Team(ranks, new Partition(grid, blocksFor(grid, ranks.count)!));
}

export function whyNotShared(loaded: LoadedCase, ranks: number): string | undefined {
  if (loaded.kind !== 'flow')
    return 'A scalar problem ("elliptic") is solved on one rank: only flows are shared. Run it without mpirun.';
  const { smoother, ordering } = loaded.solver;
  const isInOrder = smoother === 'clgs' || (smoother === 'scgs' && ordering !== 'red-black');
  if (isInOrder) {
    return (
      `The smoother ${smoother} relaxes one ${smoother === 'clgs' ? 'line' : 'cell'} after another, so ranks cannot share it. ` +
      'Leave out solver.smoother, take scgs with ordering: red-black, or run without mpirun.'
    );
  }
  const { grid } = loaded.problem;
  if (blocksFor(grid, ranks)) return undefined;
  let fewer = ranks - 1;
  while (!blocksFor(grid, fewer)) fewer--;
  return (
    `A grid of ${grid.cells.slice(0, grid.dimension).join(' x ')} cells cannot be cut into ${ranks} blocks that are ` +
    `at least ${FEWEST_CELLS_PER_BLOCK} cells thick. Use fewer ranks, such as ${fewer}, or more cells.`
  );
}
