/**
 * Richardson extrapolation and Roache's grid convergence index, from three runs. The model is
 * f(h) = f₀ + C hᵖ, and the two ratios of the spacings may differ.
 */
import type { Convergence } from './api.js';

/** Roache's factors: for an order that three runs confirm, and for one that they do not. */
const SAFETY = { confirmed: 1.25, unconfirmed: 3 };
/** An order confirms the expected one from this share of it to this multiple. */
const CONFIRMING = { least: 0.75, most: 1.3 };
/** Below this order, an extrapolation is mostly amplified noise. */
const LEAST_USEFUL_ORDER = 0.5;
const HIGHEST_ORDER = 64;

export interface Sequence {
  /** Both from the coarsest run to the finest. */
  readonly values: readonly (number | null)[];
  readonly spacings: readonly number[];
  readonly expectedOrder: readonly [number, number];
  /** The error that the solver's tolerance may leave in a value. */
  readonly noise: number;
}

export function convergenceOf({ values, spacings, expectedOrder, noise }: Sequence): Convergence {
  const nothing = { values, order: null, extrapolated: null, uncertainty: null };
  const [coarse, medium, fine] = values;
  const [coarseRatio, fineRatio] = [spacings[0] / spacings[1], spacings[1] / spacings[2]];
  if (coarse === null || medium === null || fine === null || !(coarseRatio > 1 && fineRatio > 1))
    return { ...nothing, verdict: 'incomplete' };

  const [coarseChange, fineChange] = [medium - coarse, fine - medium];
  const [lowest, highest] = expectedOrder;
  /** The coarse change over the fine one, at the order p. It rises with p. */
  const decayAt = (p: number): number => (fineRatio ** p * (coarseRatio ** p - 1)) / (fineRatio ** p - 1);
  /** f₀ − fine, at the order p. */
  const errorAt = (p: number, change = fineChange): number => change / (fineRatio ** p - 1);

  if (Math.abs(fineChange) <= noise && Math.abs(coarseChange) <= noise * decayAt(highest))
    return { ...nothing, verdict: 'within-tolerance', extrapolated: fine, uncertainty: noise };

  const decay = coarseChange / fineChange;
  if (decay < 0 && fineChange !== 0) {
    const range = Math.max(...[coarseChange, fineChange].map(Math.abs));
    return {
      ...nothing,
      verdict: 'oscillating',
      uncertainty: decay < -1 ? SAFETY.unconfirmed * range : null,
    };
  }
  // As p → 0, the decay tends to the ratio of the logarithms.
  if (Math.abs(decay) <= Math.log(coarseRatio) / Math.log(fineRatio))
    return { ...nothing, verdict: 'diverging' };

  const order = rootOf((p) => decayAt(p) - Math.abs(decay), 0, HIGHEST_ORDER);
  if (order >= CONFIRMING.least * lowest && order <= CONFIRMING.most * highest) {
    const uncertainty = Math.max(SAFETY.confirmed * Math.abs(errorAt(order)), noise);
    return { values, order, extrapolated: fine + errorAt(order), uncertainty, verdict: 'asymptotic' };
  }
  // An order above the scheme's is luck: errors of opposite signs cancel. The coarse change then says more.
  const trusted = Math.min(order, highest);
  const error = errorAt(trusted, coarseChange / decayAt(trusted));
  return {
    values,
    order: Math.abs(fineChange) > noise ? order : null,
    extrapolated: order >= LEAST_USEFUL_ORDER ? fine + errorAt(trusted) : null,
    uncertainty: Math.max(SAFETY.unconfirmed * Math.abs(error), noise),
    verdict: 'unexpected-order',
  };
}

/** The root of a rising function, by bisection. The function is not evaluated at the ends. */
function rootOf(excess: (x: number) => number, low: number, high: number): number {
  while (high - low > 1e-13) {
    const middle = (low + high) / 2;
    if (excess(middle) < 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
