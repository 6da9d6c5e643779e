/** Runs cases and compares them with what they expect. */
import { basename, join, resolve } from 'node:path';
import { LEADER } from '../kernel/communicator.js';
import { GALLERY_FILE, galleryPage } from '../report/gallery.js';
import type { RunResult, Summary, ValidateOptions, Validation } from './api.js';
import { whyNotOnBackend } from './check-backend.js';
import { InputError } from './errors.js';
import { shippedCases } from './installation.js';
import { loadCase, type LoadedCase } from './load-case.js';
import { whyNotShared } from './ranks/forming.js';
import { mpiOf } from './ranks/join.js';
import { agreedSignal } from './ranks/team.js';
import { ResultsFolder } from './results-folder.js';
import { DEFAULT_OUTPUT, runLoadedCase } from './run-loaded.js';
import { isLong } from './time/length.js';

const MOST_QUICK_CELLS = 250_000;

/**
 * Runs the cases in turn, or if none is given, the shipped ones but for long runs. With several, `out` gets a
 * folder for each, and the gallery.
 * @throws InputError, before anything is solved, with the mistakes of all the cases.
 */
export async function validateCases(
  sources: readonly string[] = [],
  { long, quick, ...options }: ValidateOptions = {},
): Promise<Validation> {
  if (typeof sources === 'string') throw new InputError('Give the cases as a list, such as ["cavity"].');
  const cases = await loadAll(sources.length > 0 ? sources : [...shippedCases().values()], options);
  const { ranks } = options;
  const signal = ranks ? agreedSignal(mpiOf(ranks), options.signal) : options.signal;
  const refusalOf = (loaded: LoadedCase): string | undefined =>
    ranks ? whyNotShared(loaded, ranks.count) : whyNotOnBackend(loaded, options);
  const refused = sources.length > 0 ? cases.find(refusalOf) : undefined;
  if (refused) throw new InputError(`${refused.name}: ${refusalOf(refused)}`);
  const takesLong = long || sources.length > 0;
  const isWanted = (loaded: LoadedCase): boolean =>
    (!quick || loaded.problem.grid.cellCount <= MOST_QUICK_CELLS) && (takesLong || !isLong(loaded));
  if (!cases.some(isWanted)) {
    if (!quick) throw new InputError('Every case is a long run. Add --long.');
    throw new InputError(`No case is quick, with at most ${MOST_QUICK_CELLS} cells. Leave out --quick.`);
  }

  const results: RunResult[] = [];
  const skipped: string[] = [];
  const folders = new Set<string>();
  for (const loaded of cases) {
    if (!isWanted(loaded) || refusalOf(loaded) || signal?.aborted) {
      skipped.push(loaded.name);
      continue;
    }
    let name = loaded.name;
    for (let copy = 2; folders.has(name); copy++) name = `${loaded.name}-${copy}`;
    folders.add(name);
    const out = cases.length === 1 ? options.out : join(options.out ?? DEFAULT_OUTPUT, name);
    results.push((await runLoadedCase(loaded, { ...options, out })).result);
  }
  const runs = results.map(({ summary }) => summary);
  const interrupted = signal?.aborted ?? false;
  const passed = !interrupted && runs.every(meetsExpectations);
  const home = resolve(options.out ?? join(DEFAULT_OUTPUT, cases.length === 1 ? cases[0].name : ''));
  const exhibits = results.map(({ folder, summary }) => {
    return { outcome: summary, path: folder === home ? [] : [basename(folder)] };
  });
  if (!ranks || ranks.rank === LEADER)
    new ResultsFolder(home).write(GALLERY_FILE, [galleryPage(exhibits, passed, skipped)]);
  return { format: 1, passed, interrupted, runs, skipped, gallery: join(home, GALLERY_FILE) };
}

function meetsExpectations({ status, expectations }: Summary): boolean {
  return (status === 'converged' || status === 'completed') && expectations.every(({ passed }) => passed);
}

async function loadAll(sources: readonly string[], options: ValidateOptions): Promise<LoadedCase[]> {
  const cases: LoadedCase[] = [];
  const mistakes: string[] = [];
  for (const source of sources) {
    try {
      cases.push(await loadCase(source, options));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      mistakes.push(sources.length > 1 ? `${source}: ${error.message}` : error.message);
    }
  }
  if (mistakes.length > 0) throw new InputError(mistakes.join('\n'));
  return cases;
}
