/** The volumes of fluid that the cells and faces of a block stand for. */
import { forEachCell, type Grid, type Location, type Range } from '../grid/grid.js';
import { stepped, type Triple } from '../grid/vector.js';
import type { Bodies } from './bodies/bodies.js';
import { nodesIn } from './cells.js';
import { nodeByNode, tabulated } from './kept.js';
import { forEachRow } from './lattice.js';
import { rowOf, tabulateFactors } from './node-values.js';

export interface Weights {
  readonly range: Range;
  /** The weight of each point of a row is `factor` times its entry in `along`. */
  inRow(j: number, k: number): { along: Float64Array; factor: number };
}

interface FaceWeights {
  /** Half the volume of the cell on either side. */
  readonly weights: Weights;
  /** The cells that are left out of that, because their faces do not tell the velocity in them. */
  readonly cutCells: readonly { readonly cell: Triple; readonly volume: number }[];
}

export class Volumes {
  readonly inCells: Weights;
  readonly total: number;
  private readonly faces: FaceWeights[] = [];

  constructor(
    private readonly grid: Grid,
    private readonly bodies: Bodies | undefined,
    private readonly block = grid.range(),
  ) {
    this.inCells =
      grid.mapping || bodies
        ? this.tabulated('centre', (cell) => this.fluidIn(cell))
        : this.separable('centre');
    let total = 0;
    forEachRow(grid, block, (_, j, k) => {
      const { along, factor } = this.inCells.inRow(j, k);
      total += factor * along.reduce((sum, weight) => sum + weight);
    });
    this.total = total;
  }

  /** On a Cartesian grid. */
  onFaces(axis: number): FaceWeights {
    const { bodies } = this;
    return (this.faces[axis] ??= bodies
      ? this.around(bodies, axis)
      : { weights: this.separable(axis), cutCells: [] });
  }

  private fluidIn(cell: Triple): number {
    const { grid, bodies } = this;
    return grid.volume(cell) * (bodies?.solids.fluidShare.at(grid.index(cell)) ?? 1);
  }

  private around(bodies: Bodies, axis: number): FaceWeights {
    const { grid } = this;
    const { fluidShare, apertures } = bodies.solids;
    const isWhole = (cell: Triple): boolean =>
      bodies.clearanceOf(cell) > 0 ||
      (fluidShare.at(grid.index(cell)) === 1 &&
        [cell, stepped(cell, axis, 1)].every((face) =>
          Number.isInteger(apertures[axis].at(grid.index(face))),
        ) &&
        bodies.piecesIn(cell).every(({ body }) => !bodies.obstacles[body].velocity));
    const halfOf = (cell: Triple): number =>
      cell[axis] >= 0 && cell[axis] < grid.cells[axis] && isWhole(cell) ? this.fluidIn(cell) / 2 : 0;
    const cutCells: { cell: Triple; volume: number }[] = [];
    forEachCell(this.block, (cell) => {
      if (!isWhole(cell) && bodies.hasFluid(cell)) cutCells.push({ cell, volume: this.fluidIn(cell) });
    });
    const weights = this.tabulated(axis, (face) => halfOf(stepped(face, axis, -1)) + halfOf(face));
    return { weights, cutCells };
  }

  private tabulated(location: Location, weightAt: (node: Triple) => number): Weights {
    const range = nodesIn(this.grid, this.block, location);
    const [weights] = tabulated(
      this.grid,
      range,
      nodeByNode(range, 1, (node) => [weightAt(node)]),
    );
    const along = rowOf(range);
    const inRow: Weights['inRow'] = (j, k) => {
      weights.readRow(j, k, along, range.start[0]);
      return { along, factor: 1 };
    };
    return { range, inRow };
  }

  private separable(location: Location): Weights {
    const { grid } = this;
    const range = nodesIn(grid, this.block, location);
    const width = (a: number, i: number): number => (i >= 0 && i < grid.cells[a] ? grid.axes[a].width(i) : 0);
    const [alongX, alongY, alongZ] = tabulateFactors(grid, (a, i) =>
      a === location ? (width(a, i - 1) + width(a, i)) / 2 : width(a, i),
    );
    const along = alongX.subarray(1 + range.start[0], 1 + range.end[0]);
    return { range, inRow: (j, k) => ({ along, factor: alongY[j + 1] * alongZ[k + 1] }) };
  }
}
