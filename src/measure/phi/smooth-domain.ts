/**
 * A curvilinear grid at fourth order. Straight edges miss the shape of the domain by O(h²), so quintics through the
 * vertices take their place, as they do in the method.
 */
import { framesOf, type Frame } from '../../elliptic/operators/compact-staggered/frames.js';
import { fitted } from '../../elliptic/operators/compact-staggered/polynomials.js';
import { forEachCell, type Grid } from '../../grid/grid.js';
import { lagrangeSlopes, lagrangeWeights } from '../../grid/lagrange.js';
import { FieldValues } from '../../grid/values.js';
import { solveRows } from '../../grid/linear-system.js';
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
  unit,
  type Triple,
} from '../../grid/vector.js';
import { centreInBox, intoBox, rangeWithBoundary } from '../cells.js';
import { Fluid } from '../fluid.js';
import type { Rows } from '../lattice.js';
import { Nodes } from '../nodes.js';
import type { Element } from '../walls/surface.js';

const VERTICES = 6;
/** They start O(h²) away. */
const NEWTON_STEPS = 3;
const Z_AXIS: Triple = [0, 0, 1];

export class SmoothDomain extends Fluid {
  /** Of the centres and of the boundary. */
  readonly coordinates: readonly Rows[];
  readonly jacobians: Rows;
  private readonly frameIn: (cell: Triple) => Frame;
  private readonly vertices: readonly Nodes[];

  constructor(grid: Grid) {
    super({ grid });
    this.frameIn = framesOf(grid, 'centre');
    this.vertices = grid.axes.map((axis) => new Nodes(axis, true));
    const [jacobians, ...coordinates] = [0, ...grid.directions].map(() => new Float64Array(grid.size));
    forEachCell(rangeWithBoundary(grid), (node) => {
      const { position, jacobian } = grid.wrapped(node, 'centre')
        ? this.frameIn(node)
        : this.frameAt(centreInBox(grid, node));
      jacobians[grid.index(node)] = jacobian;
      coordinates.forEach((values, m) => (values[grid.index(node)] = position[m]));
    });
    this.jacobians = new FieldValues(grid, jacobians);
    this.coordinates = coordinates.map((values) => new FieldValues(grid, values));
  }

  override fromBox(point: Triple): Triple {
    return this.fitAt(point);
  }

  override inBox(point: Triple): Triple | undefined {
    const { grid } = this;
    let inBox = super.inBox(point);
    for (let count = 0; inBox && count < NEWTON_STEPS; count++) {
      const tangents = this.tangentsAt(inBox);
      const rows = grid.directions.map((m) => triple((a) => tangents[a]?.[m] ?? 0));
      inBox = plus(inBox, solveRows(rows, minus(point, this.fromBox(inBox))));
    }
    return inBox && intoBox(grid, inBox);
  }

  /** The element, moved to a point of the box on its side. Its area follows the surface there. */
  elementAt(element: Element, point: Triple): Element {
    const { axis, outward } = element.face!.side;
    const tangents = this.tangentsAt(point);
    const others = this.grid.directions.filter((a) => a !== axis);
    const [first, second = Z_AXIS] = others.map((a) =>
      scaled(tangents[a], this.grid.axes[a].width(element.cell[a])),
    );
    const vector = cross(first, second);
    const normal = scaled(unit(vector), outward * Math.sign(dot(vector, tangents[axis])));
    const centre = this.fromBox(point);
    return { ...element, centre, wetted: centre, normal, area: norm(vector) };
  }

  /** From the means of the cells' vertices, where a method gives φ, to the images of the box's centres. */
  recentred(values: Float64Array): Float64Array {
    const { grid } = this;
    const slopes = grid.axes.map((axis) =>
      fitted(axis, { from: 'centres', to: 'centres', points: 5, isSlope: true }),
    );
    const moved = values.slice();
    forEachCell(grid.range(), (cell) => {
      const { position, gradients } = this.frameIn(cell);
      const shift = minus(position, grid.position(cell));
      for (const a of grid.directions) {
        for (const { index, weight } of slopes[a][cell[a]])
          moved[grid.index(cell)] +=
            dot(gradients[a], shift) * weight * values[grid.index(stepped(cell, a, index - cell[a]))];
      }
    });
    return moved;
  }

  private frameAt(point: Triple): Omit<Frame, 'gradients'> {
    const [first, second, third = Z_AXIS] = this.tangentsAt(point);
    return { position: this.fromBox(point), jacobian: Math.abs(dot(cross(first, second), third)) };
  }

  private tangentsAt(point: Triple): Triple[] {
    return this.grid.directions.map((axis) => this.fitAt(point, axis));
  }

  /** The position, or its slope along an axis. */
  private fitAt(point: Triple, slopeAxis?: number): Triple {
    const stencils = this.vertices.map((nodes, a) => {
      const members = nodes.around(nodes.intervalOf(point[a]), VERTICES);
      const positions = members.map((node) => nodes.position(node));
      return { members, weights: (a === slopeAxis ? lagrangeSlopes : lagrangeWeights)(positions, point[a]) };
    });
    let sum = ORIGIN;
    forEachCell({ start: ORIGIN, end: triple((a) => stencils[a]?.members.length ?? 1) }, (place) => {
      const vertex = this.grid.mapping!.vertex(triple((a) => stencils[a]?.members[place[a]] ?? 0));
      sum = plus(
        sum,
        vertex,
        stencils.reduce((product, { weights }, a) => product * weights[place[a]], 1),
      );
    });
    return sum;
  }
}
