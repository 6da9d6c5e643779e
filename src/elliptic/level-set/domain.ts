/** The vertices of a Cartesian grid, sorted by where the obstacles leave them. */
import { forEachCell, type Grid } from '../../grid/grid.js';
import { Bodies } from '../../grid/solids/bodies.js';
import { withImages } from '../../grid/solids/periodic.js';
import { dot, minus, plus, stepped, triple, type Triple } from '../../grid/vector.js';
import type { EllipticProblem } from '../problem.js';
import { boundaryValues } from '../vertices/boundary.js';
import { allVertices, vertexPosition } from '../vertices/layout.js';
import { atVertices } from '../vertices/sampling.js';
import { footOf, type Foot } from './foot.js';

/** In rising order of what a vertex has: nothing, a value, an equation, and the differential equation itself. */
export const ROLES = { unused: 0, fixed: 1, ghost: 2, inner: 3 } as const;

/** A vertex in a body, or on its surface, that has an inner vertex next to it. */
export interface Ghost extends Foot {
  readonly vertex: Triple;
  readonly slot: number;
  /**
   * 1 if its condition is a value, and 0 for a flux. Where the two meet, a coarse ghost blends them as its parts do.
   * Otherwise each grid would have that singular point in another place, and correct the finer one badly.
   */
  readonly fixity: number;
  /** On a coarse grid: the finer grid's ghosts around its foot. Their shares add up to one. */
  readonly parts: readonly Part[];
}

interface Part {
  readonly ghost: Ghost;
  readonly share: number;
}

/** The ghosts whose feet are within two cells of a point lie at most this many cells from it. */
const SEARCH = 3;

/** Vertices within this share of a cell from the surface are on it. */
const ON_SURFACE = 1e-6;

/** A body is too thin for the grid if more than this share of its ghosts have the domain behind them as well. */
const MOST_TWO_SIDED = 0.25;

export class LevelSetDomain {
  readonly bodies: Bodies;
  /** Above zero in the domain. */
  readonly distances: Float64Array;
  readonly roles: Uint8Array;
  /** By slot, in the order of memory. */
  readonly ghosts = new Map<number, Ghost>();

  constructor(
    readonly problem: EllipticProblem,
    readonly grid: Grid = problem.grid,
    finer?: LevelSetDomain,
  ) {
    const shapes = (problem.obstacles ?? []).map(({ shape }) => withImages(grid, shape));
    this.bodies = new Bodies(shapes, ON_SURFACE * Math.min(...grid.axes.map((axis) => axis.thinnest())));
    this.distances = atVertices(grid, (point) => this.bodies.probe(point).distance);
    const patches = problem.patches.map((patch) => ({
      ...patch,
      condition: patch.condition?.value && { value: () => 1 },
    }));
    const isOnFixedSide = boundaryValues({ ...problem, grid, patches });
    this.roles = new Uint8Array(grid.size);
    this.distances.forEach((distance, slot) => {
      if (distance > 0) this.roles[slot] = isOnFixedSide[slot] ? ROLES.fixed : ROLES.inner;
    });
    forEachCell(allVertices(grid), (vertex) => {
      const slot = grid.index(vertex);
      if (this.roles[slot] !== ROLES.unused) return;
      const inner = this.neighboursOf(vertex).filter((other) => this.roleAt(other) === ROLES.inner);
      if (inner.length === 0) return;
      this.roles[slot] = ROLES.ghost;
      const foot = footOf(grid, this.bodies, vertex, inner);
      const parts = finer?.ghostsAround(foot, vertexPosition(grid, vertex)) ?? [];
      const fixity =
        parts.length > 0
          ? parts.reduce((sum, { ghost, share }) => sum + share * ghost.fixity, 0)
          : Number(problem.obstacles![foot.body].condition?.value !== undefined);
      this.ghosts.set(slot, { ...foot, vertex, slot, fixity, parts });
    });
  }

