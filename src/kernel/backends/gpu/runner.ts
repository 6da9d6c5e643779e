/** Has gpu.js compile shaders, each once, and run them on the heap. */
import { LONGEST_ACCELERATED_ARRAY } from '../../backend.js';
import type { Kernel } from '../../kernel.js';
import type { Shader } from '../../print/threads/shader.js';
import type { DeviceFunction, GpuJs, Handle } from './gpu-js.js';
import type { Heap } from './heap.js';

/** By the names that a shader gives them. It takes those that it needs. */
export type Arguments = Readonly<Record<string, number>>;

export class Runner {
  private readonly gpu: InstanceType<GpuJs['GPU']>;
  private readonly printed = new Map<Kernel, Record<string, Shader>>();
  private readonly compiled = new Map<string, DeviceFunction>();

  constructor(
    gpuJs: GpuJs,
    readonly heap: Heap,
  ) {
    // With the mode named, gpu.js never falls back on the processor.
    this.gpu = new gpuJs.GPU({ mode: 'webgpu' });
  }

  /** The shader for one pass of a kernel. All launches of that kernel share it. */
  shaderFor(kernel: Kernel, pass: string, print: () => Shader): Shader {
    if (!this.printed.has(kernel)) this.printed.set(kernel, {});
    return (this.printed.get(kernel)![pass] ??= print());
  }

  /** Runs `parts` boxes of threads of one shape, stacked along z. The result holds until the shader runs again. */
  run(
    shader: Shader,
    [columns, rows, planes]: readonly number[],
    parts: number,
    given: Arguments,
  ): Promise<Handle> {
    const compiled = this.compiled.get(shader.source) ?? this.compile(shader);
    const args: Arguments = { ...given, planes };
    compiled.setOutput([columns, rows, planes * parts]);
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
