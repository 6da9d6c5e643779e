/** Whether a case may go on from the checkpoint in its results. */
import { join, resolve } from 'node:path';
import { formatNumber } from '../../case/wording.js';
import { CHECKPOINT_FILE, type NamedArray } from '../../formats/checkpoint.js';
import { blockOf, rangeOfShape } from '../../grid/block.js';
import { overlap, type Grid } from '../../grid/grid.js';
import { InputError } from '../errors.js';
import type { LoadedFlow } from '../load-case.js';
import type { Team } from '../ranks/team.js';
import { gridArrays, liesOverGrid, type StoredArrays } from './arrays.js';
import { readCheckpoint, type Checkpoint } from './file.js';
import { differences, fingerprint } from './fingerprint.js';

/** Vertices and times that differ by less than this share of their size are the same. */
const ROUNDING = 1e-12;

/** @throws InputError if it may not. Nothing in the folder has been touched by then. */
export function checkpointToResume(loaded: LoadedFlow, folder: string, team?: Team): Checkpoint {
  const path = join(resolve(folder), CHECKPOINT_FILE);
  const checkpoint = readCheckpoint(
    path,
    'Cannot resume',
    'To start afresh, leave out --resume.',
    team?.ranks,
  );
  const refusal = (fault: string, cure: string): InputError =>
    new InputError(`Cannot resume: the checkpoint "${path}" ${fault}. ${cure}`);
  const startAnew = 'start a new run from that flow with initial: { from: PATH } and another --out.';

  const { time } = checkpoint;
  if ((time === undefined) !== (loaded.time === undefined)) {
    const [was, is] = loaded.time ? ['steady', 'has "time"'] : ['time-dependent', 'has no "time"'];
    throw refusal(`is of a ${was} run, and this case ${is}`, `You can ${startAnew}`);
  }
  const otherGrid = gridDifference(checkpoint.arrays, loaded.problem.grid, team);
  const changed = otherGrid
    ? [`grid (${otherGrid})`]
    : differences(checkpoint.physics, fingerprint(loaded, time));
  if (changed.length > 0) {
    throw refusal(`is of a case that differs in ${changed.join(', ')}`, `Undo the change, or ${startAnew}`);
  }
  if (time && loaded.time && time > loaded.time.end * (1 + ROUNDING)) {
    throw refusal(`is at t = ${formatNumber(time)}, beyond time.end`, 'Set a later end.');
  }
  return checkpoint;
}

/** With a `team`, it takes all ranks: each compares the vertices of its own block. */
export function gridDifference(stored: StoredArrays, now: Grid, team?: Team): string | undefined {
  const before = stored.box;
  const [was, is] = [before, now].map(({ axes }) => axes.map(({ cells }) => cells).join(' × '));
  if (was !== is) return `${was} cells then, ${is} now`;
  if (before.axes.some(({ periodic }, a) => periodic !== now.axes[a].periodic)) return 'the periodic axes';
  const largestOnAnyRank = (value: number): number =>
    Math.max(...(team?.ranks.allGather([value]) ?? [value]));
  const own = team?.partition.sharesOf(now)[team.ranks.rank] ?? now.slotRange();
  const [old, present] = [stored.under('grid'), gridArrays(now)];
  const agrees = ({ shape, source }: NamedArray, n: number): boolean => {
    const range = liesOverGrid({ shape }) ? overlap(rangeOfShape(shape), own) : rangeOfShape(shape);
    const [a, b] = [source, present[n].source].map((each) => blockOf(each, range).values);
    const size = a.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
    const gap = a.reduce((largest, value, at) => Math.max(largest, Math.abs(value - b[at])), 0);
    return largestOnAnyRank(gap) <= ROUNDING * largestOnAnyRank(size);
  };
  return old.length === present.length && old.every(agrees) ? undefined : 'the positions of its vertices';
}
