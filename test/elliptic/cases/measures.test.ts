/** Measures of φ, from exact values that are laid on the nodes in place of a solution. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { vertexPosition } from '../../../src/elliptic/vertices/layout.js';
import { forEachCell } from '../../../src/grid/grid.js';
import { takeMeasures } from '../../../src/measure/measures.js';
import { PhiFields } from '../../../src/measure/phi/fields.js';
import { read } from '../../case/support.js';

const { abs, cos, E, exp, hypot, log, max, min, PI, sin, sqrt } = Math;

async function laid(sections, at, exact) {
  const { problem, measures } = await read({ fluid: null, ...sections });
  const { grid } = problem;
  const values = new Float64Array(grid.size);
  const end = grid.cells.map((cells, a) => cells + Number(at === 'vertices' && a < grid.dimension));
  forEachCell({ start: [0, 0, 0], end }, (node) => {
    values[grid.index(node)] = exact(
      ...(at === 'centres' ? grid.position(node) : vertexPosition(grid, node)),
    );
  });
  const fields = new PhiFields(problem, { at, values });
  return { fields, ...takeMeasures(fields, measures) };
}

/** Each measure must be right to rounding, or come nearer at the order. */
async function expectOrder(order, sizes, sectionsOf, at, exact, expected) {
  const [coarse, fine] = await Promise.all(sizes.map((n) => laid(sectionsOf(n), at, exact)));
  for (const [name, value] of Object.entries(expected)) {
    const errors = [coarse, fine].map(({ values }) => abs(values[name] - value));
    expect(errors[1], name).toBeLessThan(max(1e-9, errors[0] * (sizes[0] / sizes[1]) ** (order - 0.4)));
    expect(errors[1], name).toBeLessThan(20 * sizes[1] ** -order);
  }
}

describe.each([
  [2, 'centres'],
  [2, 'vertices'],
  [4, 'centres'],
  [4, 'vertices'],
])('at order %i on %s', (order, at) => {
  it('they keep the order on a stretched grid', async () => {
    const phi = 'exp(x) * sin(2 * y)';
    const sectionsOf = (n) => ({
      grid: `{ x: { range: [0, 1], cells: ${n}, cluster: { at: end, ratio: 2 } }, y: { range: [0, 1], cells: ${n} } }`,
      elliptic: `{ diffusivity: 2, velocity: [0, 3], order: ${order} }`,
      boundaries: `{ default: { value: ${phi} }, left: { side: xmin, flux: -2 * ${phi} },
        half: { side: xmax, where: y < 0.5, value: ${phi} } }`,
      measure: `{ probe: { value: phi, at: [0.37, 0.61] }, wall: { value: phi, at: [0, 0.61] },
        top: { max: phi, along: [[0.3, 0], [0.3, 1]] }, zero: { zero: phi - 1, along: [[0.3, 0], [0.3, 1]] },
        error: { max: abs(phi - ${phi}) }, mean: { mean: phi }, rms: { rms: phi }, singular: { mean: phi * x / x },
        onHalf: { mean: phi, over: half }, onLeft: { max: phi, over: left } }`,
    });
    await expectOrder(order, [12, 32], sectionsOf, at, (x, y) => exp(x) * sin(2 * y), {
      probe: exp(0.37) * sin(1.22),
      wall: sin(1.22),
      top: exp(0.3),
      zero: Math.asin(exp(-0.3)) / 2,
      error: 0,
      mean: ((E - 1) * (1 - cos(2))) / 2,
      singular: ((E - 1) * (1 - cos(2))) / 2,
      rms: sqrt(((E * E - 1) / 2) * (0.5 - sin(4) / 8)),
      onHalf: E * (1 - cos(1)),
      onLeft: 1,
    });
  });

  it('they keep it on an O-grid', async () => {
    const phi = 'log(hypot(x, y)) + x';
    const sectionsOf = (n) => ({
      grid: `{ x: { range: [1, 2], cells: ${n} }, y: { range: [0, 2 pi], cells: ${4 * n} }, periodic: y,
        map: [x * cos(y), x * sin(y)] }`,
      elliptic: `{ diffusivity: 1, order: ${order} }`,
      boundaries: `{ inner: { side: xmin, value: "${phi}" }, outer: { side: xmax, value: "${phi}" } }`,
      measure: `{ probe: { value: phi, at: [1.25, 0] }, mean: { mean: phi }, onOuter: { rms: phi, over: outer },
        error: { rms: "phi - (${phi})" }, flux: { flux: phi, through: outer } }`,
    });
    await expectOrder(order, [6, 12], sectionsOf, at, (x, y) => log(hypot(x, y)) + x, {
      probe: log(1.25) + 1.25,
      mean: (4 * log(2) - 1.5) / 3,
      onOuter: sqrt(log(2) ** 2 + 2),
      error: 0,
      // Finite volumes have second-order fluxes only for their own solution.
      ...(order === 2 && at === 'centres' ? {} : { flux: 2 * PI }),
    });
  });

  it('a step makes no new extremum', async () => {
    const step = (x, y) => Number(x + 0.3 * y > 0.6);
    const { fields } = await laid(
      {
        parameters: '{ n: 12 }',
        elliptic: `{ diffusivity: 1, order: ${order} }`,
        boundaries: '{ default: { value: "x + 0.3 * y > 0.6 ? 1 : 0" } }',
      },
      at,
      step,
    );
    const share = fc.double({ min: 0, max: 1, noNaN: true });
    const isBounded = (x, y) => abs(fields.phi.at([x, y, 0]) - 0.5) < 0.51;
    fc.assert(fc.property(share, share, isBounded), { seed: 1, numRuns: 300 });
  });
});

