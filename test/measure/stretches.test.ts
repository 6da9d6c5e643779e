/** A rank reads only its own stretch of each row, and a slice only one cell. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { rangeWithBoundary } from '../../src/measure/cells.js';
import { FlowFields } from '../../src/measure/fields.js';
import { Formula } from '../../src/measure/formula.js';
import { read } from '../case/support.js';

const AXES =
  'x: { range: [0, 1], cells: 11, cluster: { at: start, ratio: 3 } }, y: { range: [0, 1], cells: 4 }';
const DEPTH = 'z: { range: [0, 1], cells: 3 }';

async function roughFlowOn(grid: string, more = {}) {
  const { problem, measures } = await read({ grid: `{ ${grid} }`, boundaries: '{ default: wall }', ...more });
  const rough = (seed: number) =>
    Float64Array.from({ length: problem.grid.size }, (_, slot) => Math.sin(seed * slot ** 2));
  const flow = {
    flux: problem.grid.directions.map((a) => rough(a + 1)),
    pressure: rough(4),
    drivingAcceleration: [],
  };
  return { fresh: () => new FlowFields(problem, flow), measures };
}

it.each([
  [`${AXES}, ${DEPTH}`, {}],
  [`${AXES}, periodic: [x], map: [x + y / 3, y]`, {}],
  [`${AXES}, ${DEPTH}, map: [x + y * z / 3, y, z]`, {}],
  [AXES, { obstacles: '{ disc: { distance: "hypot(x - 0.5, y - 0.4) - 0.3" } }' }],
])('any stretches of rows, in any order, have the values of the whole rows on %s %j', async (grid, more) => {
  const { fresh } = await roughFlowOn(grid, more);
  const [whole, fields] = [fresh(), fresh()];
  const { start, end } = rangeWithBoundary(whole.grid);
  const [index, j, k] = [0, 1, 2].map((a) => fc.integer({ min: start[a], max: end[a] - 1 }));
  const agrees = fc.property(
    fc.constantFrom(...whole.names),
    index,
    index,
    j,
    k,
    (name, one, other, j, k) => {
      const first = Math.min(one, other);
      const [row, stretch] = [end[0] - start[0], Math.abs(one - other) + 1].map(
        (length) => new Float64Array(length),
      );
      whole.named(name).readRow(j, k, row, start[0]);
      fields.named(name).readRow(j, k, stretch, first);
      expect([...stretch]).toEqual([...stretch].map((_, n) => expect.closeTo(row[first + n - start[0]], 9)));
    },
  );
  fc.assert(agrees, { seed: 1, numRuns: 80 });
});

it('a formula that is sent to another rank computes the same', async () => {
  const measure = '{ odd: { mean: "(x < 0.5) * sin(u)^2 - 1e-7 * max(p, -2.5) / v" } }';
  const [{ field }] = (await roughFlowOn(AXES, { measure })).measures;
  const sent = Formula.fromJSON(JSON.parse(JSON.stringify(field)));
  const at = { x: 0.25, u: 0.7, p: -3, v: 1e-6 };
  expect(sent.evaluate(sent.names.map((name) => at[name]))).toBeCloseTo(Math.sin(0.7) ** 2 + 0.25, 12);
});
