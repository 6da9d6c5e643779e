/** Cuts solid bodies out of a grid. Ranks share the costly steps, and all get the result, which grows with the surface. */
import type { Grid } from '../grid.js';
import type { Crew } from '../partition/crew.js';
import { SparseField } from '../sparse-field.js';
import { between, dot, minus, norm, ORIGIN, plus, scaled, stepped, type Triple } from '../vector.js';
import { Bodies, type Probe } from './bodies.js';
import { centresOf } from './centres.js';
import { cutFace, type CutFace } from './cut-face.js';
import { withImages } from './periodic.js';
import { findRegions } from './regions.js';
import { scanCells } from './scan.js';
import type { Shape } from './shape.js';
import type { Centres, Solids, SurfacePiece } from './solids.js';
import { wallContacts } from './walls.js';

/** Points closer to a surface than this share of the thinnest cell are on it. */
const ON_SURFACE = 1e-4;

export function cutSolids(grid: Grid, shapes: readonly Shape[], crew: Crew): Solids {
  return new Cutting(
    grid,
    shapes.map((shape) => withImages(grid, shape)),
  ).solids(crew);
}

class Cutting {
  private readonly bodies: Bodies;
  private readonly apertures: SparseField[];
  private readonly fluidShare: SparseField;
  private readonly isUnresolved: boolean[];
  /** Per axis, by slot: the faces of the cells near a surface. */
  private readonly faces: Map<number, CutFace>[];

  constructor(
    private readonly grid: Grid,
    shapes: readonly Shape[],
  ) {
    const thinnest = Math.min(...grid.directions.map((a) => grid.typicalAxis(a).thinnest()));
    this.bodies = new Bodies(shapes, ON_SURFACE * thinnest);
    this.apertures = grid.directions.map(() => new SparseField(grid, 'f32', 1));
    this.fluidShare = new SparseField(grid, 'f32', 1);
    this.isUnresolved = shapes.map(() => false);
    this.faces = grid.directions.map(() => new Map());
  }

  solids(crew: Crew): Solids {
    const { grid, bodies, apertures, fluidShare, faces, isUnresolved } = this;
    const scan = scanCells(grid, bodies.shapes, crew);
    for (const [from, to] of scan.deep) this.closeAll(from, to);
    const near = scan.near.map((slot) => grid.cellAt(slot));
    for (const axis of grid.directions) this.cutFaces(scan.near, axis, crew);
    for (const cell of near) this.closeBeyondThinWalls(cell);
    const surface = near.flatMap((cell) => this.surfaceIn(cell));

    const centroids = faces.map((onAxis, axis) => {
      const partlyOpen = [...onAxis].filter(
        ([slot]) => apertures[axis].at(slot) > 0 && apertures[axis].at(slot) < 1,
      );
      return new Map(partlyOpen.map(([slot, { node }]) => [slot, node.point]));
    });
    apertures.forEach((values, axis) => values.fillImages(axis));
    fluidShare.fillImages('centre');
    const contacts = wallContacts(grid, bodies, apertures, faces, crew);
    return {
      centres: centresOnDemand(grid, bodies, { surface, apertures, fluidShare }),
      apertures,
      fluidShare,
      centroids,
      surface,
      contacts,
      isUnresolved,
      ...findRegions(grid, apertures),
    };
  }

  /** Of a stretch of cells deep inside a body. */
  private closeAll(from: number, to: number): void {
    this.fluidShare.fill(0, from, to);
    this.apertures.forEach((aperture, axis) => {
      for (const step of [0, this.grid.strides[axis]]) aperture.fill(0, from + step, to + step);
    });
  }

  private forEachFaceOf(cell: Triple, visit: (face: Triple, axis: number, outward: number) => void): void {
    for (const axis of this.grid.directions) {
      visit(cell, axis, -1);
      visit(stepped(cell, axis, 1), axis, 1);
    }
  }

  /** Of the cells with these slots. */
  private cutFaces(cells: readonly number[], axis: number, crew: Crew): void {
    const { grid, bodies } = this;
    const slots = [...new Set(cells.flatMap((slot) => [slot, slot + grid.strides[axis]]))];
    const cuts = crew.map(slots, (slot) => cutFace(grid, bodies, grid.cellAt(slot), axis));
    slots.forEach((slot, n) => {
      this.faces[axis].set(slot, cuts[n]);
      if (cuts[n].aperture < 1) this.narrow(grid.cellAt(slot), axis, cuts[n].aperture);
    });
  }

