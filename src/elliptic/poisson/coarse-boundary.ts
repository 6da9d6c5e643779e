/** The boundary conditions of the finest grid, as a coarser one sees them. A face is fixed if any part of it is. */
import { parentCells } from '../../grid/coarsening.js';
import { GhostRules } from '../../grid/ghosts.js';
import type { Grid } from '../../grid/grid.js';
import { faceCount, faceNumber, forEachFace, type Side } from '../../grid/sides.js';
import type { GridStore } from '../../grid/store.js';
import type { Step } from '../../kernel/backend.js';
import type { EllipticDomain } from '../cell-multigrid.js';
import { potential, source } from '../fields.js';
import { ghostsOf, type IsFixed } from '../operators/cell-ghosts.js';
import { cellInside, wallConductances, type PosedPoisson } from './posed.js';

/** For each face of a side, sums over the finest grid's faces in it. */
interface FaceSums {
  /** The conductance of those that are fixed, and that times their φ. */
  readonly fixed: Float64Array;
  readonly fromValues: Float64Array;
  /** The inflow through the others. */
  readonly fromFluxes: Float64Array;
}

interface Boundary {
  readonly grid: Grid;
  readonly sides: ReadonlyMap<Side, FaceSums>;
}

/** For the stores of all grids but the finest, from fine to coarse. */
export function coarseBoundaries(posed: PosedPoisson, stores: readonly GridStore[]): CoarseBoundary[] {
  const sides = new Map<Side, FaceSums>();
  for (const [side, inflow] of posed.inflows()) {
    const where = (isFixed: boolean, values: Float64Array): Float64Array =>
      values.map((value, face) => (posed.isFixed(side, face) === isFixed ? value : 0));
    const fixed = where(true, wallConductances(posed.grid, side));
    sides.set(side, { fixed, fromValues: where(true, inflow), fromFluxes: where(false, inflow) });
  }
  let finer: Boundary = { grid: posed.grid, sides };
  return stores.map((store) => (finer = new CoarseBoundary(store, finer)));
}

class CoarseBoundary implements EllipticDomain, Boundary {
  readonly grid: Grid;
  readonly sides = new Map<Side, FaceSums & { readonly conductance: Float64Array }>();

  constructor(
    readonly store: GridStore,
    finer: Boundary,
  ) {
    const { grid } = store;
    this.grid = grid;
    const [x, y, z] = finer.grid.axes.map((axis, a) => parentCells(axis, grid.axes[a]));
    for (const [side, parts] of finer.sides) {
      const [fixed, fromValues, fromFluxes] = [0, 1, 2].map(() => new Float64Array(faceCount(grid, side)));
      forEachFace(finer.grid, side, (face, part) => {
        const whole = faceNumber(grid, side, [x[face[0]], y[face[1]], z ? z[face[2]] : 0]);
        fixed[whole] += parts.fixed[part];
        fromValues[whole] += parts.fromValues[part];
        fromFluxes[whole] += parts.fromFluxes[part];
      });
      this.sides.set(side, { fixed, fromValues, fromFluxes, conductance: wallConductances(grid, side) });
    }
  }

  readonly isFixed: IsFixed = (side, face) => this.sides.get(side)!.fixed[face] > 0;

  /** The restricted source holds the values by the finest grid's conductances. This puts in the grid's own. */
  mendSource(): Step {
    const { grid, store } = this;
    const changes = new Map<number, number>();
    for (const [side, { conductance, fixed, fromValues }] of this.sides) {
      forEachFace(grid, side, (face, n) => {
        if (fromValues[n] === 0) return;
        const slot = grid.index(cellInside(side, face));
        changes.set(slot, (changes.get(slot) ?? 0) + fromValues[n] * (1 - conductance[n] / fixed[n]));
      });
    }
    const rules = new GhostRules();
    for (const [slot, change] of changes) rules.add(slot, slot, 1, change);
    return rules.bind(store.backend, [store.of(source)]);
  }

  /** The equations have homogeneous conditions, but interpolation needs ghosts that know the values and fluxes. */
  fillTrueGhosts(): Step {
    const { grid, store, sides } = this;
    const value = (side: Side, face: number): number =>
      sides.get(side)!.fromValues[face] / sides.get(side)!.fixed[face];
    const rise = (side: Side, face: number): number =>
      (2 * sides.get(side)!.fromFluxes[face]) / sides.get(side)!.conductance[face];
    return ghostsOf(grid, this.isFixed, value, rise).rules.bind(store.backend, [store.of(potential)]);
  }
}
