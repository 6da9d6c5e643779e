/** The `js` back end: plain loops over typed arrays. */
import { HOST_ARRAYS, type Backend, type HostArray, type Storage } from '../backend.js';
import { javascript } from '../print/javascript.js';
import { CompiledBackend, type CompiledKernels, type Machine } from './compiled.js';

interface TypedStorage extends Storage {
  readonly values: HostArray;
}

type Entry = (args: (number | HostArray)[], first: number, last: number, scratch: Float64Array) => void;

/** A later run in this process finds its kernels printed, and optimised by the engine. */
const compiled: CompiledKernels<Entry> = new WeakMap();

export function jsBackend(dialect = javascript): Backend {
  let scratch = new Float64Array(0);
  const machine: Machine<TypedStorage, Entry> = {
    name: 'js',
    threads: 1,
    dialect,
    allocate(type, length) {
      const values = new HOST_ARRAYS[type](length);
      return {
        type,
        length,
        values,
        write: (source) => values.set(source),
        view: () => values,
        read(into = new HOST_ARRAYS[type](length)) {
          into.set(values);
          return Promise.resolve(into);
        },
        free() {}, // left to the garbage collector
      };
    },
    // The source is printed from expression graphs, and holds no text of the user's.
    compile: (source) => (new Function(source) as () => Entry[])(),
    prepare(entry, { args, items, scratchLength }) {
      if (scratch.length < scratchLength) scratch = new Float64Array(scratchLength);
      const values = args.map((argument) => (typeof argument === 'number' ? argument : argument.values));
      return () => entry(values, 0, items, scratch);
    },
    dispose() {},
  };
  return new CompiledBackend(machine, dialect === javascript ? compiled : undefined);
}
