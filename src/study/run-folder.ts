/** The folder of one run in a study. It remembers its case, so that a resumed study knows what it may keep. */
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CHECKPOINT_FILE } from '../formats/checkpoint.js';
import type { Summary } from '../io/api.js';
import { InputError } from '../io/errors.js';
import { version } from '../io/installation.js';
import type { LoadedCase } from '../io/load-case.js';
import { ResultsFolder } from '../io/results-folder.js';
import type { Sizes } from './measure-scales.js';

const FORMAT = 1;
const MARK_FILE = 'study-run.json';
const SUMMARY_FILE = 'summary.json';

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}

export class RunFolder {
  readonly path: string;
  private readonly digest: string;

  /** `changes` is all that the study does to the case. */
  constructor(study: string, name: string, loaded: LoadedCase, changes: unknown) {
    this.path = resolve(study, name);
    this.digest = digestOf([version(), loaded.digest, changes, ageOfStart(loaded)]);
  }

  /** Whether the folder's results, finished or not, are of this very case. */
  isCurrent(): boolean {
    return this.read<{ digest: string }>(MARK_FILE)?.digest === this.digest;
  }

  summary(): Summary | undefined {
    return this.read<Summary>(SUMMARY_FILE);
  }

  /** What could pass for this run's results goes first, so the study may be killed at any time. */
  claim(): void {
    const folder = new ResultsFolder(this.path);
    folder.remove((name) => name === SUMMARY_FILE || name === CHECKPOINT_FILE);
    this.mark(folder);
  }

  /** The sizes of the run's fields, if they were kept. */
  sizes(): Sizes | undefined {
    return this.read<{ sizes?: Sizes }>(MARK_FILE)?.sizes;
  }

  keepSizes(sizes: Sizes): void {
    this.mark(new ResultsFolder(this.path), sizes);
  }

  private mark(folder: ResultsFolder, sizes?: Sizes): void {
    folder.write(MARK_FILE, [`${JSON.stringify({ format: FORMAT, digest: this.digest, sizes })}\n`]);
  }

  /**
   * A file that is missing or damaged only means that the run is done again.
   * @throws InputError if a later version wrote it: doing the run again would overwrite results that may be sound.
   */
  private read<Content>(name: string): Content | undefined {
    const path = join(this.path, name);
    const content = parsed(path) as (Content & { format?: unknown }) | undefined;
    if (typeof content?.format === 'number' && content.format > FORMAT) {
      throw new InputError(
        `Cannot resume: "${path}" has format ${content.format}, which needs a later version of Eddyline. ` +
          'Use that, or leave out --resume to solve all runs again.',
      );
    }
    return content?.format === FORMAT ? content : undefined;
  }
}

function parsed(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

/** When the result that `initial.from` names was written. A folder changes whenever a file is renamed into it. */
function ageOfStart(loaded: LoadedCase): number | undefined {
  if (loaded.kind !== 'flow') return undefined;
  const { initialFrom, directory = '' } = loaded;
  return initialFrom && statSync(resolve(directory, initialFrom.path), { throwIfNoEntry: false })?.mtimeMs;
}
