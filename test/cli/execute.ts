import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute } from '../../src/cli/commands.js';
import { scratchFolder } from '../support/scratch.js';

/** Runs a command line in this process. */
export async function eddyline(args: string[], { isTTY = false } = {}) {
  const printed = { stdout: '', stderr: '' };
  const stream = (name: keyof typeof printed) => ({
    isTTY,
    write: (text: string) => (printed[name] += text),
  });
  const code = await execute(args, { stdout: stream('stdout'), stderr: stream('stderr') });
  return { code, ...printed };
}

/** Plane Couette flow, u = U y, which the scheme solves exactly. The wall stress is ν U. */
export const COUETTE = {
  title: 'Couette flow',
  parameters: { U: 2 },
  grid: {
    x: { range: [0, 3], cells: 8 },
    y: { range: [0, 1], cells: 12, cluster: { at: 'start', ratio: 3 } },
    periodic: ['x'],
  },
  fluid: { viscosity: 0.1 },
  boundaries: {
    floor: { side: 'ymin', type: 'wall' },
    lid: { side: 'ymax', type: 'wall', velocity: ['U', 0] },
  },
  output: {
    profiles: {
      across: {
        along: [
          [1, 0],
          [1, 1],
        ],
      },
    },
  },
  measure: { drag: { force: 'floor', direction: [1, 0] }, fastest: { max: 'u' } },
  expect: [{ measure: 'drag', value: 0.6, tolerance: '0.01%', source: 'exact' }],
};

/** A case folder, and a results folder that does not exist yet. */
export function couette(changes: object = {}) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'case.json'), JSON.stringify({ ...COUETTE, ...changes }, null, 2));
  return { folder, out: join(folder, 'results') };
}
