/** The transform solver for div grad φ = s at the centres of a box's cells: the equations of `finite-volume.ts`. */
import type { Grid } from '../grid/grid.js';
import { formOf } from '../grid/metrics.js';
import { faceCount, SIDES } from '../grid/sides.js';
import { ORIGIN } from '../grid/vector.js';
import type { Launch, Step } from '../kernel/backend.js';
import { toExpr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { pointKernel } from '../kernel/kernel.js';
import { memoised } from '../kernel/memoised.js';
import { linearCombination } from '../kernel/vectors.js';
import { modelOf, type EllipticDomain } from './cell-multigrid.js';
import { eliminatedAxis, type Box } from './direct/transform/box.js';
import { SharedSweeps } from './direct/transform/shared-sweeps.js';
import { Sweeps } from './direct/transform/sweeps.js';
import { potential, source } from './fields.js';
import { ghostsOf, type IsFixed } from './operators/cell-ghosts.js';
import { finiteVolumes, type EllipticModel } from './operators/finite-volume.js';
import type { EllipticResult } from './solver.js';

/** The equations of a grid as a box, or why they are none, as the end of the sentence "The method …". */
export function boxOf(grid: Grid, isFixed: IsFixed): Box | string {
  if (grid.mapping) return 'needs a Cartesian grid';
  const fixed: boolean[] = [];
  for (const side of SIDES.slice(0, 2 * grid.dimension)) {
    const length = grid.axes[side.axis].periodic ? 0 : faceCount(grid, side);
    const kinds = new Set(Array.from({ length }, (_, face) => isFixed(side, face)));
    if (kinds.size > 1)
      return `needs one kind of condition on each side, but ${side.name} has a value on a part only`;
    fixed.push(kinds.has(true));
  }
  const axes = grid.axes.map((axis, a) => ({
    axis,
    isFixed: [fixed[2 * a], fixed[2 * a + 1]] as const,
    diffusivity: 1,
  }));
  if (eliminatedAxis({ axes }) === undefined) return 'needs even cells along all axes but one';
  return { axes, at: 'centres', isIntegrated: true };
}

const sizeKernel = memoised((model: EllipticModel) => {
  const { operator, metrics } = finiteVolumes(model);
  const squares = f`square(${operator.residual}) / ${metrics.cellVolume()}`;
  return pointKernel('size', { totals: [{ kind: 'sum', of: squares }] });
});

/** A solve that leaves more than this share of the source has met a source that no φ can balance. */
const MOST_LEFT = 0.5;

export class CellTransform {
  readonly model: EllipticModel;
  readonly sweeps: Sweeps | SharedSweeps;
  private readonly fillGhosts: Step;
  private readonly clear: Step;
  private readonly size: Launch;

  /** `box` is that of the domain. */
  constructor(
    private readonly domain: EllipticDomain,
    box: Box,
  ) {
    const { store } = domain;
    const { grid, backend, part } = store;
    const solution = store.of(potential);
    this.model = modelOf(
      grid,
      formOf([grid], false),
      grid.directions.map(() => toExpr(1)),
    );
    const along = eliminatedAxis(box, part?.partition.blocks)!;
    const fields = { source: store.of(source), solution };
    this.sweeps = part
      ? new SharedSweeps(part, box, along, fields)
      : new Sweeps(backend, box, along, { ...fields, origin: grid.index(ORIGIN), strides: grid.strides });
    this.fillGhosts = ghostsOf(grid, domain.isFixed).rules.bind(backend, [solution]);
    this.clear = linearCombination(backend, solution, []);
    this.size = store.bind(sizeKernel(this.model), grid.range());
  }

  /** The root mean square of the residual per volume. */
  async residual(): Promise<number> {
    const [squares] = await this.size.totals();
    return Math.sqrt(this.domain.store.grid.axes.reduce((mean, { length }) => mean / length, squares));
  }

  /** As `CellMultigrid.solve`. The one pass that it takes counts as a cycle and a work unit. */
  async solve(initial: number, tolerance: number, maxCycles: number): Promise<EllipticResult> {
    if (initial <= tolerance || !Number.isFinite(initial) || maxCycles < 1) {
      this.clear.run();
      return {
        status: initial <= tolerance ? 'converged' : 'failed',
        residual: initial,
        cycles: 0,
        workUnits: 0,
      };
    }
    this.sweeps.run();
    this.fillGhosts.run();
    const residual = await this.residual();
    const status =
      residual <= tolerance ? 'converged' : residual <= MOST_LEFT * initial ? 'rounded' : 'failed';
    return { status, residual, cycles: 1, workUnits: 1 };
  }

  free(): void {
    this.sweeps.free();
    for (const variable of [potential, source]) this.domain.store.release(variable);
  }
}
