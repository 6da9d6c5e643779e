/** Linear interpolation between the nodes of a grid, at any physical point. */
import type { Grid, Location } from '../../grid/grid.js';
import { locate, type Place } from '../../grid/locate.js';
import { triple, type Triple } from '../../grid/vector.js';

export class Interpolation {
  /** Points follow the grid lines, so the next search starts here. */
  private lastCell: Triple | undefined;

  constructor(private readonly grid: Grid) {}

  covers(point: Triple): boolean {
    return locate(this.grid, this.inPeriod(point)) !== undefined;
  }

  /** Of values at the centres. Undefined outside a curvilinear grid. */
  inCells(valueIn: (cell: Triple) => number, point: Triple): number | undefined {
    const place = this.placeOf(point);
    if (!place) return undefined;
    let sum = 0;
    this.forEachNode(place, 'centre', (cell, weight) => (sum += weight * valueIn(cell)));
    return sum;
  }

  /** A Cartesian flow repeats along its periodic axes, and a 2D flow is the same at every z. */
  private inPeriod(point: Triple): Triple {
    const { axes, mapping } = this.grid;
    return triple((a) => {
      if (a >= axes.length) return 0;
      const { periodic, vertices, length } = axes[a];
      return periodic && !mapping
        ? point[a] - length * Math.floor((point[a] - vertices[0]) / length)
        : point[a];
    });
  }

  placeOf(point: Triple): Place | undefined {
    const { grid } = this;
    const inside = this.inPeriod(point);
    const nearest = (a: number): number => {
      const axis = grid.axes[a];
      return axis ? Math.min(Math.max(inside[a], axis.vertex(0)), axis.vertex(axis.cells)) : 0;
    };
    const place = locate(grid, grid.mapping ? inside : triple(nearest), this.lastCell);
    this.lastCell = place?.cell;
    return place;
  }

  /** Visits the nodes around a place. Between the last node and a boundary, that node's value holds. */
  forEachNode(place: Place, location: Location, visit: (node: Triple, weight: number) => void): void {
    const pairs = this.grid.axes.map((axis, a) => {
      const [i, fraction] = [place.cell[a], place.fractions[a]];
      if (a === location) return { own: i, other: i + 1, share: fraction };
      const beside = fraction < 0.5 ? i - 1 : i + 1;
      const other = axis.periodic
        ? (beside + axis.cells) % axis.cells
        : Math.min(Math.max(beside, 0), axis.cells - 1);
      const share = (Math.abs(2 * fraction - 1) * axis.width(i)) / (axis.width(i) + axis.width(other));
      return { own: i, other, share };
    });
    for (let corner = 0; corner < 1 << pairs.length; corner++) {
      let weight = 1;
      const node: [number, number, number] = [0, 0, 0];
      pairs.forEach(({ own, other, share }, a) => {
        const isOther = corner & (1 << a);
        node[a] = isOther ? other : own;
        weight *= isOther ? share : 1 - share;
      });
      if (weight > 0) visit(node, weight);
    }
  }
}