it('follows the kink at a jump of the diffusivity, wherever that lies', async () => {
  const between = (least, most) => fc.double({ min: least, max: most, noNaN: true });
  const follows = async (edge, power, x) => {
    const resistance = (to) => min(to, edge) + max(to - edge, 0) / 10 ** power;
    const sections = {
      parameters: '{ n: 7 }',
      elliptic: `{ diffusivity: "x < ${edge} ? 1 : ${10 ** power}" }`,
      boundaries: '{ a: { side: xmin, value: 0 }, b: { side: xmax, value: 1 } }',
    };
    const { fields } = await laid(sections, 'centres', (to) => resistance(to) / resistance(1));
    for (const at of [x, edge])
      expect(fields.phi.at([at, 0.4, 0])).toBeCloseTo(resistance(at) / resistance(1), 7);
  };
  const powers = fc.constantFrom(-6, -1, 1, 6);
  await fc.assert(fc.asyncProperty(between(0.1, 0.9), powers, between(0, 1), follows), {
    seed: 1,
    numRuns: 15,
  });
});

it.each(['centres', 'vertices'])('reads no value from inside a body, on %s', async (at) => {
  const phi = 'x + 0.25 * x / (x^2 + y^2)';
  const sectionsOf = (n) => ({
    grid: `{ x: { range: [-1, 1], cells: ${n} }, y: { range: [-1, 1], cells: ${n} } }`,
    elliptic: '{ diffusivity: 1 }',
    boundaries: `{ default: { value: ${phi} } }`,
    obstacles: '{ rod: { distance: "hypot(x, y) - 0.5" } }',
    measure: `{ front: { value: phi, at: [-0.5, 0] }, onRod: { rms: phi, over: rod }, error: { max: abs(phi - (${phi})) } }`,
  });
  const exact = (x, y) =>
    hypot(x, y) < (at === 'centres' ? 0.42 : 0.5) ? NaN : x + (0.25 * x) / (x * x + y * y);
  const { values } = await laid(sectionsOf(40), at, exact);
  expect(values).toEqual({
    front: expect.closeTo(-1, 2),
    onRod: expect.closeTo(sqrt(0.5), 2),
    error: expect.closeTo(0, 2),
  });
});
