/** Moves a scalar between the user's terms and the arrays of the finest grid. */
import { forEachCell, overlap } from '../../grid/grid.js';
import { shareOn } from '../../grid/partition/backend.js';
import { boundarySides } from '../../grid/sides.js';
import { SparseField } from '../../grid/sparse-field.js';
import { ORIGIN, stepped, triple, type Triple } from '../../grid/vector.js';
import type { Launch, Step } from '../../kernel/backend.js';
import type { Expr } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { pointKernel } from '../../kernel/kernel.js';
import { memoised } from '../../kernel/memoised.js';
import { field, parameter } from '../../kernel/variables.js';
import { assignment, sequence } from '../../kernel/vectors.js';
import type { FluxBalance } from '../boundary/balance.js';
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { Discretisation } from '../discretisation.js';
import { inKernels, time } from '../in-kernels.js';
import { problemAt, variesWithTime } from '../instant.js';
import type { FlowProblem, ScalarField } from '../problem.js';
import type { Ambient } from './ambient.js';
import { scalarBudgets } from './budget.js';
import type { ScalarEquation } from './equation.js';
import { scalarWalls, wallLinks } from './walls.js';

const supply = memoised((n: number) => field(`supply ${n}`));
const shift = parameter('shift');

const meanKernel = memoised((value: Expr, volume: Expr) =>
  pointKernel('mean', { totals: [f`${volume} * ${value}`, volume].map((of) => ({ kind: 'sum', of })) }),
);

export class ScalarState {
  private readonly equation: ScalarEquation;
  private readonly findInflows: Step;
  /** By slot: what is taken from the source of a steady scalar, to balance it to the last digit. */
  private readonly excess: ((slot: number) => number) | undefined;
  /** Present if nothing holds the level of a steady scalar. It keeps the initial mean. */
  private readonly floating: { measure: Launch; raise: Step; mean?: number } | undefined;
  private findSource: Step | undefined;

  constructor(
    private readonly level: Discretisation,
    private readonly problem: FlowProblem,
    private readonly n: number,
    private readonly ambient: Ambient,
    balance: FluxBalance,
  ) {
    const { grid, store, equations } = level;
    const equation = (this.equation = equations.scalars[n]);
    const { value, residual } = equation.fields;
    this.findInflows = sequence(
      boundarySides(grid).map(({ axis, outward }) => {
        // A low side's face belongs to the cell inside, and its flow is stored in the ghost before that.
        const [target, plane] = outward < 0 ? [residual.previous(axis), 0] : [residual, grid.cells[axis]];
        const start = triple((a) => (a === axis ? plane : 0));
        const end = triple((a) => (a === axis ? plane + 1 : grid.cells[a]));
        return store.bind(assignment(target, f`${-outward} * ${equation.flowThrough(axis)}`), { start, end });
      }),
    );

    const budgets =
      equations.model.isUnsteady || equation.model.role
        ? []
        : [...scalarBudgets(problem, n, balance, shareOn(store.backend, grid).crew).values()];
    if (budgets.some(({ isAnchored, net }) => !isAnchored && net !== 0)) {
      const solids = solidsOf(problem);
      const rates = [0, ...budgets.map(({ isAnchored, net, volume }) => (isAnchored ? 0 : net / volume))];
      this.excess = (slot) =>
        rates[solids?.regions.at(slot) ?? 1] *
        grid.volume(grid.cellAt(slot)) *
        (solids?.fluidShare.at(slot) ?? 1);
    }
    if (budgets.length > 0 && !budgets.some(({ isAnchored }) => isAnchored)) {
      const raise = store.bind(assignment(value, f`${value} + ${shift}`), grid.range());
      this.floating = { measure: store.bind(meanKernel(value, equation.volume), grid.range()), raise };
    }
  }

