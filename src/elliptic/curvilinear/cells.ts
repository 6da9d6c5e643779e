/** What FAS on plane curvilinear cells needs, whatever the equation: grids, boundary values, smoothers and transfers. */
import { coarsened, longestSpacing, parentCells } from '../../grid/coarsening.js';
import { CurvedMetrics, metricsOf } from '../../grid/curved-metrics.js';
import type { ScalarFunction } from '../../grid/functions.js';
import { sampled, type Grid } from '../../grid/grid.js';
import { formOf, type GridForm, type Metrics } from '../../grid/metrics.js';
import { boundarySides, forEachFace, type Side } from '../../grid/sides.js';
import { GridStore } from '../../grid/store.js';
import type { Triple } from '../../grid/vector.js';
import type { Backend } from '../../kernel/backend.js';
import { f } from '../../kernel/formula.js';
import { assignment } from '../../kernel/vectors.js';
import type { Sweeps } from '../../multigrid/cycle.js';
import { staggered } from '../../multigrid/staggered.js';
import { residual, source } from '../fields.js';
import { ghostsOf } from '../operators/cell-ghosts.js';
import { ghostWeight } from '../operators/finite-volume.js';
import type { Operator } from '../operators/stencil.js';
import { elimination, type Factorisation } from '../smoothers/incomplete.js';
import { stronglyImplicit } from '../smoothers/strongly-implicit.js';
import type { System } from '../system.js';

/** With the σ and the steps that Zanatta, Araki, Pinto & Moro (2020) found best. */
export const FACTORISATIONS: Readonly<Record<string, { rule: Factorisation; sweeps: Sweeps }>> = {
  msi: { rule: stronglyImplicit(0.9), sweeps: [4, 4] },
  milu: { rule: elimination(-0.2), sweeps: [3, 3] },
};

/** The mean of four cells for φ, their sum for the residual, and bilinear interpolation. */
export const CELL_TRANSFERS = staggered({ location: 'centre', integratedAlong: [] }, [0, 1]).transfers;

/**
 * Both axes are halved, down to 2 × 2 cells, or until cells would bend too far or be longer than `longest`. Each store
 * has its grid's metrics.
 */
export function cellHierarchy(
  finest: Grid,
  backend: Backend,
  longest = Infinity,
): { stores: GridStore[]; form: GridForm } {
  const from = (grid: Grid): Grid[] => {
    const coarse = coarsened(grid, [], { along: [0, 1], fewest: 2 });
    return [grid, ...(coarse && longestSpacing(coarse) <= longest ? from(coarse) : [])];
  };
  const grids = from(finest);
  const form = formOf(grids, false);
  const stores = grids.map((grid) => new GridStore(backend, grid));
  const metrics = metricsOf(form);
  if (metrics instanceof CurvedMetrics)
    for (const step of stores.map((store) => metrics.bind(store))) step.run();
  return { stores, form };
}

/** Integrates a density over the cells, and adds it to the store's source. */
export function loadSource(store: GridStore, metrics: Metrics, density: ScalarFunction): void {
  const { grid } = store;
  store.of(residual).write(sampled(grid, 'centre', (_, position) => density(position)));
  store.bind(assignment(source, f`${source} + ${residual} * ${metrics.cellVolume()}`), grid.range()).run();
}

/** φ on a boundary face of the finest grid. Undefined where the flux is given instead. */
export type FaceValue = (face: Triple, side: Side) => number | undefined;

/** A coarse face is fixed if any part of it is, so that no narrow patch is lost. It takes the mean of those parts. */
function valuesOnSide(finest: Grid, grid: Grid, side: Side, valueOn: FaceValue): (number | undefined)[] {
  const along = 1 - side.axis;
  const parents = parentCells(finest.axes[along], grid.axes[along]);
  const parts = Array.from({ length: grid.cells[along] }, (): number[] => []);
  forEachFace(finest, side, (face, number) => {
    const value = valueOn(face, side);
    if (value !== undefined) parts[parents[number]].push(value);
  });
  return parts.map((values) =>
    values.length > 0 ? values.reduce((a, b) => a + b) / values.length : undefined,
  );
}

export function boundedSystem(
  store: GridStore,
  operator: Operator,
  finest: Grid,
  valueOn: FaceValue,
): System {
  const { grid } = store;
  const sides = new Map(boundarySides(grid).map((side) => [side, valuesOnSide(finest, grid, side, valueOn)]));
  const { rules, weights } = ghostsOf(
    grid,
    (side, face) => sides.get(side)![face] !== undefined,
    (side, face) => sides.get(side)![face]!,
  );
  store.load(ghostWeight, weights);
  return {
    store,
    unknowns: grid.range(),
    operator,
    ghostFilling: (values) => rules.bind(store.backend, [values]),
  };
}
