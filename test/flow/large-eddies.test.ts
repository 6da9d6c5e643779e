/** The subgrid viscosity of given velocity fields, against its formulas. */
import { describe, expect, it } from 'vitest';
import { solidsOf } from '../../src/grid/solids/of-problem.js';
import { forEachCell } from '../../src/grid/grid.js';
import { FlowHierarchy } from '../../src/solve/hierarchy.js';
import { withSharedBackend } from '../support/backends.js';
import { caseOf, largest, span } from '../support/flows.js';
import { noise } from '../support/random.js';

/** The cells that are all fluid, each with the eddy viscosity of the initial flow. `velocity` may be functions. */
async function eddyViscosities(description, velocity) {
  const isGiven = typeof velocity[0] === 'function';
  const read = await caseOf({
    ...description,
    ...(!isGiven && { initial: { velocity } }),
    time: { end: 1, step: 1 },
  });
  const problem = isGiven ? { ...read.problem, initial: { velocity } } : read.problem;
  const { grid } = problem;
  const flow = await withSharedBackend({ name: 'js' }, (backend) => {
    const hierarchy = new FlowHierarchy(problem, backend, { levels: 1 });
    hierarchy.start();
    hierarchy.state.reset();
    return hierarchy.state.read();
  });
  const cells = [];
  forEachCell(grid.range(), (cell) => {
    const [slot, [x, y]] = [grid.index(cell), grid.position(cell)];
    const nut = flow.turbulence.eddyViscosity[slot];
    const share = solidsOf(problem)?.fluidShare.at(slot) ?? 1;
    if (share === 0) expect(nut).toBe(0);
    if (share === 1) cells.push({ cell, x, y, nut, width: grid.volume(cell) ** (1 / grid.dimension) });
  });
  return { cells, grid, flow };
}

const uneven = (cells, to = 1) => span(cells, { to, at: 'start', ratio: 3 });
const SHEAR = 3;

/** u = SHEAR y, between a wall at rest at y = 0 and a moving one at y = 1. */
function couette(grid, rest = {}) {
  const alongX = (u) => (grid.z ? [u, 0, 0] : [u, 0]);
  const lid = { side: 'ymax', type: 'wall', velocity: alongX(SHEAR) };
  return [
    { grid, fluid: { viscosity: 1e-3 }, boundaries: { default: 'wall', lid }, ...rest },
    alongX(`${SHEAR} * y`),
  ];
}

const PLANE = { x: uneven(4), y: uneven(12), periodic: ['x'] };
const SHEARED = {
  'an uneven grid': couette(PLANE),
  'an uneven grid in 3D': couette({ ...PLANE, z: uneven(3), periodic: ['x', 'z'] }),
  'a skewed grid': couette({ ...PLANE, x: uneven(6), y: span(11), map: ['x + y / 2', 'y'] }),
  'a grid whose floor is an obstacle': couette(
    { ...PLANE, y: [span(2, { from: -0.1, to: 0 }), uneven(12)] },
    { obstacles: { floor: { distance: 'y' } } },
  ),
};

describe.each(Object.entries(SHEARED))('a uniform shear on %s', (_, [description, velocity]) => {
  it("has Smagorinsky's viscosity, with van Driest's damping", async () => {
    const turbulence = { model: 'smagorinsky', Cs: 0.17, vanDriest: 20 };
    const { cells } = await eddyViscosities({ ...description, turbulence }, velocity);
    const errors = cells.map(({ y, width, nut }) => {
      const yPlus = Math.min(y, 1 - y) * Math.sqrt(SHEAR / 1e-3);
      return nut / ((0.17 * width * (1 - Math.exp(-yPlus / 20))) ** 2 * SHEAR) - 1;
    });
    expect(largest(errors)).toBeLessThan(1e-5);
  });

  it('has no dynamic viscosity', async () => {
    const turbulence = { model: 'dynamic-smagorinsky' };
    const { cells } = await eddyViscosities({ ...description, turbulence }, velocity);
    expect(largest(cells.map(({ nut }) => nut))).toBeLessThan(1e-12);
  });
});

