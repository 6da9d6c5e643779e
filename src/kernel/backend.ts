/** What the rest of the project knows of a back end: it owns storage, and runs kernels on it. */
import type { ElementType, Offset, Variable } from './expression.js';
import type { Kernel } from './kernel.js';

export const HOST_ARRAYS = { f64: Float64Array, f32: Float32Array, i32: Int32Array };
export type HostArray = Float64Array | Float32Array | Int32Array;

/** An array in the back end's memory. It starts as zeros. */
export interface Storage {
  readonly type: ElementType;
  readonly length: number;
  write(values: ArrayLike<number>): void;
  /** Into a new array, or into one that an earlier `read` gave. */
  read(into?: HostArray): Promise<HostArray>;
  /** The memory itself, where the host can reach it. It holds until the next allocation. */
  view?(): HostArray;
  free(): void;
}

/** The points that a launch visits, as indices into the arrays, and the layout of its fields. */
export interface Box {
  readonly start: Offset;
  readonly end: Offset;
  readonly strides: Offset;
}

/** How many points of a box a kernel visits, along each axis. */
export function countsOf({ steps }: Kernel, { start, end }: Box): number[] {
  return steps.map((step, a) => Math.max(0, Math.ceil((end[a] - start[a]) / step)));
}

/** Work that is ready to run, many times. */
export interface Step {
  run(): void;
}

/** A kernel tied to its arrays and its box. */
export interface Launch extends Step {
  /** Runs, and gives the kernel's totals. */
  totals(): Promise<number[]>;
}

/** An accelerator's indices are floats too, and exact only up to this. */
export const LONGEST_ACCELERATED_ARRAY = 2 ** 24;

/** A second processor, which computes in single precision. */
export interface Accelerator {
  /** What it is, for the user. */
  readonly description: string;
  /** The most bytes that it can hold. */
  readonly capacity: number;
  /** Whether it has run any kernel so far. */
  readonly isUsed: boolean;
  /** The back end that runs all other kernels. */
  readonly host: Backend['name'];
  /** Runs all the kernels that `work` launches. What they write stays on it, until something else needs that. */
  take(work: () => void | Promise<void>): Promise<void>;
  /** Within `take`: runs the kernels of `work` on the host after all. */
  handBack(work: () => Promise<void>): Promise<void>;
  /** Says that the arrays will be written before they are read again, so that their values need not cross. */
  forget(arrays: readonly Storage[]): void;
}

export interface Backend {
  readonly name: 'native' | 'wasm' | 'js' | 'gpu';
  readonly threads: number;
  readonly accelerator?: Accelerator;
  /** `alignedAt` is the element that should start a cache line. */
  allocate(type: ElementType, length: number, alignedAt?: number): Storage;
  /** Kernels are compiled together, when the first of them runs. */
  bind(kernel: Kernel, box: Box, storageOf: (variable: Variable) => Storage): Launch;
  /** Frees all storage and stops the threads. */
  dispose(): void;
}

/** A back end cannot run here, or has run out of memory. The message is for the user. */
export class BackendError extends Error {
  override name = 'BackendError';
}
