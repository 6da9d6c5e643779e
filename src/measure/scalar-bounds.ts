/**
 * The maximum principle, for values between the cells. A cubic bulges beyond a plateau, and would show values that
 * a bounded scalar cannot have. The solver's own values are never changed, so an overshoot of theirs still shows.
 */
import { variesWithTime } from '../flow/instant.js';
import type { FlowProblem } from '../flow/problem.js';
import { schemeOf } from '../flow/schemes/index.js';
import { ORIGIN, type Triple } from '../grid/vector.js';
import { bestCellOf, scan } from './best-cell.js';
import { centreInBox, intoBox, rangeWithBoundary } from './cells.js';
import type { FlowFields } from './fields.js';
import type { Field, Rows } from './lattice.js';
import { climb, type Sense } from './search.js';
import { survey } from './sharing.js';

type Bounds = readonly [lowest: number, highest: number];

/** Which extreme of which scalar. */
interface Sought {
  readonly n: number;
  readonly sense: Sense;
}

const scanNodes = survey('extreme of a scalar', (fields: FlowFields, { n, sense }: Sought) =>
  scan(
    fields.fluid,
    rangeWithBoundary(fields.grid, fields.block),
    fields.named(fields.scalarNames[n]),
    sense,
  ),
);

const scanStart = survey(
  'extreme of a start',
  ({ grid, block, geometry }: FlowFields, { n, sense }: Sought) => {
    const start = geometry.problem.initial!.scalars![n]!;
    const readRow: Rows['readRow'] = (j, k, row, first) => {
      for (let i = 0; i < row.length; i++) row[i] = start(grid.position([first + i, j, k]));
    };
    return scan({ grid, bodies: undefined }, block, { readRow }, sense);
  },
);

export class ScalarBounds {
  private readonly ofStart = new Map<number, Bounds>();

  /** The problem is that of all times. */
  constructor(private readonly problem: FlowProblem) {}

  /** Holds scalar n between the extremes of its start and of its present nodes. `heldAt` gives a boundary's fixed value. */
  confine(fields: FlowFields, n: number, field: Field, heldAt: (point: Triple) => number | undefined): Field {
    if (!this.isBounded(n)) return field;
    const extremeOf = (sense: Sense): number => sense * bestCellOf(scanNodes(fields, { n, sense })).height;
    let present: Bounds | undefined;
    return {
      readRow: (j, k, row, first) => field.readRow(j, k, row, first),
      at: (point) => {
        const value = field.at(point);
        const [lowest, highest] = this.startOf(fields, n);
        if (value >= lowest && value <= highest) return value;
        present ??= [extremeOf(-1), extremeOf(1)];
        const [low, high] = [Math.min(lowest, present[0]), Math.max(highest, present[1])];
        return value < low || value > high ? (heldAt(point) ?? (value < low ? low : high)) : value;
      },
    };
  }

  /** Sources, fluxes and boundaries that vary, leave true extrema between the cells. */
  private isBounded(n: number): boolean {
    const { scalars = [], patches, obstacles = [] } = this.problem;
    const conditions = [...patches, ...obstacles].map((each) => each.scalars?.[n]);
    const hasFlux = conditions.some(
      (each) => each?.flux && !(each.flux.isUniform && each.flux(ORIGIN) === 0),
    );
    return (
      schemeOf(scalars[n].convection).isBounded === true &&
      !scalars[n].source &&
      !hasFlux &&
      !variesWithTime(conditions)
    );
  }

  /** Only a formula counts, as a resumed run no longer knows a start that came from another run. */
  private startOf(fields: FlowFields, n: number): Bounds {
    if (!this.ofStart.has(n)) {
      const start = this.problem.initial?.scalars?.[n];
      this.ofStart.set(
        n,
        start?.inKernel ? [this.summit(fields, n, -1), this.summit(fields, n, 1)] : [Infinity, -Infinity],
      );
    }
    return this.ofStart.get(n)!;
  }

  private summit(fields: FlowFields, n: number, sense: Sense): number {
    const start = this.problem.initial!.scalars![n]!;
    if (start.isUniform) return start(ORIGIN);
    const { grid, fluid } = fields;
    const height = (inBox: Triple): number => sense * start(fluid.fromBox(inBox, false));
    const { cell: bestCell } = bestCellOf(scanStart(fields, { n, sense }));
    const widths = grid.axes.map((axis, a) => axis.width(bestCell[a]));
    return sense * height(climb(height, centreInBox(grid, bestCell), widths, intoBox.bind(null, grid)));
  }
}
