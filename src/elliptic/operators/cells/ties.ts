/**
 * How each cell is tied to its neighbours and to walls: by resistances in series.
 *
 * With S for a face's area times its normal, a step d through one material resists by R = S·d / (S·K S). The flux
 * through the face is then exactly (Δφ − m·∇φ) / R. The vector m = d − R K S lies in the face, and vanishes unless
 * the grid is skewed or the axes of K are not its own. Over two materials, both R and m add up.
 */
import { vectorAt } from '../../../grid/functions.js';
import { forEachCell, type Grid } from '../../../grid/grid.js';
import type { Side } from '../../../grid/sides.js';
import { dot, minus, plus, scaled, stepped, times, type Triple } from '../../../grid/vector.js';
import type { EllipticProblem } from '../../problem.js';
import type { CellDomain, Wall } from './domain.js';
import { jumpIn } from './jumps.js';

/** What lies beyond one side of a cell: a neighbour, a fixed value, or a given flux. */
export interface Tie {
  readonly slot: number;
  readonly side?: Side;
  readonly neighbour?: number;
  readonly value?: number;
  /** A given flux, into the cell. */
  readonly inflow?: number;
  /** 1 / R, up to the neighbour's centre or the value. */
  readonly conductance: number;
  /** R from the centre to the face. */
  readonly resistance: number;
  /** v·S, out of the cell. */
  readonly outflow: number;
  /** On a curvilinear grid. */
  readonly slant?: Slant;
}

export interface Slant {
  /** d and m, out of the cell. */
  readonly span: Triple;
  readonly miss: Triple;
  /** The smaller diffusivity along the step over the larger. */
  readonly likeness: number;
}

/** Between centres whose K differs by less than this share, it matters little where it changes. */
const LEAST_JUMP = 0.05;

/** What is kept of the tie from the cell before each face to the cell after it. */
interface Links {
  readonly conductance: Float64Array;
  /** The part of the resistance that comes before the face, and the part after. */
  readonly before: Float32Array;
  readonly after: Float32Array;
  readonly flow?: Float64Array;
  /** The components of d and m, and the likeness. */
  readonly slants?: readonly Float64Array[];
}

export class Ties {
  readonly grid: Grid;
  /** One for each of the domain's walls. */
  readonly toWalls: readonly Tie[];
  /** The largest diffusivity along an axis over the smallest. */
  readonly contrast: number;
  private readonly diffusivities: readonly Float64Array[];
  /** By axis, made when first asked for: the fluxes through walls seldom need them. */
  private readonly links: Links[] = [];
  private readonly wallsBySide = new Map<number, Tie>();

  constructor(
    private readonly problem: EllipticProblem,
    readonly domain: CellDomain,
  ) {
    this.grid = problem.grid;
    [this.diffusivities, this.contrast] = this.sampleDiffusivities();
    this.toWalls = domain.walls.map((wall) => this.tieTo(wall));
    for (const tie of this.toWalls) if (tie.side) this.wallsBySide.set(keyOf(tie.slot, tie.side), tie);
  }

  /** The tie on one side of a cell, or of its periodic image. Undefined if an obstacle closes that side. */
  at(slot: number, side: Side): Tie | undefined {
    const { grid } = this;
    const { axis, outward } = side;
    const neighbour = slot + outward * grid.strides[axis];
    const face = Math.max(slot, neighbour);
    const { conductance, before, after, flow, slants } = (this.links[axis] ??= this.linksAlong(axis));
    if (conductance[face] === 0) {
      const tie = this.wallsBySide.get(keyOf(grid.index(grid.wrapped(grid.cellAt(slot), 'centre')!), side));
      return tie && { ...tie, slot };
    }
    const vector = (n: number): Triple =>
      scaled([slants![n][face], slants![n + 1][face], slants![n + 2][face]], outward);
    return {
      slot,
      side,
      neighbour,
      conductance: conductance[face],
      resistance: (outward > 0 ? before : after)[face] / conductance[face],
      outflow: flow ? outward * flow[face] : 0,
      slant: slants && { span: vector(0), miss: vector(3), likeness: slants[6][face] },
    };
  }

  private sampleDiffusivities(): [Float64Array[], number] {
    const { grid, domain } = this;
    const { diffusivity } = this.problem;
    let contrast = 1;
    const samples = [...new Set(diffusivity)].map((along) => {
      const values = new Float64Array(grid.size);
      let [least, most] = [Infinity, 0];
      forEachCell(grid.range(), (cell) => {
        const slot = grid.index(cell);
        if (domain.volumes[slot] === 0) return;
        values[slot] = along.isUniform && most > 0 ? most : along(domain.pointIn(cell));
        [least, most] = [Math.min(least, values[slot]), Math.max(most, values[slot])];
      });
      grid.fillImages(values, 'centre', true);
      contrast = Math.max(contrast, most / least);
      return [along, values] as const;
    });
    return [diffusivity.map((along) => new Map(samples).get(along)!), contrast];
  }

