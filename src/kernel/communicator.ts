/** How the processes of a parallel run, its ranks, talk. All of them make the same calls in the same order. */

export interface Message {
  readonly peer: number;
  readonly data: ArrayBufferView;
}

export interface Communicator {
  /** From 0, which is the leader's. */
  readonly rank: number;
  readonly count: number;
  /** Returns when all have left or arrived. A receiver knows the length of what it will get. */
  exchange(sends: readonly Message[], receives: readonly Message[]): void;
  /** Every rank gives equally many numbers, and gets those of all, by rank. */
  allGather(values: readonly number[]): Float64Array;
}

export const LEADER = 0;

/** A process that runs by itself. It has nobody to exchange with. */
export const ALONE: Communicator = {
  rank: LEADER,
  count: 1,
  exchange() {},
  allGather: (values) => Float64Array.from(values),
};
