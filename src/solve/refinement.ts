/** The refinement of a flow's cycles: how far to magnify its residual, and that of any held bulk velocity with it. */
import type { BulkForcing } from '../flow/bulk-forcing.js';
import type { Accelerator } from '../kernel/backend.js';
import type { Level } from '../multigrid/level.js';
import { Refinement } from '../multigrid/refinement.js';
import type { FlowHierarchy } from './hierarchy.js';
import type { Norms } from './monitor.js';

/** Single precision has 29 bits fewer than double. */
const COARSER_ROUNDING = 2 ** 29;

/** The curvature of N spoils up to this share of a correction, per unit of the residual. Slow modes make it large. */
const CURVATURE = 100;

/**
 * Rounding spoils a share noise / (s r) of the correction, and curvature a share CURVATURE · s r. The two balance
 * at a square root, as in the step of a finite difference. But s r must never sink below the noise.
 */
function magnification({ residual, rounding }: Norms): number {
  const noise = COARSER_ROUNDING * rounding;
  const factor = Math.max(Math.sqrt(noise / CURVATURE), noise) / residual;
  return factor > 1 && factor < Infinity ? factor : 1;
}

export class FlowRefinement {
  private readonly refinement: Refinement;
  /** By flow and driven axis, on all grids, the finest first. */
  private readonly forcings: readonly BulkForcing[][];

  /** `level` is the finest of the cycles, and spans the flows. It has the number `depth` in their hierarchies. */
  constructor(accelerator: Accelerator, level: Level, depth: number, flows: readonly FlowHierarchy[]) {
    const drivers = flows.flatMap(({ unknowns, levels }) => unknowns.slice(levels[0].equations.length));
    const intermediates = flows.flatMap(({ levels }) => {
      const { store, intermediates } = levels[depth].discretisation;
      return [...intermediates].map((field) => store.of(field));
    });
    this.refinement = new Refinement(accelerator, level, { unknowns: drivers, intermediates });
    this.forcings = flows.flatMap(({ levels }) =>
      levels[0].bulkForcings.map((_, n) => levels.slice(depth).map(({ bulkForcings }) => bulkForcings[n])),
    );
  }

  /** The level's residual must be up to date, and `norms` be its size. */
  async around(cycle: () => Promise<void>, norms: Norms): Promise<void> {
    const s = magnification(norms);
    // A held mean velocity is one more equation, whose residual is the shortfall.
    const held = this.forcings.map(([finest]) => finest.held);
    for (const [n, onGrids] of this.forcings.entries()) {
      const velocity = held[n].velocity + (s - 1) * (await onGrids[0].shortfall());
      for (const forcing of onGrids) forcing.held = { ...held[n], velocity };
    }
    await this.refinement.around(cycle, s);
    this.forcings.forEach((onGrids, n) => onGrids.forEach((forcing) => (forcing.held = held[n])));
  }
}
