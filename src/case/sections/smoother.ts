/** The keys of `solver` that choose the smoother. */
import { ORDERINGS, SMOOTHER_NAMES, type SmootherSettings } from '../../solve/smoothers/index.js';
import type { Entry } from '../document/entry.js';
import { PURE_NUMBER } from '../formula/quantities.js';
import type { Scope } from '../scope.js';
import type { Domain } from './domain.js';

/** The smoothers that each further key belongs to. */
const OWNERS = { ordering: ['scgs'], lines: ['clgs'], relaxation: ['simple', 'simplec'] };

export const SMOOTHER_KEYS = ['smoother', 'ordering', 'lines', 'relaxation'] as const;

export function readSmoother(
  keys: Record<(typeof SMOOTHER_KEYS)[number], Entry>,
  scope: Scope,
  { coordinates }: Domain,
): SmootherSettings {
  const smoother = keys.smoother.choice('smoother', SMOOTHER_NAMES);
  const isMisnamed = keys.smoother.isGiven && !smoother;
  for (const key of Object.keys(OWNERS) as (keyof typeof OWNERS)[]) {
    if (!keys[key].isGiven || isMisnamed || OWNERS[key].includes(smoother ?? 'auto')) continue;
    keys[key].refuse(
      `This goes only with the smoother ${OWNERS[key].join(' or ')}. Set solver.smoother, or remove it.`,
    );
  }
  const lines = keys.lines.choice('axis', coordinates);
  return {
    smoother,
    ordering: keys.ordering.choice('ordering', ORDERINGS),
    lines: lines === undefined ? undefined : coordinates.indexOf(lines),
    relaxation: keys.relaxation.isGiven ? readRelaxation(keys.relaxation, scope) : undefined,
  };
}

function readRelaxation(entry: Entry, scope: Scope): SmootherSettings['relaxation'] {
  const keys = entry.keys(['velocity', 'pressure']);
  const [velocity, pressure] = [keys.velocity, keys.pressure].map((factor) =>
    scope.positive(factor, PURE_NUMBER),
  );
  if (velocity !== undefined && velocity >= 1) keys.velocity.refuse('The factor must be below 1. Try 0.7.');
  if (pressure !== undefined && pressure > 1) keys.pressure.refuse('The factor must be at most 1. Try 0.3.');
  return { ...(velocity && { velocity }), ...(pressure && { pressure }) };
}
