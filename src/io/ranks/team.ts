/**
 * The ranks of one run. All of them solve. Only the leader records, measures and reports, just as a single process does.
 * Whenever that takes the other ranks, it gives them an order, and they obey until it lets them go on.
 */
import type { Flow } from '../../flow/problem.js';
import type { Partition } from '../../grid/partition/partition.js';
import type { Mpi } from '../../kernel/backends/native/mpi.js';
import { LEADER } from '../../kernel/communicator.js';
import type { SolverState } from '../../solve/time/settings.js';

/** What the solver offers an observer. Reading takes all ranks. */
export interface Offer {
  read(): Promise<Flow>;
  readonly save?: () => Promise<SolverState>;
}

/** What a rank does for each order but "go on". The details are plain data. */
export type Duties = Readonly<Record<string, (details: never) => unknown>>;

const GO_ON = 'go on';

export class Team {
  readonly isLeader: boolean;
  /** That of earlier runs. */
  readonly trafficBefore: Mpi['traffic'];

  constructor(
    readonly ranks: Mpi,
    readonly partition: Partition,
  ) {
    this.isLeader = ranks.rank === LEADER;
    this.trafficBefore = { ...ranks.traffic };
  }

  order(duty: string, details?: unknown): void {
    const text = Buffer.from(JSON.stringify([duty, details]));
    const toAll = (data: ArrayBufferView): void => {
      const sends = Array.from({ length: this.ranks.count }, (_, peer) => ({ peer, data }));
      this.ranks.exchange(sends.toSpliced(LEADER, 1), []);
    };
    toAll(Int32Array.of(text.length));
    toAll(text);
  }

  /** Ends the others' `obey`, which gives them `outcome`. */
  release(outcome?: unknown): void {
    this.order(GO_ON, outcome);
  }

  async obey<Outcome>(duties: Duties): Promise<Outcome> {
    const received = <Data extends ArrayBufferView>(data: Data): Data => {
      this.ranks.exchange([], [{ peer: LEADER, data }]);
      return data;
    };
    for (;;) {
      const [length] = received(new Int32Array(1));
      const [duty, details] = JSON.parse(received(Buffer.alloc(length)).toString()) as [string, never];
      if (duty === GO_ON) return details;
      await duties[duty](details);
    }
  }

  /** The offer for the leader to use: reading first orders the others to join in. */
  led<Given extends Offer>(offer: Given): Given {
    const read = (): Promise<Flow> => {
      this.order('read');
      return offer.read();
    };
    return { ...offer, read };
  }

  /** Has the leader observe the solver, while the others obey. */
  async leading<Given extends Offer>(offer: Given, observe: (offer: Given) => Promise<void>): Promise<void> {
    await observe(this.led(offer));
    this.release();
  }
}

/** The other ranks' side of `Team.led`. */
export function dutiesFor(offer: Offer): Duties {
  return { read: () => offer.read() };
}

/** A signal that has reached any rank. Asking takes all ranks, so all stop at the same point. */
export function agreedSignal(ranks: Mpi, own?: AbortSignal): AbortSignal {
  const get = (): boolean => ranks.allGather([Number(own?.aborted ?? false)]).includes(1);
  return Object.defineProperty(new AbortController().signal, 'aborted', { get });
}
