/** Beside a body, interpolation along grid lines would read solid cells. Local fits take over there. */
import { vectorAt } from '../../grid/functions.js';
import type { FlowValues } from '../../flow/values.js';
import { forEachCell, type Grid } from '../../grid/grid.js';
import { between, cross, dot, minus, plus, stepped, unit, type Triple } from '../../grid/vector.js';
import { isNoSlip, type Boundary } from '../boundary.js';
import { centreInBox, nearestCell, thickness } from '../cells.js';
import type { Fluid } from '../fluid.js';
import type { Field } from '../lattice.js';
import { REACH, type Bodies } from './bodies.js';
import { Fits, type Degree, type FitPlans } from './fits.js';
import type { Polynomial } from './polynomial.js';

/** The flow at a point, by the fits around a cell. Each part is worked out when first asked for. */
export class LocalFlow {
  private madeVelocity: Triple | undefined;

  /** `held` corrects the fitted velocity. */
  constructor(
    readonly point: Triple,
    private readonly fitOf: (variable: 'velocity' | 'pressure') => Polynomial,
    private readonly held?: (fit: Polynomial) => Triple,
  ) {}

  get velocity(): Triple {
    return (this.madeVelocity ??=
      this.held?.(this.fitOf('velocity')) ?? this.fitOf('velocity').at(this.point));
  }

  get pressure(): number {
    return this.fitOf('pressure').at(this.point)[0];
  }

  get curl(): Triple {
    const [alongX, alongY, alongZ] = this.fitOf('velocity').gradientAt(this.point);
    return [alongY[2] - alongZ[1], alongZ[0] - alongX[2], alongX[1] - alongY[0]];
  }
}

/** Within this part of a cell from a surface, values are the surface's own. */
export const ON_SURFACE = 1e-5;

/** With wall functions, values pass from the surface's to the fluid's within this part of a cell. */
export const WALL_LAYER = 0.5;

export class BesideBodies {
  readonly fits: Fits;
  private readonly grid: Grid;
  private readonly bodies: Bodies;
  private readonly inCells = new Map<number, LocalFlow>();
  private last: { point: Triple; flow: LocalFlow } | undefined;

  constructor(
    private readonly fluid: Fluid,
    plans: FitPlans,
    private readonly boundary: Boundary,
    flow: FlowValues,
  ) {
    this.grid = fluid.grid;
    this.fits = new Fits(this.grid, plans, flow, boundary);
    this.bodies = fluid.bodies!;
  }

  /**
   * The field, with the values that bodies would spoil replaced. Its rows read cells up to `rowReach` away,
   * and hold zero in solid cells.
   */
  mend(field: Field, pick: (flow: LocalFlow) => number, rowReach: number): Field {
    const { bodies } = this;
    return {
      at: (point) => {
        const host = this.hostOf(point);
        return host ? pick(this.flowAt(point, host)) : field.at(point);
      },
      readRow: (j, k, row, first) => {
        field.readRow(j, k, row, first);
        for (const i of bodies.nearInRow(j, k, first, row.length, rowReach)) {
          const node: Triple = [i, j, k];
          row[i - first] = bodies.hasFluid(this.cellOf(node)) ? pick(this.flowInCell(node)) : 0;
        }
      },
    };
  }

  /** ψ is exact at vertices in the fluid. From the best of them, it grows by the flux across a straight line. */
  mendStreamFunction(psi: Field): Field {
    const { grid, bodies, fits } = this;
    const at = (point: Triple): number => {
      const host = this.hostOf(point);
      if (!host) return psi.at(point);
      const corners: Triple[] = [];
      forEachCell({ start: [0, 0, 0], end: [2, 2, 1] }, (corner) => corners.push(grid.pointIn(host, corner)));
      const start = corners.reduce((a, b) => (bodies.distance(b) > bodies.distance(a) ? b : a));
      const velocity = fits.of('velocity', host);
      const across = (share: number): number =>
        cross(velocity.at(between(start, point, share)), minus(point, start))[2];
      return psi.at(start) + (across(0) + 4 * across(0.5) + across(1)) / 6;
    };
    return { at, readRow: (j, k, row, first) => psi.readRow(j, k, row, first) };
  }

  /** The cell whose fit holds at a point; undefined where no body is within reach. */
  hostOf(point: Triple): Triple | undefined {
    const place = this.fluid.placeOf(point);
    return place && this.bodies.clearanceOf(place.cell) <= REACH ? this.bodies.hostOf(place) : undefined;
  }

  private flowAt(point: Triple, host: Triple): LocalFlow {
    if (this.last?.point !== point) {
      const held = (fit: Polynomial): Triple =>
        this.onBoundary(point, host, this.meetingBody(point, host, fit));
      this.last = { point, flow: new LocalFlow(point, this.fitsAround(host, 2), held) };
    }
    return this.last.flow;
  }

  /** At the centre, or on the surface if the centre is inside the body. "Cells" −1 and n stand for the boundary. */
  flowInCell(node: Triple): LocalFlow {
    const { grid, bodies, fluid } = this;
    let flow = this.inCells.get(grid.index(node));
    if (!flow) {
      const cell = this.cellOf(node);
      const point = bodies.pointOf(node, cell, () => fluid.fromBox(centreInBox(grid, node), false));
      flow = new LocalFlow(point, this.fitsAround(cell, 1));
      this.inCells.set(grid.index(node), flow);
    }
    return flow;
  }

  private cellOf(node: Triple): Triple {
    const [, j, k] = nearestCell(this.grid, node);
    return [Math.max(0, Math.min(node[0], this.grid.cells[0] - 1)), j, k];
  }

  private fitsAround(cell: Triple, degree: Degree): (variable: 'velocity' | 'pressure') => Polynomial {
    let velocity: Polynomial | undefined;
    return (variable) =>
      variable === 'velocity'
        ? (velocity ??= this.fits.of(variable, cell, degree))
        : this.fits.of(variable, cell, degree);
  }

  /** The fit misses the surface's velocity a little. That is taken out, less and less over one cell or the wall layer. */
  private meetingBody(point: Triple, cell: Triple, velocity: Polynomial): Triple {
    const foot = this.bodies.footOf(point, cell);
    const gap =
      foot.distance / thickness(this.grid, cell) / (this.boundary.hasWallFunctions ? WALL_LAYER : 1);
    const condition = this.boundary.conditionOf(this.boundary.ownerOfBody(foot.body));
    if (!isNoSlip(condition) || gap >= 1) return velocity.at(point);
    const own = vectorAt(condition.velocity ?? [], foot.point);
    return gap < ON_SURFACE ? own : plus(velocity.at(point), minus(own, velocity.at(foot.point)), 1 - gap);
  }

  /** On a side of the grid, the velocity obeys that side's condition. */
  private onBoundary(point: Triple, cell: Triple, velocity: Triple): Triple {
    const inBox = this.fluid.inBox(point)!;
    return this.grid.directions.reduce((held, axis) => {
      const condition = this.boundary.conditionAt(inBox, axis);
      if (condition && isNoSlip(condition)) return vectorAt(condition.velocity ?? [], point);
      if (!this.boundary.isSealed(inBox, axis)) return held;
      const side = Number(inBox[axis] > this.grid.axes[axis].centre(cell[axis]));
      const normal = unit(this.grid.faceVector(stepped(cell, axis, side), axis));
      return plus(held, normal, -dot(held, normal));
    }, velocity);
  }
}
