/** What methods need of a problem. Each check says why it fails, as `Method.misfit` does. */
import type { Axis } from '../../grid/axis.js';
import { AXIS_NAMES } from '../../grid/grid.js';
import { boundarySides, forEachFace } from '../../grid/sides.js';
import type { EllipticProblem } from '../problem.js';
import { sideWithoutValue } from '../vertices/boundary.js';
import { constantDiffusivity, hasVelocity, isIsotropic } from '../vertices/coefficients.js';
import { isSmooth } from '../vertices/derivatives.js';
import { vertexPosition } from '../vertices/layout.js';

export type Need = (problem: EllipticProblem) => string | undefined;

/** Gives the reason of the first that fails. */
export function all(...needs: Need[]): Need {
  return (problem) => needs.reduce<string | undefined>((reason, need) => reason ?? need(problem), undefined);
}

export const cartesian: Need = ({ grid }) =>
  grid.mapping && 'needs a Cartesian grid, and this one is curvilinear';

export const noObstacles: Need = ({ obstacles = [] }) =>
  obstacles.length > 0 ? 'cannot handle obstacles' : undefined;

export const valuesAllRound: Need = (problem) => {
  if (boundarySides(problem.grid).length === 0) return 'needs an axis that is not periodic';
  const side = sideWithoutValue(problem);
  return side && `needs a fixed value on the whole boundary, and ${side.name} has a flux or no condition`;
};

export const boxWithValues = all(cartesian, noObstacles, valuesAllRound);

export const secondOrder: Need = ({ order }) =>
  order === 2 ? undefined : `is of second order, and the problem has order ${order}`;

export const fourthOrder: Need = ({ order }) =>
  order === 4 ? undefined : `is of fourth order, and the problem has order ${order}`;

export const noVelocity: Need = (problem) => (hasVelocity(problem) ? 'cannot handle a velocity' : undefined);

export const constantK: Need = (problem) =>
  constantDiffusivity(problem) ? undefined : 'needs a constant diffusivity';

export const constantOrIsotropicK: Need = (problem) =>
  isIsotropic(problem) || constantDiffusivity(problem)
    ? undefined
    : 'needs a diffusivity that is constant, or the same along all axes';

export const smoothK: Need = ({ grid, diffusivity }) =>
  [...new Set(diffusivity)].every((K) => K.isUniform || isSmooth(grid, K))
    ? undefined
    : 'needs a smooth diffusivity, and this one jumps or bends within a cell';

/** A periodic axis may also have a single cell. */
export function cellCounts(wanted: string, fits: (cells: number) => boolean): Need {
  return ({ grid }) => {
    const axis = grid.axes.findIndex(({ cells, periodic }) => !fits(cells) && !(periodic && cells === 1));
    return axis < 0
      ? undefined
      : `needs ${wanted} along each axis, and ${AXIS_NAMES[axis]} has ${grid.cells[axis]}`;
  };
}

export function cellsAtLeast(fewest: number): Need {
  return cellCounts(`at least ${fewest} cells`, (cells) => cells >= fewest);
}

export const evenSpacing: Need = ({ grid }) =>
  grid.axes.every((axis) => axis.isEven()) ? undefined : 'needs evenly spaced cells, and these are stretched';

/** The width jumps if it changes by more than this share, and this many times more than at the vertices beside. */
const LEAST_JUMP = 0.02;
const SUDDEN = 3;

/** Where the width of the cells jumps, the error of second order has a kink, which differences cannot estimate. */
export const smoothSpacing: Need = ({ grid }) => {
  for (const [a, axis] of grid.axes.entries()) {
    const changeAt = (i: number): number => Math.abs(Math.log(axis.width(i) / axis.width(i - 1)));
    const ends = axis.periodic ? 0 : 2;
    for (let i = ends; i <= axis.cells - Math.max(ends, 1); i++) {
      if (changeAt(i) > Math.max(LEAST_JUMP, SUDDEN * changeAt(i - 1), SUDDEN * changeAt(i + 1)))
        return `needs cells whose width changes smoothly, and it jumps at ${AXIS_NAMES[a]} = ${Number(axis.within(i, 0).toPrecision(4))}`;
    }
  }
  return undefined;
};

/** The largest ratio of a length along one axis to a length along another, each in units of the local √K. */
function largestRatio(
  { grid, diffusivity }: EllipticProblem,
  ofOne: (axis: Axis) => number,
  ofOther: (axis: Axis) => number,
): number {
  const axes = grid.directions.filter((a) => grid.cells[a] > 1);
  const ratios = grid.scatteredCells(64).map((cell) => {
    const lengths = (of: typeof ofOne): number[] =>
      axes.map((a) => of(grid.axes[a]) / Math.sqrt(diffusivity[a](grid.position(cell))));
    return Math.max(...lengths(ofOne)) / Math.min(...lengths(ofOther));
  });
  return Math.max(...ratios);
}

const atWalls = (axis: Axis): number => Math.max(axis.width(0), axis.width(axis.cells - 1));

/**
 * The error of second order has layers at the walls, about as thick as the domain's shortest side. It can be
 * estimated, and so removed, only if the grid resolves them.
 */
export const resolvedWallLayers: Need = (problem) => {
  const wallCell = (axis: Axis): number => (axis.periodic ? 0 : atWalls(axis));
  return largestRatio(problem, wallCell, ({ length }) => length) <= 1 / 4
    ? undefined
    : "needs cells at the walls no longer than a quarter of the domain's shortest side, with lengths in units of √K";
};

/** The methods that solve `PosedPoisson`. */
export const poissonOnBox = all(secondOrder, cartesian, noObstacles, ({ velocity, diffusivity }) => {
  if (velocity) return 'cannot handle a velocity';
  return diffusivity.every(({ isUniform }) => isUniform) ? undefined : 'needs a constant diffusivity';
});

export const squarishCells: Need = (problem) =>
  largestRatio(problem, atWalls, atWalls) <= 4.01
    ? undefined
    : 'needs cells at most 4 times as long as wide, with lengths in units of √K';

/** The Mehrstellen scheme reads the source on the boundary. */
export const sourceOnBoundary: Need = ({ grid, source, order }) => {
  if (!source || order === 2) return undefined;
  const side = boundarySides(grid).find((each) => {
    let isFinite = true;
    forEachFace(grid, each, (face) => (isFinite &&= Number.isFinite(source(vertexPosition(grid, face)))));
    return !isFinite;
  });
  return side && `needs the source on the boundary too, and on ${side.name} it is not finite`;
};
