import { f } from '../../kernel/formula.js';
import type { Scheme } from './scheme.js';

/** The plain mean, also on stretched grids: only then does convection conserve kinetic energy. */
export const central: Scheme = ({ up, down }) => f`(${up} + ${down}) / 2`;
