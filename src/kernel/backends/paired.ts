/**
 * A back end with two sides: a host that computes in double precision, and a device that does in single. Kernels run
 * on the host, but for those that the `accelerator` takes. An array has a copy on each side, and crosses over only when
 * one side needs what the other has changed.
 */
import type { Backend, Box, HostArray, Launch, Storage } from '../backend.js';
import type { ElementType, Variable } from '../expression.js';
import type { Kernel } from '../kernel.js';
import { variableOf } from '../variables.js';

/** `Held` is the device's own name for an array. */
export interface DeviceMemory<Held> {
  /** In bytes. */
  readonly capacity: number;
  /** Its values are undefined until they are written. */
  allocate(length: number): Held;
  free(array: Held): void;
  write(array: Held, values: ArrayLike<number>): void;
  read(array: Held): Promise<Float32Array>;
}

/** Each call, also to its memory, must have ended before the next begins. */
export interface Device<Held> {
  readonly description: string;
  readonly memory: DeviceMemory<Held>;
  /** Gives the function that runs the kernel and gives its totals. The arrays hold their values by now. */
  bind(kernel: Kernel, box: Box, arrayOf: (variable: Variable) => Held): Promise<() => Promise<number[]>>;
  dispose(): void;
}

type Side = 'host' | 'device';

/** Work in the order in which it was asked for. After a failure all else is dropped, and whoever waits is told. */
class Queue {
  private last: Promise<unknown> = Promise.resolve();

  add<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const done = this.last.then(work);
    done.catch(() => {});
    return (this.last = done);
  }
}

class PairedStorage<Held> implements Storage {
  readonly type: ElementType;
  readonly length: number;
  /** Made when the device first needs it. */
  onDevice: Held | undefined;
  /** The side that has the latest values, unless both do. */
  newest: Side | 'both' = 'host';

  constructor(
    readonly onHost: Storage,
    private readonly memory: DeviceMemory<Held>,
    private readonly queue: Queue,
  ) {
    [this.type, this.length] = [onHost.type, onHost.length];
  }

  write(values: ArrayLike<number>): void {
    const copy = new Float64Array(values);
    void this.queue.add(async () => {
      if (copy.length < this.length) await this.bringTo('host');
      this.onHost.write(copy);
      this.newest = 'host';
    });
  }

  read(into?: HostArray): Promise<HostArray> {
    return this.queue.add(async () => {
      await this.bringTo('host');
      return this.onHost.read(into);
    });
  }

  free(): void {
    void this.queue.add(() => {
      this.onHost.free();
      if (this.onDevice) this.memory.free(this.onDevice);
      this.onDevice = undefined;
    });
  }

  /** Each side goes on with the values that it has. */
  forget(): void {
    void this.queue.add(() => {
      if (this.onDevice) this.newest = 'both';
    });
  }

  isOn(side: Side): boolean {
    return this.newest === side || this.newest === 'both';
  }

  async bringTo(side: Side): Promise<void> {
    const { memory, onHost } = this;
    if (this.isOn(side)) return;
    this.onDevice ??= memory.allocate(this.length);
    if (side === 'host') onHost.write(await memory.read(this.onDevice));
    else memory.write(this.onDevice, onHost.view?.() ?? (await onHost.read()));
    this.newest = 'both';
  }
}

export function pairedBackend<Held>(host: Backend, device: Device<Held>): Backend {
  const queue = new Queue();
  let side: Side = 'host';
  let [isUsed, isDisposed] = [false, false];

  function bind(kernel: Kernel, box: Box, storageOf: (variable: Variable) => Storage): Launch {
    const arrays = new Map(kernel.variables.map((each) => [each, storageOf(each) as PairedStorage<Held>]));
    const targets = kernel.stores.map(([target]) => arrays.get(variableOf(target))!);
    const onHost = host.bind(kernel, box, (variable) => arrays.get(variable)!.onHost);
    let onDevice: (() => Promise<number[]>) | undefined;

    const runOn = async (where: Side): Promise<number[]> => {
      if (isDisposed) return [];
      for (const array of arrays.values()) if (!array.isOn(where)) await array.bringTo(where);
      for (const target of targets) target.newest = where;
      if (where === 'host') return onHost.totals();
      onDevice ??= await device.bind(kernel, box, (variable) => arrays.get(variable)!.onDevice!);
      isUsed = true;
      return onDevice();
    };
    const totals = (): Promise<number[]> => {
      const where = side; // by the time that its turn comes, that may have changed
      return queue.add(() => runOn(where));
    };
    return { run: () => void totals(), totals };
  }

  async function workOn(where: Side, work: () => void | Promise<void>): Promise<void> {
    const before = side;
    side = where;
    try {
      await work();
    } finally {
      side = before;
    }
  }

  return {
    name: 'gpu',
    threads: host.threads,
    accelerator: {
      description: device.description,
      capacity: device.memory.capacity,
      host: host.name,
      get isUsed() {
        return isUsed;
      },
      take: (work) => workOn('device', work),
      handBack: (work) => workOn('host', work),
      forget: (arrays) => arrays.forEach((array) => (array as PairedStorage<Held>).forget()),
    },
    allocate: (...request) => new PairedStorage(host.allocate(...request), device.memory, queue),
    bind,
    dispose() {
      isDisposed = true;
      const release = (): void => [device, host].forEach((each) => each.dispose());
      queue.add(() => {}).then(release, release);
    },
  };
}
