import fc from 'fast-check';
import { expect, it } from 'vitest';
import { locate } from '../../src/grid/locate.js';
import { minus, norm, triple } from '../../src/grid/vector.js';
import { evenGrid, mapped, ring, wavy } from '../measure/shapes.js';

const { sin, cos, PI } = Math;
const unit = fc.integer({ min: 0, max: 1000 }).map((n) => n / 1000);

it.each([
  ['a box', evenGrid([5, 4, 3])],
  ['an O-grid', ring(24, 6)],
  ['a distorted box', mapped(evenGrid([7, 6, 5]), wavy)],
  ['a U-bend', mapped(evenGrid([20, 4, 3]), (x, y, z) => [(1 + y) * cos(PI * x), (1 + y) * sin(PI * x), z])],
])('finds every point of %s', (_, grid) => {
  const property = fc.property(fc.tuple(unit, unit, unit), (shares) => {
    const cell = triple((a) => Math.min(Math.floor(shares[a] * grid.cells[a]), grid.cells[a] - 1));
    const point = grid.pointIn(
      cell,
      triple((a) => shares[a] * grid.cells[a] - cell[a]),
    );
    const place = locate(grid, point)!;
    expect(norm(minus(grid.pointIn(place.cell, place.fractions), point))).toBeLessThan(1e-9);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

it('puts points of a curved wall on the wall, even where it bulges by many thin cells', () => {
  const grid = mapped(evenGrid([24, 30], [0]), (x, y) => {
    const radius = 2 - (1 - y) ** 3;
    return [radius * cos(2 * PI * x), radius * sin(2 * PI * x)];
  });
  for (let angle = 0; angle < 2 * PI; angle += 0.1) {
    const { cell, fractions } = locate(grid, [2 * cos(angle), 2 * sin(angle), 0])!;
    expect(cell[1] + fractions[1]).toBe(30);
  }
});

it('finds nothing in a hole, beyond a curved wall, or just beyond a flat one', () => {
  expect(locate(ring(24, 6), [0.3, 0.2, 0])).toBeUndefined();
  expect(locate(ring(24, 6), [1.45, 1.45, 0])).toBeUndefined();
  expect(locate(mapped(evenGrid([8, 8]), wavy), [0.5, 1.0001, 0])).toBeUndefined();
  expect(locate(evenGrid([8, 8]), [0.5, 1.0001, 0])).toBeUndefined();
});
