/** A parameter study, or a comparison of solvers: one run for each combination of values. */
import { quoted } from '../case/wording.js';
import type { CaseInput } from '../io/case-definition.js';
import { InputError } from '../io/errors.js';
import { loadCase, type LoadedCase } from '../io/load-case.js';
import type { StudyOptions, Sweep } from './api.js';
import { comparesSolvers, flowToStartFrom, nearest } from './neighbours.js';
import { isSolved, prepare, runAll, type PlannedRun } from './runs.js';
import { folderNames, labelOf, valueOf, writeSweep, type Combination } from './sweep-files.js';

const MOST_RUNS = 1000;

/**
 * Solves the case for every combination of `values`, whose keys are those of `set`. It goes on past runs that do
 * not converge: see `status`.
 * @throws InputError for a mistake in any combination. Nothing has been solved by then.
 */
export async function sweepCase(
  source: CaseInput,
  values: Readonly<Record<string, readonly (string | number)[]>>,
  options: StudyOptions = {},
): Promise<Sweep> {
  const keys = Object.keys(values);
  const combinations = combinationsOf(values, options);
  const folders = folderNames(combinations);
  // A parameter may feed a key of `solver`, so it is the settings that are compared, and not the keys.
  const solvers: LoadedCase['solver'][] = [];

  const plan = combinations.map((set, n): PlannedRun => ({
    label: labelOf(set),
    folder: folders[n],
    changes: set,
    async load() {
      const loaded = await loadCase(source, { ...options, set: { ...options.set, ...set } });
      solvers[n] = loaded.solver;
      return loaded;
    },
    start(loaded, before, study) {
      if (comparesSolvers(solvers)) return undefined;
      const placeOf = (m: number, { parameters }: Pick<LoadedCase, 'parameters'>): (number | string)[] =>
        keys.map((key) => valueOf(key, combinations[m], parameters));
      const m = nearest(
        placeOf(n, loaded),
        before.map((run, m) => (isSolved(run) ? placeOf(m, run) : undefined)),
      );
      if (m === undefined) return undefined;
      const flow = flowToStartFrom(loaded, `${study}/${folders[m]}`);
      return flow && { flow, label: labelOf(combinations[m]) };
    },
  }));
  const folder = await prepare(plan, options);
  return runAll(plan, folder, options, ({ runs, ...study }) => {
    const sweep = { ...study, keys, runs: runs.map((run, n) => ({ ...run, set: combinations[n] })) };
    writeSweep(folder, sweep);
    return sweep;
  });
}

function combinationsOf(values: Parameters<typeof sweepCase>[1], { set = {} }: StudyOptions): Combination[] {
  const lists = Object.entries(values);
  if (lists.length === 0)
    throw new InputError('A sweep needs a key and its values, such as Re=100,400,1000.');
  const lone = lists.find(([, list]) => !Array.isArray(list));
  if (lone) throw new InputError(`The values of ${quoted(lone[0])} must be a list, such as [100, 400].`);
  const count = lists.reduce((product, [, list]) => product * list.length, 1);
  if (count > MOST_RUNS)
    throw new InputError(`These values make ${count} runs, and the most is ${MOST_RUNS}. Split the sweep.`);
  for (const [key, list] of lists) {
    const texts = list.map((value) => String(value).trim());
    const twice = texts.find((text, n) => texts.indexOf(text) < n);
    if (Object.hasOwn(set, key))
      throw new InputError(`${quoted(key)} is both swept and set. Keep one of the two.`);
    if (texts.length === 0 || texts.includes(''))
      throw new InputError(`A value of ${quoted(key)} is missing. Write ${key}=a,b,c.`);
    if (twice) throw new InputError(`${quoted(key)} has the value ${quoted(twice)} twice. Remove one.`);
  }
  return lists.reduce<Combination[]>(
    (partial, [key, list]) => partial.flatMap((others) => list.map((value) => ({ ...others, [key]: value }))),
    [{}],
  );
}
