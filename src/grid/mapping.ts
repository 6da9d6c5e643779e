/** The physical positions of a curvilinear grid's vertices. Edges are straight, and faces bilinear. */
import { Axis } from './axis.js';
import type { Range } from './grid.js';
import {
  between,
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
} from './vector.js';
import { allVertices, cached, sourceOf, tabulated, type VertexSource, type Vertices } from './vertices.js';

export class Mapping {
  /** −1 if the axes are left-handed. Face vectors point towards rising indices either way. */
  readonly handedness: 1 | -1 = 1;
  /** Per periodic axis, the translation from its first vertices to its last: zero for an O-grid. */
  readonly periods: readonly Triple[];
  /** A vertex as it was given. */
  readonly stored: VertexSource;
  private readonly cells: Triple;
  private readonly typicalAxes: Axis[] = [];

  /** Given a source, it never holds more than a few vertices. */
  constructor(
    private readonly axes: readonly Axis[],
    private readonly given: Vertices | VertexSource,
  ) {
    this.stored = typeof given === 'function' ? cached(axes, given) : sourceOf(axes, given);
    this.cells = triple((a) => axes[a]?.cells ?? 0);
    this.periods = axes.map(({ periodic, cells }, a) =>
      periodic ? minus(this.stored(stepped(ORIGIN, a, cells)), this.stored(ORIGIN)) : ORIGIN,
    );
    // A vote of several cells, so that one folded cell is the one that is reported.
    const votes = [0.1, 0.3, 0.5, 0.7, 0.9].map((share) =>
      Math.sign(this.volume(triple((a) => Math.floor(share * this.cells[a])))),
    );
    if (votes.reduce((sum, vote) => sum + vote) < 0) this.handedness = -1;
  }

  /** The vertices of a range as they were given, and any before the first as ghosts. Do not change the arrays. */
  within(range: Range = allVertices(this.axes)): Vertices {
    const withGhosts: VertexSource = (index) =>
      Math.min(...index) < 0 ? this.vertex(index) : this.stored(index);
    return tabulated(this.axes, Math.min(...range.start) < 0 ? withGhosts : this.given, range);
  }

  /** For a grid of some of the vertices: per axis, those that are kept. They are held in the same way as these. */
  thinnedOut(coarseAxes: readonly Axis[], [x, y, z = [0]]: readonly number[][]): Vertices | VertexSource {
    const fine = sourceOf(this.axes, this.given);
    const source: VertexSource = (index) => fine([x[index[0]], y[index[1]], z[index[2]]]);
    return typeof this.given === 'function' ? source : tabulated(coarseAxes, source);
  }

  /** Ghost vertices are periodic images, or reflections through the vertex on the boundary. */
  vertex(index: Triple): Triple {
    for (let a = 0; a < this.axes.length; a++) {
      const [i, count] = [index[a], this.cells[a]];
      if (this.axes[a].periodic && (i < 0 || i >= count)) {
        const turns = Math.floor(i / count);
        return plus(this.vertex(stepped(index, a, -turns * count)), this.periods[a], turns);
      }
      const beyond = i < 0 ? i : Math.max(0, i - count);
      if (beyond === 0) continue;
      return between(this.vertex(stepped(index, a, -2 * beyond)), this.vertex(stepped(index, a, -beyond)), 2);
    }
    return this.stored(index);
  }

  /** The point at the given fractions, along each axis, of the way through a cell. */
  pointIn(cell: Triple, fractions: Triple): Triple {
    let [x, y, z] = [0, 0, 0];
    for (let corner = 0; corner < 1 << this.axes.length; corner++) {
      let weight = 1;
      for (let a = 0; a < this.axes.length; a++)
        weight *= corner & (1 << a) ? fractions[a] : 1 - fractions[a];
      if (weight === 0) continue;
      const point = this.vertex([
        cell[0] + (corner & 1),
        cell[1] + ((corner >> 1) & 1),
        cell[2] + (corner >> 2),
      ]);
      x += weight * point[0];
      y += weight * point[1];
      z += weight * point[2];
    }
    return [x, y, z];
  }

  /** The widths are geometric means over a sample of the grid lines along the axis. */
  typicalAxis(axis: number): Axis {
    if (this.typicalAxes[axis]) return this.typicalAxes[axis];
    const shares = [0.1, 0.3, 0.5, 0.7, 0.9];
    const lines = shares.flatMap((s) =>
      (this.axes.length > 2 ? shares : [s]).map((t) =>
        triple((a) => (a === axis ? 0 : Math.round((a === (axis + 1) % 3 ? s : t) * this.cells[a]))),
      ),
    );
    const vertices = new Float64Array(this.cells[axis] + 1);
    for (let i = 0; i < this.cells[axis]; i++) {
      const edges = lines.map((line) =>
        minus(this.stored(stepped(line, axis, i + 1)), this.stored(stepped(line, axis, i))),
      );
      vertices[i + 1] =
        vertices[i] + Math.exp(edges.reduce((sum, edge) => sum + Math.log(norm(edge)), 0) / edges.length);
    }
    return (this.typicalAxes[axis] = new Axis(vertices, this.axes[axis].periodic));
  }

  /** Area times normal of a cell's low face. Those of a cell sum to zero, whatever its shape. */
  faceVector(cell: Triple, axis: number): Triple {
    const corner = this.vertex(cell);
    if (this.axes.length === 2) {
      const [x, y] = minus(this.vertex(stepped(cell, 1 - axis, 1)), corner);
      return scaled([y, -x, 0], axis === 0 ? this.handedness : -this.handedness);
    }
    const [b, c] = [(axis + 1) % 3, (axis + 2) % 3];
    const diagonal = minus(this.vertex(stepped(stepped(cell, b, 1), c, 1)), corner);
    const otherDiagonal = minus(this.vertex(stepped(cell, c, 1)), this.vertex(stepped(cell, b, 1)));
    return scaled(cross(diagonal, otherDiagonal), this.handedness / 2);
  }

  /** By the divergence theorem. It is negative for a cell that is turned inside out. */
  volume(cell: Triple): number {
    const corner = this.vertex(cell);
    let sum = 0;
    for (let a = 0; a < this.axes.length; a++) {
      for (const high of [0, 1]) {
        const face = stepped(cell, a, high);
        const centre = this.pointIn(face, stepped([0.5, 0.5, 0.5], a, -0.5));
        sum += (2 * high - 1) * dot(minus(centre, corner), this.faceVector(face, a));
      }
    }
    return sum / this.axes.length;
  }
}
