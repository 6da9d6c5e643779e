/** All arrays on the device lie in one buffer of floats, because a function may be given only seven. */
import { BackendError } from '../../backend.js';
import type { DeviceMemory } from '../paired.js';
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
export class Heap implements DeviceMemory<Region> {
  /** It changes as the heap grows. */
  handle: Handle;
  /** The largest buffer that a function may be given, in bytes. */
  readonly capacity: number;
  private readonly device: GPUDevice;
  private readonly freed = new Map<number, Region[]>();
  private top = 0;
  private failure: string | undefined;

  constructor(
    private readonly gpuJs: GpuJs,
    private readonly context: Context,
  ) {
    this.device = context.device;
    const { maxStorageBufferBindingSize, maxBufferSize } = this.device.limits;
    this.capacity = Math.min(maxStorageBufferBindingSize, maxBufferSize, 2 ** 32);
    this.handle = this.newBuffer(FIRST_LENGTH);
    // WebGPU drops a command that fails, and carries on. The next read tells.
    this.device.onuncapturederror = ({ error }): void => void (this.failure ??= error.message);
  }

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
      if (this.failure === undefined) return new Float32Array(staging.getMappedRange().slice(0));
    } catch (error) {
      this.failure ??= (error as Error).message;
    } finally {
      staging.destroy();
    }
    throw new BackendError(`The GPU failed. Use fewer cells, or another back end. It said: ${this.failure}`);
  }

  dispose(): void {
    this.handle.buffer.destroy();
  }

  /** A run checks an estimate of its needs before it starts, so this seldom fails. */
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
