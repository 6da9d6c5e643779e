import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Axis } from '../../src/grid/axis.js';
import { Grid } from '../../src/grid/grid.js';
import { findBrokenCells } from '../../src/grid/quality.js';
import { tabulated } from '../../src/grid/vertices.js';
import { orientedOutline, periodicOutline, polyline, verticesOn } from '../../src/meshing/curves.js';
import { smoothVertices } from '../../src/meshing/elliptic.js';
import { closeSeam } from '../../src/meshing/seam.js';
import { transfiniteVertices } from '../../src/meshing/transfinite.js';
import { boxVertices } from '../../src/meshing/vertices.js';
import { unevenAxis } from '../support/random.js';

const axis = (cells, { ratio = 1, periodic = false } = {}) =>
  Axis.fromSegments([{ range: [0, 1], cells, cluster: { at: 'start', ratio } }], periodic);
const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle), 0];
const outlineOf = (map) => [(s) => map(0, s), (s) => map(1, s), (s) => map(s, 0), (s) => map(s, 1)];

function interpolated(axes, outline) {
  const points = transfiniteVertices(outline.map((curve, side) => verticesOn(curve, axes[side < 2 ? 1 : 0])));
  const seam = axes.findIndex(({ periodic }) => periodic);
  return tabulated(axes, seam < 0 ? points : closeSeam(axes, points, seam, 1e-9));
}

/** The largest distance of a vertex from where a map puts it. */
function distanceFrom(map, axes, [x, y]) {
  const [exactX, exactY] = tabulated(axes, (index) => map(...boxVertices(axes)(index)));
  return x.reduce((most, _, n) => Math.max(most, Math.hypot(x[n] - exactX[n], y[n] - exactY[n])), 0);
}

it('keeps any spacing of a parallelogram, whichever way its sides run, smoothed or not', () => {
  const map = (u, v) => [2 * u + v, 0.5 * v - 0.1 * u, 0];
  const cells = fc.integer({ min: 1, max: 20 });
  fc.assert(
    fc.property(cells, cells, fc.nat(), (nx, ny, seed) => {
      const axes = [nx, ny].map((count) => {
        const { vertices, length } = unevenAxis(count, seed + count);
        return new Axis(vertices.map((vertex) => (vertex - vertices[0]) / length));
      });
      const sides = outlineOf(map).map((curve, n) =>
        polyline(seed & (1 << n) ? [curve(1), curve(0)] : [curve(0), curve(0.9), curve(1)]),
      );
      const points = interpolated(axes, orientedOutline(sides));
      expect(distanceFrom(map, axes, points)).toBeLessThan(1e-12);
      smoothVertices(axes, points);
      expect(distanceFrom(map, axes, points)).toBeLessThan(1e-12);
    }),
    { seed: 7, numRuns: 40 },
  );
});

it('smooths a half ring to the polar grid, at second order', () => {
  const map = (u, v) => polar(1 + 2 * v, Math.PI * u);
  const errors = [16, 32].map((cells) => {
    const axes = [axis(cells), axis(cells, { ratio: 10 })];
    const points = interpolated(axes, outlineOf(map));
    smoothVertices(axes, points);
    return distanceFrom(map, axes, points);
  });
  expect(errors[1]).toBeLessThan(errors[0] / 3);
  expect(errors[0]).toBeLessThan(0.02);
});

it('keeps the wall spacing of an O-grid, whichever way its outer curve runs', () => {
  const axes = [axis(45, { periodic: true }), axis(30, { ratio: 100 })];
  const points = interpolated(
    axes,
    periodicOutline(
      (s) => polar(1, 2 * Math.PI * s),
      (s) => polar(20, -2 * Math.PI * s),
      0,
    ),
  );
  smoothVertices(axes, points);
  const heights = points[0].slice(46, 92).map((x, i) => Math.hypot(x, points[1][46 + i]) - 1);
  for (const height of heights) expect(height / (19 * axes[1].width(0))).toBeCloseTo(1, 1);
});

it('unfolds what interpolation folds, in a number of iterations that hardly grows with the grid', () => {
  // A square whose top sags deeply, and whose right side bulges.
  const outline = [
    (s) => [0, s, 0],
    (s) => [1 + 2 * s * (1 - s), s, 0],
    (s) => [s, 0, 0],
    (s) => [s, 1 - 3 * s * (1 - s), 0],
  ];
  const iterations = [25, 100].map((cells) => {
    const axes = [axis(cells), axis(cells)];
    const points = interpolated(axes, outline);
    expect(findBrokenCells(new Grid(axes, points))?.fault).toBe('folded');
    const count = smoothVertices(axes, points).iterations;
    expect(findBrokenCells(new Grid(axes, points))).toBeUndefined();
    return count;
  });
  expect(iterations[1]).toBeLessThan(Math.min(2 * iterations[0], 20));
});

it('settles around a thin body with a sharp edge, without folding', () => {
  const teardrop = (s) => [
    Math.cos(2 * Math.PI * s),
    0.15 * Math.sin(2 * Math.PI * s) * Math.sin(Math.PI * s),
    0,
  ];
  const axes = [axis(48, { periodic: true }), axis(32, { ratio: 1000 })];
  const points = interpolated(
    axes,
    periodicOutline(teardrop, (s) => polar(30, 2 * Math.PI * s), 0),
  );
  expect(smoothVertices(axes, points)).toEqual({ iterations: expect.any(Number), share: 1 });
  expect(findBrokenCells(new Grid(axes, points))).toBeUndefined();
});
