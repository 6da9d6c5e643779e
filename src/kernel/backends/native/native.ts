/** The `native` back end: vector C, built by the system's compiler and called through koffi. */
import { BackendError, HOST_ARRAYS, type Backend, type HostArray, type Storage } from '../../backend.js';
import type { ElementType } from '../../expression.js';
import { cDialect } from '../../print/c.js';
import { OVERREAD } from '../../print/convention.js';
import type { Dialect } from '../../print/dialect.js';
import { CompiledBackend, threadsFor, type Call, type Machine } from '../compiled.js';
import { LibraryCache } from './cache.js';
import { Compiler } from './compiler.js';
import { CACHE_LINE, Memory } from './memory.js';
import { RUNTIME_SOURCE } from './runtime.js';

type Koffi = Pick<typeof import('koffi'), 'load' | 'address' | 'view'>;

interface NativeStorage extends Storage {
  readonly address: number;
}

const PAGE = 4096;

/** A thread takes work items with about this many points at a time. */
const POINTS_PER_PORTION = 4096;

/** Addresses cross as plain numbers: they fit in 53 bits. */
function loadRuntime(koffi: Koffi, path: string) {
  const library = koffi.load(path);
  const declare = <Signature>(prototype: string): Signature =>
    library.func(prototype.replaceAll('integer', 'intptr_t')) as Signature;
  return {
    library,
    allocate: declare<(bytes: number) => number>('integer allocate(integer)'),
    release: declare<(address: number) => void>('void release(integer)'),
    copyIn: declare<(to: number, from: ArrayBufferView, bytes: number) => void>(
      'void copy(integer, const void *, integer)',
    ),
    copyOut: declare<(to: ArrayBufferView, from: number, bytes: number) => void>(
      'void copy(void *, integer, integer)',
    ),
    openPool: declare<(threads: number) => number>('integer open_pool(integer)'),
    closePool: declare<(pool: number, threads: number) => void>('void close_pool(integer, integer)'),
    setScratch: declare<(pool: number, thread: number, address: number) => void>(
      'void set_scratch(integer, integer, integer)',
    ),
    run: declare<(pool: number, launch: number) => void>('void run(integer, integer)'),
  };
}

class NativeMachine implements Machine<NativeStorage, number> {
  readonly name = 'native';
  readonly dialect: Dialect;
  private readonly runtime: ReturnType<typeof loadRuntime>;
  private readonly libraries: unknown[] = []; // koffi unloads a library that nothing refers to
  private readonly memory: Memory;
  private scratch: NativeStorage[] = [];
  private pool: number;

  constructor(
    private readonly koffi: Koffi,
    private readonly cache: LibraryCache,
    lanes: number,
    readonly threads: number,
  ) {
    this.dialect = cDialect(lanes);
    this.runtime = loadRuntime(koffi, cache.pathOf(RUNTIME_SOURCE));
    this.memory = new Memory(this.runtime);
    this.pool = this.runtime.openPool(threads);
    if (!this.pool) throw new BackendError(`The system refuses ${threads} threads. Ask for fewer.`);
  }

  allocate(type: ElementType, length: number, alignedAt: number): NativeStorage {
    const { koffi, runtime, memory } = this;
    const HostArray = HOST_ARRAYS[type];
    const size = HostArray.BYTES_PER_ELEMENT;
    // Large arrays start at different places in a page, or their equal indices would share cache sets.
    const room = length * size > PAGE ? PAGE : CACHE_LINE;
    const stagger = (memory.blockCount * 5 * CACHE_LINE) % room;
    const block = memory.take((length + OVERREAD) * size + room);
    const address = block + stagger + CACHE_LINE - ((block + alignedAt * size) % CACHE_LINE);
    let isFreed = false;
    let view: HostArray | undefined;
    return {
      type,
      length,
      address,
      write(values) {
        if (values.length > length) throw new RangeError('More values than the storage holds.');
        const typed = values instanceof HostArray ? values : new HostArray(values);
        runtime.copyIn(address, typed, typed.byteLength);
      },
      read(values = new HostArray(length)) {
        runtime.copyOut(values, address, values.byteLength);
        return Promise.resolve(values);
      },
      view: () => (view ??= new HostArray(koffi.view(BigInt(address), length * size))),
      free() {
        if (!isFreed) memory.free(block);
        isFreed = true;
      },
    };
  }

  compile(source: string, names: string[]): number[] {
    const library = this.koffi.load(this.cache.pathOf(source));
    this.libraries.push(library);
    return names.map((name) => Number(this.koffi.address(library.symbol(name))));
  }

  prepare(entry: number, call: Call<NativeStorage>): () => void {
    const { args, items, points, scratchLength } = call;
    this.reserveScratch(scratchLength);
    const portion = Math.ceil((items * POINTS_PER_PORTION) / points);
    const words = [entry, items, threadsFor(call, this.threads), portion, ...args];
    const launch = BigInt64Array.from(words, (word) =>
      BigInt(typeof word === 'number' ? word : word.address),
    );
    const { address } = this.allocate('f64', launch.length, 0);
    const { runtime, pool } = this;
    runtime.copyIn(address, launch, launch.byteLength);
    return () => runtime.run(pool, address);
  }

  private reserveScratch(length: number): void {
    if (length <= (this.scratch[0]?.length ?? 0)) return;
    for (const storage of this.scratch) storage.free();
    this.scratch = Array.from({ length: this.threads }, () => this.allocate('f64', length, 0));
    this.scratch.forEach(({ address }, thread) => this.runtime.setScratch(this.pool, thread, address));
  }

  dispose(): void {
    if (this.pool) this.runtime.closePool(this.pool, this.threads);
    this.pool = 0;
    this.memory.dispose();
    this.cache.dispose();
  }
}

export async function nativeBackend(threads: number, onNote?: (note: string) => void): Promise<Backend> {
  const compiler = Compiler.find();
  const cache = new LibraryCache(compiler, onNote);
  try {
    const { default: koffi } = await import('koffi');
    return new CompiledBackend(new NativeMachine(koffi, cache, compiler.lanes, threads));
  } catch (error) {
    cache.dispose();
    if (error instanceof BackendError) throw error;
    throw new BackendError(`Native code cannot be loaded here: ${String(error)}`);
  }
}
