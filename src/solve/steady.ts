import { loadBodyForce, loadInitialFlow, readFlow } from '../flow/state.js';
import type { FlowProblem } from '../flow/problem.js';
import type { Backend } from '../kernel/backend.js';
import { flowLevels } from './hierarchy.js';
import type { SolverSettings, SteadyObserver, SteadyResult, CycleRecord } from './settings.js';
import { Multigrid } from '../multigrid/cycle.js';
import { Monitor } from './monitor.js';
import { Scales } from './scales.js';
import { copy, sequence } from '../kernel/vectors.js';
import { Anderson } from '../multigrid/anderson.js';
import { drivingAcceleration, inertia, schemeShare } from '../flow/fields.js';
import { dampG, dampL, relaxation, relaxation2 } from './smoothers/coupled-lines.js';
import { f } from '../kernel/formula.js';

const E = (name: string, value: number): number => Number(process.env[name] ?? value);

export async function solveSteady(problem: FlowProblem, settings: SolverSettings, backend: Backend, observer: SteadyObserver = {}): Promise<SteadyResult> {
  const levels = flowLevels(problem, backend, settings.levels);
  const [finest] = levels;
  const { store, discretisation } = finest;
  const { equations, grid } = discretisation;
  const multigrid = new Multigrid(levels);
  const scales = new Scales(problem, discretisation, loadBodyForce(discretisation, problem));
  const state = [...equations.system.map((e) => store.of(e.unknown)), ...equations.model.drivenAxes.map((a) => store.of(drivingAcceleration[a]))];
  const best = state.map((s) => backend.allocate('f64', s.length));
  const keep = sequence(state.map((s, n) => copy(backend, best[n], s)));
  const monitor = new Monitor(finest, best, scales);
  let speed = 0;
  const anderson = new Anderson(store, state.map((storage, n) => ({ storage,
    scale: () => 1,
    norm: n < grid.dimension ? { range: discretisation.unknowns, weight: f`${equations.metrics.inDomain(n)} * ${equations.metrics.extent(n, n)} / ${equations.metrics.faceArea(n)}` } : undefined })), E('WIN', 5));
  loadInitialFlow(discretisation, problem);
  const plan = { shape: settings.cycle ?? 'W', sweeps: E('SW', 1), bottom: levels.length - 1 };
  const configure = (top: number): void => levels.forEach((level, l) => {
    level.store.set(dampG, E('G', 0)); level.store.set(dampL, E('L', 0));
    level.store.set(relaxation, E('AL', 0.7));
    level.store.set(relaxation2, E('AL2', 0.7));
    level.store.set(schemeShare, l < top + E('TOP', 1) && (top === 0 || E('FM', 1)) ? 1 : E('SH', 1));
    level.store.set(inertia, l > top ? E('IN', 0) : 0);
  });
  observer.onNote?.(levels.map((l) => l.store.grid.cells.join('x')).join(' '));
  configure(plan.bottom);
  await multigrid.start(plan, async (l) => { configure(l); for (let n = 0; n < E('FMG', 2); n++) await multigrid.cycle(plan, l); });
  configure(0);
  const history: CycleRecord[] = [];
  let status: SteadyResult['status'] = 'stalled';
  for (let cycle = 0; ; cycle++) {
    const reading = await monitor.read();
    speed = reading.speed;
    const parts = monitor.dimensionless(reading, speed);
    const residual = Math.hypot(...parts);
    keep.run();
    history.push({ cycle, residual, workUnits: multigrid.workUnits, residuals: Object.fromEntries([...parts.map((p, n) => [monitor.names[n], p]), ['change', reading.change / scales.speed(speed)]]) });
    observer.onCycle?.(history[cycle]);
    if (reading.speed < 1e3 && (residual < (settings.tolerance ?? 1e-6) || monitor.isAtRoundingLevel(reading))) { status = 'converged'; break; }
    if (!(residual < 1e9) || cycle >= (settings.maxCycles ?? 60)) break;
    anderson.begin.run();
    await multigrid.cycle(plan);
    if (settings.accelerate !== false) await anderson.mix();
    finest.fillGhosts.run();
  }
  return { status, flow: await readFlow(discretisation), residual: history.at(-1)!.residual, cycles: history.length - 1, workUnits: multigrid.workUnits, history };
}
