/** How a rank other than the leader writes its part of a checkpoint. */
import { dirname } from 'node:path';
import type { NamedArray } from '../../formats/checkpoint.js';
import { writeContainer } from '../../formats/checkpoint/write.js';
import type { Grid } from '../../grid/grid.js';
import { Draft } from '../draft.js';
import type { Team } from '../ranks/team.js';
import { ResultsFolder } from '../results-folder.js';
import { sharedOut, type CheckpointOrder } from './write.js';

export function joinCheckpoint(
  team: Team,
  grid: Grid,
  order: CheckpointOrder,
  arrays: readonly NamedArray[],
): void {
  const sources = new Map(arrays.map(({ name, source }) => [name, source]));
  const sections = order.sections.map((section) => ({ ...section, source: sources.get(section.name!) }));
  const { path, machine } = order.draft;
  new ResultsFolder(dirname(path), { isBusy: true }).attempt(() => {
    const draft = Draft.join(path);
    const chunksDone = (): void => {
      // The leader flushes what all ranks of its machine have written, and does so in the background.
      if (machine !== draft.address.machine) draft.flush();
      draft.close();
    };
    const write = draft.write.bind(draft);
    draft.attempt(() => writeContainer(sharedOut(sections, grid, team), { write, chunksDone }, team.ranks));
  });
}
