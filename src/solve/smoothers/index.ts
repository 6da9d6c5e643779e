/** The smoothers, by the names that cases use. */
import type { Discretisation } from '../../flow/discretisation.js';
import type { Step } from '../../kernel/backend.js';
import { coupledLines } from './coupled-lines.js';

export interface SmootherSettings {
  readonly smoother?: SmootherName;
}

/** Binds one smoothing step to a level. */
export type Smoother = (level: Discretisation, settings: SmootherSettings) => Step;

const smoothers = { auto: coupledLines, scal: coupledLines } satisfies Record<string, Smoother>;

export type SmootherName = 'auto' | 'scal';
export const SMOOTHER_NAMES = Object.keys(smoothers) as SmootherName[];

export function bindSmoother(level: Discretisation, settings: SmootherSettings): Step {
  return (smoothers[settings.smoother ?? 'auto'] as Smoother)(level, settings);
}
