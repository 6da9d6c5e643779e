/** Cycles until a user's settings are met, and reports the residual relative to that of φ = 0. */
import type { SystemLevel } from './level.js';
import type { EllipticProblem, EllipticSettings, EllipticSolution, Observer } from './problem.js';
import type { EllipticResult, EllipticSolver } from './solver.js';

export const MOST_CYCLES = 100;

/** It keeps the algebraic error far below that of the discretisation. */
function defaultTolerance({ grid, order }: Pick<EllipticProblem, 'grid' | 'order'>): number {
  return Math.min(1e-10, 1e-5 * Math.max(...grid.cells) ** -order);
}

export type Outcome = Omit<EllipticSolution, 'at' | 'values'>;

/** A residual over `atRest`, that of φ = 0. If both are zero, so is the result. */
export function relativeTo(atRest: number, residual: number): number {
  return residual === 0 ? 0 : residual / atRest;
}

function outcomeOf({ status, residual, ...counts }: EllipticResult, atRest: number): Outcome {
  const relative = relativeTo(atRest, residual);
  const failed = relative <= 1 ? 'stalled' : 'diverged';
  const statuses = {
    converged: 'converged',
    rounded: 'converged',
    interrupted: 'interrupted',
    failed,
  } as const;
  return { status: statuses[status], residual: relative, ...counts };
}

/** Cycles from the present φ until the settings are met. If φ is not zero, give that residual as `atRest`. */
export async function cycleToTolerance(
  solver: EllipticSolver<SystemLevel>,
  problem: Pick<EllipticProblem, 'grid' | 'order'>,
  { tolerance = defaultTolerance(problem), maxCycles = MOST_CYCLES, accelerate }: EllipticSettings,
  { signal, onCycle }: Observer = {},
  atRest?: number,
): Promise<Outcome> {
  const initial = await solver.residualOf();
  const reference = atRest ?? initial;
  const result = await solver.iterate({
    initial,
    tolerance: tolerance * reference,
    maxCycles,
    accelerate,
    signal,
    onCycle: (progress) => onCycle?.({ ...progress, residual: progress.residual / reference }),
  });
  return outcomeOf(result, reference);
}
