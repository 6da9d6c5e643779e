/** What one rank holds of a grid: its own block, and a halo of its neighbours' values around it. */
import { HOST_ARRAYS, type Backend, type HostArray, type Storage } from '../../kernel/backend.js';
import { type Communicator } from '../../kernel/communicator.js';
import type { ElementType } from '../../kernel/expression.js';
import { GHOSTS } from '../axis.js';
import { isEmpty, overlap, type Grid, type Layout, type Range } from '../grid.js';
import { triple } from '../vector.js';
import type { Partition } from './partition.js';
import { addRun, ship, type Route, type Runs } from './shipping.js';
import { Window } from './window.js';

/** Layers of a halo, before the block and after it. */
export type Depth = readonly [before: number, after: number];

/** Stencils reach as far as the ghosts do, from points that may lie one layer outside the block. */
export const HALO = GHOSTS + 1;

const parts = new WeakMap<Storage, Part>();

/** The part that a field or a table is laid out for, if ranks share its grid. */
export function partSharing(storage: Storage): Part | undefined {
  const part = parts.get(storage);
  return part?.isWhole ? undefined : part;
}

export function withHalo(grid: Grid, { start, end }: Range, [before, after]: Depth): Range {
  const grown = { start: triple((a) => start[a] - before), end: triple((a) => end[a] + after) };
  return overlap(grown, grid.slotRange());
}

export class Part extends Window {
  /** If so, the rank holds and works on all of the grid. Its share then only says what it restricts to it. */
  readonly isWhole: boolean;
  readonly shares: readonly Range[];
  readonly owned: Range;
  private readonly haloRoutes = new Map<string, Route[]>();

  /** `local` is the rank's own back end. */
  constructor(
    readonly grid: Grid,
    readonly partition: Partition,
    readonly ranks: Communicator,
    readonly local: Backend,
  ) {
    const [isWhole, shares] = [partition.keepsWhole(grid), partition.sharesOf(grid)];
    super(isWhole ? grid.slotRange() : withHalo(grid, shares[ranks.rank], [HALO, HALO]));
    [this.isWhole, this.shares, this.owned] = [isWhole, shares, shares[ranks.rank]];
  }

  /**
   * To the host, a field looks whole. Writing keeps what the rank holds, and reading collects from all ranks.
   * Only its `length` and `view` are those of the part.
   */
  allocateField(type: ElementType): Storage {
    const stored = this.local.allocate(type, this.size, Math.max(this.owned.start[0], 0) + this.padding[0]);
    const asWhole: Pick<Storage, 'write' | 'read'> = {
      write: (values) => this.keepHeld(values as HostArray, stored.view!()),
      read: (into = new HOST_ARRAYS[type](this.grid.size)) => {
        this.collect(stored, into, () => this.grid.slotRange());
        return Promise.resolve(into);
      },
    };
    const field = this.isWhole ? stored : Object.assign(Object.create(stored) as Storage, asWhole);
    parts.set(field, this);
    return field;
  }

  /** Of a table's entries, in the layout of the whole grid, those that the rank holds. */
  allocateTable(type: ElementType, axis: number, entries: ArrayLike<number>): Storage {
    const [first, end] = [this.held.start, this.held.end].map((at) => at[axis] + this.grid.padding[axis]);
    const table = this.local.allocate(type, end - first);
    table.write(Array.from(entries).slice(first, end));
    parts.set(table, this);
    return table;
  }

  /** For an array of the host's in this layout. It takes all ranks. */
  fillHalo(values: HostArray): void {
    ship(this.ranks, [{ from: values, to: values, routes: this.routesOfHalo([HALO, HALO]) }]);
  }

  /** Gives each rank the values that it wants. `layout` is that of `into`. */
  collect(
    field: Storage,
    into: HostArray,
    wantedBy: (rank: number) => Range,
    layout: Layout = this.grid,
  ): void {
    ship(this.ranks, [{ from: field.view!(), to: into, routes: this.routes(wantedBy, layout, true) }]);
  }

  heldBy(rank: number): Range {
    return this.isWhole ? this.held : withHalo(this.grid, this.shares[rank], [HALO, HALO]);
  }

  routesOfHalo(depth: Depth): Route[] {
    const key = String(depth);
    const wantedBy = (rank: number): Range => withHalo(this.grid, this.shares[rank], depth);
    if (!this.haloRoutes.has(key)) this.haloRoutes.set(key, this.routes(wantedBy, this, false));
    return this.haloRoutes.get(key)!;
  }

  /** From the owners of values to the ranks that want them, which keep them in the given layout. */
  routes(wantedBy: (rank: number) => Range, layout: Layout, includesOwn: boolean): Route[] {
    const wanted = wantedBy(this.ranks.rank);
    return this.shares
      .map((share, peer) => ({
        peer,
        outgoing: this.runsOf(overlap(this.owned, wantedBy(peer)), this),
        incoming: this.runsOf(overlap(share, wanted), layout),
      }))
      .filter(({ peer }) => includesOwn || peer !== this.ranks.rank)
      .filter(({ outgoing, incoming }) => outgoing.length + incoming.length > 0);
  }

  /** Rows that span the grid go with their padding, so that they join up into few stretches. */
  private runsOf(range: Range, layout: Layout): Runs {
    const { start, end } = range;
    const runs: Runs = [];
    if (isEmpty(range)) return runs;
    const all = this.grid.slotRange();
    const spansGrid = this.partition.blocks[0] === 1 && start[0] === all.start[0] && end[0] === all.end[0];
    const length = spansGrid ? this.grid.strides[1] : end[0] - start[0];
    for (let k = start[2]; k < end[2]; k++) {
      for (let j = start[1]; j < end[1]; j++) addRun(runs, layout.index([start[0], j, k]), length);
    }
    return runs;
  }

  private keepHeld(whole: HostArray, own: HostArray): void {
    if (whole.length !== this.grid.size) throw new RangeError('A field must be written whole.');
    const { start, end } = this.held;
    for (let k = start[2]; k < end[2]; k++) {
      for (let j = start[1]; j < end[1]; j++) {
        const first = this.grid.index([start[0], j, k]);
        own.set(whole.subarray(first, first + end[0] - start[0]), this.index([start[0], j, k]));
      }
    }
  }
}
