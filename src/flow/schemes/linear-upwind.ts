import { f } from '../../kernel/formula.js';
import type { Scheme } from './scheme.js';

/** The line through the two upwind values. On an even grid: (3 up − far) / 2. */
export const linearUpwind: Scheme = ({ far, up, farGap, reach }) =>
  f`${up} + ${reach} / ${farGap} * (${up} - ${far})`;
