/** The vertices of a plane grid while it is being smoothed. At most one of its directions is periodic. */
import { minus, ORIGIN, plus, type Triple } from '../grid/vector.js';
import type { Lattice } from './lattice.js';
import type { Vertices } from '../grid/vertices.js';

export class PlaneGrid {
  /** The translation across the seam. Zero without one. */
  readonly period: Triple;
  /** The periodic direction, or −1. */
  private readonly seam: number;

  constructor(
    readonly lattice: Lattice,
    private readonly points: Vertices,
  ) {
    const seam = (this.seam = lattice.directions.findIndex(({ periodic }) => periodic));
    this.period =
      seam < 0 ? ORIGIN : minus(this.vertex(seam, lattice.directions[seam].cells, 0), this.vertex(0, 0, 0));
  }

  /** At station i of a direction and station j of the other. Before a periodic start lie the images of its end. */
  vertex(direction: number, i: number, j: number): Triple {
    const { directions, strides } = this.lattice;
    if (j < 0) return this.vertex(1 - direction, j, i);
    if (i < 0) return plus(this.vertex(direction, i + directions[direction].cells, j), this.period, -1);
    const at = i * strides[direction] + j * strides[1 - direction];
    return [this.points[0][at], this.points[1][at], 0];
  }

  /** The edges before and after station i, on line j of a direction. */
  edgesAt(direction: number, i: number, j: number): [Triple, Triple] {
    const [before, here, after] = [i - 1, i, i + 1].map((station) => this.vertex(direction, station, j));
    return [minus(here, before), minus(after, here)];
  }

  /** Visits the vertices that may move, with the central differences r_ξ and r_η there. */
  forEachFrame(visit: (at: number, xXi: number, yXi: number, xEta: number, yEta: number) => void): void {
    const { directions, strides } = this.lattice;
    const slope = (c: number, direction: number, at: number, station: number): number => {
      const values = this.points[c];
      const before = at + (directions[direction].before(station) - station) * strides[direction];
      return (values[at + strides[direction]] - values[before] + (station === 0 ? this.period[c] : 0)) / 2;
    };
    this.lattice.forEachFree((at, i, j) =>
      visit(at, slope(0, 0, at, i), slope(1, 0, at, i), slope(0, 1, at, j), slope(1, 1, at, j)),
    );
  }

  /** Makes a share of the moves. The far side of a seam follows the near one. */
  move(moves: Vertices, share: number): void {
    const { lattice, seam } = this;
    this.points.forEach((values, c) => {
      lattice.forEachFree((at, i, j) => {
        values[at] += share * moves[c][at];
        if (i > 0 && j > 0) return;
        values[at + lattice.directions[seam].cells * lattice.strides[seam]] = values[at] + this.period[c];
      });
    });
  }
}
