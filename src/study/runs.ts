/** What all studies share: their runs are checked first, and then taken in turn, or kept from before. */
import { join } from 'node:path';
import type { Flow } from '../flow/problem.js';
import type { Fields, RunOptions, Solution, Summary } from '../io/api.js';
import { tryBackend } from '../io/check-backend.js';
import { InputError } from '../io/errors.js';
import type { LoadedCase } from '../io/load-case.js';
import { jobOnDisk } from '../io/node-host.js';
import { ResultsFolder } from '../io/results-folder.js';
import { DEFAULT_OUTPUT, runLoadedCase } from '../io/run-loaded.js';
import { forUsers } from '../io/user-fields.js';
import type { Study, StudyOptions } from './api.js';
import type { Sizes } from './measure-scales.js';
import { RunFolder } from './run-folder.js';

export type FinishedRun = Study['runs'][number];

export interface PlannedRun {
  /** Names the run in progress and in messages. */
  readonly label: string;
  readonly folder: string;
  /** What sets this run apart, as plain data. */
  readonly changes: unknown;
  /** It is called for the check and again for the run, so that only one case at a time takes up memory. */
  load(): Promise<LoadedCase>;
  /** A better start than the solver's own, given the runs before this one. */
  start?(loaded: LoadedCase, before: readonly FinishedRun[], study: string): Start | undefined;
  /** What the study needs of the run's fields. It is stored, so that a kept run has it too. */
  readonly sizesOf?: (fields: Fields) => Sizes;
}

interface Start {
  readonly flow: Flow;
  /** Names the run that it comes from. */
  readonly label: string;
}

const MOST_MISTAKES_SHOWN = 5;

/**
 * Gives the study's folder, which is made only if all runs are sound.
 * @throws InputError with each mistake once.
 */
export async function prepare(
  plan: readonly PlannedRun[],
  options: StudyOptions & Pick<RunOptions, 'ranks'>,
): Promise<ResultsFolder> {
  const { out, ranks } = options;
  if (ranks) {
    throw new InputError(
      'A sweep or a refinement runs on one rank, since each of its runs is judged with the others or starts from them. ' +
        'Run it without mpirun, or give each case to "run".',
    );
  }
  const labelsByMistake = new Map<string, string[]>();
  let name = '';
  for (const run of plan) {
    try {
      const loaded = await run.load();
      jobOnDisk(loaded);
      await tryBackend(loaded, options);
      name = loaded.name;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      labelsByMistake.set(error.message, [...(labelsByMistake.get(error.message) ?? []), run.label]);
    }
  }
  if (labelsByMistake.size === 0) return new ResultsFolder(out ?? join(DEFAULT_OUTPUT, name));
  const mistakes = [...labelsByMistake].slice(0, MOST_MISTAKES_SHOWN).map(([message, [first, ...others]]) => {
    if (others.length + 1 === plan.length) return message;
    return `With ${first}${others.length > 0 ? `, and in ${others.length} more of the runs` : ''}:\n${message}`;
  });
  throw new InputError([...mistakes, 'Nothing was solved.'].join('\n'));
}

/** After every run, `report` gets the study so far and that run's sizes, so that it can keep its files up to date. */
export async function runAll<Result>(
  plan: readonly PlannedRun[],
  study: ResultsFolder,
  options: StudyOptions,
  report: (soFar: Study, sizes?: Sizes) => Result,
): Promise<Result> {
  const runs: FinishedRun[] = [];
  const soFar = (): Study => {
    const isCut = runs.length < plan.length || runs.some(({ status }) => status === 'interrupted');
    const status = isCut ? 'interrupted' : runs.every(isSolved) ? 'completed' : 'failed';
    return { format: 1, status, folder: study.path, runs: [...runs] };
  };
  let result: Result | undefined;
  let sizes: Sizes | undefined;
  for (const run of plan) {
    if (options.signal?.aborted) break;
    const loaded = await run.load();
    const folder = new RunFolder(study.path, run.folder, loaded, [options.set ?? {}, run.changes]);
    const isCurrent = options.resume === true && folder.isCurrent();
    const earlier = isCurrent ? folder.summary() : undefined;
    const kept = earlier?.status === 'interrupted' ? undefined : earlier;
    options.onEvent?.({
      type: 'run',
      number: runs.length + 1,
      count: plan.length,
      label: run.label,
      isKept: !!kept,
    });
    const betterStart = (): Start | undefined => run.start?.(loaded, runs, study.path);
    const { summary, fields } = kept
      ? { summary: kept }
      : await solve(loaded, folder, isCurrent, options, betterStart);
    if (fields && run.sizesOf) folder.keepSizes(run.sizesOf(fields));
    sizes = folder.sizes();
    runs.push({ ...summary, folder: run.folder });
    // Kept runs come in quick succession, and the files on disk have them already.
    result = kept ? undefined : report(soFar(), sizes);
  }
  return result ?? report(soFar(), sizes);
}

export function isSolved({ status }: Summary): boolean {
  return status === 'converged' || status === 'completed';
}

async function solve(
  loaded: LoadedCase,
  folder: RunFolder,
  isCurrent: boolean,
  options: StudyOptions,
  betterStart: () => Start | undefined,
): Promise<Solution> {
  const run = async (variant: LoadedCase, resume = false): Promise<Solution> => {
    if (!resume) folder.claim();
    const { result, fields } = await runLoadedCase(variant, { ...options, out: folder.path, resume });
    return { summary: result.summary, fields: forUsers(fields!) };
  };
  const note = (message: string): void => options.onEvent?.({ type: 'note', message });
  const resumes = isCurrent && canResume(loaded, folder);
  const start = resumes ? undefined : betterStart();
  if (!resumes && !start) return run(loaded);

  if (start) note(`Starting from the flow of ${start.label}.`);
  const solution = await run({ ...loaded, start: start?.flow }, resumes);
  if (loaded.time || isSolved(solution.summary) || solution.summary.status === 'interrupted') return solution;
  note('That start led nowhere, so the run begins afresh.');
  return run(loaded);
}

function canResume(loaded: LoadedCase, { path }: RunFolder): boolean {
  try {
    jobOnDisk(loaded, path);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
