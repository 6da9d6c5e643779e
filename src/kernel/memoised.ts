/** Builds once for each list of plain arguments, so that all levels and runs share variables and kernels. */
export function memoised<Arguments extends unknown[], Result>(
  build: (...args: Arguments) => Result,
): (...args: Arguments) => Result {
  const results = new Map<string, Result>();
  return (...args) => {
    const key = JSON.stringify(args);
    if (!results.has(key)) results.set(key, build(...args));
    return results.get(key)!;
  };
}
