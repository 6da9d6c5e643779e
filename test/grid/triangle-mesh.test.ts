import fc from 'fast-check';
import { expect, it } from 'vitest';
import { boxShape } from '../../src/grid/solids/shape.js';
import { triangleMeshShape } from '../../src/grid/solids/triangle-mesh.js';
import { joinTriangles } from '../../src/grid/solids/triangle-shells.js';
import { boxTriangles } from '../support/geometry-files.js';
import { noise } from '../support/random.js';

const join = (triangles) => joinTriangles(Float64Array.from(triangles.flat(2)));
const shapeOf = (triangles) => triangleMeshShape(join(triangles));
const cube = (low, high) => boxTriangles([low, low, low], [high, high, high]);

function subdivided(triangles) {
  const middle = (p, q) => p.map((value, axis) => (value + q[axis]) / 2);
  return triangles.flatMap(([a, b, c]) => {
    const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
    return [
      [a, ab, ca],
      [b, bc, ab],
      [c, ca, bc],
      [ab, bc, ca],
    ];
  });
}

const FINE_CUBE = subdivided(subdivided(cube(-1, 1)));
const EXACT = boxShape([-1, -1, -1], [1, 1, 1], 3);

it('gives the distance of a box, however the box is turned', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const next = noise(seed);
      const turn = ([x, y, z], angle) => [
        z,
        x * Math.cos(angle) - y * Math.sin(angle),
        x * Math.sin(angle) + y * Math.cos(angle),
      ];
      const angles = [3 * next(), 3 * next(), 3 * next()];
      const turned = (point) => angles.reduce(turn, point);
      const shape = shapeOf(FINE_CUBE.map((corners) => corners.map(turned)));
      for (let n = 0; n < 100; n++) {
        const point = [1.4 * next(), 1.4 * next(), 1.4 * next()];
        expect(shape.distance(turned(point))).toBeCloseTo(EXACT.distance(point), 12);
      }
    }),
    { seed: 4, numRuns: 15 },
  );
});

it('keeps its sign where rays run through edges and vertices', () => {
  const octahedron = [-1, 1].flatMap((x) =>
    [-1, 1].flatMap((y) =>
      [-1, 1].map((z) => [
        [x, 0, 0],
        [0, y, 0],
        [0, 0, z],
      ]),
    ),
  );
  const [box, diamond] = [shapeOf(FINE_CUBE), shapeOf(subdivided(octahedron))];
  const stations = Array.from({ length: 11 }, (_, n) => (n - 5) / 4);
  for (const point of stations.flatMap((x) => stations.flatMap((y) => stations.map((z) => [x, y, z])))) {
    expect(box.distance(point)).toBeCloseTo(EXACT.distance(point), 14);
    const level = point.reduce((sum, value) => sum + Math.abs(value), -1);
    if (level !== 0) expect(Math.sign(diamond.distance(point))).toBe(Math.sign(level));
  }
});

it('never overstates the distance far away', () => {
  const distance = shapeOf(cube(-1, 1)).distance([30, 5, -2]);
  expect(distance).toBeCloseTo(Math.hypot(29, 4, 1), 12);
});

it('unites shells that overlap, and hollows out one that lies inside another', () => {
  const shape = shapeOf([...cube(0, 4), ...cube(1, 2), ...cube(3, 6), ...cube(1.4, 1.6)]);
  const signs = [0.5, 1.2, 1.5, 2.5, 3.5, 5].map((at) => Math.sign(shape.distance([at, at, at])));
  expect(signs).toEqual([-1, 1, -1, -1, -1, -1]);
});

it('welds corners that differ by rounding, and drops triangles without area', () => {
  const next = noise(5);
  const shaken = FINE_CUBE.map((corners) => corners.map((corner) => corner.map((x) => x + 2e-6 * next())));
  const [[a, b]] = shaken;
  const { openEdges, corners, shellOf } = join([...shaken, [a, a, b]]);
  expect([openEdges.length, corners.length / 9, new Set(shellOf).size]).toEqual([0, 192, 1]);
});

it('finds the edges of a hole', () => {
  const [missing, ...rest] = cube(0, 1);
  const { openEdges } = join(rest);
  expect(openEdges).toHaveLength(3);
  expect(new Set(openEdges.flat().map(String))).toEqual(new Set(missing.map(String)));
});
