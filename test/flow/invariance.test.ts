/** The same flow, described in another way, gives the same numbers. */
import { describe, expect, it } from 'vitest';
import { cavity, largest, largestVelocityDifference, samples, solve, span } from '../support/flows.js';

const NAMES = ['x', 'y', 'z'];
const TIGHT = { tolerance: 1e-11 };

/**
 * A lopsided duct with every kind of boundary. Its own axis a lies along the grid's axis `onto[a]`,
 * reversed if `signs[a]` is −1, and lengths and speeds are multiplied by the given units.
 */
function duct({ onto, signs = [1, 1, 1], length = 1, speed = 1, solver = TIGHT }) {
  const own = (a) => `(${signs[a] / length} * ${NAMES[onto[a]]})`;
  const side = (a, end) => NAMES[onto[a]] + (signs[a] > 0 === (end === 'max') ? 'max' : 'min');
  const vector = (unit, ...components) =>
    onto.map((_, axis) => `${unit * signs[onto.indexOf(axis)]} * (${components[onto.indexOf(axis)]})`);
  const grid = Object.fromEntries(
    onto.map((axis, a) => {
      const [from, to] = [0, signs[a] * length * [3, 1, 0.8][a]].sort((p, q) => p - q);
      return [NAMES[axis], span([21, 13, 7][a], { from, to, at: signs[a] > 0 ? 'start' : 'end', ratio: 2 })];
    }),
  );
  return {
    grid,
    solver,
    fluid: { viscosity: 0.02 * length * speed },
    forcing: { acceleration: vector(speed ** 2 / length, 0.1, `0.2 * ${own(0)}`, 0.05) },
    boundaries: {
      default: 'wall',
      entry: {
        side: side(0, 'min'),
        where: `${own(1)} > 0.4`,
        type: 'inlet',
        velocity: vector(speed, own(1), 0.1, 0.2),
      },
      exit: { side: side(0, 'max'), type: 'outlet', pressure: `${0.6 * speed ** 2} * ${own(1)}` },
      belt: {
        side: side(1, 'min'),
        where: `${own(0)} < 1`,
        type: 'wall',
        velocity: vector(speed, -0.5, 0, 0.1),
      },
      wind: { side: side(1, 'max'), type: 'wall', shear: vector(speed ** 2, 0.01, 0, 0.02) },
      calm: { side: side(1, 'max'), where: `${own(0)} > 2`, type: 'symmetry' },
    },
  };
}

/** The largest difference in velocity or pressure between the plain duct and its image. */
function mismatch(plain, image, { onto, signs = [1, 1, 1], speed = 1 }) {
  return largest(
    [...plain.grid.directions, 'centre'].flatMap((location) => {
      const imageValues = new Map(
        samples(image, onto[location] ?? location).map(({ cell, value }) => [`${cell}`, value]),
      );
      const { end } = plain.grid.range(location);
      const unit = location === 'centre' ? speed ** 2 : speed * signs[location];
      return samples(plain, location).map(({ cell, value }) => {
        const imageCell = [0, 0, 0];
        onto.forEach((axis, a) => (imageCell[axis] = signs[a] > 0 ? cell[a] : end[a] - 1 - cell[a]));
        return imageValues.get(`${imageCell}`) / unit - value;
      });
    }),
  );
}

describe('the same flow', () => {
  it.each([
    { onto: [1, 0] },
    { onto: [0, 1], signs: [-1, 1] },
    { onto: [1, 0], signs: [-1, -1] },
    { onto: [2, 0, 1] },
    { onto: [1, 2, 0], signs: [-1, 1, -1] },
    { onto: [2, 1, 0], signs: [-1, -1, 1] },
  ])('turned and mirrored as %j', async (view) => {
    const plain = await solve(duct({ onto: view.onto.toSorted() }));
    const image = await solve(duct(view));
    expect([plain.status, image.status]).toEqual(['converged', 'converged']);
    expect(mismatch(plain, image, view)).toBeLessThan(1e-9);
  });

  it.each([
    { onto: [0, 1], length: 3e4, speed: 70 },
    { onto: [0, 1, 2], length: 1e-9, speed: 3e-9 },
  ])('in other units, %j, takes the same cycles too', async (view) => {
    const plain = await solve(duct({ onto: view.onto, solver: {} }));
    const image = await solve(duct({ ...view, solver: {} }));
    expect(image.cycles).toBe(plain.cycles);
    expect(image.residual / plain.residual).toBeCloseTo(1, 2);
    expect(mismatch(plain, image, view)).toBeLessThan(1e-9);
  });

  it('cut in half by a symmetry plane', async () => {
    const whole = await solve({ ...cavity(100, 8, 8, span(12, { to: 2 })), solver: TIGHT });
    const description = { ...cavity(100, 8, 8, 6), solver: TIGHT };
    description.boundaries.middle = { side: 'zmax', type: 'symmetry' };
    expect(largestVelocityDifference(await solve(description), whole)).toBeLessThan(1e-9);
  });

  it.each([1, 2, 5])('given a periodic depth of %i thin cells', async (cells) => {
    const flat = await solve({ ...cavity(100, 16, 16), solver: TIGHT });
    const description = { ...cavity(100, 16, 16, span(cells, { to: 0.01 })), solver: TIGHT };
    description.grid.periodic = ['z'];
    const deep = await solve(description);
    expect(deep.status).toBe('converged');
    expect(largestVelocityDifference(flat, deep)).toBeLessThan(1e-9);
  });
});
