import { f } from '../../kernel/formula.js';
import { bounded, steepStart } from './bounded.js';
import { quick } from './quick.js';

/** QUICK wherever that is bounded. On an even grid: min(3s, 3/8 + 3s/4, 1). */
export const smart = bounded((stencil) => f`min(${steepStart(3, stencil)}, ${quick(stencil)})`);
