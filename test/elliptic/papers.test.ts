/** Each method reproduces its paper, on the small grids. `npm run elliptic-tables` takes all grids. */
import { expect, it } from 'vitest';
import { withSharedBackend } from '../support/backends.js';
import { PAPERS } from './papers/index.js';

it.each(Object.keys(PAPERS))('%s', async (name) => {
  const figures = [];
  await withSharedBackend({ name: 'wasm' }, async (backend) => {
    for await (const figure of PAPERS[name].figures(backend, false)) figures.push(figure);
  });
  expect(figures.filter(({ rule }) => rule).length).toBeGreaterThan(0);
  expect(figures.filter(({ isMet }) => !isMet)).toEqual([]);
});
