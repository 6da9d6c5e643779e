import { expect, it } from 'vitest';
import { Axis } from '../../src/grid/axis.js';
import { forEachCell, Grid, overlap } from '../../src/grid/grid.js';
import { Partition } from '../../src/grid/partition/partition.js';
import { sendTiles, Tiles } from '../../src/io/ranks/tiles.js';

const grid = new Grid(
  [91, 85, 88].map(
    (cells) =>
      new Axis(
        Float64Array.from({ length: cells + 1 }, (_, i) => i),
        false,
      ),
  ),
);
const partition = new Partition(grid, [2, 1, 3]);

/** A leader whose peers answer at once. Each value is the number of its slot. */
function leader() {
  const field = { layout: grid, values: Float64Array.from({ length: grid.size }, (_, slot) => slot) };
  const asked = { orders: 0, tiles: 0 };
  let answer: Float64Array;
  const team = {
    partition,
    order(_, { ranges }, [peer]) {
      const share = partition.sharesOf(grid)[peer];
      if (String(Object.values(overlap(ranges[0], share))) !== String(Object.values(ranges[0])))
        throw new Error('Not the owner.');
      asked.orders++;
      asked.tiles += ranges.length;
      sendTiles({ ranks: { exchange: ([{ data }]) => (answer = data) } }, field, ranges);
    },
    ranks: { exchange: (_, [{ data }]) => data.set(answer) },
  };
  return { tiles: new Tiles(team, grid), asked };
}

it('reads any slot from its owner, and forgets tiles before it has the whole field', () => {
  const { tiles, asked } = leader();
  const read = tiles.readerOf('p');
  const wrong = [];
  forEachCell({ start: [0, 0, 0], end: [20, 18, 19] }, (step) => {
    const cell = step.map((n) => 5 * n - 2);
    if (read(...cell) !== grid.index(cell)) wrong.push(cell);
  });
  expect(wrong).toEqual([]);
  const before = asked.tiles;
  read(93, 83, 88);
  expect(asked.tiles).toBe(before);
  read(-2, -2, -2);
  expect(asked.tiles).toBe(before + 1);
});

it('fetches a wall that it read in the last step by one order to each owner', () => {
  const { tiles, asked } = leader();
  const readWall = (read) => forEachCell({ start: [0, 0, 0], end: [91, 1, 88] }, (cell) => read(...cell));
  readWall(tiles.readerOf('p'));
  const first = { ...asked };
  readWall(tiles.readerOf('p'));
  expect(asked).toEqual({ orders: first.orders + 6, tiles: 2 * first.tiles });
});
