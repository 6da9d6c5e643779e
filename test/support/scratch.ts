import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** An empty folder that goes away with the test. Its name has a space and a letter beyond ASCII. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'eddyline tëst-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
