/**
 * The vorticity of a curvilinear grid, across the plane of axes a and b on the edges where their faces meet. With
 * differences δ between the four faces around an edge, the circulation δ_a u · δ_b x − δ_b u · δ_a x encloses
 * δ_a x × δ_b x.
 */
import type { Grid, Range } from '../grid/grid.js';
import {
  cross,
  dot,
  minus,
  norm,
  ORIGIN,
  plus,
  scaled,
  stepped,
  triple,
  type Triple,
} from '../grid/vector.js';
import { FaceAreas, FluxVector, inVectors, type Vectors } from './flux-vector.js';
import { nodeByNode, remembered, tabulated } from './kept.js';
import { Lattice, type Field } from './lattice.js';
import { spareRow, type NodeValues } from './node-values.js';
import { vorticityPlanes, type Staggering } from './variables.js';

/** The vorticity on an edge is ofA · δ_a u + ofB · δ_b u. */
interface Plane {
  readonly a: number;
  readonly b: number;
  readonly ofA: Vectors;
  readonly ofB: Vectors;
  /** In 3D, the components of the plane's normal. */
  readonly normal: Lattice[];
}

export class Circulation {
  private readonly grid: Grid;
  private readonly planes: readonly Plane[];
  private readonly normals: FaceAreas | undefined;

  constructor(
    private readonly staggering: Staggering,
    private readonly block: Range,
    private readonly areas: FaceAreas,
  ) {
    const grid = (this.grid = staggering.grid);
    this.planes = vorticityPlanes(grid).map(([a, b]) => this.plane(a, b));
    const normals = this.planes.map(({ normal }) => normal);
    this.normals = grid.dimension === 3 ? new FaceAreas(staggering, block, normals) : undefined;
  }

  /** Its Cartesian components: three, or in 2D the one across the plane. */
  vorticity(velocity: FluxVector, densities: readonly Lattice[]): Field[] {
    const { grid, normals } = this;
    const centres = remembered(grid, {
      count: grid.dimension,
      range: this.staggering.rangeOf(),
      readRows: (j, k, rows, first) =>
        rows.forEach((row, m) => velocity.centres[m].readRow(j, k, row, first)),
    });
    const onFaces = densities.map((flux, axis) => this.faceVelocities(centres, flux, axis));
    const across = this.planes.map((plane) => this.acrossPlane(plane, onFaces));
    if (!normals) return across;
    const vorticity = new FluxVector(normals, across);
    return grid.directions.map((m) => vorticity.component(m));
  }

  private onEdges(a: number, b: number, values: NodeValues): Lattice {
    return new Lattice(this.grid, this.staggering.nodes(a, b), values);
  }

  private acrossPlane({ a, b, ofA, ofB }: Plane, onFaces: readonly Vectors[]): Lattice {
    const { grid, staggering } = this;
    const [spareFactors, neighbours] = [spareRow(), neighbourRows()];
    const readRows = (j: number, k: number, [row]: readonly Float64Array[], first: number): void => {
      const factors = spareFactors(row.length);
      const add = (weight: NodeValues, velocity: NodeValues, along: number): void => {
        weight.readRow(j, k, factors, first);
        addDifferences(row, factors, ...neighbours(velocity, along, j, k, first, row.length));
      };
      row.fill(0);
      for (const m of grid.directions) {
        add(ofA[m], onFaces[b][m], a);
        add(ofB[m], onFaces[a][m], b);
      }
    };
    return this.onEdges(a, b, remembered(grid, { count: 1, range: staggering.rangeOf(a, b), readRows })[0]);
  }

  private plane(a: number, b: number): Plane {
    const { grid, block, staggering } = this;
    const { dimension } = grid;
    const isOnSide = (edge: Triple, axis: number): number =>
      Number(!grid.axes[axis].periodic && edge[axis] % grid.cells[axis] === 0);
    const vectorsAt = (edge: Triple): number[] => {
      const alongA = minus(this.faceCentre(edge, b), this.faceCentre(stepped(edge, a, -1), b));
      const alongB = minus(this.faceCentre(edge, a), this.faceCentre(stepped(edge, b, -1), a));
      const enclosed = cross(alongA, alongB);
      // In 2D, where grid lines meet a side at a slant, the one-sided difference lacks an order. Adding this much
      // of the divergence (δ_a u × δ_b x + δ_a x × δ_b u) / enclosed mends it.
      const mend = grid.dimension === 2 ? (isOnSide(edge, b) - isOnSide(edge, a)) * dot(alongA, alongB) : 0;
      const withDivergence = (step: Triple): Triple =>
        mend ? plus(step, cross(step, [0, 0, 1]), mend / enclosed[2]) : step;
      // In 2D the normal is +z, so on a left-handed grid the area is negative.
      const size = dimension === 2 ? enclosed[2] : norm(enclosed);
      const [ofA, ofB] = [
        scaled(withDivergence(alongB), 1 / size),
        scaled(withDivergence(alongA), -1 / size),
      ];
      return dimension === 2
        ? [ofA[0], ofA[1], ofB[0], ofB[1]]
        : [...ofA, ...ofB, ...scaled(enclosed, 1 / size)];
    };
    const tables = tabulated(grid, block, nodeByNode(staggering.rangeOf(a, b), dimension ** 2, vectorsAt));
    const [ofA, ofB, normal = []] = inVectors(tables, dimension);
    return { a, b, ofA, ofB, normal: normal.map((values) => this.onEdges(a, b, values)) };
  }

