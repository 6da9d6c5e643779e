/** The sections that choose the method: `convection` and `solver`. */
import { schemes, type SchemeName } from '../../flow/schemes/index.js';
import { CYCLE_NAMES } from '../../multigrid/cycle.js';
import { COARSENING_NAMES, SMOOTHER_NAMES, type SolverSettings } from '../../solve/settings.js';
import type { Entry } from '../document/entry.js';
import { PURE_NUMBER } from '../formula/quantities.js';
import type { Scope } from '../scope.js';
import { notAvailable } from '../wording.js';

const DEFAULT_SCHEME: SchemeName = 'quick';
const UNAVAILABLE_SCHEMES = ['linear-upwind', 'van-leer', 'van-albada', 'minmod', 'smart', 'vonos'];

export function readConvection(entry: Entry): SchemeName {
  const names = Object.keys(schemes) as SchemeName[];
  const { tree } = entry;
  const chosen =
    tree.kind === 'map' && tree.members.has('kappa')
      ? entry.refuse(`${notAvailable('The kappa scheme')} Choose from: ${names.join(', ')}.`)
      : entry.choice('scheme', names, UNAVAILABLE_SCHEMES);
  return chosen ?? DEFAULT_SCHEME;
}

/** Holds only what the user set: the defaults are the solver's own. */
export function readSolver(entry: Entry, scope: Scope): SolverSettings {
  const keys = entry.keys(
    ['smoother', 'cycle', 'coarsening', 'levels', 'accelerate', 'tolerance', 'maxCycles'],
    ['method'],
  );
  const settings: SolverSettings = {
    smoother: keys.smoother.choice('smoother', SMOOTHER_NAMES, ['simple', 'scgs', 'clgs']),
    cycle: keys.cycle.choice('cycle', CYCLE_NAMES, ['adaptive']),
    coarsening: keys.coarsening.choice('coarsening', COARSENING_NAMES),
    levels: scope.count(keys.levels),
    accelerate: keys.accelerate.boolean(),
    tolerance: scope.positive(keys.tolerance, PURE_NUMBER),
    maxCycles: scope.count(keys.maxCycles),
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}
