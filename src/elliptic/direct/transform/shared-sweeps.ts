/**
 * The solver of `sweeps.ts` on several ranks, for values at the centres of cells. Each rank takes a stack of whole
 * planes, so that it transforms them by itself. The elimination runs through all stacks, and the ranks hand it on in
 * batches of modes: one works on a batch while the next works on the batch before.
 */
import { outdating } from '../../../grid/partition/halos.js';
import type { Part } from '../../../grid/partition/part.js';
import { ship, type Runs } from '../../../grid/partition/shipping.js';
import { stackOf } from '../../../grid/partition/stacks.js';
import { ORIGIN, stepped } from '../../../grid/vector.js';
import type { Step } from '../../../kernel/backend.js';
import type { Communicator } from '../../../kernel/communicator.js';
import { copy, sequence } from '../../../kernel/vectors.js';
import type { Box } from './box.js';
import type { Batch } from './elimination.js';
import { indices } from './fourier.js';
import { Stack, type Fields } from './stack.js';
import { Workspace } from './workspace.js';

/** A batch of fewer modes costs more in launches than it saves in waiting. */
const FEWEST_MODES = 512;

/** With this many batches for each rank, ranks wait for at most a fifth of the elimination. */
const BATCHES_PER_RANK = 4;

export class SharedSweeps implements Step {
  readonly run: () => void;
  private readonly space: Workspace;

  constructor(
    part: Part,
    box: Box,
    along: number,
    { source, solution }: Pick<Fields, 'source' | 'solution'>,
  ) {
    const space = (this.space = new Workspace(part.local));
    const { planes, team, layout, collect, distribute } = stackOf(part, along);
    const place = {
      planes,
      origin: layout.index(stepped(ORIGIN, along, planes[0])),
      strides: layout.strides,
    };
    const solve = (fields: Pick<Fields, 'source' | 'solution'>): Step =>
      team.includes(part.ranks.rank)
        ? relayed(space, new Stack(space, box, along, { ...fields, ...place }), part.ranks, team)
        : sequence([]);

    const values = layout === part ? undefined : space.zeros(layout.size);
    const steps = values
      ? [collect(source, values), solve({ source: values, solution: values }), distribute(values, solution)]
      : [solve({ source, solution })];
    this.run = sequence([...steps, outdating([solution])]).run;
  }

  free(): void {
    this.space.free();
  }
}

/** `team` are the ranks that have planes, in the order of those. */
function relayed(space: Workspace, { slabs, elimination }: Stack, ranks: Communicator, team: number[]): Step {
  // All slabs are transformed before any is eliminated, so that no rank waits for another's transforms.
  const kept = slabs.map(({ amplitudes }) => space.zeros(amplitudes.length));
  const batches = batchesOf(elimination.allModes, BATCHES_PER_RANK * team.length);
  const work = batches.map((batch) => slabs.map(({ planes }, n) => elimination.bind(kept[n], planes, batch)));

  const runsOf = (batch: Batch | undefined): Runs => {
    if (!batch) return [];
    const slot = (lane: number, row: number): number => lane + row * elimination.rowLength;
    const first = slot(...batch.start);
    return [first, slot(batch.end[0], batch.end[1] - 1) - first];
  };
  const sweep = (way: 'up' | 'down'): Step[] => {
    const inOrder = <T>(list: T[]): T[] => (way === 'up' ? list : list.toReversed());
    const [before, after] = [-1, 1].map((step) => inOrder(team)[inOrder(team).indexOf(ranks.rank) + step]);
    const handOver = (n: number): Step => {
      const routes = [
        { peer: after, outgoing: runsOf(batches[n - 1]), incoming: [] },
        { peer: before, outgoing: [], incoming: runsOf(batches[n]) },
      ].filter(({ peer }) => peer !== undefined);
      const shipments = () =>
        elimination.handed[way].map((array) => ({ from: array.view!(), to: array.view!(), routes }));
      return { run: () => ship(ranks, shipments()) };
    };
    return [
      ...work.flatMap((steps, n) => [handOver(n), ...inOrder(steps).map((each) => each[way])]),
      handOver(batches.length),
    ];
  };

  return sequence([
    ...slabs.flatMap(({ analyse, amplitudes }, n) => [analyse, copy(space.backend, kept[n], amplitudes)]),
    ...sweep('up'),
    ...sweep('down'),
    ...slabs.flatMap(({ synthesise, amplitudes }, n) => [
      copy(space.backend, amplitudes, kept[n]),
      synthesise,
    ]),
  ]);
}

/** Of whole rows if there are several, so that each lies in one stretch of memory. */
function batchesOf({ end: [lanes, rows] }: Batch, most: number): Batch[] {
  const length = rows > 1 ? rows : lanes;
  const count = Math.min(most, length, Math.ceil((lanes * rows) / FEWEST_MODES));
  return indices(count).map((n) => {
    const [first, end] = [n, n + 1].map((m) => Math.round((m * length) / count));
    return rows > 1 ? { start: [0, first], end: [lanes, end] } : { start: [first, 0], end: [end, 1] };
  });
}
