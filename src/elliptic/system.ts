/** The discrete equations A φ = s on one grid: what smoothers, direct solvers and levels are built on. */
import type { Range } from '../grid/grid.js';
import type { GridStore } from '../grid/store.js';
import type { Launch, Step, Storage } from '../kernel/backend.js';
import { assignment } from '../kernel/vectors.js';
import { residual } from './fields.js';
import type { Operator } from './operators/stencil.js';

export interface System {
  readonly store: GridStore;
  /** Cells, or vertices: vertex i has the slot of cell i. The slots around them hold ghosts or boundary values. */
  readonly unknowns: Range;
  readonly operator: Operator;
  /** The most steps along an axis from an equation to an unknown that it reads, if that is more than one. */
  readonly reach?: number;
  /** Brings the slots around the unknowns up to date, in φ or in an array that stands for it. */
  ghostFilling(values: Storage): Step;
}

/** Binds one step of φ ← φ + M⁻¹ (s − A φ). The step leaves the ghosts filled, and may overwrite the residual. */
export type Smoother = (system: System) => Step;

export function residualStep({ store, unknowns, operator }: System): Launch {
  return store.bind(assignment(residual, operator.residual), unknowns);
}
