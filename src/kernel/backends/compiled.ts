/** What all back ends that compile printed source have in common. A `Machine` supplies the rest. */
import { countsOf, type Backend, type Box, type Launch, type Storage } from '../backend.js';
import type { ElementType, Variable } from '../expression.js';
import type { Kernel } from '../kernel.js';
import { workOf } from '../print/convention.js';
import type { Dialect } from '../print/dialect.js';
import { printModule } from '../print/module.js';

export interface Call<Array> {
  /** In the order of `ARGUMENTS`. */
  readonly args: readonly (number | Array)[];
  readonly items: number;
  /** A measure of its work. */
  readonly points: number;
  readonly scratchLength: number;
}

/** With fewer points than this for each thread, a launch is over before the threads have met. */
const POINTS_PER_THREAD = 2048;

/** A point that stores many values, such as a butterfly of a transform, counts as one for every so many. */
const STORES_PER_POINT = 8;

export function threadsFor({ items, points }: Call<Storage>, available: number): number {
  return Math.max(1, Math.min(available, items, Math.floor(points / POINTS_PER_THREAD)));
}

export interface Machine<Array extends Storage, Entry> {
  readonly name: Backend['name'];
  readonly threads: number;
  readonly dialect: Dialect;
  /** Zeros, with room for `OVERREAD` more elements. */
  allocate(type: ElementType, length: number, alignedAt: number): Array;
  /** Gives the entry points of the named functions. */
  compile(source: string, names: string[]): Entry[];
  prepare(entry: Entry, call: Call<Array>): () => void;
  dispose(): void;
}

export type CompiledKernels<Entry> = WeakMap<Kernel, { entry: Entry; scratchSlots: number }>;

export class CompiledBackend<Array extends Storage, Entry> implements Backend {
  readonly name: Backend['name'];
  readonly threads: number;
  private readonly waiting = new Set<Kernel>();

  /** Back ends may share `compiled`, if their entry points belong to no memory. */
  constructor(
    private readonly machine: Machine<Array, Entry>,
    private readonly compiled: CompiledKernels<Entry> = new WeakMap(),
  ) {
    this.name = machine.name;
    this.threads = machine.threads;
  }

  allocate(type: ElementType, length: number, alignedAt = 0): Array {
    return this.machine.allocate(type, length, alignedAt);
  }

  bind(kernel: Kernel, box: Box, storageOf: (variable: Variable) => Storage): Launch {
    if (!this.compiled.has(kernel)) this.waiting.add(kernel);
    const arrays = kernel.variables.map((variable) => {
      const storage = storageOf(variable);
      if (storage.type === variable.type) return storage as Array;
      throw new Error(`${variable.name} of kernel ${kernel.name} is ${variable.type}, not ${storage.type}.`);
    });
    const counts = countsOf(kernel, box);
    const weight = Math.max(1, Math.floor(kernel.stores.length / STORES_PER_POINT));
    const points = weight * counts[0] * counts[1] * counts[2];
    const { items, slotLength } = workOf(kernel, counts, this.machine.dialect.lanes);
    const totals = kernel.kind === 'points' ? kernel.totals : [];
    const partials = totals.length > 0 ? this.allocate('f64', items * totals.length) : undefined;
    const args = [...counts, ...box.start, ...box.strides, partials ?? 0, ...arrays];

    let call: (() => void) | undefined;
    const run = (): void => {
      if (points === 0) return;
      if (!call) {
        const { entry, scratchSlots } = this.compiled.get(kernel) ?? this.compileWaiting(kernel);
        call = this.machine.prepare(entry, { args, items, points, scratchLength: scratchSlots * slotLength });
      }
      call();
    };
    return {
      run,
      async totals() {
        run();
        const values = (await partials?.read()) ?? [];
        return totals.map(({ kind }, n) => {
          let total = kind === 'sum' ? 0 : -Infinity;
          for (let at = n; at < values.length && points > 0; at += totals.length) {
            total = kind === 'sum' ? total + values[at] : Math.max(total, values[at]);
          }
          return total;
        });
      },
    };
  }

  private compileWaiting(wanted: Kernel): { entry: Entry; scratchSlots: number } {
    const kernels = [...this.waiting];
    const { source, names, scratchSlots } = printModule(this.machine.dialect, kernels);
    this.machine.compile(source, names).forEach((entry, n) => {
      this.compiled.set(kernels[n], { entry, scratchSlots: scratchSlots[n] });
    });
    this.waiting.clear();
    return this.compiled.get(wanted)!;
  }

  dispose(): void {
    this.machine.dispose();
  }
}
