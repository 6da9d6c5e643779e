/** What measures need to know of the obstacles: how near they are, and which cells the fluid joins. */
import type { Obstacle } from '../../flow/problem.js';
import { forEachCell, type Grid, type Range } from '../../grid/grid.js';
import type { Place } from '../../grid/locate.js';
import { gradient } from '../../grid/solids/shape.js';
import type { CentreContact, Solids, SurfacePiece } from '../../grid/solids/solids.js';
import { minus, norm, ORIGIN, plus, stepped, triple, unit, type Triple } from '../../grid/vector.js';
import { grown, nearestCell, shiftBetween, thickness } from '../cells.js';

/** Interpolation reads cells up to this many away. */
export const REACH = 2;

const SLOTS_IN_RUN = 32;

/** A cell seen from another, perhaps through a periodic seam. */
export interface Neighbour {
  readonly cell: Triple;
  /** Its index if the seam is ignored. */
  readonly image: Triple;
  /** From its position to that of its image. */
  readonly shift: Triple;
}

export class Bodies {
  /** Only of the cells near a surface, by runs of slots. */
  private readonly clearances = new Map<number, Uint8Array>();
  private readonly pieces = new Map<number, SurfacePiece[]>();
  private contacts: Map<number, CentreContact[]> | undefined;
  private readonly rows = new Map<number, { first: number; length: number; near: readonly number[] }>();
  private readonly cellPoints = new Map<number, Triple>();
  /** By radius: the steps to the cells within it, nearest first. */
  private readonly steps: readonly Triple[][];

  constructor(
    private readonly grid: Grid,
    readonly solids: Solids,
    readonly obstacles: readonly Obstacle[],
  ) {
    for (const piece of solids.surface) {
      if (this.piecesIn(piece.cell).length === 0) this.markAround(piece.cell);
      this.pieces.set(grid.index(piece.cell), [...this.piecesIn(piece.cell), piece]);
    }
    this.steps = [0, 1, REACH].map((radius) => {
      const steps: Triple[] = [];
      forEachCell(this.cubeAround(ORIGIN, radius), (step) => steps.push(step));
      return steps.filter((step) => norm(step) < radius + 0.9).sort((a, b) => norm(a) - norm(b));
    });
  }

  /** 0 for a cell that a body touches, else the number of cells to the nearest such, up to REACH + 1. */
  clearanceOf(cell: Triple): number {
    return this.clearanceIn(this.grid.index(cell));
  }

  /** The i of the cells in a stretch of a row whose clearance is at most `reach`, or REACH on the boundary. */
  nearInRow(j: number, k: number, first: number, length: number, reach: number): readonly number[] {
    const { grid } = this;
    const key = (REACH + 1) * grid.index([0, j, k]) + reach;
    const known = this.rows.get(key);
    if (known && known.first <= first && first + length <= known.first + known.length)
      return known.near.filter((i) => i >= first && i < first + length);
    const origin = nearestCell(grid, [0, j, k]);
    const [start, last] = [grid.index(origin), grid.cells[0] - 1];
    const near: number[] = [];
    for (let i = first; i < first + length; i++) {
      const inner = Math.max(0, Math.min(i, last));
      const isBoundary = inner !== i || origin[1] !== j || origin[2] !== k;
      if (this.clearanceIn(start + inner) <= (isBoundary ? REACH : reach)) near.push(i);
    }
    this.rows.set(key, { first, length, near });
    return near;
  }

  /** The point that stands for a node in or beside a cell: its `centre`, or the surface if that is inside a body. */
  pointOf(node: Triple, cell: Triple, centre: () => Triple): Triple {
    const slot = this.grid.index(node);
    let point = this.cellPoints.get(slot);
    if (!point) {
      point = centre();
      if (this.clearanceOf(cell) === 0 && this.distance(point) < 0) point = this.footOf(point, cell).point;
      this.cellPoints.set(slot, point);
    }
    return point;
  }

  hasFluid(cell: Triple): boolean {
    return this.solids.fluidShare.at(this.grid.index(cell)) > 0;
  }

  piecesIn(cell: Triple): readonly SurfacePiece[] {
    return this.pieces.get(this.grid.index(cell)) ?? [];
  }

