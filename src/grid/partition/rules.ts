/**
 * A rank's share of a list of ghost rules: those whose target it owns. A source that another rank owns, as across a
 * periodic seam, is first copied into the target's slot, and the rule then reads it there.
 */
import type { Step, Storage } from '../../kernel/backend.js';
import { sequence } from '../../kernel/vectors.js';
import type { Grid } from '../grid.js';
import { ORIGIN, stepped } from '../vector.js';
import { outdating } from './halos.js';
import type { Part } from './part.js';
import { addRun, ship, type Route } from './shipping.js';

export interface OwnRules {
  /** Their numbers in the whole list, and their slots in the part. */
  readonly numbers: readonly number[];
  readonly targets: number[];
  readonly sources: number[];
  /** To be run before them. */
  readonly fetch: Step;
}

/** The slots are those of the whole grid. The list must have all rules whose target or source the rank owns. */
export function ownRules(
  part: Part,
  fields: readonly Storage[],
  targets: ArrayLike<number>,
  sources: ArrayLike<number>,
): OwnRules {
  const { ranks } = part;
  const [ownerOf, inPart] = [ownerLookUp(part), slotLookUp(part)];

  const own = { numbers: [] as number[], targets: [] as number[], sources: [] as number[] };
  const routes: Route[] = [];
  const routeTo = (peer: number): Route => (routes[peer] ??= { peer, outgoing: [], incoming: [] });
  for (let n = 0; n < targets.length; n++) {
    const target = targets[n];
    const taker = ownerOf(target);
    const giver = ownerOf(sources[n]);
    if (taker === ranks.rank) {
      own.numbers.push(n);
      own.targets.push(inPart(target));
      own.sources.push(inPart(giver === taker ? sources[n] : target));
      if (giver !== taker) addRun(routeTo(giver).incoming, inPart(target), 1);
    } else if (giver === ranks.rank) {
      addRun(routeTo(taker).outgoing, inPart(sources[n]), 1);
    }
  }
  return { ...own, fetch: sequence([fetching(part, fields, routes.filter(Boolean)), outdating(fields)]) };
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

function fetching({ ranks }: Part, fields: readonly Storage[], routes: readonly Route[]): Step {
  if (routes.length === 0) return sequence([]);
  return {
    run: () =>
      ship(
        ranks,
        fields.map((field) => ({ from: field.view!(), to: field.view!(), routes })),
      ),
  };
}
