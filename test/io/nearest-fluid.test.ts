import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Axis } from '../../src/grid/axis.js';
import { forEachCell, Grid } from '../../src/grid/grid.js';
import { nearestFluid } from '../../src/io/checkpoint/nearest-fluid.js';

it('finds fluid that is as few steps away as any, also through a periodic seam', () => {
  const [cells, periodic] = [
    [7, 4, 5],
    [false, false, true],
  ];
  const vertices = (count) => Float64Array.from({ length: count + 1 }, (_, n) => n);
  const grid = new Grid(cells.map((count, a) => new Axis(vertices(count), periodic[a])));
  const steps = (from, to) =>
    from.reduce((sum, index, a) => {
      const apart = Math.abs(index - to[a]);
      return sum + (periodic[a] ? Math.min(apart, cells[a] - apart) : apart);
    }, 0);
  const anyCell = fc.tuple(...cells.map((count) => fc.nat(count - 1)));
  const property = fc.property(fc.array(anyCell, { minLength: 1, maxLength: 4 }), (fluid) => {
    const isFluid = (cell) => fluid.some((each) => steps(each, cell) === 0);
    const nearest = nearestFluid(grid, isFluid);
    const missed = [];
    forEachCell(grid.range(), (cell) => {
      const fewest = Math.min(...fluid.map((each) => steps(cell, each)));
      if (!isFluid(nearest(cell)) || steps(cell, nearest(cell)) !== fewest) missed.push(cell);
    });
    expect(missed).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});
