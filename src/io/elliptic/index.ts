/** The library `eddyline/elliptic`. Every export is a promise to users, so there are few. */
export { InputError } from '../errors.js';
export type {
  BurgersProblem,
  BurgersSolution,
  EllipticOptions,
  EllipticProblem,
  EllipticSolution,
  Plane,
  StencilMatrix,
  StencilOptions,
  StencilSolution,
  StencilSolver,
  StreamedOptions,
  StreamedProblem,
} from './api.js';
export { solveBurgers } from './burgers.js';
export { solveElliptic } from './solve.js';
export { stencilSolver } from './stencil.js';
export { solveStreamed } from './streamed.js';
