/** A whole run: read the case, solve it, measure the flow, write the results. */
import { join } from 'node:path';
import { BackendError, type Backend } from '../kernel/backend.js';
import { openBackend } from '../kernel/backends/open.js';
import { FlowFields } from '../measure/fields.js';
import { judge, takeMeasures } from '../measure/measures.js';
import { forceTable } from '../measure/walls/forces.js';
import type { SteadyResult } from '../solve/settings.js';
import { solveSteady } from '../solve/steady.js';
import type { RunOptions, RunResult, Summary } from './api.js';
import { describeCase } from './check-case.js';
import { InputError } from './errors.js';
import { backflowWarnings, unsteadinessWarnings } from './flow-warnings.js';
import { version } from './installation.js';
import { loadCase, type LoadedCase } from './load-case.js';
import { writeFields, writeProfiles, writeResiduals } from './result-files.js';
import { ResultsFolder } from './results-folder.js';
import { RunLog } from './run-log.js';

export const DEFAULT_OUTPUT = 'output';

/**
 * Solves a case (a folder, a file, or the name of a shipped case) and writes its results. A run that does
 * not converge resolves too: see `summary.status`.
 * @throws InputError for a mistake in the case or the options.
 */
export async function runCase(source: string, options: RunOptions = {}): Promise<RunResult> {
  const started = performance.now();
  return runLoadedCase(await loadCase(source, options), options, started);
}

export async function runLoadedCase(
  loaded: LoadedCase,
  options: RunOptions,
  started = performance.now(),
): Promise<RunResult> {
  const log = new RunLog(options.onEvent);
  let backend: Backend | undefined;
  try {
    // The back end opens first, so that one that cannot run leaves earlier results untouched.
    backend = await openBackend({ name: options.backend, threads: options.threads, onNote: log.warn });
    const folder = new ResultsFolder(options.out ?? join(DEFAULT_OUTPUT, loaded.name));
    log.open(folder);
    const solved = await solve(loaded, backend, log, options.signal);
    // Measuring needs memory of its own, so the solver's goes back first.
    backend.dispose();
    backend = undefined;

    const result = { folder: folder.path, summary: writeResults(loaded, solved, folder, log, started) };
    log.tell({ type: 'end', result });
    return result;
  } catch (error) {
    throw error instanceof BackendError ? new InputError(error.message, { cause: error }) : error;
  } finally {
    backend?.dispose();
    log.close();
  }
}

type Solved = SteadyResult & Pick<Summary, 'backend' | 'threads' | 'solverSeconds'>;

async function solve(
  loaded: LoadedCase,
  backend: Backend,
  log: RunLog,
  signal?: AbortSignal,
): Promise<Solved> {
  const engine = { backend: backend.name, threads: backend.threads };
  log.tell({ type: 'start', case: describeCase(loaded), ...engine });
  loaded.warnings.forEach(log.warn);
  const started = performance.now();
  const result = await solveSteady(loaded.problem, loaded.solver, backend, {
    signal,
    onCycle: ({ cycle, workUnits, residual }) => log.tell({ type: 'cycle', cycle, workUnits, residual }),
    onNote: (message) => log.tell({ type: 'note', message }),
  });
  return { ...result, ...engine, solverSeconds: secondsSince(started) };
}

/** The summary comes last: once it is there, so are the files that it lists. */
function writeResults(
  loaded: LoadedCase,
  solved: Solved,
  folder: ResultsFolder,
  log: RunLog,
  started: number,
): Summary {
  const { problem } = loaded;
  const { grid } = problem;
  const { flow, trouble } = solved;
  const fields = new FlowFields(problem, flow);
  writeResiduals(folder, solved.history);
  writeFields(folder, fields);
  writeProfiles(folder, fields, loaded.profiles, log.warn);
  const measurements = takeMeasures(fields, loaded.measures);
  measurements.warnings.forEach(log.warn);
  backflowWarnings(problem, flow).forEach(log.warn);
  unsteadinessWarnings(solved, loaded.solver).forEach(log.warn);

  const perAxis = (values: readonly number[]): number[] => values.slice(0, grid.dimension);
  const summary: Summary = {
    format: 1,
    version: version(),
    name: loaded.name,
    title: loaded.title,
    parameters: loaded.parameters,
    status: solved.status,
    cells: grid.cellCount,
    cellsPerAxis: perAxis(grid.cells),
    cycles: solved.cycles,
    workUnits: solved.workUnits,
    steps: 0,
    residual: Number.isFinite(solved.residual) ? solved.residual : null,
    trouble: trouble && {
      field: trouble.field,
      cell: perAxis(trouble.cell),
      position: perAxis(trouble.position),
    },
    seconds: secondsSince(started),
    solverSeconds: solved.solverSeconds,
    peakMemoryBytes: 1024 * process.resourceUsage().maxRSS,
    backend: solved.backend,
    threads: solved.threads,
    ranks: 1,
    drivingAcceleration: problem.bulkVelocity && perAxis(flow.drivingAcceleration),
    measures: measurements.values,
    positions: measurements.positions,
    forces: forceTable(fields, loaded.profiles),
    expectations: loaded.expectations.map((expectation) => judge(expectation, measurements)),
    warnings: log.warnings,
    files: [...folder.files],
  };
  folder.write('summary.json', [`${JSON.stringify(summary, null, 2)}\n`]);
  return summary;
}

function secondsSince(start: number): number {
  return Math.round(performance.now() - start) / 1000;
}
