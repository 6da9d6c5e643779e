/**
 * A vector field known by its fluxes F_a = S_a · u through faces with the area vectors S_a. Fluxes and area
 * vectors are interpolated alike before u is solved for, so a uniform field is exact on any grid.
 */
import { forEachCell, type Grid } from '../grid/grid.js';
import { solveRows } from '../grid/linear-system.js';
import { placeInBox } from '../grid/locate.js';
import { dot, plus, triple, type Triple } from '../grid/vector.js';
import { nearestCell, rangeWithBoundary } from './cells.js';
import { forEachRow, Lattice, newRow, type Field } from './lattice.js';
import type { Nodes } from './nodes.js';

/** The flux through one family of faces, and the Cartesian components of their area vectors. */
export interface Faces {
  readonly flux: Lattice;
  readonly area: readonly Lattice[];
}

export function vectorIn(components: readonly Lattice[], slot: number): Triple {
  const [x, y, z] = components;
  return [x.values[slot], y.values[slot], z ? z.values[slot] : 0];
}

export function setVector(components: readonly Lattice[], slot: number, vector: Triple): void {
  for (let m = 0; m < components.length; m++) components[m].values[slot] = vector[m];
}

export class FluxVector {
  /** The Cartesian components at the cell centres and on the boundary. */
  readonly centres: readonly Lattice[];
  private last: { point: Triple; vector: Triple } | undefined;

  constructor(
    private readonly grid: Grid,
    centreNodes: readonly Nodes[],
    readonly faces: readonly Faces[],
    private readonly isSealed: (point: Triple, axis: number) => boolean = () => false,
  ) {
    this.centres = faces.map(() => new Lattice(grid, centreNodes));
    this.solveAtCentres();
    this.fillPeriodicImages();
  }

  component(m: number): Field {
    return {
      at: (point) => this.at(point)[m],
      readRow: (j, k, row) => this.centres[m].readRow(j, k, row),
    };
  }

  /** Interpolation is limited and so not linear: it takes only what the nearest cell's vector leaves over. */
  private at(point: Triple): Triple {
    if (this.last?.point === point) return this.last.vector;
    const { grid, faces } = this;
    const guess = vectorIn(this.centres, grid.index(placeInBox(grid, point)!.cell));
    const areas = faces.map(({ area }) => triple((m) => area[m]?.at(point) ?? 0));
    const leftOver = faces.map(({ flux, area }, a) =>
      this.isSealed(point, a)
        ? -dot(areas[a], guess)
        : flux.at(point, (slot) => dot(vectorIn(area, slot), guess)),
    );
    this.last = { point, vector: plus(guess, solveRows(areas, leftOver)) };
    return this.last.vector;
  }

  private solveAtCentres(): void {
    const { grid, faces, centres } = this;
    const fluxRows = faces.map(() => newRow(grid));
    const areaRows = faces.map(({ area }) => area.map(() => newRow(grid)));
    const fluxes = new Float64Array(3);
    const areas: Triple[] = [];
    forEachRow(grid, rangeWithBoundary(grid), (slot, j, k) => {
      faces.forEach(({ flux, area }, a) => {
        flux.readRow(j, k, fluxRows[a]);
        area.forEach((component, m) => component.readRow(j, k, areaRows[a][m]));
      });
      for (let i = 0; i < fluxRows[0].length; i++) {
        for (let a = 0; a < faces.length; a++) {
          const [x, y, z] = areaRows[a];
          areas[a] = [x[i], y[i], z ? z[i] : 0];
          fluxes[a] = fluxRows[a][i];
        }
        setVector(centres, slot + i - 1, solveRows(areas, fluxes));
      }
    });
  }

  private fillPeriodicImages(): void {
    const { grid, centres } = this;
    const { start, end } = centres[0].range;
    for (const axis of grid.directions.filter((a) => grid.axes[a].periodic)) {
      for (const plane of [-1, grid.cells[axis]]) {
        const layer = {
          start: triple((a) => (a === axis ? plane : start[a])),
          end: triple((a) => (a === axis ? plane + 1 : end[a])),
        };
        const toOriginal = (nearestCell(grid, layer.start)[axis] - plane) * grid.strides[axis];
        forEachCell(layer, (cell) => {
          const slot = grid.index(cell);
          setVector(centres, slot, vectorIn(centres, slot + toOriginal));
        });
      }
    }
  }
}
