/** The walls of a turbulent flow, cell by cell, on the finest grid and on coarser ones. */
import { parentCells } from '../../grid/coarsening.js';
import type { Grid } from '../../grid/grid.js';
import { boundarySides, forEachFace, type Side } from '../../grid/sides.js';
import { SparseField } from '../../grid/sparse-field.js';
import type { GridStore } from '../../grid/store.js';
import { dot, norm, stepped, triple, unit, type Triple } from '../../grid/vector.js';
import { patchesOnSide } from '../../grid/patches.js';
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { FlowProblem } from '../problem.js';
import * as fields from './fields.js';
import type { Turbulence } from './settings.js';

/** A boundary face that is a wall, or a piece of an obstacle that holds the fluid. */
export interface WallPiece {
  /** Of its patch or obstacle. */
  readonly name: string;
  readonly cell: Triple;
  readonly centre: Triple;
  readonly normal: Triple;
  readonly area: number;
  /** The axis of the grid that is most nearly normal to it. */
  readonly axis: number;
  readonly roughness: number;
  /** Absent for an obstacle. */
  readonly side?: Side;
  readonly isSheared: boolean;
}

export function wallPieces(problem: FlowProblem): WallPiece[] {
  const { grid, patches, obstacles = [] } = problem;
  const solids = solidsOf(problem);
  const pieces: WallPiece[] = [];
  for (const side of boundarySides(grid)) {
    const owners = patchesOnSide(grid, patches, side);
    forEachFace(grid, side, (face, number) => {
      const { name, condition } = owners[number]!;
      const aperture = solids?.apertures[side.axis].at(grid.index(face)) ?? 1;
      if (condition.type !== 'wall' || aperture === 0) return;
      const [centre, vector] = [grid.position(face, side.axis), grid.faceVector(face, side.axis)];
      // A wall without shear slips, and makes no boundary layer.
      if (condition.shear?.every((each) => !each.atTime && each(centre) === 0)) return;
      pieces.push({
        ...{ name, side, centre, axis: side.axis, normal: unit(vector), area: aperture * norm(vector) },
        cell: stepped(face, side.axis, side.outward < 0 ? 0 : -1),
        roughness: condition.roughness ?? 0,
        isSheared: condition.shear !== undefined,
      });
    });
  }
  for (const { body, cell, centre, vector } of solids?.surface ?? []) {
    const { name, shear, roughness = 0 } = obstacles[body];
    if (shear) continue;
    const alignments = grid.directions.map((a) => Math.abs(dot(vector, unit(grid.faceVector(cell, a)))));
    const axis = alignments.indexOf(Math.max(...alignments));
    pieces.push({
      name,
      cell,
      centre,
      normal: unit(vector),
      area: norm(vector),
      axis,
      roughness,
      isSheared: false,
    });
  }
  return pieces;
}

/** Where the wall law is applied: half the cell's thickness, also in a cut cell, so that slivers do no harm. */
export function heightOf(grid: Grid, { cell, axis }: WallPiece): number {
  return grid.volume(cell) / (grid.faceArea(cell, axis) + grid.faceArea(stepped(cell, axis, 1), axis));
}

export function coarsenedPieces(pieces: readonly WallPiece[], fine: Grid, coarse: Grid): WallPiece[] {
  const parents = fine.axes.map((axis, a) => parentCells(axis, coarse.axes[a]));
  const merged = new Map<string, WallPiece>();
  for (const piece of pieces) {
    const cell = triple((a) => parents[a]?.[piece.cell[a]] ?? 0);
    const key = [coarse.index(cell), piece.side?.name, piece.axis, piece.isSheared, piece.roughness].join();
    merged.set(key, { ...piece, cell, area: piece.area + (merged.get(key)?.area ?? 0) });
  }
  return [...merged.values()];
}

export function loadWalls(
  store: GridStore,
  pieces: readonly WallPiece[],
  hasSolids: boolean,
  { model, constants }: Turbulence,
): void {
  const { grid } = store;
  const names = ['wallArea', 'wallHeight', 'roughness', 'wallShare', 'shearShare', 'obstacleArea'] as const;
  const [area, height, roughness, wallShare, shearShare, obstacleArea] = names.map(
    () => new SparseField(grid, 'f64'),
  );
  for (const piece of pieces) {
    const { cell, side } = piece;
    const slot = grid.index(cell);
    area.add(slot, piece.area);
    height.add(slot, (piece.area / area.at(slot)) * (heightOf(grid, piece) - height.at(slot)));
    roughness.add(slot, (piece.area / area.at(slot)) * (piece.roughness - roughness.at(slot)));
    if (!side) obstacleArea.add(slot, piece.area);
    else {
      const ghost = grid.index(stepped(cell, side.axis, side.outward));
      const share =
        piece.area / grid.faceArea(stepped(cell, side.axis, Math.max(side.outward, 0)), side.axis);
      wallShare.set(ghost, Math.min(1, wallShare.at(ghost) + share));
      if (piece.isSheared) shearShare.set(ghost, Math.min(1, shearShare.at(ghost) + share));
    }
  }
  [area, height, roughness, wallShare, shearShare, ...(hasSolids ? [obstacleArea] : [])].forEach(
    (values, n) => {
      values.fillImages('centre', true);
      store.load(fields[names[n]], values);
    },
  );
  const perHeight = constants.kappa / constants.Cmu ** 0.75;
  if (model === 'k-epsilon')
    store.load(
      fields.logWallLength,
      height.map((y) => y && Math.log(perHeight * y)),
    );
}
