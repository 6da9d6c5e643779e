/** Writes a checkpoint into the results. */
import type { Flow } from '../../flow/problem.js';
import { CHECKPOINT_FILE, type NamedArray } from '../../formats/checkpoint.js';
import { headerSection, writeContainer, type Section } from '../../formats/checkpoint/write.js';
import type { Grid } from '../../grid/grid.js';
import { ALONE } from '../../kernel/communicator.js';
import type { DraftAddress } from '../draft.js';
import type { FlowRun } from '../flow-job.js';
import type { Team } from '../ranks/team.js';
import { checkpointArrays, liesOverGrid } from './arrays.js';
import type { About, Progress } from './file.js';
import { fingerprint } from './fingerprint.js';

/** Milliseconds of wall time between checkpoints, unless the case sets its own. */
export const CHECKPOINT_INTERVAL = 5 * 60_000;

/** What the other ranks need to know to write their part: see `joinCheckpoint`. */
export interface CheckpointOrder {
  readonly draft: DraftAddress;
  /** Their sources do not travel. The first is the header, which has no name. */
  readonly sections: readonly (Section & { readonly name?: string })[];
}

/** When it returns, the values have been taken. The checkpoint is in its place once the folder has `settled`. */
export function writeCheckpoint(
  { host, folder, loaded, team }: FlowRun,
  progress: Progress,
  flow: Flow,
  more: readonly NamedArray[] = [],
): void {
  if (!folder.writeDurably) return;
  const { problem } = loaded;
  const about: About = {
    version: host.version,
    periodic: problem.grid.axes.map(({ periodic }) => periodic),
    physics: fingerprint(loaded, progress.time),
    ...progress,
  };
  const arrays = checkpointArrays(problem, flow, more);
  const sections = [headerSection({ about, arrays }), ...arrays];
  folder.writeDurably(CHECKPOINT_FILE, (draft) => {
    team?.order('checkpoint', { draft: draft.address, sections } satisfies CheckpointOrder);
    writeContainer(sharedOut(sections, problem.grid, team), draft, team?.ranks ?? ALONE);
  });
}

export function sharedOut(sections: readonly Section[], grid: Grid, team?: Team): Section[] {
  const shares = team?.partition.sharesOf(grid);
  return sections.map((section) => (liesOverGrid(section) ? { ...section, shares } : section));
}
