/** Fields that are kept as runs, against plain arrays. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { forEachCell, type Grid } from '../../src/grid/grid.js';
import { findRegions } from '../../src/grid/solids/regions.js';
import { SparseField } from '../../src/grid/sparse-field.js';
import { stepped } from '../../src/grid/vector.js';
import { unevenGrids } from '../support/random.js';

const SEEDED = { seed: 10, numRuns: 40 };

const grids = unevenGrids({ most: 6 });

/** Stretches of rows, each with a value. */
const strokes = fc.array(
  fc.record({ start: fc.tuple(fc.nat(6), fc.nat(6), fc.nat(6)), length: fc.nat(6), value: fc.nat(2) }),
  { maxLength: 60, size: 'max' },
);

function painted(grid: Grid, location, given) {
  const [sparse, plain] = [new SparseField(grid, 'f32', 1), new Float32Array(grid.size).fill(1)];
  const { end } = grid.range(location);
  for (const { start, length, value } of given) {
    const cell = start.map((i, a) => i % end[a]);
    const [from, count] = [grid.index(cell), Math.min(length + 1, end[0] - cell[0])];
    sparse.fill(value / 3, from, from + count);
    plain.fill(value / 3, from, from + count);
  }
  sparse.fillImages(location);
  grid.fillImages(plain, location);
  return { sparse, plain };
}

it('holds what an array would, in the fewest runs', () => {
  fc.assert(
    fc.property(grids, strokes, fc.constantFrom('centre', 0, 1), (grid, given, location) => {
      const { sparse, plain } = painted(grid, location, given);
      const array = sparse.toArray();
      const isRight = (slot: number) =>
        sparse.at(slot) === plain[slot] &&
        array[slot] === plain[slot] &&
        (sparse.runEnd(slot) === slot + 1) ===
          (plain[slot + 1] !== plain[slot] || (slot + 1) % grid.strides[1] === 0);
      const wrong = [];
      forEachCell(grid.slotRange(), (cell) => isRight(grid.index(cell)) || wrong.push(cell));
      expect(wrong).toEqual([]);
    }),
    SEEDED,
  );
});

it('finds the regions that a flood from cell to cell does', () => {
  fc.assert(
    fc.property(grids, fc.tuple(strokes, strokes, strokes), (grid, given) => {
      const closing = (axis: number) => given[axis].map((each) => ({ ...each, value: each.value >> 1 }));
      const apertures = grid.directions.map((axis) => painted(grid, axis, closing(axis)).sparse);
      const openSides = (cell) =>
        grid.directions
          .flatMap((axis) => [0, 1].map((high) => ({ axis, high })))
          .filter(({ axis, high }) => apertures[axis].at(grid.index(stepped(cell, axis, high))) > 0);
      const flooded = new Int32Array(grid.size);
      let count = 0;
      const flood = (cell) => {
        if (!cell || flooded[grid.index(cell)]) return;
        flooded[grid.index(cell)] = count;
        for (const { axis, high } of openSides(cell))
          flood(grid.wrapped(stepped(cell, axis, 2 * high - 1), 'centre'));
      };
      forEachCell(grid.range(), (cell) => {
        if (flooded[grid.index(cell)] || openSides(cell).length === 0) return;
        count++;
        flood(cell);
      });
      const { regions, regionCount } = findRegions(grid, apertures);
      expect([regionCount, regions.toArray().join()]).toEqual([count, flooded.join()]);
    }),
    SEEDED,
  );
});
