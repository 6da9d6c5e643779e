/** What the flow equations need to know of solids on one grid, and how that carries over to a coarser grid. */
import type { Expr } from '../../kernel/expression.js';
import { GHOSTS } from '../axis.js';
import type { Grid, Range } from '../grid.js';
import { forEachStretch, SparseField } from '../sparse-field.js';
import type { GridStore } from '../store.js';
import { triple, type Triple } from '../vector.js';
import { Family } from './family.js';
import { link, narrowing, wallDrag, wallPull } from './fields.js';
import { findRegions } from './regions.js';
import type { Solids } from './solids.js';

/** Lists are per axis. */
export interface Blockage extends Pick<Solids, 'apertures' | 'regions' | 'regionCount'> {
  /** By axis `along`: 0 where a solid parts a face from the one before it, else 1. */
  readonly links: readonly (readonly SparseField[])[];
  /** Per unit viscosity, walls exert pull − drag · u on the control volume of a face. */
  readonly drag: readonly SparseField[];
  readonly pull?: readonly SparseField[];
}

export function loadBlockage(store: GridStore, { apertures, links, drag, pull }: Blockage): void {
  loadOnFaces(store, wallDrag, drag);
  if (pull) loadOnFaces(store, wallPull, pull);
  for (const axis of store.grid.directions) {
    const narrowings = apertures[axis].map((aperture) => aperture && 1 / aperture);
    store.load(narrowing[axis], narrowings);
    links[axis].forEach((values, along) => store.load(link[axis][along], values));
  }
}

/** Terms of the walls, per axis. The last face along a periodic axis gets those of the first. */
export function loadOnFaces(store: GridStore, fields: readonly Expr[], terms: readonly SparseField[]): void {
  terms.forEach((given, axis) => {
    const values = store.grid.axes[axis].periodic ? given.copy() : given;
    if (values !== given) values.fillImages(axis, true);
    store.load(fields[axis], values);
  });
}

/** Links that are whole but for those of closed faces. */
export function linksOf(grid: Grid, apertures: Blockage['apertures']): SparseField[][] {
  return apertures.map((aperture) =>
    grid.directions.map((along) => {
      const [links, stride] = [new SparseField(grid, 'f32', 1), grid.strides[along]];
      forEachClosedRun(aperture, (from, to) => {
        links.fill(0, from, to);
        if (from + stride < grid.size) links.fill(0, from + stride, to + stride);
      });
      return links;
    }),
  );
}

function forEachClosedRun(aperture: SparseField, visit: (from: number, to: number) => void): void {
  aperture.forEachRun((share, from, to) => share === 0 && visit(from, to));
}

/** The part of a range in which stencils can meet a solid, if that is less than a third of it. */
export function rangeNearSolids(grid: Grid, { apertures, drag }: Blockage, within: Range): Range | undefined {
  const [low, high] = [Infinity, -Infinity].map((value) => [value, value, value]);
  const include = (cell: Triple): void => {
    for (let a = 0; a < 3; a++) [low[a], high[a]] = [Math.min(low[a], cell[a]), Math.max(high[a], cell[a])];
  };
  for (const values of [...apertures, ...drag])
    values.forEachRun((_, from, to) => [from, to - 1].forEach((slot) => include(grid.cellAt(slot))));
  // A cut link lies within a cell of a face that is not wholly open.
  const reach = GHOSTS + 1;
  const start = triple((a) => Math.max(within.start[a], low[a] - reach));
  const end = triple((a) => Math.min(within.end[a], high[a] + reach + 1));
  const cells = start.reduce((product, first, a) => product * (end[a] - first), 1);
  return cells > 0 && 3 * cells < grid.cellCount ? { start, end } : undefined;
}

/** Per axis, the grid planes that hold part of a wall with fluid on both sides. */
export function wallPlanes(grid: Grid, { apertures, regions }: Blockage): Set<number>[] {
  return apertures.map((aperture, axis) => {
    const planes = new Set<number>();
    const before = regions.shifted(-grid.strides[axis]);
    forEachStretch(grid, grid.range(), [aperture, regions, before], (from, to) => {
      if (aperture.at(from) > 0 || !regions.at(from) || !before.at(from)) return;
      for (let slot = from; slot < to; slot++) planes.add(grid.cellAt(slot)[axis]);
    });
    return planes;
  });
}

/**
 * Open areas add up, so a narrow gap stays open however coarse the grid. A wall that runs through a coarse cell
 * moves onto its faces: the cell keeps the largest connected group of its fine cells, and closes to the others.
 */
export function coarsenedBlockage(blockage: Blockage, fine: Grid, coarse: Grid): Blockage {
  const family = new Family(blockage, fine, coarse);
  const apertures = coarse.directions.map((axis) => family.apertures(axis));
  const links = linksOf(coarse, apertures);
  // A link also ends where it passes through two closed faces.
  for (const along of coarse.directions) {
    for (const axis of coarse.directions.filter((a) => a !== along)) {
      const crossed = [apertures[along], apertures[along].shifted(-coarse.strides[axis])];
      forEachStretch(coarse, coarse.slotRange(), crossed, (from, to) => {
        if (crossed.every((face) => face.at(from) === 0)) links[axis][along].fill(0, from, to);
      });
    }
  }

  const drag = coarse.directions.map(() => new SparseField(coarse, 'f32'));
  const pull = blockage.pull?.map(() => new SparseField(coarse, 'f64'));
  for (const axis of coarse.directions) {
    for (const face of family.facesNearWalls(axis)) {
      const slot = coarse.index(face);
      if (apertures[axis].at(slot) === 0) continue;
      const wall = family.wall(face, axis, apertures[axis].at(slot));
      drag[axis].set(slot, wall.drag);
      pull?.[axis].set(slot, wall.drag * wall.velocity);
    }
  }
  return { apertures, links, drag, pull, ...findRegions(coarse, apertures) };
}
