/** The volumes of fluid that cells and faces stand for. */
import { forEachCell, type Grid, type Location, type Range } from '../grid/grid.js';
import { stepped, type Triple } from '../grid/vector.js';
import type { Bodies } from './bodies/bodies.js';
import { forEachRow } from './lattice.js';
import { tabulateFactors } from './node-values.js';

export interface Weights {
  readonly range: Range;
  /** The weight of point i of a row is `factor` times `along[i]`. */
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
  ) {
    this.inCells =
      grid.mapping || bodies ? this.tabulated('centre', this.cellVolumes()) : this.separable('centre');
    let total = 0;
    forEachRow(grid, grid.range(), (_, j, k) => {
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

  private cellVolumes(): Float64Array {
    const { grid, bodies } = this;
    const volumes = new Float64Array(grid.size);
    forEachCell(grid.range(), (cell) => {
      const slot = grid.index(cell);
      volumes[slot] = grid.volume(cell) * (bodies?.solids.fluidShare.at(slot) ?? 1);
    });
    return volumes;
  }

  private around(bodies: Bodies, axis: number): FaceWeights {
    const { grid } = this;
    const { fluidShare, apertures } = bodies.solids;
    const isWhole = (cell: Triple): boolean =>
      fluidShare.at(grid.index(cell)) === 1 &&
      [cell, stepped(cell, axis, 1)].every((face) =>
        Number.isInteger(apertures[axis].at(grid.index(face))),
      ) &&
      bodies.piecesIn(cell).every(({ body }) => !bodies.obstacles[body].velocity);
    const halves = new Float64Array(grid.size);
    const cutCells: { cell: Triple; volume: number }[] = [];
    forEachCell(grid.range(), (cell) => {
      const slot = grid.index(cell);
      const volume = grid.volume(cell) * fluidShare.at(slot);
      if (bodies.clearanceOf(cell) > 0 || isWhole(cell)) {
        halves[slot] += volume / 2;
        halves[slot + grid.strides[axis]] += volume / 2;
      } else if (volume > 0) cutCells.push({ cell, volume });
    });
    return { weights: this.tabulated(axis, halves), cutCells };
  }

  private tabulated(location: Location, weights: Float64Array): Weights {
    const { grid } = this;
    const range = grid.range(location);
    const inRow: Weights['inRow'] = (j, k) => {
      const start = grid.index([0, j, k]);
      return { along: weights.subarray(start, start + range.end[0]), factor: 1 };
    };
    return { range, inRow };
  }

  private separable(location: Location): Weights {
    const { grid } = this;
    const range = grid.range(location);
    const width = (a: number, i: number): number => (i >= 0 && i < grid.cells[a] ? grid.axes[a].width(i) : 0);
    const [alongX, alongY, alongZ] = tabulateFactors(grid, (a, i) =>
      a === location ? (width(a, i - 1) + width(a, i)) / 2 : width(a, i),
    );
    const along = alongX.subarray(1, 1 + range.end[0]);
    return { range, inRow: (j, k) => ({ along, factor: alongY[j + 1] * alongZ[k + 1] }) };
  }
}
