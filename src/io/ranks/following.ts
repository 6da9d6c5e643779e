/** A run, as a rank other than the leader sees it. */
import type { Backend } from '../../kernel/backend.js';
import type { RunResult } from '../api.js';
import { stateArrays } from '../checkpoint/arrays.js';
import { joinCheckpoint } from '../checkpoint/join.js';
import type { CheckpointOrder } from '../checkpoint/write.js';
import type { LoadedFlow } from '../load-case.js';
import { ResultsFolder } from '../results-folder.js';
import type { Job } from '../run.js';
import { takeStock } from './costs.js';
import { writeOwnPiece, type PieceOrder } from './pieces.js';
import { dutiesFor, type Offer, type Team } from './team.js';

/** Gives the leader's result. */
export async function follow(
  team: Team,
  { problem }: LoadedFlow,
  job: Job,
  backend: Backend,
  signal?: AbortSignal,
): Promise<RunResult> {
  const duties = {
    write: (order: PieceOrder) =>
      writeOwnPiece(team, problem, new ResultsFolder(order.folder, { isBusy: true }), order),
    'take stock': () => takeStock(team),
  };
  const serve = (offer?: Offer): Promise<void> =>
    team.obey({
      ...duties,
      ...(offer && dutiesFor(offer)),
      checkpoint: async (order: CheckpointOrder) =>
        joinCheckpoint(
          team,
          problem.grid,
          order,
          offer?.save ? stateArrays(problem.grid, await offer.save()) : [],
        ),
    });
  await serve(await job.follow!(backend, signal, serve));
  backend.dispose();
  return team.obey(duties);
}
