/** Geometric multigrid for div(K grad φ) = s at the centres of cells, with finite volumes on every grid. */
import { axisSpacing } from '../grid/coarsening.js';
import type { Grid } from '../grid/grid.js';
import type { GridForm } from '../grid/metrics.js';
import type { GridStore } from '../grid/store.js';
import type { Step } from '../kernel/backend.js';
import type { Expr } from '../kernel/expression.js';
import { linearCombination } from '../kernel/vectors.js';
import { staggered } from '../multigrid/staggered.js';
import { canSolveDirectly } from './direct/banded.js';
import { potential, residual, source } from './fields.js';
import { EllipticLevel } from './level.js';
import { ghostsOf, type IsFixed } from './operators/cell-ghosts.js';
import { finiteVolumes, ghostWeight, type EllipticModel } from './operators/finite-volume.js';
import { axisKinds } from './operators/stencil.js';
import { inTurn, redBlack, zebra } from './smoothers/gauss-seidel.js';
import { EllipticSolver, type Cycling, type EllipticResult } from './solver.js';
import type { Smoother, System } from './system.js';

/** By the first solve, the store must hold the grid's metrics and whatever the coefficient reads. */
export interface EllipticDomain {
  readonly store: GridStore;
  readonly isFixed: IsFixed;
}

/** Points smooth well along an axis while the cells are at most this much longer along it than along another. */
const MOST_ASPECT_FOR_POINTS = 1.5;

/** By dimension. A little of it helps red-black order to smooth. */
const OVER_RELAXATION = [1, 1, 1.05, 1.15];

/** Cells are needles if they are this many times longer along one axis than along both others. */
const NEEDLE = 2;

/** Cycles diverge if the residual grows this much. */
const BLOW_UP = 100;

/** `coefficient` is K on the faces along each axis. */
export function modelOf(grid: Grid, form: GridForm, coefficient: readonly Expr[]): EllipticModel {
  return { grid: form, axes: axisKinds(grid), coefficient };
}

export function cellSystem({ store, isFixed }: EllipticDomain, model: EllipticModel): System {
  const { rules, weights } = ghostsOf(store.grid, isFixed);
  if (model.axes.includes('bounded')) store.load(ghostWeight, weights);
  return {
    store,
    unknowns: store.grid.range(),
    operator: finiteVolumes(model).operator,
    ghostFilling: (values) => rules.bind(store.backend, [values]),
  };
}

/** The axes along which lines are needed, to smooth along those that the coarser grid has fewer cells on. */
function lineAxes(grid: Grid, coarser?: Grid): number[] {
  const { axes, cells, directions } = grid;
  const candidates = directions.filter((a) => cells[a] > 1);
  if (grid.mapping || !coarser) return candidates;
  const widest = (a: number): number =>
    axes[a].vertices.reduce((most, _, i) => Math.max(most, axes[a].width(i)), 0);
  const coarsened = directions.filter((a) => coarser.cells[a] < cells[a]);
  return candidates.filter((a) =>
    coarsened.some((b) => b !== a && widest(b) > MOST_ASPECT_FOR_POINTS * axes[a].thinnest()),
  );
}

/** Points where cells are near cubic, and lines where they are not. A small last grid needs none. */
function smootherFor(grid: Grid, coarser?: Grid): Smoother | undefined {
  if (!coarser && canSolveDirectly(grid)) return undefined;
  const axes = lineAxes(grid, coarser);
  if (axes.length > 0) return inTurn(axes.map((axis) => zebra(axis)));
  return redBlack(OVER_RELAXATION[axisKinds(grid).filter((kind) => kind !== 'flat').length]);
}

/**
 * Whether the next grid is coarser only along needles, because the other two axes have too few cells left. Neither
 * points nor lines can smooth along that axis.
 */
function coarsensNeedles(grid: Grid, coarser: Grid): boolean {
  const [along, ...others] = grid.directions.filter((a) => coarser.cells[a] < grid.cells[a]);
  const thin = grid.directions.filter(
    (a) => grid.cells[a] > 1 && NEEDLE * axisSpacing(grid, a) < axisSpacing(grid, along),
  );
  return others.length === 0 && thin.length === 2;
}

export class CellMultigrid {
  readonly model: EllipticModel;
  readonly solver: EllipticSolver;
  private readonly clear: Step;

  /** `domains` are nested, the finest first. */
  constructor(
    domains: readonly EllipticDomain[],
    form: GridForm,
    coefficient: readonly Expr[],
    cycling?: Partial<Cycling>,
  ) {
    const grids = domains.map(({ store }) => store.grid);
    const bottom = grids.findIndex(
      (grid, l) => !grids[l + 1] || (coarsensNeedles(grid, grids[l + 1]) && canSolveDirectly(grid)),
    );
    const unknown = { location: 'centre', integratedAlong: [], jumpsAtFaces: form.hasSolids } as const;
    const { transfers } = staggered(unknown, grids[0].directions);
    const levels = domains.slice(0, bottom + 1).map((domain, l) => {
      const smoother = smootherFor(grids[l], l < bottom ? grids[l + 1] : undefined);
      return new EllipticLevel(cellSystem(domain, modelOf(grids[l], form, coefficient)), {
        smoother,
        transfers,
      });
    });
    this.model = modelOf(grids[0], form, coefficient);
    this.solver = new EllipticSolver(levels, {
      // Around solids, corrections are handed down without interpolation, which a V-cycle does not bear.
      shape: form.hasSolids ? 'W' : 'V',
      sweeps: [1, 1],
      volume: finiteVolumes(this.model).metrics.cellVolume(),
      ...cycling,
    });
    const [{ store }] = domains;
    this.clear = linearCombination(store.backend, store.of(potential), []);
  }

  /**
   * Starts from φ = 0, with the `source` that the finest store holds, whose root mean square is `initial`. In a
   * region with no fixed face, the source must add up to zero, and φ is found up to a constant.
   */
  async solve(initial: number, tolerance: number, maxCycles: number): Promise<EllipticResult> {
    const { solver } = this;
    const goal = { initial, tolerance, maxCycles };
    this.clear.run();
    if (solver.plan.shape !== 'W') return solver.iterate(goal);
    const first = await solver.iterate({ ...goal, ceiling: BLOW_UP * initial });
    if (first.status !== 'failed' || first.cycles >= maxCycles) return first;

    // A coarse grid that narrows a gap corrects too far, and a W-cycle compounds that. Acceleration undoes a single excess.
    this.clear.run();
    const second = await solver.iterate({
      ...goal,
      maxCycles: maxCycles - first.cycles,
      shape: 'V',
      accelerate: true,
    });
    return { ...second, cycles: first.cycles + second.cycles, workUnits: first.workUnits + second.workUnits };
  }

  free(): void {
    this.solver.free();
    for (const { store } of this.solver.levels) {
      for (const variable of [potential, source, residual, ghostWeight]) store.release(variable);
    }
  }
}
