/** The run of a flow, steady or time-dependent. */
import { partOn } from '../grid/partition/backend.js';
import type { FlowFields } from '../measure/fields.js';
import { forceTable } from '../measure/walls/forces.js';
import { wallUnitsOf } from '../measure/walls/y-plus.js';
import type { SteadyObserver } from '../solve/settings.js';
import { solveSteady } from '../solve/steady.js';
import { solveTransient } from '../solve/time/transient.js';
import type { Start } from './checkpoint/start.js';
import { backflowWarnings, wallFunctionWarnings } from './flow-warnings.js';
import type { LoadedFlow } from './load-case.js';
import { runSteady } from './run-steady.js';
import type { Job, Run, Solved } from './run.js';
import { runInTime } from './time/run.js';

export interface FlowRun extends Run, Omit<Start, 'warnings'> {
  readonly loaded: LoadedFlow;
}

export function flowJob(loaded: LoadedFlow, { warnings, ...start }: Start): Job {
  const { resumed, inherited } = start;
  return {
    warnings,
    resumed,
    inherited,
    async solve(common) {
      const run = { ...common, ...start, loaded };
      const solved = await (loaded.time ? runInTime(run, loaded.time) : runSteady(run));
      return { ...solved, particulars: () => particularsOf(solved.fields, run) };
    },
    async follow(backend, signal, serve) {
      const [{ problem }, { time, solver }] = [start, loaded];
      if (time) {
        const observer = { signal, onStep: serve };
        return (await solveTransient(problem, time, solver, backend, observer, resumed?.arrays.solverState()))
          .last;
      }
      const observer: SteadyObserver = { signal, onBest: (read) => serve({ read }) };
      const earlier = resumed?.arrays.flow(problem.scalars, partOn(backend, problem.grid));
      const { flow } = await solveSteady(problem, solver, backend, observer, earlier);
      return { read: () => Promise.resolve(flow) };
    },
  };
}

function particularsOf(
  fields: FlowFields,
  { loaded, log }: FlowRun,
): ReturnType<Required<Solved>['particulars']> {
  const { problem, grid, flow } = fields;
  const walls = wallUnitsOf(fields);
  [...backflowWarnings(fields), ...wallFunctionWarnings(walls)].forEach(log.warn);
  return {
    drivingAcceleration: problem.bulkVelocity && flow.drivingAcceleration.slice(0, grid.dimension),
    forces: forceTable(fields, loaded.profiles),
    yPlus: problem.turbulence && Object.fromEntries(walls.map(({ name, range }) => [name, range])),
  };
}
