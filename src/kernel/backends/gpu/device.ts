/** The machine of the `gpu` back end: arrays in a heap, and functions that gpu.js compiles and runs on it. */
import { BackendError, LONGEST_ACCELERATED_ARRAY, type Box } from '../../backend.js';
import type { Variable } from '../../expression.js';
import type { Kernel } from '../../kernel.js';
import type { Shader } from '../../print/threads/shader.js';
import type { Device } from '../paired.js';
import type { Context, DeviceFunction, GpuJs, Handle } from './gpu-js.js';
import { Heap, type Region } from './heap.js';
import { DeviceLaunch, type Arguments, type Runner } from './launch.js';

export class GpuDevice implements Device<Region>, Runner {
  readonly description: string;
  readonly heap: Heap;
  private readonly gpu: InstanceType<GpuJs['GPU']>;
  private readonly compiled = new Map<string, DeviceFunction>();
  private failure: string | undefined;

  constructor(gpuJs: GpuJs, context: Context) {
    const { vendor, device, description, isFallbackAdapter } = context.adapter.info;
    const names = [vendor, device, description].filter(Boolean).join(', ');
    this.description = `the ${isFallbackAdapter ? 'software ' : ''}adapter "${names}"`;
    // With the mode named, gpu.js never falls back on the processor.
    this.gpu = new gpuJs.GPU({ mode: 'webgpu' });
    this.heap = new Heap(gpuJs, context);
    // WebGPU drops a command that fails, and carries on.
    context.device.onuncapturederror = ({ error }): void => void (this.failure ??= error.message);
  }

  get capacity(): number {
    return this.heap.capacity;
  }

  allocate(length: number): Region {
    if (length <= LONGEST_ACCELERATED_ARRAY) return this.heap.allocate(length);
    throw new BackendError(
      'The gpu back end takes grids of up to 16.7 million cells, ghosts included. Use fewer, or another back end.',
    );
  }

  free(array: Region): void {
    this.heap.free(array);
  }

  write(array: Region, values: ArrayLike<number>): void {
    this.heap.write(array, values);
  }

  async read(array: Region, from?: Handle): Promise<Float32Array> {
    const values = await this.heap
      .read(array, from)
      .catch((error: Error) => void (this.failure ??= error.message));
    if (values && this.failure === undefined) return values;
    throw new BackendError(`The GPU failed. Use fewer cells, or another back end. It said: ${this.failure}`);
  }

  bind(kernel: Kernel, box: Box, arrayOf: (variable: Variable) => Region): () => Promise<number[]> {
    if (kernel.kind === 'ordered') {
      throw new BackendError(`The gpu back end cannot run "${kernel.name}", which goes point by point.`);
    }
    const launch = new DeviceLaunch(this, kernel, box, arrayOf);
    return () => launch.run();
  }

  /** The result holds until the shader runs again. */
  run(shader: Shader, threads: readonly number[], args: Arguments): Promise<Handle> {
    const compiled = this.compiled.get(shader.source) ?? this.compile(shader);
    compiled.setOutput(threads);
    return compiled(this.heap.handle, ...[...shader.numbers, ...shader.addresses].map((name) => args[name]));
  }

  dispose(): void {
    for (const compiled of this.compiled.values()) compiled.destroy();
    this.heap.dispose();
  }

  private compile({ source, numbers, addresses, width }: Shader): DeviceFunction {
    const compiled = this.gpu.createKernel(source, {
      argumentTypes: ['WebGPUBuffer', ...numbers.map(() => 'Float'), ...addresses.map(() => 'Integer')],
      returnType: width === 1 ? 'Float' : `Array(${width})`,
      loopMaxIterations: LONGEST_ACCELERATED_ARRAY,
      dynamicOutput: true,
      // Results stay on the device.
      pipeline: true,
    });
    this.compiled.set(source, compiled);
    return compiled;
  }
}
