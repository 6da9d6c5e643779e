/** Deals the cells of a shared grid out anew, for work that needs whole planes: each rank gets a stack of them. */
import type { Step, Storage } from '../../kernel/backend.js';
import type { Layout, Range } from '../grid.js';
import { triple } from '../vector.js';
import type { Part } from './part.js';
import { ship, type Route } from './shipping.js';
import { Window } from './window.js';

export interface OwnStack {
  /** This rank's first plane, and the one after its last. */
  readonly planes: readonly [first: number, end: number];
  /** The ranks that have any, in the order of their planes. */
  readonly team: number[];
  /** The part itself, if its block is that stack already. */
  readonly layout: Layout;
  /** From the blocks of a field into an array of that layout, and back. */
  readonly collect: (field: Storage, stack: Storage) => Step;
  readonly distribute: (stack: Storage, field: Storage) => Step;
}

/** The planes lie across `axis`. */
export function stackOf(part: Part, axis: number): OwnStack {
  const { grid, partition, ranks } = part;
  const isStacked = partition.blocks[axis] === ranks.count;
  const bounds = partition.blocksOn(grid).map(({ start, end }, rank) => {
    const even = [rank, rank + 1].map((n) => Math.round((n * grid.cells[axis]) / ranks.count));
    return isStacked ? [start[axis], end[axis]] : even;
  });
  // Rows go with their ghosts, so that they join up into long stretches.
  const across = (a: number): Range => (a === 0 ? grid.slotRange() : grid.range());
  const rangeOf = (rank: number): Range => ({
    start: triple((a) => (a === axis ? bounds[rank][0] : across(a).start[a])),
    end: triple((a) => (a === axis ? bounds[rank][1] : across(a).end[a])),
  });

  const layout = isStacked ? part : new Window(rangeOf(ranks.rank));
  const there = part.routes(rangeOf, layout, true);
  const back = there.map(({ peer, outgoing, incoming }) => ({
    peer,
    outgoing: incoming,
    incoming: outgoing,
  }));
  const shipping = (routes: Route[]) => (from: Storage, to: Storage) => ({
    run: () => ship(ranks, [{ from: from.view!(), to: to.view!(), routes }]),
  });
  return {
    planes: [bounds[ranks.rank][0], bounds[ranks.rank][1]],
    team: [...bounds.keys()].filter((rank) => bounds[rank][0] < bounds[rank][1]),
    layout,
    collect: shipping(there),
    distribute: shipping(back),
  };
}
