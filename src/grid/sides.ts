/** The sides of a grid, and the boundary faces on them. */
import { AXIS_NAMES, forEachCell, type Grid } from './grid.js';
import { triple, type Triple } from './vector.js';

export interface Side {
  readonly name: `${(typeof AXIS_NAMES)[number]}${'min' | 'max'}`;
  readonly axis: number;
  /** The direction, along the axis, that leaves the domain. */
  readonly outward: -1 | 1;
}

export const SIDES: readonly Side[] = AXIS_NAMES.flatMap((letter, axis): Side[] => [
  { name: `${letter}min`, axis, outward: -1 },
  { name: `${letter}max`, axis, outward: 1 },
]);

/** The sides that need a boundary condition: those of axes that are not periodic. */
export function boundarySides(grid: Grid): Side[] {
  return SIDES.filter(({ axis }) => axis < grid.dimension && !grid.axes[axis].periodic);
}

export function faceCount(grid: Grid, side: Side): number {
  return grid.cellCount / grid.cells[side.axis];
}

/** The faces of a side are numbered in memory order. The index along the side's own axis is ignored. */
export function faceNumber({ cells }: Grid, { axis }: Side, face: Triple): number {
  return axis === 0 ? face[1] + cells[1] * face[2] : face[0] + cells[0] * face[3 - axis];
}

/** Visits the faces of a side, each given as the cell whose low face it is. */
export function forEachFace(grid: Grid, side: Side, visit: (face: Triple, number: number) => void): void {
  const plane = side.outward < 0 ? 0 : grid.cells[side.axis];
  const start = triple((a) => (a === side.axis ? plane : 0));
  const end = triple((a) => (a === side.axis ? plane + 1 : grid.cells[a]));
  let number = 0;
  forEachCell({ start, end }, (face) => visit(face, number++));
}
