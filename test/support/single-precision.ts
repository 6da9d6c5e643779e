/** A stand-in for a GPU, to test the refinement quickly: the js back end, with every operation rounded. */
import { jsBackend } from '../../src/kernel/backends/js.js';
import { pairedBackend } from '../../src/kernel/backends/paired.js';
import { javascript } from '../../src/kernel/print/javascript.js';

export function roundingDevice() {
  const backend = jsBackend({
    ...javascript,
    constant: (value, inSingle = value) => javascript.constant(Math.fround(inSingle)),
    apply: (operation, operands) => `Math.fround(${javascript.apply(operation, operands)})`,
  });
  return {
    description: 'a stand-in',
    memory: {
      capacity: Infinity,
      allocate: (length) => backend.allocate('f32', length),
      free: (array) => array.free(),
      write: (array, values) => array.write(values),
      read: (array) => array.read(),
    },
    // A device keeps all arrays as floats, whatever type their variables have.
    bind: async (kernel, box, arrayOf) =>
      backend.bind(kernel, box, (each) => ({ ...arrayOf(each), type: each.type })).totals,
    dispose: () => backend.dispose(),
  };
}

export function withRoundingDevice(host) {
  return pairedBackend(host, roundingDevice());
}
