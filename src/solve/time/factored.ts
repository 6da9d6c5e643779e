/**
 * The implicit change δ of a transported quantity, by approximate factorisation. With C for
 * the capacity, and L for the compact transport along each axis,
 *
 *     (C + Lx + Ly + Lz) δ = r    becomes    (C + Lx) C⁻¹ (C + Ly) C⁻¹ (C + Lz) δ = r,
 *
 * which is one tridiagonal system for each grid line. The product is far too large for waves that are stiff along
 * two axes at once. Those get passes of their own, in which C is magnified to match them.
 */
import type { Transport } from '../../flow/transport.js';
import type { Range } from '../../grid/grid.js';
import { seamOf } from '../../grid/seams.js';
import type { GridStore } from '../../grid/store.js';
import { max, min } from '../../kernel/arithmetic.js';
import type { Launch } from '../../kernel/backend.js';
import type { Expr, Operand } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { lineKernel, pointKernel } from '../../kernel/kernel.js';
import { memoised } from '../../kernel/memoised.js';
import { tridiagonal, type TridiagonalRow } from '../../kernel/tridiagonal.js';
import { parameter } from '../../kernel/variables.js';

/** capacity · δ + weight · (the change in the transport's outflow + Σ sinks · δ) = residual */
export interface ImplicitEquation {
  readonly transport: Transport;
  /** It must be positive. */
  readonly capacity: Expr;
  /** Takes away this times δ. By axis, as the factors are to share it. */
  readonly sinks: readonly Operand[];
  /** 0 where the value is prescribed. */
  readonly weight: Expr;
  /** The share of convection that the factors hold, as upwind differences. */
  readonly convected: Operand;
  /** A field, which is 0 where the value is prescribed. */
  readonly residual: Expr;
}

/** A factor is left out while no diagonal of its L is above this share of the capacity. */
const NEGLIGIBLE = 0.02;

/** From one magnification to the next. */
const SPACING = 4;
const MOST_MAGNIFICATION = 1e15;

/** Where L / C is larger than this, single precision would keep too few digits of C in C + L. */
const STIFFEST_IN_SINGLE = 1000;

const magnification = parameter('magnification');

const factorKernel = memoised(
  (row: TridiagonalRow, capacity: Expr, residual: Expr, axis: number, isClosed: boolean) => {
    const whole = { ...row, diagonal: f`${capacity} + ${row.diagonal}` };
    const { solution, ...sweeps } = tridiagonal(whole, residual, isClosed ? seamOf(axis) : undefined);
    return lineKernel('solve factor', {
      axis,
      steps: [1, 1, 1],
      ...sweeps,
      stores: [[residual, f`${capacity} * ${solution}`]],
    });
  },
);

/** The largest L / C along each axis; and the largest that a point has along two axes at once. */
const stiffnessKernel = memoised((diagonals: Expr[], capacity: Expr) => {
  const ratios = diagonals.map((diagonal) => f`${diagonal} * (1 / ${capacity})`);
  const pairs = ratios.flatMap((a, n) => ratios.slice(0, n).map((b) => min(a, b)));
  const totals = [pairs.reduce((a, b) => max(a, b)), ...ratios];
  return pointKernel('stiffness', { totals: totals.map((of) => ({ kind: 'max', of })) });
});

/** The magnifications for a series of passes, which leaves about a quarter of any wave's error at most. */
export function magnificationsFor(stiffness: number, plainPasses: number): number[] {
  const stiff: number[] = [];
  for (let factor = 1; factor < stiffness && factor < MOST_MAGNIFICATION;) stiff.unshift((factor *= SPACING));
  return [1, ...stiff, ...new Array<number>(plainPasses - 1).fill(1)];
}

export class FactoredSolver {
  /** δ, once `solve` has run. */
  readonly change: Expr;
  private readonly factors: readonly Launch[];
  private readonly stiffness: Launch;
  private inUse: readonly Launch[] = [];
  /** The largest L / C along any axis. */
  private stiffest = 0;

  /** `range` holds the unknowns, and spans each periodic axis exactly once. */
  constructor(
    private readonly store: GridStore,
    range: Range,
    { transport, capacity, sinks, weight, convected, residual }: ImplicitEquation,
  ) {
    const { directions, axes } = store.grid;
    const rows = directions.map((axis) => {
      const { before, diagonal, after } = transport.couplings(axis, convected);
      return {
        lower: f`-${weight} * ${before}`,
        diagonal: f`${weight} * (${diagonal} + ${sinks[axis]})`,
        upper: f`-${weight} * ${after}`,
      };
    });
    const magnified = f`${magnification} * ${capacity}`;
    this.change = f`${residual} / ${magnified}`;
    this.factors = rows.map((row, axis) =>
      store.bind(factorKernel(row, magnified, residual, axis, axes[axis].periodic), range),
    );
    this.stiffness = store.bind(
      stiffnessKernel(
        rows.map(({ diagonal }) => diagonal),
        capacity,
      ),
      range,
    );
  }

  /** Call once for each time step. Gives the magnification that suits the stiffest wave. */
  async prepare(): Promise<number> {
    const [alongTwo, ...alongEach] = await this.stiffness.totals();
    this.inUse = this.factors.filter((_, axis) => alongEach[axis] > NEGLIGIBLE);
    this.stiffest = Math.max(...alongEach);
    return (this.factors.length - 1) * alongTwo;
  }

  /**
   * Overwrites the residual. An accelerator may do that in single precision: its errors are a share of δ alone, and
   * the next pass finds them in its residual.
   */
  async solve(magnifiedBy: number): Promise<void> {
    const { accelerator } = this.store.backend;
    this.store.set(magnification, magnifiedBy);
    const solveLines = (): void => this.inUse.forEach((factor) => factor.run());
    if (accelerator && this.stiffest <= STIFFEST_IN_SINGLE * magnifiedBy) await accelerator.take(solveLines);
    else solveLines();
  }
}
