/** What the gpu back end refuses, before it needs an adapter. */
import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { whyNotOnGpu } from '../../src/io/on-gpu.js';
import { estimateMemory } from '../../src/solve/memory.js';
import { caseOf, cavity } from '../support/flows.js';
import { couette, eddyline } from './execute.js';

it.each([
  ['run', [], { solver: { smoother: 'clgs' } }, /lacks the smoother clgs.*red-black/s],
  ['sweep', ['solver.smoother=clgs,scgs'], {}, /lacks the smoother scgs.*Nothing was solved/s],
  ['validate', ['poisson'], {}, /poisson: .*no scalar problems/s],
])('%s %j refuses %j before it writes anything', async (command, operands, changes, message) => {
  const { folder, out } = couette(changes);
  const { code, stderr } = await eddyline([command, folder, ...operands, '--backend', 'gpu', '--out', out]);
  expect([code, existsSync(out)]).toEqual([2, false]);
  expect(stderr).toMatch(message);
});

it('refuses more cells than floats can count', async () => {
  expect(whyNotOnGpu(await caseOf(cavity(1, 4000, 4000)), Infinity)).toBeUndefined();
  expect(whyNotOnGpu(await caseOf(cavity(1, 4096, 4096)), Infinity)).toMatch(/up to 16777216 cells/);
});

it("counts the host's copies, in check and against the memory that there is", async () => {
  const { folder } = couette();
  const bytesOn = async (backend) =>
    JSON.parse((await eddyline(['check', folder, '--backend', backend, '--json'])).stdout).memoryBytes;
  expect(await bytesOn('gpu')).toBeGreaterThan(await bytesOn('wasm'));

  // Three unknowns and their right-hand sides, in double precision.
  const withCopies = estimateMemory([4000, 4000]) + 4000 ** 2 * 6 * 8;
  expect(whyNotOnGpu(await caseOf(cavity(1, 4000, 4000)), withCopies)).toMatch(/copies.*needs about/);
});
