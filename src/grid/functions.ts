/** The values that a problem prescribes: functions of the physical position, and perhaps of time. */
import type { Triple } from './vector.js';
import { evaluator } from '../kernel/evaluate.js';
import { inDependencyOrder, substituted, type Expr } from '../kernel/expression.js';

export interface ScalarFunction {
  /** At time 0, if it varies with time. */
  (position: Triple): number;
  /** Present if it varies with time: the function at another instant. */
  readonly atTime?: (time: number) => ScalarFunction;
  /** Present if it is a formula: the same, for kernels to evaluate. */
  readonly inKernel?: (coordinates: readonly Expr[], time: Expr) => Expr;
  /** True if it is known to be the same everywhere. */
  readonly isUniform?: boolean;
}

export function uniform(value: number): ScalarFunction {
  return Object.assign(() => value, { isUniform: true });
}

/** One function per Cartesian component. */
export type VectorFunction = readonly ScalarFunction[];

export function vectorAt(components: VectorFunction, position: Triple): Triple {
  return [components[0]?.(position) ?? 0, components[1]?.(position) ?? 0, components[2]?.(position) ?? 0];
}

/** `inputs` are the parameters that stand for x, y, z and t in the expression. */
export function formulaFunction(expression: Expr, inputs: readonly Expr[]): ScalarFunction {
  const parts = inDependencyOrder([expression]);
  const reads = inputs.map((input) => parts.includes(input));
  const isUniform = !reads.slice(0, 3).includes(true);
  const inKernel: ScalarFunction['inKernel'] = (coordinates, time) =>
    substituted(expression, new Map(inputs.map((input, n) => [input, n < 3 ? (coordinates[n] ?? 0) : time])));
  if (!reads[3]) return Object.assign(evaluator(expression, inputs.slice(0, 3)), { isUniform, inKernel });

  const evaluate = evaluator(expression, inputs);
  const frozenAt = (time: number): ScalarFunction =>
    Object.assign(([x, y, z]: Triple) => evaluate([x, y, z, time]), { isUniform });
  return Object.assign(frozenAt(0), { atTime: frozenAt, inKernel });
}

/** A function of other functions' values. Only the host can evaluate it. */
export function combined(
  operation: (...values: number[]) => number,
  ...parts: ScalarFunction[]
): ScalarFunction {
  const now: ScalarFunction = (position) => operation(...parts.map((part) => part(position)));
  if (!parts.some(({ atTime }) => atTime)) return now;
  const atTime = (time: number): ScalarFunction =>
    combined(operation, ...parts.map((part) => part.atTime?.(time) ?? part));
  return Object.assign(now, { atTime });
}
