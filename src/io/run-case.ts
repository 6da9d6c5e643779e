/** A whole run: read the case, solve it, measure the solution, write the results. */
import type { RunOptions, RunResult } from './api.js';
import type { CaseInput } from './case-definition.js';
import { loadCase } from './load-case.js';
import { runLoadedCase } from './run-loaded.js';

/**
 * Solves a case (a folder, a file, the name of a shipped case, or an object) and writes its results. A run that does
 * not converge resolves too: see `summary.status`.
 * @throws InputError for a mistake in the case or the options.
 */
export async function runCase(source: CaseInput, options: RunOptions = {}): Promise<RunResult> {
  const started = performance.now();
  return (await runLoadedCase(await loadCase(source, options), options, started)).result;
}
