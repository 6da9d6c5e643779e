/** Chooses and sets up the solver of a projection's equation, div(aperture · grad φ) = s, with φ = 0 at outlets. */
import { CellBlackBox } from '../elliptic/cell-black-box.js';
import { CellMultigrid, modelOf, type EllipticDomain } from '../elliptic/cell-multigrid.js';
import { boxOf, CellTransform } from '../elliptic/cell-transform.js';
import type { EllipticModel } from '../elliptic/operators/finite-volume.js';
import type { EllipticResult } from '../elliptic/solver.js';
import { CurvedMetrics, metricsOf } from '../grid/curved-metrics.js';
import { formOf, type GridForm } from '../grid/metrics.js';
import { loadBlockage } from '../grid/solids/blockage.js';
import { GridStore } from '../grid/store.js';
import type { Accelerator } from '../kernel/backend.js';
import type { Expr } from '../kernel/expression.js';
import type { Discretisation, Domain } from './discretisation.js';

/** It works on the fields `source` and `potential` of the flow's own store. */
export interface PressureSolver {
  readonly model: EllipticModel;
  /**
   * Finds φ, with one layer of ghosts, and carries nothing over from earlier solves. `initial` is the root mean
   * square of the source per volume. If that meets the tolerance, φ is zero.
   */
  solve(initial: number, tolerance: number, maxCycles: number): Promise<EllipticResult>;
  free(): void;
}

/** `domains` is the chain of a multigrid hierarchy, from that of `finest` down. */
export function pressureSolverFor(finest: Discretisation, domains: readonly Domain[]): PressureSolver {
  // Only geometric multigrid is made of kernels that an accelerator can run.
  const { accelerator } = finest.store.backend;
  if (accelerator) return geometricMultigrid(finest, domains, accelerator);
  return (
    transforms(finest, domains[0]) ??
    blackBoxAroundObstacles(finest, domains[0]) ??
    geometricMultigrid(finest, domains)
  );
}

/** On a box, a whole direct solve costs about as much as one or two cycles. */
function transforms({ store, equations }: Discretisation, domain: Domain): PressureSolver | undefined {
  if (equations.model.grid.hasSolids) return undefined;
  const fixed = withOutletsFixed(store, domain);
  const box = boxOf(store.grid, fixed.isFixed);
  return typeof box === 'string' ? undefined : new CellTransform(fixed, box);
}

/**
 * On Cartesian grids in 2D, the black box takes a third of the time of geometric multigrid. In 3D it gains nothing,
 * and it does not see skew terms.
 */
function blackBoxAroundObstacles(
  { store, grid, equations }: Discretisation,
  domain: Domain,
): PressureSolver | undefined {
  const form = equations.model.grid;
  if (!form.hasSolids || grid.dimension > 2 || grid.mapping) return undefined;
  return new CellBlackBox(withOutletsFixed(store, domain), modelOf(grid, form, aperturesOf(form)));
}

function aperturesOf(form: GridForm): Expr[] {
  const metrics = metricsOf(form);
  return metrics.directions.map((axis) => metrics.aperture(axis));
}

export function geometricMultigrid(
  { store, equations }: Discretisation,
  domains: readonly Domain[],
  accelerator?: Accelerator,
): PressureSolver {
  const form = formOf(
    domains.map(({ grid }) => grid),
    equations.model.grid.hasSolids,
  );
  const metrics = metricsOf(form);
  const coarseStores = domains.slice(1).map(({ grid, blockage }) => {
    const coarse = new GridStore(store.backend, grid);
    if (blockage) loadBlockage(coarse, blockage);
    return coarse;
  });
  const pendingMetrics =
    metrics instanceof CurvedMetrics ? coarseStores.map((each) => metrics.bind(each)) : [];
  const multigrid = new CellMultigrid(
    [store, ...coarseStores].map((each, l) => withOutletsFixed(each, domains[l])),
    form,
    aperturesOf(form),
    { accelerator },
  );
  return {
    model: multigrid.model,
    solve(...goal) {
      for (const step of pendingMetrics.splice(0)) step.run();
      return multigrid.solve(...goal);
    },
    free() {
      multigrid.free();
      for (const coarse of coarseStores) coarse.free();
    },
  };
}

export function withOutletsFixed(store: GridStore, { sides }: Pick<Domain, 'sides'>): EllipticDomain {
  return {
    store,
    isFixed: (side, face) => sides.find((each) => each.side.name === side.name)!.open[face] > 0,
  };
}
