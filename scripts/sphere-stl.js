/** `node scripts/sphere-stl.js`: writes the sphere of cases/sphere, of diameter 1, as a binary STL file. */
import { Buffer } from 'node:buffer';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './project.js';

const RADIUS = 0.5;
const SUBDIVISIONS = 4;

/** In the direction of the sum of some points. */
function unitTowards(...points) {
  const sum = [0, 1, 2].map((axis) => points.reduce((total, point) => total + point[axis], 0));
  return sum.map((value) => value / Math.hypot(...sum));
}

/** Its faces run anticlockwise, seen from outside. It is symmetric about all three coordinate planes. */
function octahedron() {
  return Array.from({ length: 8 }, (_, octant) => {
    const signs = [0, 1, 2].map((axis) => (octant & (1 << axis) ? -1 : 1));
    const corners = signs.map((sign, axis) => [0, 0, 0].with(axis, sign));
    return signs[0] * signs[1] * signs[2] > 0 ? corners : corners.toReversed();
  });
}

function quartered([a, b, c]) {
  const [ab, bc, ca] = [unitTowards(a, b), unitTowards(b, c), unitTowards(c, a)];
  return [
    [a, ab, ca],
    [b, bc, ab],
    [c, ca, bc],
    [ab, bc, ca],
  ];
}

let triangles = octahedron();
for (let level = 0; level < SUBDIVISIONS; level++) triangles = triangles.flatMap(quartered);

const file = Buffer.alloc(84 + 50 * triangles.length);
file.write('Sphere of diameter 1');
file.writeUInt32LE(triangles.length, 80);
triangles.forEach((corners, triangle) => {
  const numbers = [...unitTowards(...corners), ...corners.flat().map((value) => RADIUS * value)];
  numbers.forEach((value, n) => file.writeFloatLE(value, 84 + 50 * triangle + 4 * n));
});
writeFileSync(join(ROOT, 'cases', 'sphere', 'sphere.stl'), file);
