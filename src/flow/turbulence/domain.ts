/** What a turbulence model needs to know of one grid. */
import { CellField } from '../../grid/cell-field.js';
import { forEachCell, overlap, type Grid } from '../../grid/grid.js';
import type { Triple } from '../../grid/vector.js';
import type { Backend } from '../../kernel/backend.js';
import type { FlowProblem } from '../problem.js';
import { WallFinder } from './distance.js';
import type { Turbulence } from './settings.js';
import { coarsenedPieces, wallPieces, type WallPiece } from './walls.js';

export interface TurbulentDomain {
  readonly settings: Turbulence;
  readonly isFinest: boolean;
  readonly pieces: readonly WallPiece[];
  /** The molecular Prandtl number of each scalar. */
  readonly prandtls: readonly number[];
  /** Of the models whose length is known beforehand. */
  readonly lengths?: CellField;
  /** For van Driest's damping: the distance to the nearest wall, and the number of that piece. */
  readonly nearestWall?: { readonly distances: CellField; readonly pieces: CellField };
}

/** The cap on the mixing length over the domain's width: 0.09 of the thickness of the boundary layers in a channel. */
const DEFAULT_LENGTH = 0.045;

export function turbulentDomain(
  problem: FlowProblem,
  settings: Turbulence,
  backend: Backend,
): TurbulentDomain {
  const { grid, viscosity, scalars = [] } = problem;
  const { model, constants, length = DEFAULT_LENGTH * grid.width() } = settings;
  const pieces = wallPieces(problem);
  const domain = {
    settings,
    pieces,
    isFinest: true,
    prandtls: scalars.map(({ diffusivity }) => viscosity / diffusivity),
  };
  if (model !== 'mixing-length' && model !== 'smagorinsky') return domain;

  const inCells = (valueAt?: (cell: Triple) => number): CellField => new CellField(backend, grid, valueAt);
  const needsWalls = pieces.length > 0 && (model === 'mixing-length' || constants.vanDriest > 0);
  const finder = needsWalls ? new WallFinder(grid, pieces) : undefined;
  if (model === 'mixing-length') {
    const { kappa } = constants;
    const distanceOf = (cell: Triple): number =>
      finder?.distance(grid.position(cell), length / kappa) ?? Infinity;
    return { ...domain, lengths: inCells((cell) => Math.min(kappa * distanceOf(cell), length)) };
  }
  const lengths = inCells((cell) => constants.Cs * grid.volume(cell) ** (1 / grid.dimension));
  if (!finder) return { ...domain, lengths };
  const nearestWall = { distances: inCells(), pieces: inCells() };
  const { layout, held } = lengths.share;
  forEachCell(overlap(held, grid.range()), (cell) => {
    nearestWall.distances.values[layout.index(cell)] = finder.distance(grid.position(cell));
    nearestWall.pieces.values[layout.index(cell)] = finder.nearest;
  });
  return { ...domain, lengths, nearestWall };
}

/** A large-eddy model's viscosity is too small to matter to the smooth errors of a time step, so coarse grids have none. */
export function coarsenedDomain(domain: TurbulentDomain, fine: Grid, coarse: Grid): TurbulentDomain {
  const { settings, prandtls, lengths } = domain;
  const result = {
    settings,
    prandtls,
    isFinest: false,
    pieces: coarsenedPieces(domain.pieces, fine, coarse),
  };
  if (settings.model !== 'mixing-length') return result;
  const counts = lengths!.map(() => 1).sumsOn(coarse).values;
  return { ...result, lengths: lengths!.sumsOn(coarse).map((sum, at) => sum && sum / counts[at]) };
}
