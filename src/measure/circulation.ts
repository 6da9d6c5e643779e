/**
 * The vorticity of a curvilinear grid, across the plane of axes a and b on the edges where their faces meet. With
 * differences δ between the four faces around an edge, the circulation δ_a u · δ_b x − δ_b u · δ_a x encloses
 * δ_a x × δ_b x.
 */
import type { Grid, Range } from '../grid/grid.js';
import { cross, dot, norm, ORIGIN, plus, scaled, stepped, triple, type Triple } from '../grid/vector.js';
import { FaceAreas, FluxVector, inVectors, type Vectors } from './flux-vector.js';
import { nodeByNode, remembered, tabulated, type Recipe } from './kept.js';
import { Lattice, type Field } from './lattice.js';
import { differences, neighbourRows } from './neighbour-rows.js';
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
    const faceCentres = grid.directions.map((axis) =>
      remembered(
        grid,
        nodeByNode(staggering.rangeOf(axis), grid.dimension, (face) => this.faceCentre(face, axis)),
      ),
    );
    this.planes = vorticityPlanes(grid).map(([a, b]) => this.plane(a, b, faceCentres));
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

  private plane(a: number, b: number, faceCentres: readonly Vectors[]): Plane {
    const { grid, block, staggering } = this;
    const { dimension } = grid;
    const isOnSide = (edge: Triple, axis: number): number =>
      Number(!grid.axes[axis].periodic && edge[axis] % grid.cells[axis] === 0);
    const vectorsAt = (edge: Triple, alongA: Triple, alongB: Triple): number[] => {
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
    const [stepsA, stepsB] = [differences(faceCentres[b], a), differences(faceCentres[a], b)];
    const readRows: Recipe['readRows'] = (j, k, rows, first) => {
      const [alongA, alongB] = [stepsA(j, k, first, rows[0].length), stepsB(j, k, first, rows[0].length)];
      for (let i = 0; i < rows[0].length; i++)
        vectorsAt([first + i, j, k], alongA(i), alongB(i)).forEach((value, m) => (rows[m][i] = value));
    };
    const tables = tabulated(grid, block, {
      count: dimension ** 2,
      range: staggering.rangeOf(a, b),
      readRows,
    });
    const [ofA, ofB, normal = []] = inVectors(tables, dimension);
    return { a, b, ofA, ofB, normal: normal.map((values) => this.onEdges(a, b, values)) };
  }

  /** Across each face from its own flux, and along it from the cells on either side. */
  private faceVelocities(centres: Vectors, flux: Lattice, axis: number): Vectors {
    const { grid } = this;
    const { periodic, cells } = grid.axes[axis];
    const neighbours = neighbourRows();
    const spareAreas = grid.directions.map(() => spareRow());
    const [spareMissing, spareSquares] = [spareRow(), spareRow()];
    const readRows: Recipe['readRows'] = (j, k, velocities, first) => {
      const { length } = velocities[0];
      const [missing, squaredAreas] = [spareMissing(length), spareSquares(length).fill(0)];
      flux.source.readRow(j, k, missing, first);
      const areas = velocities.map((velocity, m) => {
        const [before, after] = neighbours(centres[m], axis, j, k, first, length);
        // A face on the boundary takes the velocity there.
        const isAt = (face: number): boolean => !periodic && axis > 0 && (axis === 1 ? j : k) === face;
        setMeans(velocity, isAt(cells) ? after : before, isAt(0) ? before : after);
        if (axis === 0 && !periodic && first === 0) velocity[0] = before[0];
        if (axis === 0 && !periodic && first + length > cells) velocity[length - 1] = after[length - 1];
        const area = spareAreas[m](length);
        this.areas.components[axis][m].source.readRow(j, k, area, first);
        takeCarried(missing, squaredAreas, area, velocity);
        return area;
      });
      velocities.forEach((velocity, m) => addMissing(velocity, areas[m], missing, squaredAreas));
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

function setMeans(means: Float64Array, one: Float64Array, other: Float64Array): void {
  for (let i = 0; i < means.length; i++) means[i] = (one[i] + other[i]) / 2;
}

/** Takes from the flux what one component of the velocity carries, and adds up the squares of the area's components. */
function takeCarried(
  flux: Float64Array,
  squares: Float64Array,
  area: Float64Array,
  velocity: Float64Array,
): void {
  for (let i = 0; i < flux.length; i++) {
    flux[i] -= area[i] * velocity[i];
    squares[i] += area[i] * area[i];
  }
}

function addMissing(
  velocity: Float64Array,
  area: Float64Array,
  flux: Float64Array,
  squares: Float64Array,
): void {
  for (let i = 0; i < velocity.length; i++) velocity[i] += (area[i] * flux[i]) / squares[i];
}

function addDifferences(
  sums: Float64Array,
  factors: Float64Array,
  behind: Float64Array,
  here: Float64Array,
): void {
  for (let i = 0; i < sums.length; i++) sums[i] += factors[i] * (here[i] - behind[i]);
}
