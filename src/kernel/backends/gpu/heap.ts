/** All arrays on the device lie in one buffer of floats, because a function may be given only seven. */
import { BackendError } from '../../backend.js';
import type { Context, GpuJs, Handle } from './gpu-js.js';

const BYTES = Float32Array.BYTES_PER_ELEMENT;
const FIRST_LENGTH = 1 << 16;

/** WebGPU's flags, which Node has no globals for. */
const [MAP_READ, COPY_SRC, COPY_DST, STORAGE] = [0x1, 0x4, 0x8, 0x80];

/** Addresses and lengths count floats. */
export interface Region {
  readonly address: number;
  readonly length: number;
}

/** Hands out the buffer from the bottom up. Freed regions are used again for equal requests. */
export class Heap {
  /** It changes as the heap grows. */
  handle: Handle;
  /** The largest buffer that a function may be given, in bytes. */
  readonly capacity: number;
  private readonly device: GPUDevice;
  private readonly freed = new Map<number, Region[]>();
  private top = 0;

  constructor(
    private readonly gpuJs: GpuJs,
    private readonly context: Context,
  ) {
    this.device = context.device;
    const { maxStorageBufferBindingSize, maxBufferSize } = this.device.limits;
    this.capacity = Math.min(maxStorageBufferBindingSize, maxBufferSize, 2 ** 32);
    this.handle = this.newBuffer(FIRST_LENGTH);
  }

  /** It may hold anything. */
  allocate(length: number): Region {
    const reused = this.freed.get(length)?.pop();
    if (reused) return reused;
    if ((this.top + length) * BYTES > this.handle.buffer.size) this.grow(this.top + length);
    this.top += length;
    return { address: this.top - length, length };
  }

  free(region: Region): void {
    this.freed.set(region.length, [...(this.freed.get(region.length) ?? []), region]);
  }

  write({ address }: Region, values: ArrayLike<number>): void {
    this.device.queue.writeBuffer(this.handle.buffer, address * BYTES, new Float32Array(values));
  }

  /** Fills regions from places in a function's result. */
  take({ buffer }: Handle, parts: readonly (readonly [from: number, to: Region])[]): void {
    this.submit((commands) => {
      for (const [from, { address, length }] of parts) {
        commands.copyBufferToBuffer(
          buffer,
          from * BYTES,
          this.handle.buffer,
          address * BYTES,
          length * BYTES,
        );
      }
    });
  }

  /** From the heap, or from a function's result. */
  async read({ address, length }: Region, { buffer } = this.handle): Promise<Float32Array> {
    const staging = this.device.createBuffer({ size: length * BYTES, usage: MAP_READ | COPY_DST });
    try {
      this.submit((commands) =>
        commands.copyBufferToBuffer(buffer, address * BYTES, staging, 0, staging.size),
      );
      await staging.mapAsync(MAP_READ);
      return new Float32Array(staging.getMappedRange().slice(0));
    } finally {
      staging.destroy();
    }
  }

  dispose(): void {
    this.handle.buffer.destroy();
  }

  private grow(needed: number): void {
    const most = Math.floor(this.capacity / BYTES);
    if (needed > most) {
      throw new BackendError(
        `This grid needs more than the ${Math.round((most * BYTES) / 2 ** 20)} MB that the GPU allows in one buffer. ` +
          'Use fewer cells, or another back end.',
      );
    }
    const old = this.handle;
    this.handle = this.newBuffer(Math.min(2 * needed, most));
    this.take(old, [[0, { address: 0, length: this.top }]]);
    old.buffer.destroy();
  }

  private newBuffer(length: number): Handle {
    const buffer = this.device.createBuffer({ size: length * BYTES, usage: STORAGE | COPY_SRC | COPY_DST });
    return new this.gpuJs.WebGPUBufferResult({ buffer, output: [length], context: this.context });
  }

  private submit(record: (commands: GPUCommandEncoder) => void): void {
    const commands = this.device.createCommandEncoder();
    record(commands);
    this.device.queue.submit([commands.finish()]);
  }
}
