/** Evaluates expressions one point at a time, for set-up and measures. Nothing is compiled. */
import type { Expr } from './expression.js';
import { operations } from './operations.js';

type Evaluator = (values: ArrayLike<number>) => number;

/** The expression as a function of the values of `inputs`, which are the parameters that it reads. */
export function evaluator(expression: Expr, inputs: readonly Expr[]): Evaluator {
  const slots = new Map(inputs.map((input, slot) => [input, slot]));
  const steps: (() => void)[] = [];
  const registers = inputs.map(() => NaN);

  const slotOf = (value: Expr): number => {
    const known = slots.get(value);
    if (known !== undefined) return known;
    const { node } = value;
    const [a, b, c, d] = value.operands.map(slotOf);
    const slot = registers.push(node.kind === 'constant' ? node.value : NaN) - 1;
    slots.set(value, slot);
    if (node.kind === 'apply') {
      const operation = operations[node.operation];
      const count = value.operands.length;
      const r = registers;
      if (count === 1) steps.push(() => (r[slot] = operation(r[a])));
      else if (count === 2) steps.push(() => (r[slot] = operation(r[a], r[b])));
      else steps.push(() => (r[slot] = operation(r[a], r[b], r[c], r[d])));
    } else if (node.kind !== 'constant') {
      throw new Error('The expression reads a variable that is not among the inputs.');
    }
    return slot;
  };

  const result = slotOf(expression);
  return (values) => {
    for (let slot = 0; slot < inputs.length; slot++) registers[slot] = values[slot];
    for (const step of steps) step();
    return registers[result];
  };
}