  /** Where the lines from a cell's centre to those of its neighbours meet a body. */
  contactsOf(cell: Triple): readonly CentreContact[] {
    if (!this.contacts) {
      this.contacts = new Map();
      for (const contact of this.solids.centres().contacts)
        this.contacts.set(this.grid.index(contact.cell), [...this.contactsOf(contact.cell), contact]);
    }
    return this.contacts.get(this.grid.index(cell)) ?? [];
  }

  /** The cell whose fluid a place belongs to: its own, or if that is solid, one less than half a cell away. */
  hostOf({ cell, fractions }: Place): Triple | undefined {
    if (this.hasFluid(cell)) return cell;
    const gap = (step: Triple): number =>
      norm(triple((a) => (step[a] === 0 ? 0 : step[a] > 0 ? 1 - fractions[a] : fractions[a])));
    return this.steps[1]
      .filter((step) => gap(step) < 0.5)
      .sort((a, b) => gap(a) - gap(b))
      .map((step) => nearestCell(this.grid, plus(cell, step)))
      .find((other) => this.hasFluid(other));
  }

  /** To the nearest body; negative inside. */
  distance(point: Triple): number {
    return Math.min(...this.obstacles.map(({ shape }) => shape.distance(point)));
  }

  /** The nearest point of any body's surface, from a point in or near the given cell. */
  footOf(start: Triple, cell: Triple): { point: Triple; body: number; distance: number } {
    const distances = this.obstacles.map(({ shape }) => shape.distance(start));
    const distance = Math.min(...distances);
    const body = distances.indexOf(distance);
    const distanceFrom = (at: Triple): number => this.obstacles[body].shape.distance(at);
    const normal = unit(gradient(distanceFrom, start, 1e-6 * thickness(this.grid, cell), distance));
    // A shape's distance may be true only to first order, which a second step mends.
    const close = plus(start, normal, -distance);
    return { point: plus(close, normal, -distanceFrom(close)), body, distance };
  }

  /**
   * The cells within a radius of 1 or REACH that are joined to this one by open faces, along a path that
   * never turns back. That leaves out the far side of a plate, even near its edge.
   */
  joinedTo(centre: Triple, radius: number): Neighbour[] {
    const { grid, solids } = this;
    const joined = new Map<number, Neighbour>();
    for (const step of this.steps[radius]) {
      const image = plus(centre, step);
      const neighbour = this.neighbourAt(image);
      const isEnteredAlong = (a: number): boolean => {
        if (step[a] === 0) return false;
        const previous = joined.get(grid.index(stepped(image, a, -Math.sign(step[a]))));
        if (!previous || !neighbour) return false;
        return solids.apertures[a].at(grid.index((step[a] > 0 ? neighbour : previous).cell)) > 0;
      };
      if (neighbour && (joined.size === 0 || grid.directions.some(isEnteredAlong))) {
        joined.set(grid.index(image), neighbour);
      }
    }
    return [...joined.values()];
  }

  /** Undefined beyond a boundary. */
  private neighbourAt(image: Triple): Neighbour | undefined {
    const { grid } = this;
    const cell = grid.wrapped(image, 'centre');
    return cell && { cell, image, shift: shiftBetween(grid, cell, image) };
  }

  private cubeAround(cell: Triple, radius: number): Range {
    return grown(this.grid, { start: cell, end: plus(cell, [1, 1, 1]) }, radius);
  }

  private clearanceIn(slot: number): number {
    if (this.solids.fluidShare.at(slot) < 1) return 0;
    return this.clearances.get(Math.floor(slot / SLOTS_IN_RUN))?.[slot % SLOTS_IN_RUN] ?? REACH + 1;
  }

  private markAround(cell: Triple): void {
    const { grid, clearances } = this;
    forEachCell(this.cubeAround(cell, REACH), (other) => {
      const slot = grid.index(nearestCell(grid, other));
      const [i, j, k] = minus(other, cell);
      const [key, place] = [Math.floor(slot / SLOTS_IN_RUN), slot % SLOTS_IN_RUN];
      const run =
        clearances.get(key) ?? clearances.set(key, new Uint8Array(SLOTS_IN_RUN).fill(REACH + 1)).get(key)!;
      run[place] = Math.min(run[place], Math.max(Math.abs(i), Math.abs(j), Math.abs(k)));
    });
  }
}
