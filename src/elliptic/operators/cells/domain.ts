/** The cells that hold unknowns of a problem, and the walls around them. */
import { forEachCell, type Grid } from '../../../grid/grid.js';
import { patchesOnSide } from '../../../grid/patches.js';
import { boundarySides, forEachFace, SIDES, type Side } from '../../../grid/sides.js';
import { conductingShares } from '../../../grid/solids/conduction.js';
import { solidsOf } from '../../../grid/solids/of-problem.js';
import { findRegions } from '../../../grid/solids/regions.js';
import type { Solids, SurfacePiece } from '../../../grid/solids/solids.js';
import { minus, norm, plus, scaled, stepped, unit, type Triple } from '../../../grid/vector.js';
import type { EllipticObstacle, EllipticPatch, EllipticProblem } from '../../problem.js';

/** A piece of the boundary, or of an obstacle's surface, that a cell exchanges φ with. */
export interface Wall {
  readonly cell: Triple;
  /** The side of the cell that leads to it. A flux from an obstacle enters the cell directly. */
  readonly side?: Side;
  /** Where its condition holds. */
  readonly point: Triple;
  /** Area times the normal that points out of the domain. */
  readonly vector: Triple;
  /** Below zero on a face that a body touches, for the sliver behind it: the flux goes to the cell in front. */
  readonly area: number;
  readonly owner?: EllipticPatch | EllipticObstacle;
}

/** Connected cells that no fixed value reaches, so that φ is free by a constant. */
export interface FreeRegion {
  readonly slots: Int32Array;
  readonly walls: readonly Wall[];
}

export class CellDomain {
  readonly grid: Grid;
  readonly walls: readonly Wall[];
  /** By slot. Zero in cells without an unknown. */
  readonly volumes: Float64Array;
  private readonly solids: Solids | undefined;
  private readonly openings: Solids['apertures'] | undefined;
  /** The values of the cells whose centre lies in a body that holds one. */
  private readonly held = new Map<number, number>();

  constructor(private readonly problem: EllipticProblem) {
    const { grid, obstacles = [] } = problem;
    const holdsValue = ({ body }: { body: number }): boolean => !!obstacles[body].condition?.value;
    this.grid = grid;
    this.solids = solidsOf(problem);
    this.openings = this.solids && conductingShares(grid, this.solids, holdsValue);

    this.volumes = new Float64Array(grid.size);
    forEachCell(grid.range(), (cell) => {
      const slot = grid.index(cell);
      this.volumes[slot] = grid.volume(cell) * (this.solids?.fluidShare.at(slot) ?? 1);
    });
    for (const piece of this.solids?.surface.filter(holdsValue) ?? []) this.keepWholeOrHold(piece);
    this.walls = [...this.boundaryWalls(), ...this.obstacleWalls()].filter(
      ({ cell }) => this.volumes[grid.index(cell)] > 0,
    );
  }

  /** The share of a face that conducts. */
  opening(axis: number, slot: number): number {
    return this.openings?.[axis].at(slot) ?? 1;
  }

  /** The middle of the part of a face that conducts. */
  pointOn(face: Triple, axis: number): Triple {
    const slot = this.grid.index(face);
    const centroid = this.opening(axis, slot) < 1 && this.solids?.centroids[axis].get(slot);
    return centroid || this.grid.position(face, axis);
  }

  isBuried(slot: number): boolean {
    return this.solids?.centres().buried.has(slot) ?? false;
  }

  /** Where to sample a cell's data: at its centre, unless that is in a body. */
  pointIn(cell: Triple): Triple {
    const { grid } = this;
    if (!this.isBuried(grid.index(cell))) return grid.position(cell);
    const faces = grid.directions.flatMap((axis) =>
      [cell, stepped(cell, axis, 1)].map((face) => ({
        face,
        axis,
        open: this.opening(axis, grid.index(face)),
      })),
    );
    const { face, axis } = faces.reduce((widest, each) => (each.open > widest.open ? each : widest));
    return this.pointOn(face, axis);
  }

  freeRegions(): FreeRegion[] {
    const { grid, volumes, walls } = this;
    const found = this.openings && findRegions(grid, this.openings).regions;
    const regionAt = (slot: number): number => found?.at(slot) ?? 1;
    const regionOf = ({ cell }: Wall): number => regionAt(grid.index(cell));
    const fixed = new Set([
      0,
      ...new Set(walls.filter(({ owner }) => owner?.condition?.value).map(regionOf)),
    ]);
    const members = new Map<number, { slots: number[]; walls: Wall[] }>();
    for (let slot = 0; slot < volumes.length; slot++) {
      const region = regionAt(slot);
      if (volumes[slot] === 0 || fixed.has(region)) continue;
      if (!members.has(region)) members.set(region, { slots: [], walls: [] });
      members.get(region)!.slots.push(slot);
    }
    for (const wall of walls) members.get(regionOf(wall))?.walls.push(wall);
    return [...members.values()].map((region) => ({ ...region, slots: Int32Array.from(region.slots) }));
  }

  /** Gives the cells that bodies hold their values. */
  complete(values: Float64Array): void {
    for (const [slot, value] of this.held) values[slot] = value;
  }

  private keepWholeOrHold({ cell, body, centre }: SurfacePiece): void {
    const slot = this.grid.index(cell);
    this.volumes[slot] = this.isBuried(slot) ? 0 : this.grid.volume(cell);
    if (this.isBuried(slot)) this.held.set(slot, this.problem.obstacles![body].condition!.value!(centre));
  }

  private boundaryWalls(): Wall[] {
    const { grid } = this;
    const walls: Wall[] = [];
    for (const side of boundarySides(grid)) {
      const { axis, outward } = side;
      const owners = patchesOnSide(grid, this.problem.patches, side);
      forEachFace(grid, side, (face, number) => {
        const opening = this.opening(axis, grid.index(face));
        if (opening === 0) return;
        const cell = outward > 0 ? stepped(face, axis, -1) : face;
        const vector = scaled(grid.faceVector(face, axis), outward * opening);
        walls.push({
          cell,
          side,
          point: this.pointOn(face, axis),
          vector,
          area: norm(vector),
          owner: owners[number],
        });
      });
    }
    return walls;
  }

  private obstacleWalls(): Wall[] {
    const { grid, solids } = this;
    const { obstacles = [] } = this.problem;
    if (!solids) return [];
    const contacts = solids.centres().contacts.map(({ cell, axis, high, point, body }): Wall => {
      const side = SIDES[2 * axis + high];
      const vector = scaled(grid.faceVector(stepped(cell, axis, high), axis), side.outward);
      return { cell, side, point, vector, area: norm(vector), owner: obstacles[body] };
    });
    const pieces = solids.surface.map((piece): Wall => {
      const { cell, centre, vector, body } = piece;
      const area = (this.facesAway(piece) ? -1 : 1) * norm(vector);
      return { cell, point: centre, vector, area, owner: obstacles[body] };
    });
    return [
      ...contacts.filter(({ owner }) => owner?.condition?.value),
      ...pieces.filter(({ owner }) => !owner?.condition?.value),
    ];
  }

  private facesAway({ cell, centre, vector, body }: SurfacePiece): boolean {
    const { shape } = this.problem.obstacles![body];
    const step = scaled(unit(vector), this.grid.radius(cell) / 10);
    return shape.distance(minus(centre, step)) < 0 && shape.distance(plus(centre, step)) > 0;
  }
}
