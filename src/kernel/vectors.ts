/** Linear algebra on whole arrays, whatever their shape. Ghosts and padding take part like any other value. */
import { sum } from './arithmetic.js';
import type { Backend, Step, Storage } from './backend.js';
import type { ElementType, Expr } from './expression.js';
import { f } from './formula.js';
import { pointKernel, type Kernel } from './kernel.js';
import { memoised } from './memoised.js';
import { field, parameter, variableOf } from './variables.js';

/** A factor, which may be a one-element array that changes between runs, and the array that it multiplies. */
export type Term = readonly [factor: number | Storage, array: Storage];

const operand = memoised((n: number, type: ElementType) => field(`operand${n}`, type));
const factor = memoised((n: number) => parameter(`factor${n}`));

const combination = memoised((result: ElementType, types: ElementType[]): Kernel => {
  const value = sum(types, (type, n) => f`${factor(n)} * ${operand(n, type)}`);
  return pointKernel('combine', { stores: [[operand(types.length, result), value]] });
});

/** The array is cut into rows of this length, for threads to share. */
const ROW = 512;

/** result = Σ factor · array. The result may be one of the arrays. */
export function linearCombination(backend: Backend, result: Storage, terms: readonly Term[]): Step {
  const arrays = new Map<Expr, Storage>([[operand(terms.length, result.type), result]]);
  terms.forEach(([multiplier, array], n) => {
    arrays.set(operand(n, array.type), array);
    arrays.set(factor(n), typeof multiplier === 'number' ? scalar(backend, multiplier) : multiplier);
  });
  const byVariable = new Map([...arrays].map(([expression, storage]) => [variableOf(expression), storage]));
  const kernel = combination(
    result.type,
    terms.map(([, { type }]) => type),
  );
  const wholeRows = Math.floor(result.length / ROW);
  const boxes = [
    { start: [0, 0, 0], end: [ROW, wholeRows, 1], strides: [1, ROW, 0] },
    { start: [0, wholeRows, 0], end: [result.length % ROW, wholeRows + 1, 1], strides: [1, ROW, 0] },
  ] as const;
  return sequence(boxes.map((box) => backend.bind(kernel, box, (variable) => byVariable.get(variable)!)));
}

/** Forms combinations whose arrays and factors change from call to call. Terms with a factor of 0 are not read. */
export class Combiner {
  private readonly numbers = new Map<Storage, number>();
  private readonly steps = new Map<string, Step>();
  private readonly factors: Storage[] = [];

  /** The kernels for up to `mostTerms` terms are bound now, so that they are compiled with the rest. */
  constructor(
    private readonly backend: Backend,
    mostTerms: number,
  ) {
    while (this.factors.length < mostTerms) {
      const spare = scalar(backend, 0);
      this.factors.push(spare);
      linearCombination(
        backend,
        spare,
        this.factors.map((factor) => [factor, spare]),
      );
    }
  }

  set(result: Storage, allTerms: readonly (readonly [factor: number, array: Storage])[]): void {
    const { backend, numbers, steps, factors } = this;
    const terms = allTerms.filter(([factor]) => factor !== 0);
    const arrays = terms.map(([, array]) => array);
    for (const array of [result, ...arrays]) if (!numbers.has(array)) numbers.set(array, numbers.size);
    const key = [result, ...arrays].map((array) => numbers.get(array)).join();
    if (!steps.has(key))
      steps.set(
        key,
        linearCombination(
          backend,
          result,
          arrays.map((array, n) => [factors[n], array]),
        ),
      );
    terms.forEach(([factor], n) => factors[n].write([factor]));
    steps.get(key)!.run();
  }
}

export function copy(backend: Backend, to: Storage, from: Storage): Step {
  return linearCombination(backend, to, [[1, from]]);
}

export function clearing(backend: Backend, array: Storage): Step {
  return linearCombination(backend, array, []);
}

/** The kernel that stores one expression. */
export const assignment = memoised((target: Expr, value: Expr): Kernel =>
  pointKernel('assign', { stores: [[target, value]] }),
);

export function scalar(backend: Backend, value: number): Storage {
  const storage = backend.allocate('f64', 1);
  storage.write([value]);
  return storage;
}

export function sequence(steps: readonly Step[]): Step {
  return {
    run() {
      for (const step of steps) step.run();
    },
  };
}
