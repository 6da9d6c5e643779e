/** The solving part of a steady run. A resumed one counts on from the cycles and the work before it. */
import { csvRow, csvText } from '../formats/csv-write.js';
import { partOn } from '../grid/partition/backend.js';
import { FlowFields } from '../measure/fields.js';
import { takeMeasures } from '../measure/measures.js';
import type { SharedFlow } from '../measure/sharing.js';
import type { CycleRecord } from '../solve/settings.js';
import { solveSteady } from '../solve/steady.js';
import { CHECKPOINT_INTERVAL, writeCheckpoint } from './checkpoint/write.js';
import type { FlowRun } from './flow-job.js';
import { unsteadinessWarnings } from './flow-warnings.js';
import type { GrowingFile } from './growing-file.js';
import type { Offer } from './ranks/team.js';
import { OUT_OF_CYCLES, type Glimpse, type Solved } from './run.js';

export async function runSteady(run: FlowRun): Promise<Solved<FlowFields>> {
  const { loaded, problem, host, backend, growing, log, resumed, signal, team } = run;
  const inAll = (cycles: number, workUnits: number): { cycles: number; workUnits: number } => ({
    cycles: cycles + (resumed?.cycles ?? 0),
    workUnits: workUnits + (resumed?.workUnits ?? 0),
  });
  if (resumed) log.note(`Resuming from the best state after ${resumed.cycles} cycles.`);

  let table: GrowingFile | undefined;
  let done = inAll(0, 0);
  const onCycle = ({ cycle, workUnits, residual, residuals, largestSum }: CycleRecord): void => {
    const columns = ['cycle', 'workUnits', 'residual', ...Object.keys(residuals)];
    table ??= growing.open({ name: 'residuals.csv', head: csvText(columns, []) });
    if (resumed && cycle === 0) return;
    done = inAll(cycle, workUnits);
    table.append(csvRow([done.cycles, done.workUnits, residual, ...Object.values(residuals)]));
    log.tell({ type: 'cycle', cycle: done.cycles, workUnits: done.workUnits, residual }, { largestSum });
  };

  let lastSaved = performance.now();
  const save = (flow: SharedFlow): void => {
    writeCheckpoint(run, { ...done, files: growing.mark() }, flow, run.inherited);
    lastSaved = performance.now();
  };
  const glimpseOf = (flow: SharedFlow): Glimpse<FlowFields> => {
    const fields = new FlowFields(loaded.problem, flow);
    return { fields, measure: () => takeMeasures(fields, loaded.measures) };
  };
  const observe = async (best: Offer): Promise<void> => {
    await host.watch?.(async () => glimpseOf(await best.read()));
    if (performance.now() - lastSaved < CHECKPOINT_INTERVAL) return;
    save(await best.read());
    await run.folder.settled?.();
  };
  const onBest = (read: Offer['read']): Promise<void> =>
    team?.leading({ read }, observe) ?? observe({ read });

  const observer = { signal, onCycle, onBest, onNote: log.note };
  const result = await solveSteady(
    problem,
    loaded.solver,
    backend,
    observer,
    resumed?.arrays.flow(problem.scalars, partOn(backend, problem.grid)) ?? loaded.start,
  );
  const { status, residual, trouble } = result;
  const last: Offer = { read: () => Promise.resolve(result.flow) };
  const flow = await (team?.led(last) ?? last).read();
  done = inAll(result.cycles, result.workUnits);
  save(flow);
  return {
    ...{ status, ...done, steps: 0, residual, trouble },
    reason: status === 'stalled' && !result.hasGivenUp ? OUT_OF_CYCLES : undefined,
    ...glimpseOf(flow),
    warnings: unsteadinessWarnings(result, loaded.solver),
  };
}
