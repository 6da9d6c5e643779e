/**
 * When a run of a sweep starts from another's flow. Full multigrid is a good start already: only a flow on the same
 * grid, at a value close by, saves work. docs/studies.md has the figures.
 */
import type { Flow } from '../flow/problem.js';
import { CHECKPOINT_FILE } from '../formats/checkpoint.js';
import { readCheckpoint } from '../io/checkpoint/file.js';
import { fingerprint } from '../io/checkpoint/fingerprint.js';
import { gridDifference } from '../io/checkpoint/resume.js';
import { InputError } from '../io/errors.js';
import type { LoadedCase } from '../io/load-case.js';
import { reducedProblem } from '../solve/reduced-start.js';

/** The differences of a neighbour's values, each as a share of the larger, add up to at most this. */
const MOST_DIFFERENCE = 0.15;

/** Runs compare fairly only if each makes its own start. */
export function comparesSolvers(settings: readonly LoadedCase['solver'][]): boolean {
  return new Set(settings.map((solver) => JSON.stringify(solver))).size > 1;
}

/**
 * The number of the nearest of the earlier runs, if it is near enough. A run is given by the values of the swept
 * keys, as numbers where they are.
 */
export function nearest(
  own: readonly (number | string)[],
  earlier: readonly (readonly (number | string)[] | undefined)[],
): number | undefined {
  const apart = (a: number | string, b: number | string): number => {
    if (a === b) return 0;
    if (typeof a === 'string' || typeof b === 'string') return Infinity;
    return Math.abs(a - b) / Math.max(Math.abs(a), Math.abs(b));
  };
  const distances = earlier.map(
    (other) => other?.reduce<number>((sum, value, n) => sum + apart(value, own[n]), 0) ?? Infinity,
  );
  const least = Math.min(...distances);
  return least <= MOST_DIFFERENCE ? distances.lastIndexOf(least) : undefined;
}

/** The flow in a results folder, if this case leaves its start open and has the same grid and solids. */
export function flowToStartFrom(loaded: LoadedCase, folder: string): Flow | undefined {
  if (loaded.kind !== 'flow') return undefined;
  const { problem, time, initialFrom, solver } = loaded;
  const hasOwnStart =
    time ?? problem.initial ?? initialFrom ?? solver.fullMultigrid ?? reducedProblem(problem);
  if (hasOwnStart !== undefined) return undefined;
  try {
    const { arrays, physics } = readCheckpoint(`${folder}/${CHECKPOINT_FILE}`, 'Cannot start from it', '');
    const isAlike =
      !gridDifference(arrays, problem.grid) && physics.obstacles === fingerprint(loaded).obstacles;
    return isAlike ? arrays.flow(problem.scalars) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
