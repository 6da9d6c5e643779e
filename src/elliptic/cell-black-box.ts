/** Black-box multigrid for div(K grad φ) = s at the centres of cells. It needs the finest grid alone. */
import type { Step } from '../kernel/backend.js';
import { linearCombination } from '../kernel/vectors.js';
import { BlackBox } from './black-box/black-box.js';
import type { Recipe } from './black-box/recipes.js';
import { cellSystem, type EllipticDomain } from './cell-multigrid.js';
import { potential, residual, source } from './fields.js';
import { finiteVolumes, ghostWeight, type EllipticModel } from './operators/finite-volume.js';
import type { EllipticResult } from './solver.js';
import type { System } from './system.js';

/**
 * For many short solves, which gain little from more smoothing, and which Anderson mixing may help. On five points,
 * the collapse rule never reaches through a wall. So only passages too narrow to hold coarse points need scattered
 * ones right below the finest level, for which ranks must gather all of that.
 */
const RECIPE: Recipe = { blocks: { sweeps: [1, 1], slowest: 0.35, scatteredBelow: [1, 0] } };

export class CellBlackBox {
  private readonly system: System;
  private readonly clear: Step;
  private blackBox: BlackBox | undefined;

  constructor(
    domain: EllipticDomain,
    readonly model: EllipticModel,
  ) {
    this.system = cellSystem(domain, model);
    this.clear = linearCombination(domain.store.backend, domain.store.of(potential), []);
  }

  /** As `CellMultigrid.solve`. The first solve sets up the coarse grids. */
  async solve(initial: number, tolerance: number, maxCycles: number): Promise<EllipticResult> {
    const volume = finiteVolumes(this.model).metrics.cellVolume();
    this.blackBox ??= await BlackBox.of(this.system, RECIPE, volume);
    this.clear.run();
    return this.blackBox.solver.iterate({ initial, tolerance, maxCycles });
  }

  free(): void {
    this.blackBox?.free();
    for (const variable of [potential, source, residual, ghostWeight]) this.system.store.release(variable);
  }
}
