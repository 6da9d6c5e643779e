/** The boundary conditions as numbers on each boundary face, for the finest grid and for coarser ones. */
import { parentCells } from '../../grid/coarsening.js';
import type { Grid } from '../../grid/grid.js';
import { boundarySides, faceCount, forEachFace, type Side } from '../../grid/sides.js';
import { dot, norm, plus, scaled, unit, type Triple } from '../../grid/vector.js';
import { solidsOf } from '../../grid/solids/of-problem.js';
import { variesWithTime } from '../instant.js';
import type { StaticPressure } from '../static-pressure.js';
import { vectorAt, type VectorFunction } from '../../grid/functions.js';
import type { FlowProblem, Patch, ScalarCondition } from '../problem.js';
import type { FluxBalance } from './balance.js';
import { prescriptionOf, ZERO_VECTOR } from './conditions.js';
import { patchesOnSide } from '../../grid/patches.js';

/** A scalar has a fixed value on a share of each face. On the rest, its outward gradient is supply − transfer · value. */
export interface ScalarSide {
  readonly fixed: Float64Array;
  /** Each times its share. */
  readonly value: Float64Array;
  readonly supply: Float64Array;
  readonly transfer: Float64Array;
}

/** Arrays are by face number. A coarse face may span several patches, so the kinds of condition are shares. */
export interface SideValues {
  readonly side: Side;
  /** The share of the face with a prescribed pressure, and that pressure times the share. */
  readonly open: Float64Array;
  readonly pressure: Float64Array;
  /** The share of the face that is a convective outlet. */
  readonly convective: Float64Array;
  /** The prescribed flux along the side's axis. */
  readonly flux: Float64Array;
  /** The share of the face with a prescribed stress. The rest has a prescribed velocity. */
  readonly slip: Float64Array;
  /** By Cartesian component, each times its share: the velocity, and its outward gradient. */
  readonly velocity: readonly Float64Array[];
  readonly gradient: readonly Float64Array[];
  /** False if those are all zero. */
  readonly isMoving: boolean;
  readonly scalars: readonly ScalarSide[];
  /** Whether the values may change with time. The shares never do. */
  readonly varies: boolean;
}

/** The flux comes first. */
export function arraysOf(values: SideValues): Float64Array[] {
  const { flux, open, pressure, convective, slip, velocity, gradient } = values;
  return [
    flux,
    open,
    pressure,
    convective,
    slip,
    ...velocity,
    ...gradient,
    ...values.scalars.flatMap(Object.values),
  ];
}

function blankValues(
  grid: Grid,
  like: Pick<SideValues, 'side' | 'isMoving' | 'varies'> & { scalars: readonly unknown[] },
): SideValues {
  const { side, isMoving, varies } = like;
  const zeros = (): Float64Array => new Float64Array(faceCount(grid, side));
  const [velocity, gradient] = [grid.directions.map(zeros), grid.directions.map(zeros)];
  return {
    side,
    open: zeros(),
    pressure: zeros(),
    convective: zeros(),
    flux: zeros(),
    slip: zeros(),
    velocity,
    gradient,
    scalars: like.scalars.map(() => ({ fixed: zeros(), value: zeros(), supply: zeros(), transfer: zeros() })),
    isMoving,
    varies,
  };
}

/** The sides whose values may change with time. Inlets and outlets follow any change, as they keep the balance. */
export function varyingSides(problem: FlowProblem): Side[] {
  const isChanging = variesWithTime([problem.patches, problem.obstacles, problem.acceleration]);
  const varying = problem.patches.filter((patch) =>
    patch.condition.type === 'wall' || patch.condition.type === 'symmetry'
      ? variesWithTime(patch)
      : isChanging || patch.condition.type === 'convective',
  );
  return boundarySides(problem.grid).filter((side) => varying.some(({ sides }) => sides.includes(side)));
}

/** A prescribed stress over this is the gradient. */
export function shearViscosity({ viscosity, turbulence }: FlowProblem): number {
  return viscosity + (turbulence?.shearEddyViscosity ?? 0);
}