const RING = {
  x: span(48, { to: 2 * Math.PI }),
  y: span(24, { from: 1, to: 3, at: 'start', ratio: 6 }),
  periodic: ['x'],
  map: ['y * cos(x)', 'y * sin(x)'],
};
const SQUARE = span(48, { from: -2.1, to: 2 });

/** The speed r − 1/r round a cylinder of radius 1, which puts a stress of 2 ν on it. Cut cells know that only roughly. */
it.each([
  ['an O-grid', { grid: RING }, { body: { side: 'ymin', type: 'wall' } }, 0.02],
  [
    'cut cells',
    { grid: { x: SQUARE, y: SQUARE }, obstacles: { body: { distance: 'hypot(x, y) - 1' } } },
    {},
    0.5,
  ],
])(
  'van Driest takes y⁺ from the distance to a cylinder and its friction, on %s',
  async (_, shape, patches, tolerance) => {
    const velocity = ['-y * (1 - 1 / (x^2 + y^2))', 'x * (1 - 1 / (x^2 + y^2))'];
    const boundaries = { default: { type: 'inlet', velocity }, ...patches };
    const withDamping = async (vanDriest) => {
      const turbulence = { model: 'smagorinsky', vanDriest };
      return (
        await eddyViscosities({ ...shape, fluid: { viscosity: 1e-3 }, boundaries, turbulence }, velocity)
      ).cells;
    };
    const [damped, plain] = [await withDamping(25), await withDamping(0)];
    const errors = damped.flatMap(({ x, y, nut }, n) => {
      const distance = Math.hypot(x, y) - 1;
      const yPlus = -25 * Math.log(1 - Math.sqrt(nut / plain[n].nut));
      return distance > 0.1 ? [yPlus / (distance * Math.sqrt(2 / 1e-3)) - 1] : [];
    });
    expect(largest(errors)).toBeLessThan(tolerance);
  },
);

it('gives a uniform flow no dynamic viscosity', async () => {
  const velocity = [0.7, 0.3];
  const { cells } = await eddyViscosities(
    {
      grid: { x: uneven(9), y: uneven(8) },
      fluid: { viscosity: 1e-3 },
      boundaries: { default: { type: 'inlet', velocity } },
      turbulence: { model: 'dynamic-smagorinsky' },
    },
    velocity,
  );
  expect(largest(cells.map(({ nut }) => nut))).toBeLessThan(1e-12);
});

