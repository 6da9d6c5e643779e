/** The ranks that `mpirun` has started, reached through a shim that `mpicc` builds on first use. */
import { BackendError } from '../../backend.js';
import { LEADER, type Communicator, type Message } from '../../communicator.js';
import { LibraryCache } from './cache.js';
import { Compiler } from './compiler.js';
import { ALARM_BYTES, MPI_SHIM_SOURCE } from './mpi-shim.js';

/** MPI counts in 32 bits, so longer messages go in pieces. */
const LONGEST_PIECE = 2 ** 30;

/** Milliseconds that a rank which has failed gives the leader to tell of it, before it speaks for itself. */
export const PATIENCE = 60_000;

/** What the launchers of Open MPI, of MPICH and its kin, and of Slurm with PMIx tell a process. */
const LAUNCH_VARIABLES = [
  { rank: 'OMPI_COMM_WORLD_RANK', count: 'OMPI_COMM_WORLD_SIZE' },
  { rank: 'PMI_RANK', count: 'PMI_SIZE' },
  { rank: 'PMIX_RANK', count: 'SLURM_STEP_NUM_TASKS' },
];

/** Undefined unless this process was launched as one of several ranks. */
export function launchedAs(): Pick<Communicator, 'rank' | 'count'> | undefined {
  return LAUNCH_VARIABLES.map((names) => ({
    rank: Number(process.env[names.rank]),
    count: Number(process.env[names.count]),
  })).find(({ rank, count }) => rank >= 0 && count > 1);
}

function loadShim(koffi: Pick<typeof import('koffi'), 'load'>, path: string) {
  // MPI's own plug-ins look for its symbols among the global ones.
  const library = koffi.load(path, { global: true });
  const declare = <Signature>(prototype: string): Signature => library.func(prototype) as Signature;
  type Post = (data: ArrayBufferView, bytes: number, peer: number) => void;
  return {
    library,
    join: declare<(rankAndCount: Int32Array) => void>('void join_ranks(void *)'),
    postSend: declare<Post>('void post_send(void *, int, int)'),
    postReceive: declare<Post>('void post_receive(void *, int, int)'),
    postGather: declare<(own: Float64Array, count: number, all: Float64Array) => void>(
      'void post_gather(void *, int, void *)',
    ),
    wait: declare<() => string | null>('const char *wait_for_posted()'),
    raiseAlarm: declare<(text: Uint8Array, bytes: number) => void>('void raise_alarm(void *, int)'),
    abort: declare<(exitCode: number) => never>('void abort_ranks(int)'),
    leave: declare<() => void>('void leave_ranks()'),
  };
}

export class Mpi implements Communicator {
  readonly rank: number;
  readonly count: number;
  /** What this rank has sent so far. */
  readonly traffic = { exchanges: 0, messages: 0, bytes: 0, reductions: 0 };
  /** The last thing that this rank does when another has failed. */
  onAlarm: (() => void) | undefined;
  /** MPI holds only the addresses of what is posted, so this keeps it from the garbage collector. */
  private posted: unknown[] = [];

  private constructor(
    private readonly shim: ReturnType<typeof loadShim>,
    private readonly report: (message: string) => void,
  ) {
    const rankAndCount = new Int32Array(2);
    shim.join(rankAndCount);
    [this.rank, this.count] = rankAndCount;
  }

  /** `report` tells the user of a failure. It is called on one rank only. */
  static async join(report: (message: string) => void): Promise<Mpi> {
    const cache = new LibraryCache(Compiler.findForMpi());
    try {
      const { default: koffi } = await import('koffi');
      return new Mpi(loadShim(koffi, cache.pathOf(MPI_SHIM_SOURCE)), report);
    } catch (error) {
      if (error instanceof BackendError) throw error;
      throw new BackendError(`MPI cannot be loaded here: ${String(error)}`);
    } finally {
      cache.dispose();
    }
  }

  exchange(sends: readonly Message[], receives: readonly Message[]): void {
    const { shim, traffic } = this;
    if (sends.length + receives.length === 0) return;
    this.posted.push(sends, receives);
    for (const message of receives) postInPieces(shim.postReceive, message);
    for (const message of sends) postInPieces(shim.postSend, message);
    traffic.exchanges++;
    traffic.messages += sends.length;
    for (const { data } of sends) traffic.bytes += data.byteLength;
    this.wait();
  }

  allGather(values: readonly number[]): Float64Array {
    const [own, all] = [Float64Array.from(values), new Float64Array(this.count * values.length)];
    this.posted.push(own, all);
    this.shim.postGather(own, own.length, all);
    this.traffic.reductions++;
    this.wait();
    return all;
  }

  /** Ends all ranks. The leader tells of the first failure that it learns of, so there is one message. */
  fail(message: string, exitCode: number): never {
    if (this.rank !== LEADER) {
      message = `Rank ${this.rank}: ${message}`;
      const alarm = Buffer.from(`${exitCode} ${message}`).subarray(0, ALARM_BYTES);
      this.shim.raiseAlarm(alarm, alarm.length);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PATIENCE);
    }
    this.report(message);
    return this.shim.abort(exitCode);
  }

  /** Waits for the others, any of which may yet fail. */
  leave(): void {
    this.allGather([0]);
    this.shim.leave();
  }

  private wait(): void {
    const alarm = this.shim.wait();
    if (alarm !== null) {
      this.onAlarm?.();
      this.fail(alarm.slice(alarm.indexOf(' ') + 1), parseInt(alarm));
    }
    this.posted = [];
  }
}

function postInPieces(post: ReturnType<typeof loadShim>['postSend'], { peer, data }: Message): void {
  for (let done = 0; done < data.byteLength; done += LONGEST_PIECE) {
    const bytes = Math.min(LONGEST_PIECE, data.byteLength - done);
    post(done === 0 ? data : new Uint8Array(data.buffer, data.byteOffset + done, bytes), bytes, peer);
  }
}
