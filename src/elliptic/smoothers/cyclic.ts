/**
 * Incomplete factorisation with the ties across periodic seams. What a recurrence starts from fades within a few
 * points. So each runs twice, and the second run starts from where the first ended.
 */
import type { Step } from '../../kernel/backend.js';
import type { Expr, Operand } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { orderedKernel, type Kernel, type Order } from '../../kernel/kernel.js';
import { memoised } from '../../kernel/memoised.js';
import { field } from '../../kernel/variables.js';
import { assignment, clearing, sequence } from '../../kernel/vectors.js';
import { potential } from '../fields.js';
import { applied } from '../operators/stencil.js';
import type { Smoother } from '../system.js';
import { factorisation, factorsFor, incomplete, type Factorisation } from './incomplete.js';

const [halfway, change] = [field('halfway round the factors'), field('change by cyclic factors')];

const substitution = memoised((order: Order, target: Expr, value: Operand) =>
  orderedKernel('substitute', { order, stores: [[target, value]] }),
);

/** φ += ω (L U)⁻¹ r, for a matrix that does not change. */
export function cyclicIncomplete(rule: Factorisation, factor: number): Smoother {
  return (system) => {
    const { store, unknowns, operator } = system;
    if (!operator.axes.includes('periodic')) return incomplete(rule, { factor })(system);
    const twice = (kernel: Kernel, results: readonly Expr[]): Step => {
      const [launch, storages] = [store.bind(kernel, unknowns), results.map((result) => store.of(result))];
      const cleared = storages.map((storage) => clearing(store.backend, storage));
      return sequence([
        ...cleared,
        launch,
        ...storages.map((storage) => system.ghostFilling(storage)),
        launch,
      ]);
    };

    const factors = factorsFor(operator.stencil);
    const { lower, inversePivot, upper } = factors;
    const forward = f`(${operator.residual} - ${applied(lower, halfway)}) * ${inversePivot}`;
    const solve = sequence([
      twice(substitution('ascending', halfway, forward), [halfway]),
      twice(substitution('descending', change, f`${halfway} - ${applied(upper, change)}`), [change]),
      store.bind(assignment(potential, f`${potential} + ${factor} * ${change}`), unknowns),
      system.ghostFilling(store.of(potential)),
    ]);
    const weights = upper.map(({ weight }) => weight);
    twice(factorisation(rule(operator.stencil, factors)), weights).run();
    return solve;
  };
}
