import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Axis } from '../../src/grid/axis.js';
import { Grid } from '../../src/grid/grid.js';
import { hierarchyOf, span } from '../support/flows.js';
import { unevenGrids } from '../support/random.js';

const axisOf = (...segment) => Axis.fromSegments([span(...segment)]);
const widths = (axis) => Array.from({ length: axis.cells }, (_, i) => axis.width(i));
const spread = (axis) => Math.max(...widths(axis)) / Math.min(...widths(axis));
const counts = (grids) => grids.map(({ axes }) => axes.map(({ cells }) => cells).join('×'));

describe('axes', () => {
  it.each(['start', 'end', 'both'])('cluster at %s by the ratio asked for', (at) => {
    for (const cells of [3, 10, 11]) {
      const axis = axisOf(cells, { from: -2, to: 5, at, ratio: 7 });
      expect(spread(axis)).toBeCloseTo(7, 10);
      expect(axis.width(at === 'end' ? cells - 1 : 0)).toBeCloseTo(axis.thinnest(), 12);
      expect([axis.vertex(0), axis.vertex(cells)]).toEqual([-2, 5]);
    }
  });

  it('mirror their cells in ghosts, or repeat them if periodic', () => {
    const vertices = Float64Array.of(0, 1, 3, 7);
    expect([-2, -1, 3, 4].map((i) => new Axis(vertices).width(i))).toEqual([2, 1, 4, 2]);
    expect([-2, -1, 3, 4].map((i) => new Axis(vertices, true).width(i))).toEqual([2, 4, 1, 2]);
  });
});

describe('coarsening', () => {
  it('nests every grid in the one before, down to a few cells', () => {
    const nested = (finest) => {
      const grids = hierarchyOf(finest);
      grids.slice(1).forEach((coarse, l) => {
        expect(coarse.cellCount).toBeLessThan(grids[l].cellCount);
        coarse.axes.forEach(({ vertices, length }, a) => {
          expect(vertices.every((vertex) => grids[l].axes[a].vertices.includes(vertex))).toBe(true);
          expect(length).toBe(finest.axes[a].length);
        });
      });
      expect(Math.max(...grids.at(-1).cells)).toBeLessThanOrEqual(4);
    };
    fc.assert(fc.property(unevenGrids({ most: 70 }), nested), { seed: 1 });
  });

  it('keeps cells even when counts are odd again and again', () => {
    for (const grid of hierarchyOf(new Grid([axisOf(1025), axisOf(1021)]))) {
      for (const axis of grid.axes) expect(spread(axis)).toBeLessThan(2.1);
    }
  });

  it('joins flat cells across first, and obeys a limit on levels', () => {
    const flat = new Grid([axisOf(64, { to: 5 }), axisOf(64)]);
    expect(counts(hierarchyOf(flat, 4))).toEqual(['64×64', '64×32', '64×16', '32×8']);
  });

  it('in 3D joins the thin cells of a strongly clustered grid first', () => {
    const [, coarse] = hierarchyOf(new Grid([0, 1, 2].map(() => axisOf(40, { ratio: 30 }))));
    expect(spread(coarse.axes[0])).toBeLessThan(15);
  });
});
