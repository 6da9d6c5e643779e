import { expect, it } from 'vitest';
import { Axis } from '../../src/grid/axis.js';
import { Grid } from '../../src/grid/grid.js';
import { analytic, unevenGrid, type Exact } from './analytic.js';

const { sin, cos, PI } = Math;
const still: Exact = () => 0;

/** Reversed from 0.1 to 0.2, and for longer from 0.4 to 0.8. */
const shear = (s: number) => 50 * (s - 0.1) * (s - 0.2) * (s - 0.4) * (s - 0.8);
/** The speed at a distance from a wall with that shear; further out, the flow goes forward. */
const speed = (wallShear: number, distance: number) => wallShear * distance + 9 * distance ** 2;

function bubble(grid: Grid, velocity: Exact[], patch: string) {
  const { measure } = analytic(grid, velocity);
  return (['separation', 'reattachment'] as const).map((kind) => measure({ kind, patch }).value);
}

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 2));

it('finds both ends of the longest bubble, to second order', () => {
  const [coarse, fine] = [32, 128].map((n) => {
    const [start, end] = bubble(unevenGrid(2, n), [(x, y) => speed(shear(x), y), still], 'ymin');
    return Math.hypot(start - 0.4, end - 0.8);
  });
  // Averaging to the faces and interpolating between them each err by up to h² |τ″/τ′| / 8. Here
  // |τ″/τ′| < 12, and h < 0.012.
  expect(fine).toBeLessThan((Math.SQRT2 * 0.012 ** 2 * 12) / 4);
  expect(coarse / fine).toBeGreaterThan(4 ** 1.8);
});

it('follows a flow that is mirrored or turned', () => {
  const grid = unevenGrid(2, 32);
  const [along, across] = grid.axes;
  const mirror = ({ vertices }: Axis) => new Axis(vertices.map((x) => 1 - x).reverse());
  const same = (...values: number[]) => values.map((value) => expect.closeTo(value, 12));
  const u: Exact = (x, y) => speed(shear(x), y);
  const [start, end] = bubble(grid, [u, still], 'ymin');

  const upsideDown = bubble(new Grid([along, mirror(across)]), [(x, y) => u(x, 1 - y, 0), still], 'ymax');
  const backwards = bubble(new Grid([mirror(along), across]), [(x, y) => -u(1 - x, y, 0), still], 'ymin');
  const turned = bubble(new Grid([across, along]), [still, (x, y) => u(y, x, 0)], 'xmin');
  expect([...upsideDown, ...backwards, ...turned]).toEqual(same(start, end, 1 - start, 1 - end, start, end));
});

it('averages across the span in 3D', () => {
  const w: Exact = (x, y, z) => speed(shear(z) + 5 * (x - 0.5), y);
  expect(bubble(unevenGrid(3, 32), [still, still, w], 'ymin')).toEqual(near(0.4, 0.8));
});

it('joins a bubble across a periodic seam', () => {
  const u: Exact = (x, y) => speed(0.5 - cos(2 * PI * x), y);
  expect(bubble(unevenGrid(2, 32, [0]), [u, still], 'ymin')).toEqual(near(5 / 6, 1 / 6));
});

it('goes by the drag on the wall where nothing flows through', () => {
  const u: Exact = (x, y) => -shear(x) * sin(2 * PI * y);
  expect(bubble(unevenGrid(2, 128), [u, still], 'ymin')).toEqual(near(0.8, 0.4));
});

it('has no value for attached flow, and no reattachment for flow that never returns', () => {
  const grid = unevenGrid(2, 16);
  expect(bubble(grid, [(_, y) => speed(1, y), still], 'ymin')).toEqual([null, null]);
  expect(bubble(grid, [(x, y) => speed(0.3 - x, y), still], 'ymin')).toEqual([...near(0.3), null]);
});
