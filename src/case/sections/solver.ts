/** The `solver` section. */
import { CYCLE_NAMES } from '../../multigrid/cycle.js';
import { COARSENING_NAMES, type SolverSettings } from '../../solve/settings.js';
import type { Entry } from '../document/entry.js';
import { PURE_NUMBER } from '../formula/quantities.js';
import type { Scope } from '../scope.js';
import type { Domain } from './domain.js';
import { readSmoother, SMOOTHER_KEYS } from './smoother.js';

/** Holds only what the user set: the defaults are the solver's own. */
export function readSolver(entry: Entry, scope: Scope, domain: Domain): SolverSettings {
  const keys = entry.keys(
    [...SMOOTHER_KEYS, 'cycle', 'coarsening', 'levels', 'accelerate', 'tolerance', 'maxCycles'],
    ['method'],
  );
  const settings: SolverSettings = {
    ...readSmoother(keys, scope, domain),
    cycle: keys.cycle.choice('cycle', CYCLE_NAMES, ['adaptive']),
    coarsening: keys.coarsening.choice('coarsening', COARSENING_NAMES),
    levels: scope.count(keys.levels),
    accelerate: keys.accelerate.boolean(),
    tolerance: scope.positive(keys.tolerance, PURE_NUMBER),
    maxCycles: scope.count(keys.maxCycles),
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}
