import fc from 'fast-check';
import { expect, it } from 'vitest';
import { convergenceOf } from '../../src/study/richardson.js';

const judged = (values, changes = {}) =>
  convergenceOf({ values, spacings: [4, 2, 1], expectedOrder: [2, 2], noise: 1e-9, ...changes });
const between = (min, max) => fc.double({ min, max, noNaN: true });
const sampled = (f) => [4, 2, 1].map(f);

it('recovers the order and the limit of f0 + C h^p, for any two ratios', () => {
  const sequences = fc.tuple(
    between(-5, 5),
    between(0.01, 3),
    fc.constantFrom(1, -1),
    between(0.8, 2.5),
    between(1.2, 3),
    between(1.2, 3),
  );
  const property = fc.property(sequences, ([limit, size, sign, p, fine, coarse]) => {
    const spacings = [fine * coarse, fine, 1];
    const result = judged(
      spacings.map((h) => limit + sign * size * h ** p),
      { spacings, expectedOrder: [1, 2] },
    );
    expect(result.verdict).toBe('asymptotic');
    expect(result.order).toBeCloseTo(p, 7);
    expect(result.extrapolated).toBeCloseTo(limit, 7);
    expect(result.uncertainty).toBeCloseTo(1.25 * size, 7);
  });
  fc.assert(property, { seed: 1 });
});

it('has an uncertainty that covers the error when a term of third order interferes', () => {
  const property = fc.property(between(-0.2, 1), (c) => {
    const values = sampled((h) => 7 + h ** 2 + c * h ** 3);
    const { uncertainty } = judged(values);
    fc.pre(uncertainty !== null);
    expect(uncertainty).toBeGreaterThan(Math.abs(values[2] - 7));
  });
  fc.assert(property, { seed: 1 });
});

it.each([
  ['oscillating', [1.2, 0.9, 1.05], 0.9],
  ['oscillating', [1.1, 0.9, 1.5], null],
  ['diverging', [1, 1.1, 1.4], null],
  ['diverging', [1, 2, 3], null],
  ['diverging', [1, 1, 2], null],
  ['incomplete', [null, 1, 2], null],
])('calls %s %j, and extrapolates nothing', (verdict, values, uncertainty) => {
  expect(judged(values)).toEqual({
    ...{ values, verdict, order: null, extrapolated: null },
    uncertainty: uncertainty && expect.closeTo(uncertainty),
  });
});

it('gives no order for differences that the solver may have caused', () => {
  const result = judged(
    sampled((h) => 1 + 1e-7 * h ** 2),
    { noise: 1e-6 },
  );
  expect(result).toMatchObject({ verdict: 'within-tolerance', order: null, uncertainty: 1e-6 });
  expect(judged([0, 0, 0], { noise: 0 })).toMatchObject({ verdict: 'within-tolerance', extrapolated: 0 });
});

it('is cautious about an order that is too low, or too good to be true', () => {
  expect(judged(sampled((h) => 3 + h))).toMatchObject({
    verdict: 'unexpected-order',
    ...{ order: expect.closeTo(1), extrapolated: expect.closeTo(3), uncertainty: expect.closeTo(3) },
  });
  expect(judged(sampled((h) => h ** 0.2))).toMatchObject({ order: expect.closeTo(0.2), extrapolated: null });
  // At second order, a coarse change of 12 means an error of 1.
  const lucky = judged([17, 5, 5]);
  expect(lucky).toMatchObject({ verdict: 'unexpected-order', order: null, uncertainty: expect.closeTo(3) });
});
