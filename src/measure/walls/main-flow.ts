/** Which way the fluid passes through the domain as a whole. */
import { forEachCell } from '../../grid/grid.js';
import { forEachFace } from '../../grid/sides.js';
import { minus, norm, ORIGIN, plus, stepped, triple, type Triple } from '../../grid/vector.js';
import type { FlowFields } from '../fields.js';
import { sumOver } from '../integrals.js';
import { forEachRow } from '../lattice.js';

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
  const flows = fields.grid.directions.map((axis) => flowAlong(fields, axis));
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

/** Each flux times the length of its cell, which the middle grid line stands for. */
function flowAlong({ grid, flow }: FlowFields, axis: number): { net: number; gross: number } {
  const lengths = Float64Array.from({ length: grid.cells[axis] }, (_, i) => {
    const cell = triple((a) => (a === axis ? i : grid.cells[a] >> 1));
    return norm(minus(grid.position(stepped(cell, axis, 1), axis), grid.position(cell, axis)));
  });
  const [flux, next] = [flow.flux[axis], grid.strides[axis]];
  const sums = { net: 0, gross: 0 };
  forEachRow(grid, grid.range(), (slot, j, k) => {
    for (let i = 0; i < grid.cells[0]; i++) {
      const carried =
        (lengths[axis === 0 ? i : axis === 1 ? j : k] * (flux[slot + i] + flux[slot + i + next])) / 2;
      sums.net += carried;
      sums.gross += Math.abs(carried);
    }
  });
  return sums;
}

/** By continuity, ∫ u dV = ∮ x (u · n) dA, to which only the sides and the periodic seams add. */
function driftOf({ grid, flow, boundary }: FlowFields): Triple {
  const origin = grid.position(ORIGIN);
  let drift = ORIGIN;
  for (const side of boundary.sides) {
    forEachFace(grid, side, (face) => {
      const outflow = side.outward * flow.flux[side.axis][grid.index(face)];
      if (outflow !== 0) drift = plus(drift, minus(grid.position(face, side.axis), origin), outflow);
    });
  }
  for (const axis of grid.directions.filter((a) => grid.axes[a].periodic)) {
    const seam = { start: ORIGIN, end: stepped(grid.cells, axis, 1 - grid.cells[axis]) };
    forEachCell(seam, (face) => (drift = plus(drift, grid.period(axis), flow.flux[axis][grid.index(face)])));
  }
  return drift;
}