  /** K S, with the K of a cell. */
  private conormal(slot: number, vector: Triple): Triple {
    const [x, y, z] = this.diffusivities;
    return times([x[slot], y[slot], z ? z[slot] : 0], vector);
  }

  private linksAlong(axis: number): Links {
    const { grid, domain } = this;
    const { diffusivity, velocity } = this.problem;
    const array = (): Float64Array => new Float64Array(grid.size);
    const [conductance, flow] = [array(), velocity && array()];
    const [before, after] = [new Float32Array(grid.size), new Float32Array(grid.size)];
    const slants = grid.mapping && Array.from({ length: 7 }, array);

    const start = stepped([0, 0, 0], axis, grid.axes[axis].periodic ? 0 : 1);
    forEachCell({ start, end: grid.cells }, (cell) => {
      const slot = grid.index(cell);
      const previous = slot - grid.strides[axis];
      const opening = domain.opening(axis, slot);
      if (opening === 0) return;
      const vector = scaled(grid.faceVector(cell, axis), opening);
      const from = grid.position(stepped(cell, axis, -1));
      const span = minus(grid.position(cell), from);
      const [first, last] = [this.conormal(previous, vector), this.conormal(slot, vector)];
      const [firstSize, lastSize] = [dot(vector, first), dot(vector, last)];
      if (firstSize === 0 || lastSize === 0) return;

      // Fractions of the step: the materials meet on the face, unless K is found to jump elsewhere.
      const depth = dot(vector, span);
      const atFace = dot(vector, minus(grid.position(cell, axis), from)) / depth;
      const sizeAt = (t: number): number =>
        dot(vector, times(vectorAt(diffusivity, plus(from, span, t)), vector));
      const isInside = cell[axis] > 0 && !domain.isBuried(previous) && !domain.isBuried(slot);
      const atJump = (isInside ? jumpIn(sizeAt, firstSize, lastSize, LEAST_JUMP) : undefined) ?? atFace;
      const resistanceOf = (inFirst: number, inLast: number): number =>
        depth * (inFirst / firstSize + inLast / lastSize);

      conductance[slot] = 1 / resistanceOf(atJump, 1 - atJump);
      before[slot] = conductance[slot] * resistanceOf(Math.min(atJump, atFace), Math.max(0, atFace - atJump));
      after[slot] =
        conductance[slot] * resistanceOf(Math.max(0, atJump - atFace), 1 - Math.max(atJump, atFace));
      if (flow) flow[slot] = dot(vector, vectorAt(velocity!, domain.pointOn(cell, axis)));
      if (!slants) return;
      const miss = plus(plus(span, first, -resistanceOf(atJump, 0)), last, -resistanceOf(0, 1 - atJump));
      const likeness = Math.min(firstSize / lastSize, lastSize / firstSize);
      [...span, ...miss, likeness].forEach((entry, n) => (slants[n][slot] = entry));
    });
    for (const values of [conductance, before, after, flow, ...(slants ?? [])])
      if (values) grid.fillImages(values, axis, true);
    return { conductance, before, after, flow, slants };
  }

  private tieTo({ cell, side, point, vector, area, owner }: Wall): Tie {
    const { grid } = this;
    const [slot, centre] = [grid.index(cell), grid.position(cell)];
    const conormal = this.conormal(slot, vector);
    const resistanceTo = (end: Triple): number => dot(vector, minus(end, centre)) / dot(vector, conormal);
    const face = side ? grid.position(stepped(cell, side.axis, Number(side.outward > 0)), side.axis) : point;
    const span = minus(point, centre);
    const common = {
      slot,
      side,
      resistance: resistanceTo(face),
      outflow: dot(vector, vectorAt(this.problem.velocity ?? [], point)),
      slant: grid.mapping && { span, miss: plus(span, conormal, -resistanceTo(point)), likeness: 1 },
    };
    const condition = owner?.condition;
    return condition?.value
      ? { ...common, conductance: 1 / resistanceTo(point), value: condition.value(point) }
      : { ...common, conductance: 0, inflow: area * (condition?.flux(point) ?? 0) };
  }
}

function keyOf(slot: number, { axis, outward }: Side): number {
  return 6 * slot + 2 * axis + Number(outward > 0);
}
