import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Axis } from '../../src/grid/axis.js';
import { Grid } from '../../src/grid/grid.js';
import { findBrokenCells, gridQuality } from '../../src/grid/quality.js';
import { mappedVertices } from '../../src/meshing/vertices.js';
import { unevenGrids } from '../support/random.js';

const even = (cells) => Axis.fromSegments([{ range: [0, cells], cells }]);
const mapped = (axes, map) =>
  new Grid(
    axes,
    mappedVertices(
      axes,
      axes.map((_, c) => (box) => map(box)[c]),
    ),
  );

it('finds the worst cells of a Cartesian grid', () => {
  const grid = new Grid([new Axis(Float64Array.of(0, 1, 3, 9)), new Axis(Float64Array.of(0, 1, 1.5))]);
  expect(gridQuality(grid)).toMatchObject({
    skewness: { value: 0 },
    aspectRatio: { value: 12, cell: [2, 1, 0] },
    growth: { value: 3, cell: [2, 0, 0] },
  });
});

it('gives a turned or mirrored grid the quality of the Cartesian one', () => {
  fc.assert(
    fc.property(unevenGrids(), fc.constantFrom(1, -1), (grid, mirror) => {
      const turned = mapped(grid.axes, ([x, y, z]) => [0.6 * x - 0.8 * y, mirror * (0.8 * x + 0.6 * y), z]);
      const [actual, expected] = [turned, grid].map(gridQuality);
      for (const name of Object.keys(expected))
        expect(actual[name].value).toBeCloseTo(expected[name].value, 8);
      expect(findBrokenCells(turned)).toBeUndefined();
    }),
    { seed: 6, numRuns: 40 },
  );
});

it('measures skewness in degrees, where it is worst', () => {
  const grid = mapped([even(2), even(3), even(2)], ([x, y, z]) => [x, y, z + Math.max(0, y - 2)]);
  expect(gridQuality(grid).skewness).toEqual({ value: expect.closeTo(45, 10), cell: [0, 2, 0] });
});

it.each([2, 3])('finds a corner that is folded although the volume is positive, in %iD', (dimension) => {
  const axes = Array(dimension).fill(even(4));
  const moved = (step) =>
    mapped(axes, ([x, y, z]) => (x === 2 && y === 1 && z === 0 ? [x + step, y + step, z] : [x, y, z]));
  expect(findBrokenCells(moved(0.45))).toBeUndefined();
  expect(findBrokenCells(moved(0.5))).toEqual({ count: 1, first: [2, 1, 0], fault: 'collapsed' });
  expect(findBrokenCells(moved(0.6))).toEqual({ count: 1, first: [2, 1, 0], fault: 'folded' });
  expect(moved(0.6).volume([2, 1, 0])).toBeGreaterThan(0);
});
