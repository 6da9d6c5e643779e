import { Expr } from './expression.js';

/**
 * Builds once for each list of arguments, so that all levels and runs share variables and kernels.
 * Arguments are plain data, which may hold expressions.
 */
export function memoised<Arguments extends unknown[], Result>(
  build: (...args: Arguments) => Result,
): (...args: Arguments) => Result {
  const results = new Map<string, Result>();
  return (...args) => {
    const key = JSON.stringify(args, (_, value: unknown) => (value instanceof Expr ? `#${value.id}` : value));
    if (!results.has(key)) results.set(key, build(...args));
    return results.get(key)!;
  };
}
