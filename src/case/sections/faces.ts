/** The boundary faces that solids leave open. Only those need a patch, and values. */
import { patchesOnSide } from '../../grid/patches.js';
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { FlowProblem, Patch } from '../../flow/problem.js';
import type { Grid } from '../../grid/grid.js';
import { forEachFace, type Side } from '../../grid/sides.js';
import type { Solids } from '../../grid/solids/solids.js';
import { unit, type Triple } from '../../grid/vector.js';
import type { Positions } from '../field.js';
import type { Domain } from './domain.js';

export interface OpenFace {
  readonly side: Side;
  /** Its number on its side. */
  readonly number: number;
  readonly cell: Triple;
  /** Where a patch's `where` is asked. */
  readonly centre: Triple;
  /** The centre of its open part, where values are taken. */
  readonly centroid: Triple;
}

export function openFaces(grid: Grid, solids: Solids | undefined, side: Side): OpenFace[] {
  const faces: OpenFace[] = [];
  forEachFace(grid, side, (cell, number) => {
    const slot = grid.index(cell);
    if (solids?.apertures[side.axis].at(slot) === 0) return;
    const centre = grid.position(cell, side.axis);
    faces.push({ side, number, cell, centre, centroid: solids?.centroids[side.axis].get(slot) ?? centre });
  });
  return faces;
}

export function positionsOf(faces: readonly OpenFace[], which: 'centre' | 'centroid'): Positions {
  return (visit) => faces.forEach((face) => visit(face[which]));
}

/**
 * For each Cartesian axis, how squarely some sides face it: 1 if they are flat across it, and 0 if any runs
 * along it or turns back. Above 0, the other coordinates tell all points of a side apart.
 */
export function facing({ grid, isCurvilinear }: Domain, sides: readonly Side[]): number[] {
  if (!isCurvilinear) return [0, 1, 2].map((axis) => Number(sides.every((side) => side.axis === axis)));
  // Without the grid nothing is known, so the guess is one under which no table is refused.
  if (!grid) return [0, 1, 2].map((axis) => (axis === sides[0].axis ? 0.5 : 0));
  const normals = sides.map((side) =>
    openFaces(grid, undefined, side).map(({ cell }) => unit(grid.faceVector(cell, side.axis))),
  );
  const leastAlong = (axis: number, onSide: readonly Triple[]): number =>
    onSide.reduce((least, normal) => Math.min(least, normal[axis] * Math.sign(onSide[0][axis])), 1);
  return [0, 1, 2].map((axis) => Math.max(0, Math.min(...normals.map((onSide) => leastAlong(axis, onSide)))));
}

/** Those that a patch owns. */
export function facesOf(problem: FlowProblem, patch: Patch): OpenFace[] {
  const { grid, patches } = problem;
  return patch.sides.flatMap((side) => {
    const owners = patchesOnSide(grid, patches, side);
    return openFaces(grid, solidsOf(problem), side).filter(({ number }) => owners[number] === patch);
  });
}
