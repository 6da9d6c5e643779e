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

/** Its positions are found on demand: most patches have constant values, and never ask. */
export class OpenFace {
  constructor(
    private readonly grid: Grid,
    private readonly solids: Solids | undefined,
    readonly side: Side,
    /** Its number on its side. */
    readonly number: number,
    readonly cell: Triple,
  ) {}

  /** Where a patch's `where` is asked. */
  get centre(): Triple {
    return this.grid.position(this.cell, this.side.axis);
  }

  /** The centre of its open part, where values are taken. */
  get centroid(): Triple {
    return this.solids?.centroids[this.side.axis].get(this.grid.index(this.cell)) ?? this.centre;
  }
}

export function openFaces(grid: Grid, solids: Solids | undefined, side: Side): OpenFace[] {
  const faces: OpenFace[] = [];
  forEachFace(grid, side, (cell, number) => {
    if (solids?.apertures[side.axis].at(grid.index(cell)) !== 0)
      faces.push(new OpenFace(grid, solids, side, number, cell));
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
