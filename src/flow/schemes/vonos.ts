import { f } from '../../kernel/formula.js';
import { bounded, steepStart } from './bounded.js';
import { linearUpwind } from './linear-upwind.js';
import { quick } from './quick.js';
import type { Scheme } from './scheme.js';

/**
 * The variable-order non-oscillatory scheme: QUICK, then linear upwind.
 * On an even grid: 10s up to s = 3/74; 3/8 + 3s/4 up to 1/2; 3s/2 up to 2/3; then 1.
 */
export const vonos: Scheme = Object.assign(
  bounded((stencil) => f`min(${steepStart(10, stencil)}, max(${quick(stencil)}, ${linearUpwind(stencil)}))`),
  { isSteep: true },
);
