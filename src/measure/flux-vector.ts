/**
 * A vector field known by its fluxes F_a = S_a · u through faces with the area vectors S_a. Fluxes and area
 * vectors are interpolated alike before u is solved for, so a uniform field is exact on any grid.
 */
import type { Grid, Range } from '../grid/grid.js';
import { solveRows } from '../grid/linear-system.js';
import { placeInBox } from '../grid/locate.js';
import { dot, ORIGIN, plus, stepped, triple, type Triple } from '../grid/vector.js';
import { tabulated } from './kept.js';
import { Lattice, type Field } from './lattice.js';
import { spareRow, type NodeValues } from './node-values.js';
import type { Staggering } from './variables.js';

/** A vector field, by its Cartesian components. */
export type Vectors = readonly NodeValues[];

export function vectorIn([x, y, z]: Vectors, [i, j, k]: Triple): Triple {
  return [x.at(i, j, k), y.at(i, j, k), z ? z.at(i, j, k) : 0];
}

/** From the components of several vectors, one vector after another. */
export function inVectors(components: readonly NodeValues[], dimension: number): Vectors[] {
  return Array.from({ length: components.length / dimension }, (_, n) =>
    components.slice(n * dimension, (n + 1) * dimension),
  );
}

/** The area vectors of all families of faces. */
export class FaceAreas {
  /** Per family, the vector that a unit flux through it alone stands for, at cell centres and on the boundary. */
  readonly duals: readonly Vectors[];

  /** `components` has, per family, the Cartesian components. */
  constructor(
    readonly staggering: Staggering,
    block: Range,
    readonly components: readonly (readonly Lattice[])[],
  ) {
    const { grid } = staggering;
    const { dimension, directions } = grid;
    const unitFluxes = directions.map((a) => stepped(ORIGIN, a, 1));
    // The rows hold the areas first, and then their duals in the same places.
    const readRows = (j: number, k: number, rows: readonly Float64Array[], first: number): void => {
      components.flat().forEach((component, n) => component.readRow(j, k, rows[n], first));
      for (let i = 0; i < rows[0].length; i++) {
        const areas = directions.map((a) => triple((m) => (m < dimension ? rows[a * dimension + m][i] : 0)));
        for (const a of directions) {
          const dual = solveRows(areas, unitFluxes[a]);
          for (const m of directions) rows[a * dimension + m][i] = dual[m];
        }
      }
    };
    const recipe = { count: dimension ** 2, range: staggering.rangeOf(), readRows };
    this.duals = inVectors(tabulated(grid, block, recipe), dimension);
  }
}

export class FluxVector {
  /** The Cartesian components at the cell centres and on the boundary. */
  readonly centres: readonly Lattice[];
  private readonly grid: Grid;
  private last: { point: Triple; vector: Triple } | undefined;

  constructor(
    private readonly areas: FaceAreas,
    private readonly fluxes: readonly Lattice[],
    private readonly isSealed: (point: Triple, axis: number) => boolean = () => false,
  ) {
    const { staggering } = areas;
    const grid = (this.grid = staggering.grid);
    this.centres = grid.directions.map((m) => new Lattice(grid, staggering.nodes(), this.atCentres(m)));
  }

  component(m: number): Field {
    return {
      at: (point) => this.at(point)[m],
      readRow: (j, k, row, first) => this.centres[m].readRow(j, k, row, first),
    };
  }

  /** "Cells" −1 and n stand for the boundary, or lie across a periodic seam. */
  inCell(cell: Triple): Triple {
    const own = triple((a) => this.throughSeam(a, cell[a]));
    return this.fluxes.reduce(
      (sum, flux, a) => plus(sum, vectorIn(this.areas.duals[a], own), flux.inCell(own)),
      ORIGIN,
    );
  }

  /** Interpolation is limited and so not linear: it takes only what the nearest cell's vector leaves over. */
  private at(point: Triple): Triple {
    if (this.last?.point === point) return this.last.vector;
    const { components } = this.areas;
    const guess = this.inCell(placeInBox(this.grid, point)!.cell);
    const areas = components.map((area) => triple((m) => area[m]?.at(point) ?? 0));
    const leftOver = this.fluxes.map((flux, a) =>
      this.isSealed(point, a)
        ? -dot(areas[a], guess)
        : flux.at(point, (i, j, k) =>
            components[a].reduce((sum, { source }, m) => sum + source.at(i, j, k) * guess[m], 0),
          ),
    );
    this.last = { point, vector: plus(guess, solveRows(areas, leftOver)) };
    return this.last.vector;
  }

  private atCentres(m: number): NodeValues {
    const { grid, fluxes, areas } = this;
    const [spareFlux, spareDual] = [spareRow(), spareRow()];
    const at = (i: number, j: number, k: number): number => this.inCell([i, j, k])[m];
    return {
      at,
      readRow: (imageJ, imageK, row, first) => {
        const [j, k] = [this.throughSeam(1, imageJ), this.throughSeam(2, imageK)];
        const [fluxRow, dualRow] = [spareFlux(row.length), spareDual(row.length)];
        row.fill(0);
        fluxes.forEach((flux, a) => {
          flux.readRow(j, k, fluxRow, first);
          areas.duals[a][m].readRow(j, k, dualRow, first);
          addProducts(row, fluxRow, dualRow);
        });
        if (!grid.axes[0].periodic) return;
        if (first < 0) row[0] = at(first, j, k);
        if (first + row.length > grid.cells[0]) row[row.length - 1] = at(grid.cells[0], j, k);
      },
    };
  }

  private throughSeam(axis: number, index: number): number {
    const { axes, cells } = this.grid;
    return axes[axis]?.periodic ? (index + cells[axis]) % cells[axis] : index;
  }
}

function addProducts(row: Float64Array, other: Float64Array, factors: Float64Array): void {
  for (let i = 0; i < row.length; i++) row[i] += other[i] * factors[i];
}
