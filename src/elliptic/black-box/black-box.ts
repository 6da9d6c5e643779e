/** Multigrid from a fine stencil alone: coarse grids, transfers and smoothers all follow from the matrix. */
import { PartitionedBackend } from '../../grid/partition/backend.js';
import type { Operand } from '../../kernel/expression.js';
import type { SystemLevel } from '../level.js';
import { Lattice } from '../operators/lattice.js';
import { asStencil, coupledPart, readStencil } from '../operators/stencil-matrix.js';
import type { Cycling, EllipticSolver } from '../solver.js';
import type { System } from '../system.js';
import type { Hierarchy } from './hierarchy.js';
import { blocksOf, type Recipe } from './recipes.js';
import { SharedSite } from './shared-site.js';
import { wholeSite, type GridMatrix, type Site } from './site.js';
import { structuredHierarchy } from './structured.js';
import { factorOf } from './trial.js';

export class BlackBox {
  readonly solver: EllipticSolver<SystemLevel>;

  private constructor(
    private readonly hierarchy: Hierarchy,
    readonly coarsening: 'structured' | 'scattered',
    system: System,
    cycling: Cycling,
  ) {
    this.solver = hierarchy.solverFor(system, cycling);
  }

  /**
   * The stencil must be compact, with zero weights towards points beyond a boundary, and the store must hold all
   * that it reads. The finest level keeps the system's own residual. A point whose row is zero keeps its value.
   * `volume` weighs the norms, as in `Cycling`. Ranks can share a symmetric system on cells, with a recipe that needs
   * no ordered smoother.
   */
  static async of(system: System, recipe: Recipe = {}, volume?: Operand): Promise<BlackBox> {
    const { backend, grid } = system.store;
    const blocks = blocksOf(recipe);
    const cycling = { shape: blocks.cycle, sweeps: blocks.sweeps, volume };
    const site =
      backend instanceof PartitionedBackend
        ? new SharedSite(backend, grid)
        : wholeSite(backend, new Lattice(grid, system.unknowns));
    const matrix = await matrixOf(system, site);

    const { slowest = Infinity, scatteredBelow = [0] } = blocks;
    const tried = async (below?: number) => {
      const hierarchy = structuredHierarchy(matrix, blocks, below);
      const factor = slowest < Infinity ? await factorOf(hierarchy, matrix, { ...cycling, volume: 1 }) : 0;
      return { hierarchy, factor, below };
    };
    let best = await tried();
    for (const below of scatteredBelow) {
      if (best.factor <= slowest) break;
      const other = await tried(below);
      const [faster, slower] = other.factor <= best.factor ? [other, best] : [best, other];
      slower.hierarchy.free();
      best = faster;
    }
    return new BlackBox(
      best.hierarchy,
      best.below === undefined ? 'structured' : 'scattered',
      system,
      cycling,
    );
  }

  /** Frees all but the finest system's store. */
  free(): void {
    this.solver.free();
    this.hierarchy.free();
  }
}

async function matrixOf(system: System, site: Site): Promise<GridMatrix> {
  const given = await readStencil(system, site.known);
  site.complete(given.weights);
  const sparse = coupledPart(given);
  const stencil = asStencil(sparse, site.known, given.offsets);
  // The rows at the edge of a rank's window have lost their ties to the outside.
  site.complete(stencil.weights);
  return { site, sparse, stencil };
}
