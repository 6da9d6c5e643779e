import fc from 'fast-check';
import { expect, it } from 'vitest';
import { boundaryValues } from '../../src/flow/boundary/values.js';
import { fluxBalance } from '../../src/flow/boundary/balance.js';
import { solidsOf } from '../../src/grid/solids/of-problem.js';
import { flux, massResidual, momentumResidual, pressure } from '../../src/flow/fields.js';
import { geometricMultigrid } from '../../src/flow/pressure-solver.js';
import { Projection } from '../../src/flow/projection.js';
import { StaticPressure } from '../../src/flow/static-pressure.js';
import { blockageOf } from '../../src/flow/walls.js';
import { forEachCell } from '../../src/grid/grid.js';
import { boundarySides } from '../../src/grid/sides.js';
import { assignment } from '../../src/kernel/vectors.js';
import { domainsFrom } from '../../src/solve/coarse-domains.js';
import { FlowHierarchy } from '../../src/solve/hierarchy.js';
import { caseOf, cavity, largest, span, step, withBackend } from '../support/flows.js';
import { noise, unevenGrids } from '../support/random.js';

/** Hands `use` a projection, and a flow that is a smooth field with noise on it. */
function withProjection(problem, use, name = 'wasm', solverFor = undefined) {
  return withBackend({ name, threads: 1 }, (backend) => {
    const { grid } = problem;
    const next = noise(3);
    const velocity = [0, 1, 2].map((c) => (at) => Math.sin(2 * at[c] + at[0] + c) + 0.1 * next());
    const hierarchy = new FlowHierarchy({ ...problem, initial: { velocity } }, backend, { levels: 1 });
    const solids = solidsOf(problem);
    const sides = boundaryValues(problem, fluxBalance(problem), new StaticPressure(problem));
    const { domains } = domainsFrom({ grid, sides, blockage: solids && blockageOf(problem, solids) }, {});
    const level = hierarchy.levels[0].discretisation;
    const projection = new Projection(level, domains, solverFor);
    hierarchy.start();
    hierarchy.state.reset();
    return use(projection, level);
  });
}

/** By the flow's own residual. */
async function divergenceOf({ grid, store, computeResidual }) {
  computeResidual.run();
  const values = await store.of(massResidual).read();
  let [squares, volume] = [0, 0];
  forEachCell(grid.range(), (cell) => {
    squares += values[grid.index(cell)] ** 2 / grid.volume(cell);
    volume += grid.volume(cell);
  });
  return Math.sqrt(squares / volume);
}

const box = (grid, more = {}) => ({
  grid,
  fluid: { viscosity: 1 },
  ...((grid.periodic?.length ?? 0) < (grid.z ? 3 : 2) && { boundaries: { default: 'wall' } }),
  ...more,
});
const channel = (obstacles) => ({ ...step(10, 120, 40, 3), obstacles });
const plate = (x, from, to) => ({
  box: [
    [x, from],
    [x, to],
  ],
});
const graded = (cells) => span(cells, { ratio: 100 });
const sheared = ['x + 2.747 * y', 'y']; // 20° between the grid lines
const ring = { x: span(61, { to: 2 * Math.PI }), y: span(32, { from: 1, to: 20, at: 'start', ratio: 100 }) };
const partOutlet = { default: 'wall', exit: { side: 'xmax', where: 'y > 0.4', type: 'outlet' } };

/** W-cycles diverge on it, so accelerated V-cycles take over. */
const gap = box(
  { x: span(192, { to: 4 }), y: span(48), z: span(1, { to: 0.01 }) },
  {
    boundaries: { default: 'wall', exit: { side: 'xmax', type: 'outlet' } },
    obstacles: { plate: { distance: 'max(abs(x - 1.3) - 0.02, 0.025 - abs(y - 0.43))' } },
  },
);

const CASES = [
  ['stretched cells', 12, cavity(1, graded(65), graded(48))],
  ['stretched cells in 3D', 12, cavity(1, graded(24), graded(21), graded(20))],
  ['a skewed grid', 32, box({ x: span(48), y: span(48), map: sheared })],
  [
    'a skewed grid in 3D',
    12,
    box(
      { x: span(12), y: span(13), z: span(12), map: [...sheared, 'z + 0.3 * x * y'] },
      { boundaries: partOutlet },
    ),
  ],
  ['an O-grid', 12, box({ ...ring, periodic: ['x'], map: ['y * cos(x)', 'y * sin(x)'] })],
  ['a disc', 10, channel({ disc: { distance: 'hypot(x - 1, y) - 0.2' } })],
  ['thin plates', 10, channel({ a: plate(1, -0.5, 0.4), b: plate(1.3, -0.4, 0.5) })],
  ['a narrow gap in 3D', 16, gap],
  ['a slanting vane', 14, channel({ vane: { distance: 'max(abs(x - 1 - 0.6 * y) - 0.005, y - 0.3)' } })],
  [
    'two closed bodies of fluid',
    12,
    { ...cavity(1, 50, 46), obstacles: { ring: { distance: 'abs(hypot(x - 0.5, y - 0.25) - 0.2) - 0.01' } } },
  ],
  [
    'a disc on a skewed grid',
    14,
    box(
      { x: span(40), y: span(40), map: ['x + 0.5 * y', 'y'] },
      { boundaries: partOutlet, obstacles: { disc: { distance: 'hypot(x - 0.7, y - 0.5) - 0.2' } } },
    ),
  ],
];

