import { describe, expect, it } from 'vitest';
import { forEachCell } from '../../src/grid/grid.js';
import { dot } from '../../src/grid/vector.js';
import { FlowFields } from '../../src/measure/fields.js';
import { Fluctuations } from '../../src/measure/time/fluctuations.js';
import { Moments } from '../../src/measure/time/moments.js';
import { read } from '../case/support.js';

const SAMPLES = 8;

/** Statistics over one period of a velocity and a scalar that are given by position and phase. */
async function statisticsOf(map, velocityAt, scalarAt) {
  const { problem } = await read({
    grid: `{ x: { range: [0, 1], cells: 4 }, y: { range: [0, 1], cells: 3 }, periodic: [x] ${map} }`,
    boundaries: '{ default: wall }',
    scalars: '{ T: { diffusivity: 1 } }',
  });
  const { grid } = problem;
  const moments = new Moments(problem);
  const laid = (location, valueAt) => {
    const values = new Float64Array(grid.size);
    forEachCell(
      grid.range(location),
      (cell) => (values[grid.index(cell)] = valueAt(grid.position(cell, location), cell)),
    );
    return values;
  };
  for (let n = 0; n < SAMPLES; n++) {
    const phase = (2 * Math.PI * n) / SAMPLES;
    const flux = grid.directions.map((a) =>
      laid(a, (at, face) => dot(velocityAt(at, phase), grid.faceVector(face, a))),
    );
    const scalars = [{ values: laid('centre', (at) => scalarAt(at, phase)) }];
    moments.add(new FlowFields(problem, { flux, pressure: laid('centre', () => 0), scalars }), 0, 1);
  }
  const fluctuations = new Fluctuations(problem, moments, SAMPLES);
  const { columns, rows } = fluctuations.profiles();
  const middle = Object.fromEntries(columns.map((name, n) => [name, rows[1][n]]));
  return { middle, stresses: [...[...fluctuations.stresses()][1].slice(6, 12)] };
}

const closeTo = (value) => expect.closeTo(value, 10);

describe('fluctuations', () => {
  it.each(['', ', map: [x + y / 2, y]'])(
    'have the covariances of a uniform swing, on the grid%s',
    async (map) => {
      const { middle, stresses } = await statisticsOf(
        map,
        (_, phase) => [3 + 2 * Math.sin(phase), Math.sin(phase) + Math.cos(phase), 0],
        (_, phase) => 5 - 4 * Math.cos(phase),
      );
      const expected = {
        y: 0.5,
        u: 3,
        v: 0,
        T: 5,
        "u'u'": 2,
        "v'v'": 1,
        "u'v'": 1,
        "u'T'": 0,
        "v'T'": -2,
        "T'T'": 8,
      };
      for (const [name, value] of Object.entries(expected)) expect(middle[name], name).toBeCloseTo(value, 10);
      expect(stresses).toEqual([2, 1, 0, 1, 0, 0].map(closeTo));
    },
  );

  it('keep all the energy of a wave of four cells, half of which centres would lose', async () => {
    const wave =
      (speed) =>
      ([x], phase) => [1 + Math.sin(2 * Math.PI * x - speed * phase), 0, 0];
    const [moving, standing] = [
      await statisticsOf('', wave(1), () => 0),
      await statisticsOf('', wave(0), () => 0),
    ];
    expect([moving.middle["u'u'"], moving.stresses[0]]).toEqual([0.5, 0.5].map(closeTo));
    // What stands still varies along the period, but not in any one cell.
    expect([standing.middle["u'u'"], standing.stresses[0]]).toEqual([0.5, 0].map(closeTo));
  });
});
