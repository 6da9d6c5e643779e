/** The functions φ and ψ of elliptic smoothing, which keep the spacing that the sides have. */
import { cross, dot, minus, norm } from '../grid/vector.js';
import type { PlaneGrid } from './plane-grid.js';

/** φ for the first direction, ψ for the second, from the interpolated grid. */
export function spacingControl(grid: PlaneGrid, direction: number): Float64Array {
  const { directions, strides, size } = grid.lattice;
  const [along, across] = [directions[direction], directions[1 - direction]];
  const [firstTurn, lastTurn] = [0, along.cells].map((i) => turning(grid, 1 - direction, i));
  const control = new Float64Array(size);
  for (let i = along.firstFree; i < along.cells; i++) {
    const [first, last] = [0, across.cells].map((j) => shrinking(grid, direction, i, j));
    const turn = firstTurn + ((lastTurn - firstTurn) * i) / along.cells;
    const bending = along.periodic ? 0 : turn * widthOverLength(grid, direction, i);
    for (let j = 0; j <= across.cells; j++) {
      control[i * strides[direction] + j * strides[1 - direction]] =
        first + ((last - first) * j) / across.cells - bending;
    }
  }
  return control;
}

/** The φ with which a straight line with this spacing solves r″ + φ r′ = 0. */
function shrinking(grid: PlaneGrid, direction: number, i: number, j: number): number {
  const [before, after] = grid.edgesAt(direction, i, j).map(norm);
  return before > 0 && after > 0 ? Math.log(before / after) : 0;
}

/** The angle through which line j of a direction turns to the left, from end to end. */
function turning(grid: PlaneGrid, direction: number, j: number): number {
  const { firstFree, cells } = grid.lattice.directions[direction];
  let angle = 0;
  for (let i = firstFree; i < cells; i++) {
    const [before, after] = grid.edgesAt(direction, i, j);
    angle += Math.atan2(cross(before, after)[2], dot(before, after));
  }
  return (angle * cells) / (cells - firstFree || 1);
}

/**
 * Smoothing pulls a bent grid line towards its centre of curvature. The pull, in cells, is the line's turning
 * times this ratio: the width of the cells beside the line, counted to its left, over its length.
 */
function widthOverLength(grid: PlaneGrid, direction: number, i: number): number {
  let [area, length] = [0, 0];
  for (let j = 0; j < grid.lattice.directions[1 - direction].cells; j++) {
    const edge = minus(grid.vertex(direction, i, j + 1), grid.vertex(direction, i, j));
    area += cross(edge, minus(grid.vertex(direction, i + 1, j), grid.vertex(direction, i - 1, j)))[2] / 2;
    length += norm(edge);
  }
  return area / (length * length || 1);
}