  /** Across each face from its own flux, and along it from the cells on either side. */
  private faceVelocities(centres: Vectors, flux: Lattice, axis: number): Vectors {
    const { grid } = this;
    const { periodic, cells } = grid.axes[axis];
    const spares = grid.directions.map(() => ({ area: spareRow(), neighbours: neighbourRows() }));
    const spareFlux = spareRow();
    const readRows = (j: number, k: number, velocities: readonly Float64Array[], first: number): void => {
      const { length } = velocities[0];
      const fluxRow = spareFlux(length);
      flux.source.readRow(j, k, fluxRow, first);
      const areas = spares.map(({ area }) => area(length));
      this.areas.components[axis].forEach(({ source }, m) => source.readRow(j, k, areas[m], first));
      const beside = spares.map(({ neighbours }, m) => neighbours(centres[m], axis, j, k, first, length));
      for (let i = 0; i < length; i++) {
        const index = axis === 0 ? first + i : axis === 1 ? j : k;
        const afterShare = periodic ? 0.5 : index === 0 ? 0 : index === cells ? 1 : 0.5;
        let missing = fluxRow[i];
        let squaredArea = 0;
        for (let m = 0; m < areas.length; m++) {
          velocities[m][i] = (1 - afterShare) * beside[m][0][i] + afterShare * beside[m][1][i];
          missing -= areas[m][i] * velocities[m][i];
          squaredArea += areas[m][i] * areas[m][i];
        }
        for (let m = 0; m < areas.length; m++) velocities[m][i] += (areas[m][i] * missing) / squaredArea;
      }
    };
    return remembered(grid, { count: grid.dimension, range: this.staggering.rangeOf(axis), readRows });
  }

  /** Faces −1 and n along another axis stand for the edges on the boundary. */
  private faceCentre(face: Triple, axis: number): Triple {
    const { grid } = this;
    const mapping = grid.mapping!;
    const corner = triple((a) => (grid.axes[a]?.periodic ? face[a] : Math.max(face[a], 0)));
    let [step, otherStep] = [ORIGIN, ORIGIN];
    for (let a = 0; a < grid.dimension; a++) {
      const isInside = grid.axes[a].periodic || (face[a] >= 0 && face[a] < grid.cells[a]);
      if (a !== axis && isInside) [step, otherStep] = [stepped(ORIGIN, a, 1), step];
    }
    const [next, other] = [plus(corner, step), plus(corner, otherStep)];
    const diagonal = plus(mapping.vertex(corner), mapping.vertex(plus(next, otherStep)));
    const otherDiagonal = plus(mapping.vertex(next), mapping.vertex(other));
    return scaled(plus(diagonal, otherDiagonal), 1 / 4);
  }
}

type Neighbours = [behind: Float64Array, here: Float64Array];

/** Gives the reader of a row, together with the nodes that lie one step behind it along an axis. */
function neighbourRows(): (
  values: NodeValues,
  axis: number,
  j: number,
  k: number,
  first: number,
  length: number,
) => Neighbours {
  const [spare, otherSpare] = [spareRow(), spareRow()];
  return (values, axis, j, k, first, length) => {
    if (axis === 0) {
      const both = spare(length + 1);
      values.readRow(j, k, both, first - 1);
      return [both, both.subarray(1)];
    }
    const [behind, here] = [spare(length), otherSpare(length)];
    values.readRow(j - Number(axis === 1), k - Number(axis === 2), behind, first);
    values.readRow(j, k, here, first);
    return [behind, here];
  };
}

function addDifferences(
  sums: Float64Array,
  factors: Float64Array,
  behind: Float64Array,
  here: Float64Array,
): void {
  for (let i = 0; i < sums.length; i++) sums[i] += factors[i] * (here[i] - behind[i]);
}
