/**
 * The ranks of one run. All of them solve, and each keeps its own part of the flow. Only the leader records, measures and
 * reports, just as a single process does. Whenever that takes the other ranks, it gives them an order, and they obey
 * until it lets them go on.
 */
import type { Grid, Range } from '../../grid/grid.js';
import type { Partition } from '../../grid/partition/partition.js';
import type { Mpi } from '../../kernel/backends/native/mpi.js';
import { LEADER, type Message } from '../../kernel/communicator.js';
import type { SharedFlow } from '../../measure/sharing.js';
import type { SolverState } from '../../solve/time/settings.js';
import { FlowShare } from './share.js';
import { Tiles } from './tiles.js';

/** What the solver offers an observer. Reading takes all ranks. */
export interface Offer {
  read(): Promise<SharedFlow>;
  readonly save?: () => Promise<SolverState>;
}

/** What a rank does for each order but "go on". The details are plain data. */
export type Duties = Readonly<Record<string, (details: never) => unknown>>;

const GO_ON = 'go on';

export class Team {
  readonly isLeader: boolean;
  /** That of earlier runs. */
  readonly trafficBefore: Mpi['traffic'];
  /** Whether all ranks are busy with one order. Only outside those can the leader give another. */
  isAtWork: boolean;
  private readonly others: readonly number[];
  private tiles: Tiles | undefined;

  constructor(
    readonly ranks: Mpi,
    readonly partition: Partition,
  ) {
    this.isLeader = ranks.rank === LEADER;
    this.isAtWork = !this.isLeader;
    this.others = [...Array(ranks.count).keys()].filter((rank) => rank !== LEADER);
    this.trafficBefore = { ...ranks.traffic };
  }

  /** This rank's cells. */
  blockOn(grid: Grid): Range {
    return this.partition.blocksOn(grid)[this.ranks.rank];
  }

  tilesOf(grid: Grid): Tiles {
    return (this.tiles ??= new Tiles(this, grid));
  }

  order(duty: string, details?: unknown, peers = this.others): void {
    this.send(Buffer.from(JSON.stringify([duty, details])), peers);
  }

  /** Gives an order, and does the leader's part of it. */
  together<Result>(duty: string, details: unknown, work: () => Result): Result {
    this.order(duty, details);
    this.isAtWork = true;
    try {
      return work();
    } finally {
      this.isAtWork = false;
    }
  }

  /** Answers an order. */
  report(findings: Float64Array): void {
    this.send(findings, [LEADER]);
  }

  /** The leader's own findings, and then each rank's. All of them must be taken. */
  *reports(own: Float64Array): Generator<Float64Array> {
    yield own;
    for (const peer of this.others) yield new Float64Array(this.receive(peer));
  }

  /** Ends the others' `obey`, which gives them `outcome`. */
  release(outcome?: unknown): void {
    this.order(GO_ON, outcome);
  }

  async obey<Outcome>(duties: Duties): Promise<Outcome> {
    for (;;) {
      const [duty, details] = JSON.parse(Buffer.from(this.receive(LEADER)).toString()) as [string, never];
      if (duty === GO_ON) return details;
      await duties[duty](details);
    }
  }

  /** The offer for the leader to use: reading first orders the others to join in. */
  led<Given extends Offer>(offer: Given): Given {
    const read = async (): Promise<SharedFlow> => {
      this.order('read');
      const flow = await offer.read();
      return { ...flow, share: new FlowShare(this, flow) };
    };
    return { ...offer, read };
  }

  /** Has the leader observe the solver, while the others obey. */
  async leading<Given extends Offer>(offer: Given, observe: (offer: Given) => Promise<void>): Promise<void> {
    await observe(this.led(offer));
    this.release();
  }

  /** A message of any length. */
  private send(message: ArrayBufferView, peers: readonly number[]): void {
    const toAll = (data: ArrayBufferView): Message[] => peers.map((peer) => ({ peer, data }));
    this.ranks.exchange([...toAll(Float64Array.of(message.byteLength)), ...toAll(message)], []);
  }

  private receive(peer: number): ArrayBuffer {
    const length = new Float64Array(1);
    this.ranks.exchange([], [{ peer, data: length }]);
    const data = new Uint8Array(length[0]);
    this.ranks.exchange([], [{ peer, data }]);
    return data.buffer;
  }
}

/** A signal that has reached any rank. Asking takes all ranks, so all stop at the same point. */
export function agreedSignal(ranks: Mpi, own?: AbortSignal): AbortSignal {
  const get = (): boolean => ranks.allGather([Number(own?.aborted ?? false)]).includes(1);
  return Object.defineProperty(new AbortController().signal, 'aborted', { get });
}
