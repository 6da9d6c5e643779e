/** Describes a case without solving it. */
import type { CaseDescription, CheckOptions } from './api.js';
import type { CaseInput } from './case-definition.js';
import { requireSuitableBackend } from './check-backend.js';
import { describeCase } from './describe-case.js';
import { loadCase } from './load-case.js';
import { jobOnDisk } from './node-host.js';

/**
 * Reads and checks a case: a folder, a file, the name of a shipped case, or an object.
 * @throws InputError with every mistake in it.
 */
export async function checkCase(source: CaseInput, options: CheckOptions = {}): Promise<CaseDescription> {
  const loaded = await loadCase(source, options);
  requireSuitableBackend(loaded, options);
  const warnings = [...loaded.warnings, ...jobOnDisk(loaded).warnings];
  return describeCase({ ...loaded, warnings }, options.backend);
}
