/** Boxes within boxes around the cells of a curvilinear grid. The tree grows only towards the points that are sought. */
import { forEachCell, type Grid, type Range } from './grid.js';
import { minus, norm, plus, stepped, triple, type Triple } from './vector.js';
import { verticesOf } from './vertices.js';

const MOST_CELLS_IN_LEAF = 16;
/** A block of no more cells gets all its descendants at once, which then give it its box. */
const MOST_CELLS_IN_TWIG = 4096;

/** A range of cells with a box around it. Unless it is a leaf, it is the union of two halves. */
interface Block {
  readonly range: Range;
  readonly low: Triple;
  readonly high: Triple;
  halves?: readonly Block[];
}

const roots = new WeakMap<Grid, Block>();

/** All cells that may hold a point. */
export function cellsNear(grid: Grid, point: Triple): Triple[] {
  const found: Triple[] = [];
  const search = (block: Block): void => {
    const { range, low, high } = block;
    if (!point.every((x, a) => x >= low[a] && x <= high[a])) return;
    if (cellsIn(range) <= MOST_CELLS_IN_LEAF) forEachCell(range, (cell) => found.push(cell));
    else (block.halves ??= halvesOf(grid, range)).forEach(search);
  };
  if (!roots.has(grid)) roots.set(grid, blockOver(grid, grid.range()));
  search(roots.get(grid)!);
  return found;
}

function cellsIn({ start, end }: Range): number {
  return (end[0] - start[0]) * (end[1] - start[1]) * (end[2] - start[2]);
}

function halvesOf(grid: Grid, { start, end }: Range): Block[] {
  const counts = minus(end, start);
  const axis = counts.indexOf(Math.max(...counts));
  const half = counts[axis] >> 1;
  return [
    blockOver(grid, { start, end: stepped(end, axis, half - counts[axis]) }),
    blockOver(grid, { start: stepped(start, axis, half), end }),
  ];
}

function blockOver(grid: Grid, range: Range): Block {
  const corners = verticesOf(range, grid.dimension);
  if (cellsIn(range) <= MOST_CELLS_IN_LEAF) return { range, ...boxAround(grid, [corners]) };
  if (cellsIn(range) > MOST_CELLS_IN_TWIG) return { range, ...boxAround(grid, sidesOf(grid, corners)) };
  const [first, second] = halvesOf(grid, range);
  return {
    range,
    low: triple((a) => Math.min(first.low[a], second.low[a])),
    high: triple((a) => Math.max(first.high[a], second.high[a])),
    halves: [first, second],
  };
}

/** No cell is folded, so no vertex lies beyond those on the sides. */
function sidesOf({ directions }: Grid, { start, end }: Range): Range[] {
  return directions.flatMap((a) => [
    { start, end: stepped(end, a, start[a] + 1 - end[a]) },
    { start: stepped(start, a, end[a] - 1 - start[a]), end },
  ]);
}

/** It is widened by a tenth of its diagonal, to hold any bulge of the boundary. */
function boxAround({ mapping }: Grid, vertices: readonly Range[]): Pick<Block, 'low' | 'high'> {
  const low: [number, number, number] = [Infinity, Infinity, Infinity];
  const high: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const range of vertices) {
    forEachCell(range, (index) => {
      const vertex = mapping!.stored(index);
      for (let a = 0; a < 3; a++) {
        low[a] = Math.min(low[a], vertex[a]);
        high[a] = Math.max(high[a], vertex[a]);
      }
    });
  }
  const margin = norm(minus(high, low)) / 10;
  return { low: plus(low, [1, 1, 1], -margin), high: plus(high, [1, 1, 1], margin) };
}
