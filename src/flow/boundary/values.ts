/** The boundary conditions as numbers on each boundary face, for the finest grid and for coarser ones. */
import { parentCells } from '../../grid/coarsening.js';
import type { Grid } from '../../grid/grid.js';
import { triple } from '../../grid/vector.js';
import { boundarySides, faceCount, faceNumber, forEachFace, type Side } from '../../grid/sides.js';
import type { FlowProblem } from '../problem.js';
import { fluxBalance } from './balance.js';
import { prescriptionOf } from './conditions.js';
import { patchesOnSide } from './patches.js';

/** Arrays are by face number. A coarse face may span several patches, so the kinds of condition are shares. */
export interface SideValues {
  readonly side: Side;
  /** The share of the face with a prescribed pressure, and that pressure times the share. */
  readonly open: Float64Array;
  readonly pressure: Float64Array;
  /** The prescribed flux along the side's axis. */
  readonly flux: Float64Array;
  /** The share of the face with a prescribed stress. The rest has a prescribed tangential velocity. */
  readonly slip: Float64Array;
  /** By component, each times its share: the tangential velocity, and its outward gradient. */
  readonly velocity: readonly Float64Array[];
  readonly gradient: readonly Float64Array[];
}

function blankValues(grid: Grid, side: Side): SideValues {
  const zeros = (): Float64Array => new Float64Array(faceCount(grid, side));
  const [velocity, gradient] = [grid.directions.map(zeros), grid.directions.map(zeros)];
  return { side, open: zeros(), pressure: zeros(), flux: zeros(), slip: zeros(), velocity, gradient };
}

/**
 * The pressure on the first open face, if there is one. The solver works with pressures above this, so that
 * an atmospheric level costs it neither cycles nor digits.
 */
export function pressureDatum({ grid, patches }: FlowProblem): number | undefined {
  let datum: number | undefined;
  if (!patches.some(({ condition }) => 'pressure' in prescriptionOf(condition).normal)) return datum;
  for (const side of boundarySides(grid)) {
    const owners = patchesOnSide(grid, patches, side);
    forEachFace(grid, side, (face, number) => {
      if (datum !== undefined) return;
      const { normal } = prescriptionOf(owners[number]!.condition);
      if ('pressure' in normal) datum = normal.pressure(grid.position(face, side.axis));
    });
  }
  return datum;
}

export function boundaryValues(problem: FlowProblem): SideValues[] {
  const { grid, patches, viscosity } = problem;
  const { fluxes } = fluxBalance(problem);
  const datum = pressureDatum(problem) ?? 0;
  const prescriptions = new Map(patches.map((patch) => [patch, prescriptionOf(patch.condition)]));

  return boundarySides(grid).map((side) => {
    const values = { ...blankValues(grid, side), flux: fluxes.get(side)! };
    const owners = patchesOnSide(grid, patches, side);
    const tangents = grid.directions.filter((axis) => axis !== side.axis);
    forEachFace(grid, side, (face, number) => {
      const owner = owners[number];
      if (!owner) throw new Error(`No patch covers part of ${side.name}.`);
      const { normal, tangential } = prescriptions.get(owner)!;
      const position = grid.position(face, side.axis);
      if ('pressure' in normal) {
        values.open[number] = 1;
        values.pressure[number] = normal.pressure(position) - datum;
      }
      values.slip[number] = Number('stress' in tangential);
      for (const axis of tangents) {
        if ('stress' in tangential)
          values.gradient[axis][number] = tangential.stress[axis](position) / viscosity;
        else values.velocity[axis][number] = tangential.velocity[axis](position);
      }
    });
    return values;
  });
}

/** Fluxes add up, so mass balances on every grid. All else is averaged by area. */
export function coarsenedValues(sides: readonly SideValues[], fine: Grid, coarse: Grid): SideValues[] {
  const parents = fine.axes.map((axis, a) => parentCells(axis, coarse.axes[a]));
  const averaged = ({ open, pressure, slip, velocity, gradient }: SideValues): Float64Array[] => {
    return [open, pressure, slip, ...velocity, ...gradient];
  };
  return sides.map((values) => {
    const { side } = values;
    const result = blankValues(coarse, side);
    const [from, to] = [averaged(values), averaged(result)];
    forEachFace(fine, side, (face, number) => {
      const parent = triple((a) => parents[a]?.[face[a]] ?? 0);
      const parentNumber = faceNumber(coarse, side, parent);
      const share = fine.faceArea(face, side.axis) / coarse.faceArea(parent, side.axis);
      result.flux[parentNumber] += values.flux[number];
      for (let n = 0; n < from.length; n++) to[n][parentNumber] += share * from[n][number];
    });
    return result;
  });
}
