/** Fixed values at the vertices of the boundary. They sit in φ itself, around the unknowns, and no step alters them. */
import { forEachCell, type Grid } from '../../grid/grid.js';
import { patchesOnSide } from '../../grid/patches.js';
import { boundarySides, forEachFace, type Side } from '../../grid/sides.js';
import type { GridStore } from '../../grid/store.js';
import { triple, type Triple } from '../../grid/vector.js';
import { periodicImages } from '../operators/periodic-images.js';
import type { Operator } from '../operators/stencil.js';
import type { EllipticProblem } from '../problem.js';
import type { System } from '../system.js';
import { innerVertices, vertexPosition } from './layout.js';

/** A side that has a face without a fixed value, if there is one. */
export function sideWithoutValue({ grid, patches }: EllipticProblem): Side | undefined {
  return boundarySides(grid).find((side) =>
    patchesOnSide(grid, patches, side).some((patch) => !patch?.condition?.value),
  );
}

/** The vertices of a boundary face, brought back through any periodic seam. */
export function cornersOf(grid: Grid, face: Triple, side: Side): Triple[] {
  const corners: Triple[] = [];
  const end = triple((a) => face[a] + (a === side.axis || a >= grid.dimension ? 1 : 2));
  forEachCell({ start: face, end }, (corner) =>
    corners.push(triple((a) => (grid.axes[a]?.periodic ? corner[a] % grid.cells[a] : corner[a]))),
  );
  return corners;
}

/** A field that is zero inside. Where patches meet, a vertex takes the mean over the faces that it touches. */
export function boundaryValues({ grid, patches }: EllipticProblem): Float64Array {
  const values = new Float64Array(grid.size);
  const faces = new Uint8Array(grid.size);
  for (const side of boundarySides(grid)) {
    const owners = patchesOnSide(grid, patches, side);
    forEachFace(grid, side, (face, number) => {
      const value = owners[number]?.condition?.value;
      if (!value) return;
      for (const vertex of cornersOf(grid, face, side)) {
        const slot = grid.index(vertex);
        values[slot] += (value(vertexPosition(grid, vertex)) - values[slot]) / ++faces[slot];
      }
    });
  }
  grid.fillImages(values, 'centre', true);
  return values;
}

/** The equations at the inner vertices. */
export function vertexSystem(store: GridStore, operator: Operator): System {
  const images = periodicImages(store.grid);
  return {
    store,
    unknowns: innerVertices(store.grid),
    operator,
    ghostFilling: (values) => (images.length > 0 ? images.bind(store.backend, [values]) : { run() {} }),
  };
}
