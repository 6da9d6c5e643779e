import { f } from '../../kernel/formula.js';
import type { Scheme } from './scheme.js';

/**
 * Central up to a cell Péclet number of 2, and upwind without diffusion above (Spalding 1972).
 * There, the share of `down` that is left is just what cancels the diffusive flux.
 */
export const hybrid: Scheme = ({ up, down, inversePeclet }) =>
  f`${up} + min(${inversePeclet}, 0.5) * (${down} - ${up})`;
