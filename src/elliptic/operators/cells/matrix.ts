/** The equations of cells on a back end: a compact system for multigrid, and the defect of the whole. */
import type { GridStore } from '../../../grid/store.js';
import { ORIGIN } from '../../../grid/vector.js';
import type { Backend, Launch, Step } from '../../../kernel/backend.js';
import type { Expr } from '../../../kernel/expression.js';
import { f } from '../../../kernel/formula.js';
import { pointKernel } from '../../../kernel/kernel.js';
import { memoised } from '../../../kernel/memoised.js';
import { field, parameter } from '../../../kernel/variables.js';
import { assignment, sequence } from '../../../kernel/vectors.js';
import { solution, source } from '../../fields.js';
import type { System } from '../../system.js';
import { Lattice } from '../lattice.js';
import { periodicImages } from '../periodic-images.js';
import { appliedToSteps, boxOffsets, isSameOffset, offCentre, weightAt, type Stencil } from '../stencil.js';
import { storedSystem } from '../stencil-matrix.js';
import { extrapolatedOutflow } from './convection.js';
import type { CellDomain } from './domain.js';
import type { CellEquations } from './equations.js';
import type { CellRows } from './rows.js';

const namedField = memoised((name: string) => field(name));

/** Bends in φ below this share of its range count as smooth. */
const SMOOTH_BEND = 0.005;
const threshold = parameter('limiter threshold');

/** The largest φ and the largest −φ, over the cells that have an equation. */
const extremesKernel = memoised((diagonal: Expr) =>
  pointKernel('extremes', {
    totals: [1, -1].map((sign) => ({
      kind: 'max',
      of: f`${diagonal} ? ${sign} * ${solution} : ${-Number.MAX_VALUE}`,
    })),
  }),
);

export function compactSystem({ domain: { grid }, compact }: CellEquations, backend: Backend): System {
  const diagonal = compact.rowSums.slice();
  for (const { weights } of compact.entries)
    for (let slot = 0; slot < grid.size; slot++) diagonal[slot] -= weights[slot];
  const all = [{ offset: ORIGIN, weights: diagonal }, ...compact.entries];
  const entries = boxOffsets(grid.directions).flatMap((place) =>
    all.filter(({ offset }) => isSameOffset(offset, place)),
  );
  const [offsets, weights] = [entries.map(({ offset }) => offset), entries.map(({ weights }) => weights)];
  return storedSystem({ lattice: new Lattice(grid), offsets, weights }, backend);
}

/** The defect of the whole second-order equations, with the limited extrapolation that the compact system lacks. */
export class SecondOrderCells {
  private readonly domain: CellDomain;
  private readonly store: GridStore;
  private readonly evaluate: Step;
  /** Present while the limiter acts. */
  private extremes: Launch | undefined;

  constructor({ domain, compact, extrapolations }: CellEquations, { store, unknowns, operator }: System) {
    [this.domain, this.store] = [domain, store];
    let defect = this.residualOf('compact', compact, operator.stencil);
    if (extrapolations) {
      const axes = extrapolations.map(({ flow, rises }, axis) => ({
        flow: this.stored(`extrapolated flow ${axis}`, flow),
        rises: rises.map((rows, high) => this.residualOf(`rise ${axis} ${high}`, rows)),
      }));
      defect = f`${defect} - ${extrapolatedOutflow(axes, threshold)}`;
      this.extremes = store.bind(extremesKernel(weightAt(operator.stencil, ORIGIN)), unknowns);
    }
    this.evaluate = sequence([
      periodicImages(store.grid, extrapolations ? 2 : 1).bind(store.backend, [store.of(solution)]),
      store.bind(assignment(source, defect), unknowns),
    ]);
  }

  /** Sets the `source` of the compact system to s − A φ. */
  async computeDefect(): Promise<void> {
    if (this.extremes) {
      const [highest, negatedLowest] = await this.extremes.totals();
      this.store.set(threshold, Math.max(SMOOTH_BEND * (highest + negatedLowest), 1e-150));
    }
    this.evaluate.run();
  }

  dropLimiter(): boolean {
    if (!this.extremes) return false;
    this.extremes = undefined;
    this.store.set(threshold, Infinity);
    return true;
  }

  async values(): Promise<Float64Array> {
    const values = (await this.store.of(solution).read()) as Float64Array;
    this.domain.complete(values);
    return values;
  }

  /** `stencil` has the rows' weights, if the store holds them already. */
  private residualOf(name: string, { given, rowSums, entries }: CellRows, stencil?: Stencil): Expr {
    const neighbours = stencil
      ? offCentre(stencil)
      : entries.map(({ offset, weights }) => ({
          offset,
          weight: this.stored(`${name} ${offset.join()}`, weights),
        }));
    const [known, rowSum] = [this.stored(`${name} given`, given), this.stored(`${name} row sum`, rowSums)];
    return f`${known} - ${rowSum} * ${solution} - ${appliedToSteps(neighbours, solution)}`;
  }

  private stored(name: string, values: Float64Array): Expr {
    this.store.grid.fillImages(values, 'centre', true);
    this.store.of(namedField(name)).write(values);
    return namedField(name);
  }
}
