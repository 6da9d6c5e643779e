/**
 * Shares set-up work on the host among the ranks. All of them must make the same calls in the same order, so a crew is
 * only ever handed to code that all run alike.
 */
import { ALONE, type Communicator, type Message } from '../../kernel/communicator.js';
import { isEmpty, type Range } from '../grid.js';
import { minus, stepped } from '../vector.js';

export class Crew {
  readonly rank: number;
  readonly count: number;

  constructor(private readonly ranks: Communicator) {
    [this.rank, this.count] = [ranks.rank, ranks.count];
  }

  /** The value of each rank. It travels as JSON, so it must be plain data with finite numbers. */
  gather<Value>(own: Value): Value[] {
    const { ranks } = this;
    if (ranks.count === 1) return [own];
    const sent = new TextEncoder().encode(JSON.stringify({ own }));
    const all = Array.from(ranks.allGather([sent.length]), (length, peer) =>
      peer === ranks.rank ? sent : new Uint8Array(length),
    );
    this.exchange(new Array<Uint8Array>(ranks.count).fill(sent), all);
    return all.map((bytes) => (JSON.parse(new TextDecoder().decode(bytes)) as { own: Value }).own);
  }

  /** Sends each rank its array, and gives those that the ranks have sent here, whose lengths must be known. */
  swap(outgoing: readonly Float64Array[], lengths: readonly number[]): Float64Array[] {
    const incoming = lengths.map((length, peer) =>
      peer === this.rank ? outgoing[peer] : new Float64Array(length),
    );
    this.exchange(outgoing, incoming);
    return incoming;
  }

  /** Of numbers that each rank has, one by one. */
  sums(own: readonly number[]): number[] {
    const all = this.ranks.allGather(own);
    const sums = own.map(() => 0);
    for (let n = 0; n < all.length; n++) sums[n % own.length] += all[n];
    return sums;
  }

  /** A rank's share of a range, which is cut across its longest axis. It may be empty. */
  slabOf({ start, end }: Range, rank = this.rank): Range {
    const counts = minus(end, start);
    const axis = counts.lastIndexOf(Math.max(...counts));
    const [before, upTo] = this.boundsIn(counts[axis], rank);
    return { start: stepped(start, axis, before), end: stepped(end, axis, upTo - counts[axis]) };
  }

  /** What some work gives for each slab of a range that is not empty. */
  overSlabs<Result>(range: Range, work: (slab: Range) => Result): Result[] {
    return this.inShares((rank) => {
      const slab = this.slabOf(range, rank);
      return isEmpty(slab) ? [] : [work(slab)];
    });
  }

  /** As `items.map(work)`. */
  map<Item, Result>(items: readonly Item[], work: (item: Item) => Result): Result[] {
    return this.inShares((rank) =>
      items.slice(...this.boundsIn(items.length, rank)).map((item) => work(item)),
    );
  }

  /** The same for many results: `work` adds numbers to a list. It gives those of one rank after another. */
  numbersFor<Item>(items: readonly Item[], work: (item: Item, numbers: number[]) => void): Float64Array[] {
    let own = new Float64Array(0);
    const lengths = this.inShares((rank) => {
      const numbers: number[] = [];
      for (const item of items.slice(...this.boundsIn(items.length, rank))) work(item, numbers);
      own = new Float64Array(numbers);
      return [own.length];
    });
    return this.swap(new Array<Float64Array>(this.count).fill(own), lengths);
  }

  /** Both lists are by rank. */
  private exchange(outgoing: readonly ArrayBufferView[], incoming: readonly ArrayBufferView[]): void {
    const messages = (all: readonly ArrayBufferView[]): Message[] =>
      all.flatMap((data, peer) => (peer !== this.rank && data.byteLength > 0 ? { peer, data } : []));
    this.ranks.exchange(messages(outgoing), messages(incoming));
  }

  private boundsIn(length: number, rank: number): [number, number] {
    return [Math.floor((rank * length) / this.count), Math.floor(((rank + 1) * length) / this.count)];
  }

  /** If the work throws on one rank, the others do that share too. So all end alike, and none waits for ever. */
  private inShares<Result>(work: (rank: number) => Result[]): Result[] {
    let own: Result[];
    try {
      own = work(this.rank);
    } catch (error) {
      this.gather(undefined);
      throw error;
    }
    return this.gather<Result[] | undefined>(own).flatMap((results, rank) => results ?? work(rank));
  }
}

/** One process that does everything. */
export const SOLO = new Crew(ALONE);