export function boundaryValues(
  problem: FlowProblem,
  { fluxes }: FluxBalance,
  statics: StaticPressure,
  sides = boundarySides(problem.grid),
): SideValues[] {
  const { grid, patches, scalars = [] } = problem;
  const solids = solidsOf(problem);
  const prescriptions = new Map(patches.map((patch) => [patch, prescriptionOf(patch.condition)]));

  const varying = varyingSides(problem);

  return sides.map((side) => {
    const values = {
      ...blankValues(grid, { side, isMoving: false, varies: varying.includes(side), scalars }),
      flux: fluxes.get(side)!,
    };
    const owners = patchesOnSide(grid, patches, side);
    const [first] = owners;
    if (first && isBlank(first) && owners.every((owner) => owner === first)) return values;
    forEachFace(grid, side, (face, number) => {
      const aperture = solids?.apertures[side.axis].at(grid.index(face)) ?? 1;
      if (aperture === 0) return; // covered by a solid, it counts as a wall at rest
      const owner = owners[number];
      if (!owner) throw new Error(`No patch covers part of ${side.name}.`);
      const { normal, tangential } = prescriptions.get(owner)!;
      const position = (): Triple =>
        solids?.centroids[side.axis].get(grid.index(face)) ?? grid.position(face, side.axis);
      if ('pressure' in normal) {
        values.open[number] = 1;
        values.pressure[number] = statics.atOutlet(normal.pressure, grid.position(face, side.axis));
      }
      owner.scalars?.forEach((condition, n) => {
        if (condition) setScalar(values.scalars[n], number, condition, position(), scalars[n].diffusivity);
      });
      values.convective[number] = Number(owner.condition.type === 'convective');
      values.slip[number] = Number('stress' in tangential);
      const given: VectorFunction = 'stress' in tangential ? tangential.stress : tangential.velocity;
      if (given === ZERO_VECTOR) return;

      // Only the part along the face is taken as given. The part through it follows from the balanced flux.
      const faceVector = grid.faceVector(face, side.axis);
      const [vector, direction] = [vectorAt(given, position()), unit(faceVector)];
      const along = plus(vector, direction, -dot(vector, direction));
      const [target, result] =
        'stress' in tangential
          ? [values.gradient, scaled(along, 1 / shearViscosity(problem))]
          : [values.velocity, plus(along, direction, values.flux[number] / (aperture * norm(faceVector)))];
      target.forEach((component, c) => (component[number] = result[c]));
      values.isMoving ||= norm(result) > 0;
    });
    return values;
  });
}

/** A plain wall at rest: all its values are zero. */
function isBlank({ condition, scalars = [] }: Patch): boolean {
  return condition.type === 'wall' && !condition.velocity && !condition.shear && !scalars.some(Boolean);
}

function setScalar(
  side: ScalarSide,
  face: number,
  condition: ScalarCondition,
  at: Triple,
  diffusivity: number,
): void {
  if (condition.value) {
    side.fixed[face] = 1;
    side.value[face] = condition.value(at);
  } else if (condition.flux) {
    side.supply[face] = condition.flux(at) / diffusivity;
  } else {
    side.transfer[face] = condition.transfer(at) / diffusivity;
    side.supply[face] = side.transfer[face] * condition.ambient(at);
  }
}

/** The values this fraction of the way from one instant to another. */
export function blendedValues(grid: Grid, from: SideValues, to: SideValues, fraction: number): SideValues {
  const result = blankValues(grid, { ...to, isMoving: from.isMoving || to.isMoving });
  const [starts, ends] = [from, to].map(arraysOf);
  arraysOf(result).forEach((values, n) => {
    values.set(starts[n].map((start, face) => start + fraction * (ends[n][face] - start)));
  });
  return result;
}

/** Fluxes add up, so mass balances on every grid. All else is averaged by area in the box. */
export function coarsenedValues(sides: readonly SideValues[], fine: Grid, coarse: Grid): SideValues[] {
  const parents = fine.axes.map((axis, a) => parentCells(axis, coarse.axes[a]));
  const shares = fine.axes.map((axis, a) =>
    parents[a].map((parent, i) => axis.width(i) / coarse.axes[a].width(parent)),
  );
  return sides.map((values) => {
    const { side } = values;
    const result = blankValues(coarse, values);
    const [from, to] = [values, result].map(arraysOf);
    // Faces are numbered along the first of these axes, and then along the second. In 2D that is z, with one cell.
    const [a, b] = [0, 1, 2].filter((axis) => axis !== side.axis);
    (parents[b] ?? [0]).forEach((parentRow, row) => {
      from.forEach((array, n) => {
        const [source, target] = [
          array.subarray(row * fine.cells[a]),
          to[n].subarray(parentRow * coarse.cells[a]),
        ];
        addToParents(target, source, parents[a], n === 0 ? undefined : shares[a], shares[b]?.[row] ?? 1);
      });
    });
    return result;
  });
}

/** Without `shares`, each value counts in full. */
function addToParents(
  target: Float64Array,
  source: Float64Array,
  parents: readonly number[],
  shares: readonly number[] | undefined,
  shareOfRow: number,
): void {
  for (let i = 0; i < parents.length; i++)
    target[parents[i]] += (shares ? shares[i] * shareOfRow : 1) * source[i];
}
