import { f } from '../../kernel/formula.js';
import { bounded } from './bounded.js';
import { slopes } from './scheme.js';

/** Each slope, weighted by the square of the other. On an even grid: (4s³ − 5s² + 3s) / (4s² − 4s + 2). */
export const vanAlbada = bounded((stencil) => {
  const { behind: a, ahead: b } = slopes(stencil);
  return f`${stencil.up} + ${stencil.reach} * ${a} * ${b} * (${a} + ${b}) / (square(${a}) + square(${b}))`;
});
