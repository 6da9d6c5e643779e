/** A flow as fields with a value at every point. Each variable is worked out when first asked for. */
import type { Flow, FlowProblem } from '../flow/problem.js';
import type { Grid } from '../grid/grid.js';
import type { FieldName, Formula } from './definitions.js';
import { impermeableAt } from './geometry.js';
import { newRow, type Field, type Lattice } from './lattice.js';
import {
  pressureLattice,
  staggeringOf,
  streamFunctionLattice,
  velocityLattice,
  vorticityLattice,
  type Staggering,
} from './variables.js';

export class FlowFields {
  readonly grid: Grid;
  private readonly staggering: Staggering;
  private readonly components: Lattice[] = [];
  private readonly made = new Map<FieldName, Field>();

  private readonly recipes: Record<FieldName, () => Field> = {
    u: () => this.sealedVelocity(0),
    v: () => this.sealedVelocity(1),
    w: () => this.sealedVelocity(2),
    p: () => pressureLattice(this.grid, this.staggering(), this.flow.pressure),
    psi: () => streamFunctionLattice(this.grid, this.staggering(0, 1), this.flow.flux),
    vorticity: () => this.vorticity(),
    x: () => this.coordinate(0),
    y: () => this.coordinate(1),
    z: () => this.coordinate(2),
  };

  constructor(
    readonly problem: FlowProblem,
    readonly flow: Flow,
  ) {
    this.grid = problem.grid;
    this.staggering = staggeringOf(this.grid);
  }

  named(name: FieldName): Field {
    const field = this.made.get(name) ?? this.recipes[name]();
    this.made.set(name, field);
    return field;
  }

  formula(formula: Formula): Field {
    const inputs = formula.names.map((name) => this.named(name as FieldName));
    return combine(this.grid, inputs, (values) => formula.evaluate(values));
  }

  velocity(axis: number): Lattice {
    return (this.components[axis] ??= velocityLattice(
      this.grid,
      this.staggering(axis),
      this.flow.flux[axis],
      axis,
    ));
  }

  /** Nothing crosses a wall, even where interpolation would reach a lid or an inlet beside it. */
  private sealedVelocity(axis: number): Field {
    const lattice = this.velocity(axis);
    const isSealed = impermeableAt(this.problem, axis, this.staggering(...this.grid.directions));
    return {
      at: (point) => (isSealed(point) ? 0 : lattice.at(point)),
      readRow: lattice.readRow.bind(lattice),
    };
  }

  /** Signed in 2D; the magnitude in 3D. */
  private vorticity(): Field {
    const velocity = this.grid.directions.map((axis) => this.velocity(axis));
    const inPlane = (a: number, b: number): Field => vorticityLattice(this.staggering(a, b), velocity, a, b);
    if (this.grid.dimension === 2) return inPlane(0, 1);
    const components = [inPlane(1, 2), inPlane(2, 0), inPlane(0, 1)];
    return combine(this.grid, components, (c) => Math.sqrt(c[0] * c[0] + c[1] * c[1] + c[2] * c[2]));
  }

  private coordinate(axis: number): Field {
    const nodes = this.staggering()[axis];
    const positions = Float64Array.from({ length: nodes.last + 2 }, (_, i) => nodes.position(i - 1));
    return {
      at: (point) => point[axis],
      readRow: (j, k, row) =>
        axis === 0 ? row.set(positions) : row.fill(positions[(axis === 1 ? j : k) + 1]),
    };
  }
}

/** A function of other fields. They are interpolated first, so that kinks in the function stay sharp. */
function combine(grid: Grid, inputs: readonly Field[], evaluate: (values: Float64Array) => number): Field {
  const values = new Float64Array(inputs.length);
  const rows = inputs.map(() => newRow(grid));
  return {
    at(point) {
      for (let m = 0; m < inputs.length; m++) values[m] = inputs[m].at(point);
      return evaluate(values);
    },
    readRow(j, k, row) {
      for (let m = 0; m < inputs.length; m++) inputs[m].readRow(j, k, rows[m]);
      for (let i = 0; i < row.length; i++) {
        for (let m = 0; m < rows.length; m++) values[m] = rows[m][i];
        row[i] = evaluate(values);
      }
    },
  };
}
