/** The algebra of the discrete equations, on grids with random cell widths. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fluxBalance } from '../../src/flow/boundary/balance.js';
import { flux, momentumResidual } from '../../src/flow/fields.js';
import { schemes } from '../../src/flow/schemes/index.js';
import { forEachCell, Grid } from '../../src/grid/grid.js';
import { boundarySides, SIDES } from '../../src/grid/sides.js';
import { jsBackend } from '../../src/kernel/backends/js.js';
import { constantValue, toExpr } from '../../src/kernel/expression.js';
import { FlowHierarchy } from '../../src/solve/hierarchy.js';
import { noise, unevenAxis, unevenGrids } from '../support/random.js';

const backend = jsBackend();

/** A sum of little loops of flux around grid edges, so it is free of divergence and crosses no wall. */
function solenoidalFluxes(grid, next) {
  const fluxes = grid.directions.map(() => new Float64Array(grid.size));
  const wrapped = (cell, axis) =>
    grid.index(cell.with(axis, (cell[axis] + grid.cells[axis] - 1) % grid.cells[axis]));
  for (const a of grid.directions) {
    for (const b of grid.directions.slice(a + 1)) {
      forEachCell(grid.range(), (cell) => {
        if ([a, b].some((axis) => cell[axis] === 0 && !grid.axes[axis].periodic)) return;
        const strength = next();
        fluxes[a][grid.index(cell)] += strength;
        fluxes[a][wrapped(cell, b)] -= strength;
        fluxes[b][grid.index(cell)] -= strength;
        fluxes[b][wrapped(cell, a)] += strength;
      });
    }
  }
  return fluxes;
}

/** The rates of change of kinetic energy, and of momentum along x, that the equations give such a flow. */
async function rates(grid, convection, viscosity) {
  const patches = [{ name: 'walls', sides: boundarySides(grid), condition: { type: 'wall' } }];
  const [level] = new FlowHierarchy({ grid, viscosity, patches, convection }, backend, { levels: 1 }).levels;
  const fluxes = solenoidalFluxes(grid, noise(4));
  fluxes.forEach((values, axis) => level.store.of(flux[axis]).write(values));
  level.fillGhosts.run();
  level.computeResidual.run();
  let [energy, momentum, size] = [0, 0, 0];
  for (const axis of grid.directions) {
    const residual = await level.store.of(momentumResidual[axis]).read();
    forEachCell(grid.range(), (cell) => {
      const slot = grid.index(cell);
      energy += fluxes[axis][slot] * residual[slot];
      size += Math.abs(residual[slot]);
      if (axis === 0) momentum += grid.faceArea(cell, 0) * residual[slot];
    });
  }
  return { energy: energy / size, momentum: momentum / size };
}

const check = (grids, property) => fc.assert(fc.asyncProperty(grids, property), { seed: 2, numRuns: 15 });

describe('transport', () => {
  it('central convection makes no energy; viscosity and upwinding only remove it', () =>
    check(unevenGrids({ fewest: 2, most: 7 }), async (grid) => {
      expect(Math.abs((await rates(grid, 'central', 1e-300)).energy)).toBeLessThan(1e-13);
      expect((await rates(grid, 'central', 0.1)).energy).toBeLessThan(-1e-6);
      expect((await rates(grid, 'upwind', 1e-300)).energy).toBeLessThan(-1e-6);
    }));

  it.each(Object.keys(schemes))('%s conserves momentum in a periodic box', (convection) =>
    check(unevenGrids({ fewest: 2, most: 7, periodic: fc.constant(true) }), async (grid) => {
      expect(Math.abs((await rates(grid, convection, 0.01)).momentum)).toBeLessThan(1e-13);
    }),
  );
});

describe('schemes', () => {
  const faceValue = (name, stencil) =>
    constantValue(
      schemes[name](Object.fromEntries(Object.entries(stencil).map(([key, v]) => [key, toExpr(v)]))),
    );

  it('QUICK is exact for a parabola on uneven points', () => {
    const parabola = (x) => 2 - x + 3 * x * x;
    const stencil = {
      far: parabola(-0.7),
      up: parabola(0),
      down: parabola(1.1),
      farGap: 0.7,
      gap: 1.1,
      reach: 0.4,
    };
    expect(faceValue('quick', stencil)).toBeCloseTo(parabola(0.4), 13);
  });

  it('hybrid is central at Péclet number 1, and upwind without diffusion at 5', () => {
    const totalFlux = (peclet) =>
      peclet * faceValue('hybrid', { up: 3, down: 7, inversePeclet: 1 / peclet }) - (7 - 3);
    expect(totalFlux(1)).toBeCloseTo(5 - 4, 13);
    expect(totalFlux(5)).toBeCloseTo(5 * 3, 13);
  });
});

describe('prescribed inflow and outflow', () => {
  const grid = new Grid([unevenAxis(4, 1), unevenAxis(6, 2)]);
  const [bottom, height] = [grid.axes[1].vertex(0), grid.axes[1].length];
  const balanceOf = (speedOut) => {
    const inlet = (name, side, speed) => ({
      name,
      sides: [side],
      condition: { type: 'inlet', velocity: [speed, () => 0] },
    });
    const sine = ([, y]) => (Math.PI / 2) * Math.sin((Math.PI * (y - bottom)) / height);
    const walls = { name: 'walls', sides: SIDES.slice(2, 4), condition: { type: 'wall' } };
    return fluxBalance({
      grid,
      patches: [walls, inlet('in', SIDES[0], sine), inlet('out', SIDES[1], () => speedOut)],
    });
  };

  it('are scaled to balance if they differ by quadrature error', () => {
    const { inflow, outflow, acceptable, fluxes } = balanceOf(1);
    const [entering, leaving] = [0, 1].map((n) => fluxes.get(SIDES[n]).reduce((a, b) => a + b));
    expect(Math.abs(inflow - outflow)).toBeGreaterThan(1e-6);
    expect(acceptable).toBe(true);
    expect(entering).toBeCloseTo(leaving, 14);
  });

  it('are not accepted if they really differ', () => {
    expect(balanceOf(1.05).acceptable).toBe(false);
  });
});
