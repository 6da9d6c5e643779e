import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Axis } from '../../src/grid/axis.js';
import { forEachCell, Grid } from '../../src/grid/grid.js';
import { SIDES } from '../../src/grid/sides.js';
import { profileAlong } from '../../src/measure/profiles.js';
import { analytic, formula, observedOrder, point, unevenGrid, type Exact } from './analytic.js';

const { sin, cos, exp, PI } = Math;
const seeded = { seed: 1, numRuns: 100 };
const unit = fc.double({ min: 0, max: 1, noNaN: true });
const probes = fc.sample(fc.tuple(unit, unit, unit), { seed: 2, numRuns: 300 });

function largestError(field: { at(at: [number, number, number]): number }, exact: Exact): number {
  return Math.max(...probes.map((at) => Math.abs(field.at(at) - exact(...at))));
}

describe('interpolation', () => {
  const plane: Record<string, Exact> = {
    psi: (x, y) => exp(x) * sin(2 * y),
    u: (x, y) => 2 * exp(x) * cos(2 * y),
    v: (x, y) => -exp(x) * sin(2 * y),
    vorticity: (x, y) => 3 * exp(x) * sin(2 * y),
    p: (x, y) => cos(3 * x) * exp(y),
  };
  it.each(['u', 'v', 'p', 'psi', 'vorticity'] as const)(
    'gives %s to second order in 2D, walls included',
    (name) => {
      const error = (n: number) =>
        largestError(analytic(unevenGrid(2, n), [plane.u, plane.v], plane.p).fields.named(name), plane[name]);
      expect(observedOrder(error)).toBeGreaterThan(1.85);
    },
  );

  // A Beltrami flow: its vorticity equals its velocity.
  const space: Record<string, Exact> = {
    u: (_, y, z) => sin(z) + 3 * cos(y),
    v: (x, _, z) => 2 * sin(x) + cos(z),
    w: (x, y) => 3 * sin(y) + 2 * cos(x),
    vorticity: (...at) => Math.hypot(space.u(...at), space.v(...at), space.w(...at)),
    p: (x, y, z) => cos(x + 2 * y) * exp(z),
  };
  const [coarse, fine] = [8, 32].map((n) => analytic(unevenGrid(3, n), [space.u, space.v, space.w], space.p));
  it.each(['u', 'v', 'w', 'p', 'vorticity'] as const)('gives %s to second order in 3D', (name) => {
    const error = (n: number) => largestError((n === 8 ? coarse : fine).fields.named(name), space[name]);
    expect(observedOrder(error, 8)).toBeGreaterThan(1.8);
  });

  it('is of at least third order on periodic axes, and continuous across their seams', () => {
    const wave: Exact = (x, y) => sin(2 * PI * x + 1) * cos(2 * PI * y + 2);
    const fieldsOn = (n: number) => analytic(unevenGrid(2, n, [0, 1]), [wave, wave], wave).fields;
    for (const name of ['u', 'v', 'p'] as const) {
      expect(observedOrder((n) => largestError(fieldsOn(n).named(name), wave))).toBeGreaterThan(2.8);
      const field = fieldsOn(8).named(name);
      expect(field.at(point(0, 1))).toBeCloseTo(field.at(point(1, 0)), 13);
    }
  });

  it('is exact for a linear flow on any grid of two cells or more', () => {
    const linear: Exact = (x, y, z) => 1 + 2 * x - 3 * y + 4 * z;
    const axis = fc
      .record({ cells: fc.integer({ min: 2, max: 6 }), ratio: fc.integer({ min: 1, max: 9 }) })
      .map(({ cells, ratio }) =>
        Axis.fromSegments([{ range: [0, 1], cells, cluster: { at: 'end', ratio } }]),
      );
    const property = fc.property(fc.tuple(axis, axis, axis), fc.tuple(unit, unit, unit), (axes, at) => {
      const { fields } = analytic(new Grid(axes), [linear, linear, linear], linear);
      for (const name of ['u', 'v', 'w', 'p'] as const)
        expect(fields.named(name).at(at)).toBeCloseTo(linear(...at), 11);
    });
    fc.assert(property, seeded);
  });

  it('gives the same value when the axes are swapped, even in a rough field', () => {
    const rough: Exact = (x, y) => sin(90 * x * y + 40 * x);
    const grid = unevenGrid(2, 8);
    const still = [() => 0, () => 0];
    const original = analytic(grid, still, rough).fields.named('p');
    const turned = analytic(new Grid(grid.axes.toReversed()), still, (x, y) => rough(y, x, 0)).fields.named(
      'p',
    );
    for (const [x, y] of probes) expect(turned.at(point(y, x))).toBeCloseTo(original.at(point(x, y)), 11);
  });

  it("meets a lid's speed, and neither overshoots nor crosses the walls at its ends", () => {
    const grid = unevenGrid(2, 8);
    const walls = { name: 'walls', sides: SIDES, condition: { type: 'wall' } } as const;
    const { flow, fields, measure } = analytic(grid, [() => 0, () => 0], () => 0, [walls]);
    const [nx, ny] = grid.cells;
    forEachCell({ start: [1, ny, 0], end: [nx + 1, ny + 1, 1] }, (ghost) => {
      flow.flux[0][grid.index(ghost)] = 2 * grid.faceArea(ghost, 0);
    });
    expect(fields.named('u').at(point(0.4, 1))).toBeCloseTo(1, 14);
    expect(fields.named('u').at(point(0.4, 0))).toBe(0);
    expect(fields.named('u').at(point(1, 0.999))).toBe(0);
    expect(measure({ kind: 'max', field: formula('u') }).value).toBeCloseTo(1, 14);
  });
});

it('tabulates a profile at both ends of the line and in every cell on it', () => {
  const grid = unevenGrid(2, 8);
  const { fields } = analytic(grid, [(_, y) => 2 * y, () => 0], (x) => x);
  const { columns, rows } = profileAlong(fields, [point(0.25, 1), point(0.25, 0)]);
  expect(columns).toEqual(['distance', 'x', 'y', 'u', 'v', 'p', 'psi', 'vorticity']);
  expect(rows).toHaveLength(grid.cells[1] + 2);
  expect([rows[0][2], rows.at(-1)![2]]).toEqual([1, 0]);
  for (const row of rows) {
    const y = row[2];
    expect(row).toEqual(
      [1 - y, 0.25, y, 2 * y, 0, 0.25, y * y, -2].map((value) => expect.closeTo(value, 12)),
    );
  }
});