/** Germano's model on a Cartesian grid in 3D, between boundaries at rest. Gives ℓ² |S| as a function of the cell. */
function germano(grid, { flux }) {
  const AXES = [0, 1, 2];
  const total = (items, term) => items.reduce((sum, item) => sum + term(item), 0);
  const periodic = AXES.filter((a) => grid.axes[a].periodic);
  const cells = [];
  forEachCell(grid.range(), (cell) => cells.push(cell));
  const tabulated = (valueAt) => {
    const values = new Map(cells.map((cell) => [grid.index(cell), valueAt(cell)]));
    return (cell) => values.get(grid.index(cell));
  };
  const beside = (cell, a, sign) => {
    const [i, count] = [cell[a] + sign, grid.cells[a]];
    return periodic.includes(a) || (i >= 0 && i < count) ? cell.with(a, (i + count) % count) : undefined;
  };
  const width = (cell, a) => grid.axes[a].width(cell[a]);
  const volume = (cell) => width(cell, 0) * width(cell, 1) * width(cell, 2);
  const onFaces = (cell, c) =>
    [cell, cell.with(c, cell[c] + 1)].map(
      (face) => (flux[c][grid.index(face)] * width(cell, c)) / volume(cell),
    );
  const u = AXES.map((c) => (cell) => total(onFaces(cell, c), (value) => value / 2));
  const slope = (cell, c, d) => {
    if (c === d) return (onFaces(cell, c)[1] - onFaces(cell, c)[0]) / width(cell, c);
    return total([-1, 1], (sign) => {
      const other = beside(cell, d, sign);
      const [value, gap] = other ? [u[c](other), width(cell, d) + width(other, d)] : [0, width(cell, d)];
      return (sign * (value - u[c](cell))) / gap;
    });
  };

  const filtered = periodic.length > 1 ? periodic : AXES;
  const hat = (field) =>
    filtered.reduce(
      (inner, a) =>
        tabulated(
          (cell) => inner(cell) / 2 + total([-1, 1], (sign) => inner(beside(cell, a, sign) ?? cell) / 4),
        ),
      field,
    );
  const pairs = AXES.flatMap((c) => AXES.map((d) => [c, d]));
  const sizeOf = (tensor) => (cell) => Math.sqrt(2 * total(tensor, (entry) => entry(cell) ** 2));
  const S = pairs.map(([c, d]) => tabulated((cell) => (slope(cell, c, d) + slope(cell, d, c)) / 2));
  const [rate, coarseRate] = [sizeOf(S), sizeOf(S.map(hat))];
  const ratio = Math.sqrt(6) ** (filtered.length / 3);
  const terms = pairs.map(([c, d], n) => {
    const [uu, uc, ud, stress, coarseS] = [
      (cell) => u[c](cell) * u[d](cell),
      u[c],
      u[d],
      (cell) => rate(cell) * S[n](cell),
      S[n],
    ].map(hat);
    return {
      L: (cell) => uu(cell) - uc(cell) * ud(cell),
      M: (cell) => 2 * (stress(cell) - ratio ** 2 * coarseRate(cell) * coarseS(cell)),
    };
  });
  const isInLine = (a, b) => AXES.every((axis) => periodic.includes(axis) || a[axis] === b[axis]);
  const mean = (field) =>
    periodic.length > 0
      ? (cell) => total(cells, (other) => (isInLine(cell, other) ? field(other) : 0))
      : hat(field);
  const [LM, MM] = ['L', 'M'].map((key) =>
    mean(tabulated((cell) => volume(cell) * total(terms, (term) => term[key](cell) * term.M(cell)))),
  );
  return (cell) => (LM(cell) / MM(cell)) * rate(cell);
}

it.each([[[]], [['y']], [['x', 'z']], [['x', 'y', 'z']]])(
  'gives a random field the viscosity of a plain calculation, and no less than −ν, with %j periodic',
  async (periodic) => {
    const viscosity = 1e-5;
    const { cells, grid, flow } = await eddyViscosities(
      {
        grid: { x: uneven(5), y: uneven(6, 2), z: uneven(4), periodic },
        fluid: { viscosity },
        boundaries: periodic.length < 3 ? { default: { type: 'inlet', velocity: [0, 0, 0] } } : {},
        turbulence: { model: 'dynamic-smagorinsky' },
      },
      [1, 2, 3].map(noise),
    );
    const unclipped = germano(grid, flow);
    const expected = cells.map(({ cell }) => Math.max(unclipped(cell), -viscosity));
    expect(largest(cells.map(({ nut }, n) => nut / expected[n] - 1))).toBeLessThan(1e-9);
    if (periodic.length < 3) expect(expected).toContain(-viscosity);
    expect(Math.max(...expected)).toBeGreaterThan(10 * viscosity);
  },
);

it('takes no mean round an O-grid, so eddies on one side leave the other alone', async () => {
  const turbulence = { model: 'dynamic-smagorinsky' };
  const description = { grid: RING, fluid: { viscosity: 1 }, boundaries: { default: 'wall' }, turbulence };
  const farSide = async (strength) => {
    const velocity = [1, 2].map(noise).map(
      (next) =>
        ([x]) =>
          (x > 1 ? strength : 1) * next(),
    );
    const { cells } = await eddyViscosities(description, velocity);
    return cells.filter(({ x }) => x < -1).map(({ nut }) => nut);
  };
  const calm = await farSide(1);
  expect(largest(calm)).toBeGreaterThan(1e-3);
  expect(await farSide(10)).toEqual(calm);
});
