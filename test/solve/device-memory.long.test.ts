/** The estimate by which a run refuses an adapter, against the heap of the gpu back end. */
import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { sizeOf } from '../../src/io/describe-case.js';
import { loadCase } from '../../src/io/load-case.js';
import { nodeHost } from '../../src/io/node-host.js';
import { performRun } from '../../src/io/perform.js';
import { gpuDevice } from '../../src/kernel/backends/gpu/gpu.js';
import { openBackend } from '../../src/kernel/backends/open.js';
import { pairedBackend } from '../../src/kernel/backends/paired.js';
import { estimateDeviceMemory } from '../../src/solve/device-memory.js';
import { couette } from '../cli/execute.js';
import { cavity, span } from '../support/flows.js';

/** An adapter that holds arrays, and whose functions compute nothing. */
function idleDevice(capacity) {
  const createBuffer = ({ size }) => {
    const bytes = new Uint8Array(size);
    return { size, bytes, mapAsync: async () => {}, getMappedRange: () => bytes.buffer, destroy() {} };
  };
  const copyBufferToBuffer = (from, start, to, at, size) =>
    to.bytes.set(from.bytes.subarray(start, start + size), at);
  const device = {
    limits: { maxStorageBufferBindingSize: capacity, maxBufferSize: capacity },
    createBuffer,
    createCommandEncoder: () => ({ copyBufferToBuffer, finish() {} }),
    queue: { writeBuffer: (to, at, values) => to.bytes.set(new Uint8Array(values.buffer), at), submit() {} },
  };
  const idle = Object.assign(async () => ({ buffer: createBuffer({ size: 0 }) }), {
    setOutput() {},
    destroy() {},
  });
  const gpuJs = {
    GPU: class {
      createKernel = () => idle;
    },
    WebGPUBufferResult: class {
      constructor({ buffer }) {
        this.buffer = buffer;
      }
    },
  };
  return gpuDevice(gpuJs, { adapter: { info: { vendor: 'idle' } }, device });
}

function runOn(device, loaded, out) {
  const open = async () => pairedBackend(await openBackend({ name: 'wasm', threads: 1 }), device);
  return performRun(loaded, { ...nodeHost(loaded, {}, out), openBackend: open }, undefined, 0);
}

const estimateFor = (loaded) => estimateDeviceMemory(loaded.problem.grid, sizeOf(loaded).features);

const SQUARE = { ...cavity(100, span(80, { ratio: 10 }), span(80, { ratio: 10 })), solver: { maxCycles: 1 } };
const HOT_ROD = {
  scalars: { T: { diffusivity: 0.01 } },
  obstacles: { rod: { distance: 'hypot(x - 0.5, y - 0.5) - 0.2', scalars: { T: 1 } } },
};

it.each([
  ['a steady flow', { ...SQUARE, ...HOT_ROD, solver: { maxCycles: 1, cycle: 'V' } }],
  ['the fractional step', { ...SQUARE, time: { end: 1e-3, step: 1e-3, method: 'fractional-step' } }],
])('is enough for %s, and less than twice what it takes', async (_, description) => {
  const loaded = await loadCase(description, {});
  const estimate = estimateFor(loaded);
  const device = idleDevice(estimate);
  await runOn(device, loaded);
  expect(device.memory.top * 4).toBeGreaterThan(estimate / 2);
});

it('refuses a smaller adapter before it writes anything', async () => {
  const [loaded, { out }] = [await loadCase(SQUARE, {}), couette()];
  await expect(runOn(idleDevice(0.9 * estimateFor(loaded)), loaded, out)).rejects.toThrow(
    /in one buffer.*"idle"/,
  );
  expect(existsSync(out)).toBe(false);
});
