/** The run of a scalar problem. */
import { describeProblem } from '../case/error.js';
import { ImbalanceError } from '../elliptic/solvability/balance.js';
import { METHODS } from '../elliptic/methods/index.js';
import type { Progress } from '../elliptic/problem.js';
import { csvRow, csvText } from '../formats/csv-write.js';
import { PHI } from '../measure/definitions.js';
import { takeMeasures } from '../measure/measures.js';
import { PhiFields } from '../measure/phi/fields.js';
import { interruptionBy } from '../solve/interruption.js';
import { InputError } from './errors.js';
import type { LoadedElliptic } from './load-case.js';
import { OUT_OF_CYCLES, type Job, type Run, type Solved } from './run.js';

export function ellipticJob(loaded: LoadedElliptic): Job {
  return { warnings: [], solve: (run) => solve(loaded, run) };
}

async function solve(
  loaded: LoadedElliptic,
  { host, backend, folder, growing, log, signal }: Run,
): Promise<Solved> {
  const { problem, place } = loaded;
  const { method, ...settings } = loaded.solver;
  const table = growing.open({
    name: 'residuals.csv',
    head: csvText(['cycle', 'workUnits', 'residual', PHI], []),
  });
  let last: Progress | undefined;
  const letSignalIn = interruptionBy(signal);
  const onCycle = async (progress: Progress): Promise<void> => {
    const { cycles, workUnits, residual } = (last = progress);
    table.append(csvRow([cycles, workUnits, residual, residual]));
    log.tell({ type: 'cycle', cycle: cycles, workUnits, residual });
    await letSignalIn();
  };
  try {
    const solution = await METHODS[method].solve(problem, settings, backend, {
      signal,
      onCycle,
      openPlaneStore: host.planeStoreIn(folder),
    });
    const { status, cycles, workUnits, residual } = solution;
    // A direct method has no cycles to tell of.
    if (last?.cycles !== cycles) await onCycle(solution);
    const fields = new PhiFields(problem, solution);
    return {
      ...{ status, cycles, workUnits, residual, steps: 0, fields, warnings: [] },
      reason: status === 'stalled' && cycles === settings.maxCycles ? OUT_OF_CYCLES : undefined,
      measure: () => takeMeasures(fields, loaded.measures),
      particulars: () => ({ method }),
    };
  } catch (error) {
    if (!(error instanceof ImbalanceError)) throw error;
    throw new InputError(describeProblem({ ...place, message: error.message }), { cause: error });
  }
}