  /** Works out the source, and what obstacles supply. Later instants renew only what varies. */
  supplyAt(instant: number, balance: FluxBalance): void {
    const { level, problem, n, equation } = this;
    const { grid, store } = level;
    const { source } = problem.scalars![n];
    const isFirst = !this.findSource;
    if (!isFirst && !variesWithTime([source, problem.obstacles])) return;

    const solids = solidsOf(problem);
    const hasSupply = solids !== undefined || this.excess !== undefined;
    if (hasSupply && (isFirst || variesWithTime(problem.obstacles))) {
      const now = problemAt(problem, instant);
      const links = solids ? wallLinks(now, solids, n, balance.blown) : [];
      const fluxes = new SparseField(grid, 'f64');
      for (const { cell, flux } of links) fluxes.add(grid.index(cell), flux);
      const { excess } = this;
      if (excess)
        store.sample(supply(n), 'centre', (cell) => fluxes.at(grid.index(cell)) - excess(grid.index(cell)));
      else store.load(supply(n), fluxes);
      if (solids && !isFirst) level.loadWalls(n, scalarWalls(now, solids, n, links));
    }
    store.set(time, instant);
    if (!this.findSource) {
      const inside = source
        ? f`${equation.volume} * ${inKernels(store, source, 'centre', `source ${n}`)}`
        : 0;
      const total = f`${equation.isFluid} ? ${inside} + ${hasSupply ? supply(n) : 0} : 0`;
      this.findSource =
        source || hasSupply
          ? store.bind(assignment(equation.fields.source, total), grid.range())
          : sequence([]);
    }
    this.findSource.run();
  }

  /** Without values, it takes the initial ones. A steady run that has none starts from the ambient ones. */
  write(valueAt?: (cell: Triple) => number): void {
    const { grid, store, equations } = this.level;
    const solids = solidsOf(this.problem);
    const initial = this.problem.initial?.scalars?.[this.n];
    const start = initial ?? (equations.model.isUnsteady ? () => 0 : (at: Triple) => this.ambient.at(at));
    store.sample(this.equation.fields.value, 'centre', (cell, position) =>
      solids?.fluidShare.at(grid.index(cell)) === 0 ? 0 : (valueAt?.(cell) ?? start(position)),
    );
    this.level.scalars[this.n].fillGhosts.run();
  }

  /** The first call notes the mean of a scalar whose level is free, and later ones restore it. */
  async holdMean(): Promise<void> {
    const { floating, level } = this;
    if (!floating) return;
    const [integral, volume] = await floating.measure.totals();
    level.store.set(shift, (floating.mean ??= integral / volume) - integral / volume);
    floating.raise.run();
    level.scalars[this.n].fillGhosts.run();
  }

  async read(): Promise<ScalarField> {
    const { store } = this.level;
    const { value, residual } = this.equation.fields;
    this.findInflows.run();
    const [values, inflows] = [await store.hostCopy(value), await store.hostCopy(residual)];
    if (!this.problem.turbulence) return { values, inflows };
    await this.mendGhosts(values);
    const obstacleFactors =
      solidsOf(this.problem) && (await store.hostCopy(this.equation.fields.obstacleFactor));
    return { values, inflows, obstacleFactors };
  }

  /** Behind a flux, a ghost holds the gradient for the molecular diffusivity. The actual one needs less. */
  private async mendGhosts(values: Float64Array): Promise<void> {
    const { grid, store } = this.level;
    const shares = await store.hostCopy(this.equation.fields.gradientShare);
    const { layout, held } = store;
    for (const { axis, outward } of boundarySides(grid)) {
      const plane = outward < 0 ? -1 : grid.cells[axis];
      const ghosts = {
        start: stepped(ORIGIN, axis, plane),
        end: stepped(grid.cells, axis, plane + 1 - grid.cells[axis]),
      };
      forEachCell(overlap(ghosts, held), (cell) => {
        const ghost = layout.index(cell);
        const inner = values[ghost - outward * layout.strides[axis]];
        values[ghost] = inner + shares[ghost] * (values[ghost] - inner);
      });
    }
  }
}
