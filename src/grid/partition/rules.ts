/**
 * A rank's share of a list of ghost rules: those whose target it owns. A source that another rank owns, as across a
 * periodic seam, is first copied into the target's slot, and the rule then reads it there.
 */
import type { Grid } from '../grid.js';
import { ORIGIN, stepped } from '../vector.js';
import type { Part } from './part.js';
import { addRun, type Route } from './shipping.js';

export interface OwnRules {
  /** Their numbers in the whole list, and their slots in the part. */
  readonly numbers: Int32Array;
  readonly targets: Int32Array;
  readonly sources: Int32Array;
  /** Of the sources that must be shipped before the rules run. */
  readonly routes: readonly Route[];
}

/** The slots are those of the whole grid. The list must have all rules whose target or source the rank owns. */
export function ownRules(part: Part, targets: ArrayLike<number>, sources: ArrayLike<number>): OwnRules {
  const { rank } = part.ranks;
  const [ownerOf, inPart] = [ownerLookUp(part), slotLookUp(part)];

  const [numbers, ownTargets, ownSources] = [0, 1, 2].map(() => new Int32Array(targets.length));
  let count = 0;
  const routes: Route[] = [];
  const routeTo = (peer: number): Route => (routes[peer] ??= { peer, outgoing: [], incoming: [] });
  for (let n = 0; n < targets.length; n++) {
    const taker = ownerOf(targets[n]);
    const giver = ownerOf(sources[n]);
    if (taker === rank) {
      const target = inPart(targets[n]);
      numbers[count] = n;
      ownTargets[count] = target;
      ownSources[count++] = giver === taker ? inPart(sources[n]) : target;
      if (giver !== taker) addRun(routeTo(giver).incoming, target, 1);
    } else if (giver === rank) {
      addRun(routeTo(taker).outgoing, inPart(sources[n]), 1);
    }
  }
  return {
    numbers: numbers.subarray(0, count),
    targets: ownTargets.subarray(0, count),
    sources: ownSources.subarray(0, count),
    routes: routes.filter(Boolean),
  };
}

/** Both of these are sums of one term for each axis. */
function ownerLookUp({ grid, partition }: Part): (slot: number) => number {
  const bounds = partition.boundsOn(grid);
  return sumOverAxes(grid, (axis, i) =>
    partition.rankOf(
      stepped(
        ORIGIN,
        axis,
        bounds[axis].findLastIndex((start) => start <= i),
      ),
    ),
  );
}

function slotLookUp({ grid, padding, strides }: Part): (slot: number) => number {
  return sumOverAxes(grid, (axis, i) => (i + padding[axis]) * strides[axis]);
}

function sumOverAxes(grid: Grid, term: (axis: number, index: number) => number): (slot: number) => number {
  const { start, end } = grid.slotRange();
  const [x, y, z] = start.map((first, a) =>
    Int32Array.from({ length: end[a] - first }, (_, n) => term(a, first + n)),
  );
  const [, perRow, perPlane] = grid.strides;
  return (slot) => {
    const k = Math.floor(slot / perPlane);
    const j = Math.floor((slot - k * perPlane) / perRow);
    return x[slot - k * perPlane - j * perRow] + y[j] + z[k];
  };
}
