/**
 * How the leader reads values that other ranks hold, for probes, lines and surfaces. It fetches the small tile around a
 * value from its owner, and keeps a bounded number of those.
 */
import { countIn, packedBlock, sourceOf, type Block } from '../../grid/block.js';
import type { Grid, Range } from '../../grid/grid.js';
import { triple, type Triple } from '../../grid/vector.js';
import { LEADER } from '../../kernel/communicator.js';
import type { Team } from './team.js';

/** In slots, by the grid's dimension. A tile of 3D is about as thick as a wall's stencils are. */
const SIDES: Record<number, number> = { 2: 16, 3: 6 };
/** Of one field: about 4 MB. */
const MOST_TILES = 2048;

export interface TileOrder {
  readonly field: string;
  readonly ranges: readonly Range[];
}

/** The stretch of slots that some tiles have along an axis, and the block there. */
interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly block: number;
}

/** No tile reaches across a cut, so each has one owner. They are numbered as cells are. */
export class Tiles {
  private readonly stretches: readonly Stretch[][];
  /** Per axis and slot: what it adds to the number of its tile. */
  private readonly numbers: readonly number[][];
  /** By field, the tiles that were last read. The next step will mostly read the same. */
  private readonly habits = new Map<string, Set<number>>();

  constructor(
    private readonly team: Team,
    private readonly grid: Grid,
  ) {
    const side = SIDES[grid.dimension];
    this.stretches = team.partition.boundsOn(grid).map((bounds) =>
      bounds.slice(1).flatMap((last, block) =>
        Array.from({ length: Math.ceil((last - bounds[block]) / side) }, (_, n) => {
          const start = bounds[block] + n * side;
          return { start, end: Math.min(start + side, last), block };
        }),
      ),
    );
    const [across, up] = this.stretches.map(({ length }) => length);
    this.numbers = this.stretches.map((all, a) =>
      all.flatMap(({ start, end }, n) =>
        new Array<number>(end - start).fill(n * [1, across, across * up][a]),
      ),
    );
  }

  /** For a field as it is now. Its first fetch also brings the tiles of its habit, in one message from each owner. */
  readerOf(field: string): (i: number, j: number, k: number) => number {
    const [[alongX, alongY, alongZ], { padding }] = [this.numbers, this.grid];
    const kept = new Map<number, Block>();
    let read: Set<number> | undefined;
    return (i, j, k) => {
      const tile = alongX[i + padding[0]] + alongY[j + padding[1]] + alongZ[k + padding[2]];
      if (!kept.has(tile)) {
        if (kept.size >= MOST_TILES) kept.delete(kept.keys().next().value!);
        this.fetch(field, new Set([tile, ...(read ? [] : (this.habits.get(field) ?? []))]), kept);
        if (!read) this.habits.set(field, (read = new Set()));
      }
      if (read!.size < MOST_TILES) read!.add(tile);
      const { layout, values } = kept.get(tile)!;
      return values[layout.index([i, j, k])];
    };
  }

  private fetch(field: string, tiles: Iterable<number>, into: Map<number, Block>): void {
    const { team } = this;
    const byOwner = new Map<number, Map<number, Range>>();
    for (const tile of tiles) {
      const stretches = this.placeOf(tile).map((n, a) => this.stretches[a][n]);
      const owner = team.partition.rankOf(triple((a) => stretches[a].block));
      if (!byOwner.has(owner)) byOwner.set(owner, new Map());
      byOwner
        .get(owner)!
        .set(tile, { start: triple((a) => stretches[a].start), end: triple((a) => stretches[a].end) });
    }
    for (const [peer, wanted] of byOwner) {
      const ranges = [...wanted.values()];
      const { data, blocks } = parcelOf(ranges);
      team.order('send tiles', { field, ranges } satisfies TileOrder, [peer]);
      team.ranks.exchange([], [{ peer, data }]);
      [...wanted.keys()].forEach((tile, n) => into.set(tile, blocks[n]));
    }
  }

  private placeOf(tile: number): Triple {
    const [across, up] = this.stretches.map(({ length }) => length);
    return [tile % across, Math.floor(tile / across) % up, Math.floor(tile / (across * up))];
  }
}

/** The owner's side. */
export function sendTiles({ ranks }: Team, field: Block, ranges: readonly Range[]): void {
  const { data, blocks } = parcelOf(ranges);
  ranges.forEach((range, n) => sourceOf(field)(range, blocks[n]));
  ranks.exchange([{ peer: LEADER, data }], []);
}

/** Room for the values of some ranges, one after another. */
function parcelOf(ranges: readonly Range[]): { data: Float64Array; blocks: Block[] } {
  const data = new Float64Array(ranges.reduce((count, range) => count + countIn(range), 0));
  let used = 0;
  return {
    data,
    blocks: ranges.map((range) => packedBlock(range, data.subarray(used, (used += countIn(range))))),
  };
}
