/** The one course of a run, on any host: solve the case, measure the solution, write the results. */
import { BackendError, type Backend } from '../kernel/backend.js';
import { judge } from '../measure/measures.js';
import type { RunOptions, RunResult, Summary } from './api.js';
import { describeCase } from './describe-case.js';
import { InputError } from './errors.js';
import type { Host, Results } from './host.js';
import type { LoadedCase } from './load-case.js';
import { announceAccelerator, backendUsed, requireRoomOn } from './on-gpu.js';
import { writeReport } from './report/write.js';
import { writeFields, writeProfiles } from './result-files.js';
import { RunLog } from './run-log.js';
import type { Run, Solved } from './run.js';
import { SNAPSHOT_INDEX } from './time/snapshots.js';

/** Of several ranks, only the leader gets the fields. */
export async function performRun(
  loaded: LoadedCase,
  host: Host,
  onEvent: RunOptions['onEvent'],
  started: number,
): Promise<{ result: RunResult; fields?: Solved['fields'] }> {
  // Whatever can be refused comes first, so that it leaves earlier results untouched.
  const job = host.openJob();
  const { resumed } = job;
  const { team, signal } = host;
  const log = new RunLog(host.follow ? undefined : onEvent);
  let backend: Backend | undefined;
  let results: Results | undefined;
  try {
    backend = await host.openBackend(log.warn);
    requireRoomOn(backend, loaded);
    if (host.follow) return { result: await host.follow(job, backend) };

    results = host.openResults(log.warn, resumed);
    const { folder, growing, logFile } = results;
    log.open(logFile);
    if (!resumed) folder.remove((name) => name === SNAPSHOT_INDEX);
    const engine = { backend: backend.name, threads: backend.threads, ranks: team?.ranks.count ?? 1 };
    log.tell({ type: 'start', case: describeCase(loaded, backend.name), ...engine });
    announceAccelerator(backend, log);
    [...loaded.warnings, ...job.warnings].forEach(log.warn);

    const solveStarted = performance.now();
    const run = { host, backend, folder, growing, log, signal, team };
    const solved = await job.solve(run);
    team?.release();
    // The disk takes the last checkpoint while the results are written, unless a kill may be near.
    if (solved.status === 'interrupted') await folder.settled?.();
    const finished = {
      ...solved,
      ...engine,
      backend: backendUsed(backend, solved, log),
      isResumed: resumed !== undefined,
      solverSeconds: secondsSince(solveStarted),
    };
    // Measuring needs memory of its own, so the solver's goes back first.
    backend.dispose();
    backend = undefined;

    const result = { folder: folder.path, summary: await writeResults(loaded, finished, run, started) };
    team?.release(result);
    log.tell({ type: 'end', result });
    return { result, fields: solved.fields };
  } catch (error) {
    throw error instanceof BackendError ? new InputError(error.message, { cause: error }) : error;
  } finally {
    results?.folder.rescue?.();
    backend?.dispose();
    results?.growing.close();
    log.close();
  }
}

/** The summary comes last: once it is there, so are the files that it lists. */
async function writeResults(
  loaded: LoadedCase,
  solved: Solved &
    Pick<Summary, 'backend' | 'threads' | 'ranks' | 'solverSeconds'> & { readonly isResumed: boolean },
  run: Run,
  started: number,
): Promise<Summary> {
  const { host, folder, log } = run;
  const { fields, trouble } = solved;
  const { grid } = fields;
  writeFields(run, fields);
  const tables = writeProfiles(folder, fields, loaded.profiles, log.warn);
  const measurements = solved.measure();
  measurements.warnings.forEach(log.warn);
  const particulars = solved.particulars?.();
  solved.warnings.forEach(log.warn);

  const perAxis = (values: readonly number[]): number[] => values.slice(0, grid.dimension);
  const draft: Summary = {
    format: 1,
    version: host.version,
    name: loaded.name,
    title: loaded.title,
    parameters: loaded.parameters,
    status: solved.status,
    cells: grid.cellCount,
    cellsPerAxis: perAxis(grid.cells),
    cycles: solved.cycles,
    workUnits: solved.workUnits,
    steps: solved.steps,
    time: solved.time,
    residual: Number.isFinite(solved.residual) ? solved.residual : null,
    reason: solved.reason,
    trouble: trouble && {
      field: trouble.field,
      cell: perAxis(trouble.cell),
      position: perAxis(trouble.position),
    },
    seconds: secondsSince(started),
    ...host.memoryUsed(),
    solverSeconds: solved.solverSeconds,
    backend: solved.backend,
    threads: solved.threads,
    ranks: solved.ranks,
    measures: measurements.values,
    positions: measurements.positions,
    times: measurements.times,
    forces: {},
    ...particulars,
    expectations: loaded.expectations.map((expectation) => judge(expectation, measurements)),
    warnings: log.warnings,
    files: [...folder.files],
  };
  try {
    if (folder.keeps !== 'nothing')
      writeReport(folder, loaded, {
        summary: draft,
        solved,
        platform: host.platform,
        isResumed: solved.isResumed,
        tables,
      });
  } catch (error) {
    // Other ranks may be in the midst of their share of the report, and would wait for ever.
    if (error instanceof InputError || run.team) throw error;
    log.warn(`There is no report, through a defect in Eddyline. Please report it. ${(error as Error).stack}`);
  }
  await folder.settled?.();
  const summary = {
    ...draft,
    seconds: secondsSince(started),
    ...host.memoryUsed(run),
    files: [...folder.files],
  };
  folder.write('summary.json', [`${JSON.stringify(summary, null, 2)}\n`]);
  return summary;
}

function secondsSince(start: number): number {
  return Math.round(performance.now() - start) / 1000;
}