  /** Indices may run through a periodic seam. Beyond a side, it is slot 0, which is unused. */
  slotOf(vertex: Triple): number {
    const { axes, cells, strides, padding } = this.grid;
    let slot = 0;
    for (let a = 0; a < axes.length; a++) {
      const i = axes[a].periodic ? (vertex[a] + 8 * cells[a]) % cells[a] : vertex[a];
      if (i < 0 || i > cells[a]) return 0;
      slot += (i + padding[a]) * strides[a];
    }
    return slot;
  }

  roleAt(vertex: Triple): number {
    return this.roles[this.slotOf(vertex)];
  }

  /** Along the axes. */
  neighboursOf(vertex: Triple): Triple[] {
    const neighbours: Triple[] = [];
    for (const axis of this.grid.directions)
      neighbours.push(stepped(vertex, axis, -1), stepped(vertex, axis, 1));
    return neighbours;
  }

  /**
   * Full weighting on the surface, for the foot of a coarse ghost at `origin`. What ghosts hold is taken as constant
   * along normals, so each counts by where its own foot is.
   */
  private ghostsAround({ point, normal, widths }: Foot, origin: Triple): Part[] {
    const { grid } = this;
    const nearest = triple((a) => {
      const i = grid.axes[a]?.vertices.indexOf(origin[a]) ?? 0;
      return i + Math.round((point[a] - origin[a]) / (grid.axes[a]?.width(i) ?? 1));
    });
    const reach = (a: number): number => (a < grid.dimension ? SEARCH : 0);
    const parts: Part[] = [];
    const box = {
      start: triple((a) => nearest[a] - reach(a)),
      end: triple((a) => nearest[a] + reach(a) + 1),
    };
    forEachCell(box, (vertex) => {
      const ghost = this.ghosts.get(this.slotOf(vertex));
      if (!ghost || dot(ghost.normal, normal) <= 0) return;
      const acrossSeams = minus(vertexPosition(grid, vertex), vertexPosition(grid, ghost.vertex));
      const apart = minus(plus(ghost.point, acrossSeams), point);
      const share = grid.directions.reduce(
        (product, a) => product * Math.max(0, 1 - Math.abs(apart[a]) / widths[a]),
        1,
      );
      if (share > 0) parts.push({ ghost, share });
    });
    const total = parts.reduce((sum, { share }) => sum + share, 0);
    return parts.map(({ ghost, share }) => ({ ghost, share: share / total }));
  }

  /** The name of an obstacle that the vertices miss, or that is mostly one vertex thick. */
  unresolvedObstacle(): string | undefined {
    const isTwoSided = ({ vertex, normal }: Ghost): boolean =>
      this.grid.directions.some(
        (axis) =>
          Math.abs(normal[axis]) > 0.5 &&
          this.roleAt(stepped(vertex, axis, -Math.sign(normal[axis]))) === ROLES.inner,
      );
    return this.problem.obstacles?.find((_, body) => {
      const own = [...this.ghosts.values()].filter((ghost) => ghost.body === body);
      return own.length === 0 || own.filter(isTwoSided).length > MOST_TWO_SIDED * own.length;
    })?.name;
  }

  /** Whether a fixed value reaches every inner vertex. Otherwise the equations are singular. */
  isAnchored(): boolean {
    const { grid, roles } = this;
    const isReached = new Uint8Array(grid.size);
    const waiting = [...this.ghosts.values()].filter(({ fixity }) => fixity > 0).map(({ slot }) => slot);
    roles.forEach((role, slot) => role === ROLES.fixed && waiting.push(slot));
    for (let slot = waiting.pop(); slot !== undefined; slot = waiting.pop()) {
      for (const neighbour of this.neighboursOf(grid.cellAt(slot))) {
        const other = this.slotOf(neighbour);
        if (roles[other] !== ROLES.inner || isReached[other]) continue;
        isReached[other] = 1;
        waiting.push(other);
      }
    }
    return roles.every((role, slot) => role !== ROLES.inner || isReached[slot]);
  }
}
