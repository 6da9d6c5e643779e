/**
 * A problem with constant diffusivities on a Cartesian grid, as div grad φ = s with homogeneous boundary conditions.
 * Each axis is shrunk by the root of its diffusivity, and what the boundary prescribes becomes a part of the source.
 */
import { Axis } from '../../grid/axis.js';
import { forEachCell, Grid, type Range } from '../../grid/grid.js';
import { patchesOnSide } from '../../grid/patches.js';
import { boundarySides, faceCount, faceNumber, forEachFace, type Side } from '../../grid/sides.js';
import { ORIGIN, stepped, type Triple } from '../../grid/vector.js';
import type { IsFixed } from '../operators/cell-ghosts.js';
import type { Condition, EllipticProblem } from '../problem.js';
import { rowSampler } from '../vertices/sampling.js';

export function cellInside({ axis, outward }: Side, face: Triple): Triple {
  return stepped(face, axis, -Number(outward > 0));
}

/** For each face of a side, its area over its distance from the centre of the cell inside. */
export function wallConductances(grid: Grid, side: Side): Float64Array {
  const axis = grid.axes[side.axis];
  const width = axis.width(side.outward < 0 ? 0 : axis.cells - 1);
  const conductances = new Float64Array(faceCount(grid, side));
  forEachFace(grid, side, (face, n) => (conductances[n] = (2 * grid.faceArea(face, side.axis)) / width));
  return conductances;
}

export class PosedPoisson {
  /** The shrunk grid. It has the layout of the problem's. */
  readonly grid: Grid;
  /** By side and face. */
  private readonly conditions = new Map<Side, (Condition | undefined)[]>();
  readonly isSingular: boolean;
  /** What the integrated equations are divided by. */
  private readonly factor: number;
  private knownInflows: Map<Side, Float64Array> | undefined;
  private imbalance: number | undefined;

  constructor(readonly problem: EllipticProblem) {
    const { grid, patches } = problem;
    const diffusivities = grid.directions.map((a) => problem.diffusivity[a](grid.position(ORIGIN)));
    const shrinkage = diffusivities.map((each) => Math.sqrt(each / diffusivities[0]));
    this.factor = shrinkage.reduce((a, b) => a * b, diffusivities[0]);
    this.grid = new Grid(
      grid.axes.map(
        ({ vertices, periodic }, a) =>
          new Axis(
            vertices.map((x) => x / shrinkage[a]),
            periodic,
          ),
      ),
    );
    for (const side of boundarySides(grid))
      this.conditions.set(
        side,
        patchesOnSide(grid, patches, side).map((patch) => patch?.condition),
      );
    this.isSingular = ![...this.conditions.values()].some((list) => list.some((each) => each?.value));
  }

  readonly isFixed: IsFixed = (side, face) => this.conditions.get(side)![face]?.value !== undefined;

  /**
   * Visits the rows of a range with s, integrated over each cell. Where nothing fixes φ, the little by which sources
   * and fluxes fail to balance on this grid is spread over the volume.
   */
  sourceRows(range: Range, visit: (row: Float64Array, first: Triple) => void): void {
    if (this.imbalance === undefined) {
      const { grid } = this.problem;
      let net = 0;
      if (this.isSingular) this.rows(grid.range(), 0, (row) => (net += row.reduce((a, b) => a + b)));
      this.imbalance = grid.axes.reduce((density, { length }) => density / length, -net * this.factor);
    }
    this.rows(range, this.imbalance, visit);
  }

  /** The whole source, in the grid's layout. */
  source(): Float64Array {
    const values = new Float64Array(this.grid.size);
    this.sourceRows(this.grid.range(), (row, first) => values.set(row, this.grid.index(first)));
    return values;
  }

  /** Gives φ a mean of zero, if nothing fixes its level. */
  levelled(values: Float64Array): Float64Array {
    if (!this.isSingular) return values;
    const { grid } = this;
    let integral = 0;
    forEachCell(grid.range(), (cell) => (integral += grid.volume(cell) * values[grid.index(cell)]));
    const mean = grid.axes.reduce((density, { length }) => density / length, integral);
    for (let slot = 0; slot < values.length; slot++) values[slot] -= mean;
    return values;
  }

  /** `less` is taken off the source per volume. */
  private rows({ start, end }: Range, less: number, visit: (row: Float64Array, first: Triple) => void): void {
    const { grid, source } = this.problem;
    const [x, y, z] = grid.axes;
    const row = new Float64Array(end[0] - start[0]);
    const weights = row.map((_, n) => -x.width(start[0] + n) / this.factor);
    const densityAt =
      source &&
      rowSampler(
        source,
        row.map((_, n) => x.centre(start[0] + n)),
      );
    const none = new Float64Array(row.length);

    forEachCell({ start, end: [start[0] + 1, end[1], end[2]] }, (first) => {
      const density = densityAt?.(y.centre(first[1]), z?.centre(first[2]) ?? 0) ?? none;
      const area = grid.faceArea(first, 0);
      for (let n = 0; n < row.length; n++) row[n] = area * weights[n] * (density[n] - less);
      for (const [side, inflow] of this.inflows()) {
        const layer = side.outward < 0 ? 0 : grid.cells[side.axis] - 1;
        const face = faceNumber(grid, side, first);
        if (side.axis === 0 && layer >= start[0] && layer < end[0]) row[layer - start[0]] -= inflow[face];
        if (side.axis > 0 && layer === first[side.axis]) row.forEach((_, n) => (row[n] -= inflow[face + n]));
      }
      visit(row, first);
    });
  }

  /** What comes in through each boundary face while φ is zero inside. */
  inflows(): Map<Side, Float64Array> {
    if (this.knownInflows) return this.knownInflows;
    const { grid } = this.problem;
    const inflows = new Map<Side, Float64Array>();
    for (const [side, conditions] of this.conditions) {
      const inflow = new Float64Array(conditions.length);
      const conductances = wallConductances(this.grid, side);
      forEachFace(grid, side, (face, number) => {
        const { value, flux } = conditions[number] ?? {};
        const position = grid.position(face, side.axis);
        if (value) inflow[number] = conductances[number] * value(position);
        if (flux) inflow[number] = (grid.faceArea(face, side.axis) * flux(position)) / this.factor;
      });
      inflows.set(side, inflow);
    }
    return (this.knownInflows = inflows);
  }
}
