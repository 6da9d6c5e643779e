/**
 * The full approximation scheme (FAS) between a grid and the next coarser one.
 * The coarse grid solves N(v) = N(R u) + R (f − N(u)), starting from v = R u; then u += P (v − R u).
 */
import type { Step, Storage } from '../kernel/backend.js';
import { toExpr, type Expr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { field } from '../kernel/variables.js';
import { assignment, copy, linearCombination, sequence } from '../kernel/vectors.js';
import type { Level } from './level.js';
import { Transfer } from './transfer.js';

const values = field('values');

export interface Link {
  /** Sets up the coarse equations of FAS. */
  readonly descend: Step;
  /** Adds the coarse grid's correction to the fine unknowns. */
  readonly correct: Step;
  /** Gives the coarse grid the fine problem itself, v = R u and R f, to start full multigrid. */
  readonly restrictProblem: Step;
  /** Replaces the fine unknowns by the coarse solution. */
  readonly interpolateSolution: Step;
}

export function link(fine: Level, coarse: Level): Link {
  const { backend } = fine.store;
  const parts = fine.equations.map((equation) => {
    const restrictUnknown = Transfer.restriction(fine.store, coarse.store, equation.unknownIs);
    const restrictResidual = Transfer.restriction(fine.store, coarse.store, equation.residualIs);
    const prolong = Transfer.prolongation(fine.store, coarse.store, equation.unknownIs);
    const [u, v] = [fine.store.of(equation.unknown), coarse.store.of(equation.unknown)];
    const [rhs, residual] = [coarse.store.of(equation.rhs), coarse.store.of(equation.residual)];
    const fineResidual = fine.store.of(equation.residual);
    const start = coarse.store.allocateField('f64');

    // Beside solids, it is velocity that is interpolated and not flux, and a residual counts by its open area.
    const { aperture = toExpr(1) } = equation;
    const inverse = f`${aperture} > 0 ? 1 / ${aperture} : 0`;
    const weigh = ({ store }: Level, storage: Storage, weight: Expr): Step[] =>
      equation.aperture
        ? [
            store.bind(assignment(values, f`${weight} * ${values}`), store.grid.paddedRange(), [
              [values, storage],
            ]),
          ]
        : [];
    const restrict = sequence([
      ...weigh(fine, fineResidual, aperture),
      restrictResidual.bind(fineResidual, rhs, 'replace', inverse),
    ]);
    const interpolate = (mode: 'add' | 'replace'): Step =>
      sequence([...weigh(coarse, start, inverse), prolong.bind(start, u, mode, aperture)]);

    return {
      restrictUnknown: restrictUnknown.bind(u, v),
      restrictResidual: restrict,
      restrictRhs: sequence([copy(backend, fineResidual, fine.store.of(equation.rhs)), restrict]),
      keepStart: copy(backend, start, v),
      // With R r for its right-hand side, the coarse residual is R r − N(R u).
      completeRhs: linearCombination(backend, rhs, [
        [2, rhs],
        [-1, residual],
      ]),
      findChange: linearCombination(backend, start, [
        [1, v],
        [-1, start],
      ]),
      addChange: interpolate('add'),
      interpolate: interpolate('replace'),
    };
  });
  const all = (name: keyof (typeof parts)[number]): Step => sequence(parts.map((part) => part[name]));

  return {
    descend: sequence([
      fine.computeResidual,
      all('restrictResidual'),
      all('restrictUnknown'),
      coarse.fillGhosts,
      all('keepStart'),
      coarse.computeResidual,
      all('completeRhs'),
    ]),
    correct: sequence([all('findChange'), all('addChange'), fine.fillGhosts]),
    restrictProblem: sequence([all('restrictRhs'), all('restrictUnknown'), coarse.fillGhosts]),
    interpolateSolution: sequence([all('keepStart'), all('interpolate'), fine.fillGhosts]),
  };
}
