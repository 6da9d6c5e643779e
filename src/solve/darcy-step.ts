/**
 * Removes the divergence on the coarsest grid exactly, by the flow that a change of pressure drives against a drag
 * (Darcy's law). A smoother spreads pressure too slowly for two kinds of flow:
 *
 * - A strong drag parts the fluid into regions whose pressure levels it can hardly move.
 * - Under an outlet, warm fluid rises as a whole until pressure holds it. That flow has divergence, so it spreads
 *   the warmth at no cost, and rises the faster.
 */
import { BandedSolver, canSolveDirectly } from '../elliptic/direct/banded.js';
import { cellSystem, modelOf } from '../elliptic/cell-multigrid.js';
import { potential } from '../elliptic/fields.js';
import type { Discretisation } from '../flow/discretisation.js';
import { inertia, perAxis, pressure, viscosity } from '../flow/fields.js';
import { withOutletsFixed } from '../flow/pressure-solver.js';
import { projectionKernels } from '../flow/projection.js';
import { Metrics } from '../grid/metrics.js';
import type { Step } from '../kernel/backend.js';
import { f } from '../kernel/formula.js';
import { parameter } from '../kernel/variables.js';
import { assignment, linearCombination, sequence } from '../kernel/vectors.js';

/** The matrix is made anew at every visit. */
const MOST_CELLS = 2000;

/** Smoothing steps between two of these steps. Each one that moves a plume's scalar needs a flow without divergence. */
const INTERVALS = { drag: 4, plume: 1 };

export type DarcyPurpose = keyof typeof INTERVALS;

const permeability = perAxis('permeability');
const width = parameter('width of the domain');

export class DarcyStep {
  private readonly direct: BandedSolver;
  private readonly linearise: Step;
  private readonly findDivergence: Step;
  private readonly clear: Step;
  private readonly correct: Step;

  static suits({ grid }: Discretisation): boolean {
    return grid.cellCount <= MOST_CELLS && canSolveDirectly(grid);
  }

  constructor(
    level: Discretisation,
    private readonly purpose: DarcyPurpose,
  ) {
    const { store, grid, equations } = level;
    const { metrics, directions } = equations;
    store.set(width, grid.width());
    // Free fluid is taken to resist less than it does, so that its pressure is never corrected too far.
    const resistance = (axis: number) =>
      f`${equations.term(axis).stiffness} + ${inertia} + ${viscosity} / square(${width})`;
    // Skew terms across a jump in drag would make the matrix indefinite. So a curvilinear grid counts as its box.
    const box = new Metrics({ ...metrics.form, isCurved: false });
    const openness = (axis: number) =>
      f`${metrics.aperture(axis)} * ${metrics.conductance('centre', axis)} / ${box.conductance('centre', axis)}`;
    this.linearise = sequence(
      directions.map((axis) =>
        store.bind(
          assignment(permeability[axis], f`${openness(axis)} / ${resistance(axis)}`),
          grid.range(axis),
        ),
      ),
    );
    const model = modelOf(grid, box.form, permeability);
    this.direct = new BandedSolver(cellSystem(withOutletsFixed(store, level), model));
    this.clear = linearCombination(store.backend, store.of(potential), []);
    const { measure, correct } = projectionKernels(model);
    this.findDivergence = store.bind(measure, grid.range());
    this.correct = sequence([
      ...correct.map((kernel, axis) => store.bind(kernel, grid.range(axis))),
      store.bind(assignment(pressure, f`${pressure} + ${potential}`), grid.range()),
      level.fillGhosts,
    ]);
  }

  /** Call it before each smoothing step of a visit. */
  async before(sweep: number): Promise<void> {
    if (sweep % INTERVALS[this.purpose] !== 0) return;
    if (sweep === 0) {
      this.linearise.run();
      this.direct.forgetMatrix();
    }
    this.findDivergence.run();
    this.clear.run();
    await this.direct.solve();
    this.correct.run();
  }
}
