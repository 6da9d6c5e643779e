/** The diffusivity, the velocity and the sources of a scalar problem, as the finite volumes read them. */
import { vectorAt } from '../../grid/functions.js';
import { forEachCell, sampled, type Grid } from '../../grid/grid.js';
import { patchesOnSide } from '../../grid/patches.js';
import { boundarySides, forEachFace } from '../../grid/sides.js';
import type { GridStore } from '../../grid/store.js';
import { dot, minus, scaled, stepped, unit, type Triple } from '../../grid/vector.js';
import type { Expr } from '../../kernel/expression.js';
import { field } from '../../kernel/variables.js';
import { restrictionOf } from '../../multigrid/staggered.js';
import { volumeFlux } from '../operators/convection-diffusion.js';
import { periodicImages } from '../operators/periodic-images.js';
import type { EllipticProblem } from '../problem.js';

export const faceDiffusivity = [0, 1].map((axis) => field(`face diffusivity ${axis}`));

/** K of the half cells on either hand in series, so that it may jump at a face. */
function diffusivityOnFaces({ grid, diffusivity }: EllipticProblem, axis: number): Float64Array {
  const inCells = sampled(grid, 'centre', (_, position) => diffusivity[axis](position));
  grid.fillImages(inCells, 'centre');
  return sampled(grid, axis, (face) => {
    const [before, after] = [-1, 0].map((n) => grid.axes[axis].width(face[axis] + n));
    const slot = grid.index(face);
    return (before + after) / (before / inCells[slot - grid.strides[axis]] + after / inCells[slot]);
  });
}

/** Coarse faces take the mean of their parts' K, and the sum of their volume fluxes. */
export function loadCoefficients(problem: EllipticProblem, stores: readonly GridStore[]): void {
  const { grid, velocity } = problem;
  const load = (variable: Expr, axis: number, values: Float64Array, integratedAlong: number[]): void =>
    stores.forEach((store, l) => {
      const [finer, storage] = [stores[l - 1], store.of(variable)];
      if (!finer) storage.write(values);
      else
        restrictionOf(finer, store, { location: axis, integratedAlong })
          .bind(finer.of(variable), storage)
          .run();
      periodicImages(store.grid).bind(store.backend, [storage]).run();
    });
  for (const axis of grid.directions) {
    load(faceDiffusivity[axis], axis, diffusivityOnFaces(problem, axis), []);
    if (!velocity) continue;
    const fluxes = sampled(grid, axis, (face, at) =>
      dot(vectorAt(velocity, at), grid.faceVector(face, axis)),
    );
    load(volumeFlux[axis], axis, fluxes, [1 - axis]);
  }
}

/** From a cell's centre to one of its faces, along the face's normal. */
function toFace(grid: Grid, cell: Triple, face: Triple, axis: number): Triple {
  const normal = unit(grid.faceVector(face, axis));
  const distance = dot(minus(grid.position(face, axis), grid.position(cell)), normal);
  return scaled(normal, distance);
}

/** The largest speed through a face times the length of its cell, over K. */
export function largestPeclet({ grid, diffusivity, velocity = [] }: EllipticProblem): number {
  let largest = 0;
  forEachCell(grid.range(), (cell) => {
    const centre = grid.position(cell);
    for (const axis of grid.directions) {
      const half =
        dot(vectorAt(velocity, centre), toFace(grid, cell, cell, axis)) / diffusivity[axis](centre);
      largest = Math.max(largest, 2 * Math.abs(half));
    }
  });
  return largest;
}

/** What each cell gains by given fluxes. They also raise φ on the face above the cell's, and v carries that rise. */
export function boundaryInflow({ grid, patches, diffusivity, velocity = [] }: EllipticProblem): Float64Array {
  const inflow = new Float64Array(grid.size);
  for (const side of boundarySides(grid)) {
    const { axis, outward } = side;
    const owners = patchesOnSide(grid, patches, side);
    forEachFace(grid, side, (face, number) => {
      const flux = owners[number]?.condition?.flux;
      if (!flux) return;
      const [cell, position] = [stepped(face, axis, Math.min(0, -outward)), grid.position(face, axis)];
      const peclet =
        dot(vectorAt(velocity, position), toFace(grid, cell, face, axis)) /
        diffusivity[axis](grid.position(cell));
      inflow[grid.index(cell)] += flux(position) * grid.faceArea(face, axis) * (1 - peclet);
    });
  }
  return inflow;
}
