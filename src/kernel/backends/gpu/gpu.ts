/** The `gpu` back end: gpu.js on WebGPU, paired with a back end on the processor. */
import { BackendError, type Backend } from '../../backend.js';
import { pairedBackend, type Device } from '../paired.js';
import type { Context, GpuJs } from './gpu-js.js';
import { Heap, type Region } from './heap.js';
import { bindOnDevice } from './launch.js';
import { Runner } from './runner.js';

/** gpu.js looks for WebGPU where a browser has it. Node gets it from a package. */
async function provideWebGpu(): Promise<void> {
  const scope = globalThis as { navigator?: { gpu?: GPU } };
  if (scope.navigator?.gpu) return;
  try {
    const { create } = await import('webgpu');
    (scope.navigator ??= {}).gpu = create([]);
  } catch (error) {
    const { code, message } = error as Error & { code?: string };
    const reason = code?.endsWith('MODULE_NOT_FOUND') ? 'is not installed' : `does not load (${message})`;
    throw new BackendError(
      `The gpu back end needs the package webgpu, which ${reason}. Run "npm install webgpu@0.6" beside Eddyline, ` +
        'with --global if Eddyline was installed so.',
      { cause: error },
    );
  }
}

export function gpuDevice(gpuJs: GpuJs, context: Context): Device<Region> {
  const { vendor, device, description, isFallbackAdapter } = context.adapter.info;
  const names = [vendor, device, description].filter(Boolean).join(', ');
  const runner = new Runner(gpuJs, new Heap(gpuJs, context));
  return {
    description: `the ${isFallbackAdapter ? 'software ' : ''}adapter "${names}"`,
    memory: runner.heap,
    bind: (kernel, box, arrayOf) => bindOnDevice(runner, kernel, box, arrayOf),
    dispose: () => runner.dispose(),
  };
}

export async function gpuBackend(openHost: () => Promise<Backend>): Promise<Backend> {
  await provideWebGpu();
  const { gpuJs } = await import('./gpu-js.js');
  const context = await gpuJs.WebGPUContext.acquire().catch((cause: unknown) => {
    throw new BackendError(
      'The gpu back end finds no WebGPU adapter. Install the driver of your GPU (on Linux, its Vulkan driver and ' +
        'libvulkan1), or use another back end. docs/gpu.md says how to run on a software adapter.',
      { cause },
    );
  });
  return pairedBackend(await openHost(), gpuDevice(gpuJs, context));
}
