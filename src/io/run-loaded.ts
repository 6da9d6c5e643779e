/** Runs a case that has been read, into its results folder. */
import { join } from 'node:path';
import type { RunOptions } from './api.js';
import type { LoadedCase } from './load-case.js';
import { nodeHost } from './node-host.js';
import { performRun } from './perform.js';

export const DEFAULT_OUTPUT = 'output';

export async function runLoadedCase(
  loaded: LoadedCase,
  options: RunOptions,
  started = performance.now(),
): ReturnType<typeof performRun> {
  const host = nodeHost(loaded, options, options.out ?? join(DEFAULT_OUTPUT, loaded.name));
  return performRun(loaded, host, options.onEvent, started);
}