const outlet = { default: 'wall', exit: { side: 'ymax', type: 'outlet' } };

/** The transform solver takes these at once. Other methods than the fractional step start with multigrid, so both are tried. */
const BOXES = [
  ['a periodic cube', 9, box({ x: span(16), y: span(16), z: span(16), periodic: ['x', 'y', 'z'] })],
  ['odd sizes', 12, box({ x: span(37), y: span(29), periodic: ['x'] })],
  ['one periodic cell', 10, box({ x: span(32), y: span(32), z: span(1, { to: 0.001 }), periodic: ['z'] })],
  [
    'a thin periodic slab',
    12,
    box({ x: graded(24), y: span(24), z: span(5, { to: 0.01 }), periodic: ['z'] }),
  ],
  ['cells of aspect 1000', 16, step(1, 64, 64, 1000)],
  ['needles', 14, box({ x: span(12), y: span(12), z: span(16, { to: 1000 }), periodic: ['z'] })],
];

it.each([
  ...CASES,
  ...BOXES.map((each) => [...each, geometricMultigrid]),
  ...BOXES.map(([name, , description]) => [name, 1, description]),
  ['an outlet across a transformed axis', 1, box({ x: graded(9), y: span(12) }, { boundaries: outlet })],
])(
  'takes a pressure gradient from the flow: %s, 8 orders in %i cycles',
  async (_, most, description, solverFor) => {
    const { problem } = await caseOf(description);
    await withProjection(
      problem,
      async (projection, level) => {
        const { grid, store, equations, unknowns } = level;
        const read = (fields) => Promise.all(grid.directions.map((axis) => store.of(fields[axis]).read()));
        const momenta = () => {
          for (const axis of grid.directions)
            store.bind(assignment(momentumResidual[axis], equations.momentum(axis)), unknowns).run();
          return read(momentumResidual);
        };
        const tolerance = 1e-8 * (await divergenceOf(level));
        const before = await momenta();
        const { cycles, converged, divergence } = await projection.project(tolerance);
        expect(converged).toBe(true);
        expect(cycles).toBeLessThanOrEqual(most);
        expect(divergence).toBeLessThanOrEqual(tolerance);
        expect(await divergenceOf(level)).toBeLessThan(1.001 * tolerance);
        const after = await momenta();

        // The force of a pressure φ is what it adds to the residual of the momentum equations.
        level.computeResidual.run();
        const without = await read(momentumResidual);
        store.of(pressure).write(await projection.potential.read());
        level.fillGhosts.run();
        level.computeResidual.run();
        const withPressure = await read(momentumResidual);
        for (const a of grid.directions) {
          const misfits = [];
          forEachCell(grid.range(a), (face) => {
            const n = grid.index(face);
            if (face[a] < unknowns.end[a])
              misfits.push(after[a][n] - before[a][n] - (withPressure[a][n] - without[a][n]));
          });
          expect(largest(misfits)).toBeLessThan(1e-11 * (1 + largest(without[a])));
        }

        expect((await projection.project(0)).converged).toBe(true);
        expect(await divergenceOf(level)).toBeLessThan(1e-4 * tolerance);
      },
      'wasm',
      solverFor,
    );
  },
);

it('reaches rounding on any small uneven grid', async () => {
  await fc.assert(
    fc.asyncProperty(unevenGrids(), async (grid) => {
      const patches = [{ name: 'walls', sides: boundarySides(grid), condition: { type: 'wall' } }];
      const project = async (projection, level) => {
        expect((await projection.project(0)).converged).toBe(true);
        expect(await divergenceOf(level)).toBeLessThan(1e-12);
      };
      await withProjection({ grid, patches, viscosity: 1, convection: 'upwind' }, project, 'js');
    }),
    { seed: 5, numRuns: 20 },
  );
});

it.each([
  ['multigrid', { x: span(16), y: span(16), map: sheared }],
  ['transforms', { x: span(17), y: span(21), periodic: ['x', 'y'] }],
])('carries nothing from one solve to the next, not even from one that fails: %s', async (_, grid) => {
  const { problem } = await caseOf(box(grid));
  await withProjection(problem, async (projection, { store }) => {
    const fluxes = flux.slice(0, 2).map((each) => store.of(each));
    const start = await Promise.all(fluxes.map((storage) => storage.read()));
    const projected = async (factor) => {
      fluxes.forEach((storage, axis) => storage.write(start[axis].map((value) => factor * value)));
      return { ...(await projection.project(1e-9)), values: await fluxes[0].read() };
    };
    const first = await projected(1);
    for (const factor of [1e140, 1e200, NaN])
      expect((await projected(factor)).converged).toBe(factor === 1e140);
    expect(await projected(1)).toEqual(first);
  });
});
