/** Which way the fluid passes through the domain as a whole. */
import { forEachCell } from '../../grid/grid.js';
import { forEachFace } from '../../grid/sides.js';
import { minus, norm, ORIGIN, plus, stepped, triple, type Triple } from '../../grid/vector.js';
import type { FlowFields } from '../fields.js';
import { sumOver } from '../integrals.js';
import { forEachRow } from '../lattice.js';
import { rowOf } from '../node-values.js';
import { survey, totalOf } from '../sharing.js';

/** A net flow below this part of the flow in all directions is none. */
const NEGLIGIBLE = 1e-4;

/** Both are integrals of the velocity over the fluid, and zero where negligible. */
export interface MainFlow {
  /** Along each family of grid lines, however they bend. */
  readonly alongAxes: readonly number[];
  /** In Cartesian components. */
  readonly drift: Triple;
}

export function mainFlowOf(fields: FlowFields): MainFlow {
  const flows = fields.grid.directions
    .map((axis) => flowAlong(fields, axis))
    .map((found) => ({ net: totalOf(found, 0), gross: totalOf(found, 1) }));
  const least = NEGLIGIBLE * sumOver(flows, ({ gross }) => gross);
  let drift: Triple | undefined;
  return {
    alongAxes: flows.map(({ net }) => (Math.abs(net) > least ? net : 0)),
    get drift() {
      drift ??= driftOf(fields);
      return norm(drift) > least ? drift : ORIGIN;
    },
  };
}

/** Each flux times the length of its cell, which the middle grid line stands for. Finds the net and the gross sum. */
const flowAlong = survey('flow along an axis', ({ grid, flow, block }: FlowFields, axis: number) => {
  const lengths = Float64Array.from({ length: grid.cells[axis] }, (_, i) => {
    const cell = triple((a) => (a === axis ? i : grid.cells[a] >> 1));
    return norm(minus(grid.position(stepped(cell, axis, 1), axis), grid.position(cell, axis)));
  });
  const [di, dj, dk] = stepped(ORIGIN, axis, 1);
  const [low, high, first] = [rowOf(block), rowOf(block), block.start[0]];
  const sums = new Float64Array(2);
  forEachRow(grid, block, (_, j, k) => {
    flow.flux[axis].readRow(j, k, low, first);
    flow.flux[axis].readRow(j + dj, k + dk, high, first + di);
    for (let i = 0; i < low.length; i++) {
      const carried = (lengths[axis === 0 ? first + i : axis === 1 ? j : k] * (low[i] + high[i])) / 2;
      sums[0] += carried;
      sums[1] += Math.abs(carried);
    }
  });
  return sums;
});

/** By continuity, ∫ u dV = ∮ x (u · n) dA, to which only the sides and the periodic seams add. */
function driftOf({ grid, flow, boundary }: FlowFields): Triple {
  const origin = grid.position(ORIGIN);
  let drift = ORIGIN;
  for (const side of boundary.sides) {
    forEachFace(grid, side, (face) => {
      const outflow = side.outward * flow.flux[side.axis].inSlot(grid.index(face));
      if (outflow !== 0) drift = plus(drift, minus(grid.position(face, side.axis), origin), outflow);
    });
  }
  for (const axis of grid.directions.filter((a) => grid.axes[a].periodic)) {
    const seam = { start: ORIGIN, end: stepped(grid.cells, axis, 1 - grid.cells[axis]) };
    forEachCell(
      seam,
      (face) => (drift = plus(drift, grid.period(axis), flow.flux[axis].inSlot(grid.index(face)))),
    );
  }
  return drift;
}
