/** The flow equations on one grid: its arrays, its boundary rules and its residual. */
import type { Grid, Range } from '../grid/grid.js';
import { triple } from '../grid/vector.js';
import { GridStore, type Binding } from '../grid/store.js';
import type { Backend, Step } from '../kernel/backend.js';
import { sequence } from '../kernel/vectors.js';
import { ghostRules } from './boundary/rules.js';
import type { SideValues } from './boundary/values.js';
import type { FlowEquations } from './equations.js';
import { freedom, schemeShare } from './fields.js';

export class Discretisation {
  readonly store: GridStore;
  /** The cells that own an unknown: all, and the ghosts that own the faces of an outlet on a high side. */
  readonly unknowns: Range;
  readonly fillGhosts: Step;
  readonly computeResidual: Step;

  constructor(
    backend: Backend,
    readonly grid: Grid,
    readonly equations: FlowEquations,
    readonly sides: readonly SideValues[],
    parameters: readonly Binding[],
  ) {
    const store = (this.store = new GridStore(backend, grid, parameters));
    store.set(schemeShare, 1);

    const isOpenAtEnd = (axis: number): boolean =>
      sides.some(({ side, open }) => side.axis === axis && side.outward > 0 && open.some(Boolean));
    this.unknowns = { start: [0, 0, 0], end: triple((a) => grid.cells[a] + Number(isOpenAtEnd(a))) };

    this.fillGhosts = sequence(
      equations.system.flatMap(({ unknown, unknownIs: { location } }) => {
        const lists = ghostRules(grid, sides, location);
        if (location !== 'centre') {
          const change = new Float32Array(grid.size).fill(1);
          for (const rules of lists) rules.applyToChange(change);
          store.of(freedom[location]).write(change);
        }
        return lists.map((rules) => rules.bind(backend, store.of(unknown)));
      }),
    );
    this.computeResidual = store.bind(equations.residualKernel, this.unknowns);
  }
}
