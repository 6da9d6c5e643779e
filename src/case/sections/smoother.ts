/** The keys of `solver` that choose the smoother. */
import { SMOOTHER_NAMES, type SmootherSettings } from '../../solve/smoothers/index.js';
import type { Entry } from '../document/entry.js';
import type { Scope } from '../scope.js';
import type { Domain } from './domain.js';

export const SMOOTHER_KEYS = ['smoother'] as const;

export function readSmoother(keys: Record<(typeof SMOOTHER_KEYS)[number], Entry>, _scope: Scope, _domain: Domain): SmootherSettings {
  return { smoother: keys.smoother.choice('smoother', SMOOTHER_NAMES, ['simple', 'scgs', 'clgs']) };
}
