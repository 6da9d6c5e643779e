import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { couette, eddyline } from './execute.js';

it.each([
  [{ solver: { smoother: 'clgs' } }, /lacks the smoother clgs.*red-black/s],
  [{ solver: { smoother: 'scgs' } }, /lacks the smoother scgs.*red-black/s],
])('the gpu back end refuses %j before it writes anything', async (changes, message) => {
  const { folder, out } = couette(changes);
  const { code, stderr } = await eddyline(['run', folder, '--backend', 'gpu', '--out', out]);
  expect([code, existsSync(out)]).toEqual([2, false]);
  expect(stderr).toMatch(message);
});
