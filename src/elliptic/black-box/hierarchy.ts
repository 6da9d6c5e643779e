/** All that multigrid adds to a fine system: its smoother and transfers, the coarse levels, and their storage. */
import type { Backend } from '../../kernel/backend.js';
import { sequence } from '../../kernel/vectors.js';
import type { Transfers } from '../../multigrid/transfer.js';
import { residual } from '../fields.js';
import { EllipticLevel, type LevelParts, type SystemLevel } from '../level.js';
import { EllipticSolver, type Cycling } from '../solver.js';
import type { System } from '../system.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { SparseTransfer } from '../transfers/sparse.js';
import { NO_CARRIAGE } from './site.js';

export class Hierarchy {
  finest: LevelParts = { transfers: NO_TRANSFERS };
  readonly coarse: SystemLevel[] = [];
  private readonly owned: { free(): void }[] = [];

  own<T extends { free(): void }>(part: T): T {
    this.owned.push(part);
    return part;
  }

  solverFor(system: System, cycling: Cycling): EllipticSolver<SystemLevel> {
    return new EllipticSolver([new EllipticLevel(system, this.finest), ...this.coarse], cycling);
  }

  /** A correction is P v + S r, where r is the residual that was restricted. */
  transfers(
    backend: Backend,
    { R, P, S }: { R: SparseMatrix; P: SparseMatrix; S?: SparseMatrix },
    carriage = NO_CARRIAGE,
  ): Transfers {
    const moverOf = (matrix: SparseMatrix): SparseTransfer => this.own(new SparseTransfer(backend, matrix));
    const [restriction, prolongation] = [carriage.restriction(moverOf(R)), carriage.prolongation(moverOf(P))];
    const fromResidual = S && moverOf(S);
    return {
      restrictResidual: () => restriction,
      interpolate: () => prolongation,
      prolong: (fine) => ({
        bind: (from, to, mode) =>
          sequence([
            prolongation.bind(from, to, mode),
            fromResidual?.bind(fine.of(residual), to, 'add') ?? sequence([]),
          ]),
      }),
    };
  }

  free(): void {
    for (const part of this.owned.splice(0)) part.free();
  }
}

function noCoarserGrid(): never {
  throw new Error('The coarsest grid has no transfers.');
}

export const NO_TRANSFERS: Transfers = { restrictResidual: noCoarserGrid, prolong: noCoarserGrid };