  /** As open as it is by now. */
  private faceAt(face: Triple, axis: number): CutFace {
    const slot = this.grid.index(face);
    const [cut, aperture] = [this.faces[axis].get(slot)!, this.apertures[axis].at(slot)];
    return aperture === cut.aperture ? cut : { ...cut, aperture };
  }

  /** The two ends of a periodic axis are one face, which is as open as the narrower of them. */
  private narrow(face: Triple, axis: number, aperture: number): void {
    const { periodic, cells } = this.grid.axes[axis];
    const twins = periodic && face[axis] % cells === 0 ? [0, cells] : [face[axis]];
    for (const index of twins) {
      const slot = this.grid.index(stepped(face, axis, index - face[axis]));
      this.apertures[axis].set(slot, Math.min(this.apertures[axis].at(slot), aperture));
    }
  }

  /** A cell that a thin wall splits keeps one side, and so the wall moves onto the faces of the other. */
  private closeBeyondThinWalls(cell: Triple): void {
    const { bodies } = this;
    const open: { face: Triple; axis: number; node: Probe }[] = [];
    this.forEachFaceOf(cell, (face, axis) => {
      const { aperture, node, isSplit } = this.faceAt(face, axis);
      if (aperture > 0) open.push({ face, axis, node });
      if (isSplit) this.isUnresolved[bodies.bodyAt(node.point)] = true;
    });
    const centre = bodies.probe(this.grid.position(cell));
    const deepest = open.reduce(
      (best, { node }) => (node.distance > best.distance * (1 + 1e-6) ? node : best),
      centre,
    );
    const anchor = centre.distance > 0 ? centre : deepest;
    for (const { face, axis, node } of open) {
      const fraction = node === anchor ? undefined : bodies.wallBetween(anchor, node);
      if (fraction === undefined) continue;
      this.narrow(face, axis, 0);
      this.isUnresolved[bodies.bodyAt(between(anchor.point, node.point, fraction))] = true;
    }
  }

  /** Sets the cell's share of fluid, by the divergence theorem, and gives the surface that bounds that fluid. */
  private surfaceIn(cell: Triple): SurfacePiece[] {
    const { grid, bodies } = this;
    const sides: (CutFace & { vector: Triple })[] = [];
    this.forEachFaceOf(cell, (face, axis, outward) => {
      sides.push({ ...this.faceAt(face, axis), vector: scaled(grid.faceVector(face, axis), outward) });
    });
    if (sides.every(({ aperture }) => aperture === 1)) return [];
    if (sides.every(({ aperture }) => aperture === 0)) {
      this.fluidShare.set(grid.index(cell), 0);
      return [];
    }

    // A closed face that lies on the surface is a piece by itself. One more piece closes the cell.
    const isPiece = ({ aperture, node, isTouched }: CutFace): boolean =>
      aperture === 0 && node.distance >= 0 && !isTouched;
    const bounds = sides.map((side) => ({
      ...side,
      vector: scaled(side.vector, isPiece(side) ? 1 : side.aperture),
    }));
    const rest = bounds.reduce((total, { vector }) => minus(total, vector), ORIGIN);
    const crossings = sides.filter((side) => !isPiece(side)).flatMap((side) => side.crossings);
    const middle = crossings.length > 0 ? mean(crossings) : grid.position(cell);
    const volume = bounds.reduce(
      (total, { vector, node }) => total + dot(vector, minus(node.point, middle)),
      0,
    );
    const share = volume / grid.dimension / grid.volume(cell);
    this.fluidShare.set(grid.index(cell), Math.min(1, Math.max(1e-9, share)));

    const pieces = bounds.filter(isPiece).map(({ node, vector }) => ({ near: node, vector }));
    const smallestFace = Math.min(...sides.map(({ vector }) => norm(vector)));
    if (norm(rest) > 1e-6 * smallestFace) pieces.push({ near: bodies.probe(middle), vector: rest });
    return pieces.map(({ near, vector }) => {
      const centre = bodies.nearestOnSurface(near);
      return { cell, body: bodies.bodyAt(centre), centre, vector };
    });
  }
}

/** Made out here, so that it keeps nothing else of the cutting in memory. */
function centresOnDemand(...given: Parameters<typeof centresOf>): Solids['centres'] {
  let centres: Centres | undefined;
  return () => (centres ??= centresOf(...given));
}

function mean(points: readonly Triple[]): Triple {
  return points.reduce((total, point) => plus(total, point, 1 / points.length), ORIGIN);
}
