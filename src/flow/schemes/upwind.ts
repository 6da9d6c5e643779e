import type { Scheme } from './scheme.js';

/** First order, and free of wiggles. */
export const upwind: Scheme = ({ up }) => up;
