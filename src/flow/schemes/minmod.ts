import { f } from '../../kernel/formula.js';
import { bounded } from './bounded.js';
import { slopes } from './scheme.js';

/** The gentler of the two slopes. On an even grid: min(3s/2, (1 + s)/2). */
export const minmod = bounded((stencil) => {
  const { behind, ahead } = slopes(stencil);
  return f`${stencil.up} + ${stencil.reach} * min(${behind}, ${ahead})`;
});
