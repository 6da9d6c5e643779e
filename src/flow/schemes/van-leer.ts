import { f } from '../../kernel/formula.js';
import { bounded } from './bounded.js';
import { slopes } from './scheme.js';

/**
 * The harmonic mean of the two slopes. On an even grid: s (2 − s).
 * On others it is weighted by the side's position, so that the curve stays smooth and below 1.
 */
export const vanLeer = bounded((stencil) => {
  const { up, gap, reach } = stencil;
  const { behind, ahead } = slopes(stencil);
  const weight = f`${reach} / ${gap}`;
  return f`${up} + ${reach} * ${behind} * ${ahead} / (${weight} * ${behind} + (1 - ${weight}) * ${ahead})`;
});
