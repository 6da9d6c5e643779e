/** How long a time-dependent run will be, guessed before it starts. Expect it to be out by a factor of a few. */
import type { Case } from '../../case/index.js';
import { prescriptionOf } from '../../flow/boundary/conditions.js';
import { vectorAt, type ScalarFunction, type VectorFunction } from '../../grid/functions.js';
import { problemAt } from '../../flow/instant.js';
import type { FlowProblem } from '../../flow/problem.js';
import { norm, stepped, type Triple } from '../../grid/vector.js';
import type { TimeSettings } from '../../solve/time/settings.js';
import type { CaseDescription } from '../api.js';
import { sampledCells } from '../checkpoint/samples.js';

/** Per cell and step, on one thread. */
const SECONDS = { implicit2D: 4e-6, implicit3D: 10e-6, fractionalStep: 0.15e-6 };
/** What they add to a fractional step. Obstacles make its pressure solve take more cycles, and dearer ones. */
const EXTRA_SECONDS = { obstacles: 0.5e-6, turbulence: 0.15e-6 };
const LONG_SECONDS = 60;

const SAMPLED_CELLS = 500;
const SAMPLED_SHARES = [0, Math.SQRT2 - 1, Math.sqrt(3) - 1, 1];
/** A step that is a formula is followed in at most this many strides. */
const MOST_STRIDES = 10_000;

export function describeTime(problem: FlowProblem, time: TimeSettings): NonNullable<CaseDescription['time']> {
  const { end, control, scheme, method, outputEvery } = time;
  const free =
    'step' in control ? stepsOf(control.step, end) : (end * crossingRate(problem, end)) / cflOf(time);
  const steps = Math.ceil(Math.max(1, free, end / (outputEvery ?? end)) * (1 - 1e-9));
  const cost = method === 'fractional-step' ? fractionalStepCost(problem) : implicitCost(problem);
  const seconds = steps * problem.grid.cellCount * cost;
  return {
    end,
    control: 'step' in control ? { step: control.step(0) } : control,
    scheme,
    method,
    steps,
    seconds,
    long: seconds > LONG_SECONDS,
  };
}

/** Each scalar, and a turbulence model, adds about half. */
function implicitCost({ grid, scalars = [], turbulence }: FlowProblem): number {
  const extras = scalars.length + Number(turbulence !== undefined);
  return (grid.dimension === 2 ? SECONDS.implicit2D : SECONDS.implicit3D) * (1 + extras / 2);
}

function fractionalStepCost({ obstacles = [], turbulence }: FlowProblem): number {
  return (
    SECONDS.fractionalStep +
    (obstacles.length > 0 ? EXTRA_SECONDS.obstacles : 0) +
    (turbulence ? EXTRA_SECONDS.turbulence : 0)
  );
}

/** Steps from an error tolerance are taken to have a Courant number of 1. */
function cflOf({ control }: TimeSettings): number {
  return 'cfl' in control ? control.cfl : 1;
}

/** ∫ dt / step(t). */
function stepsOf(step: (time: number) => number, end: number): number {
  let steps = 0;
  for (let time = 0; time < end;) {
    const length = step(time);
    if (!(length > 0)) break;
    const stride = Math.max(length, end / MOST_STRIDES);
    steps += Math.min(stride, end - time) / length;
    time += stride;
  }
  return steps;
}

/** The highest speed that the case prescribes or drives, over the size of its small cells. */
function crossingRate(problem: FlowProblem, end: number): number {
  const { grid } = problem;
  const cells = sampledCells(grid, SAMPLED_CELLS);
  const speed = Math.max(
    ...SAMPLED_SHARES.map((share) => speedOf(problemAt(problem, share * end), cells, end)),
  );
  return speed / Math.min(...cells.map((cell) => grid.volume(cell))) ** (1 / grid.dimension);
}

function speedOf(problem: FlowProblem, cells: readonly Triple[], end: number): number {
  const { grid, patches, obstacles = [], initial, bulkVelocity, acceleration } = problem;
  const largest = (vector: VectorFunction | undefined, points: readonly Triple[]): number =>
    vector ? Math.max(0, ...points.map((point) => norm(vectorAt(vector, point))).filter(Number.isFinite)) : 0;
  const length = Math.max(...grid.directions.map((axis) => grid.typicalAxis(axis).length));
  const inside = cells.map((cell) => grid.position(cell));
  const speeds = [initial?.velocity, bulkVelocity, ...obstacles.map(({ velocity }) => velocity)].map(
    (vector) => largest(vector, inside),
  );
  const force = largest(acceleration, inside);
  speeds.push(Math.min(force * end, Math.sqrt(force * length)));

  for (const { sides, where = () => true, condition } of patches) {
    const points = sides.flatMap(({ axis, outward }) => {
      const plane = outward < 0 ? 0 : grid.cells[axis];
      return cells.map((cell) => grid.position(stepped(cell, axis, plane - cell[axis]), axis)).filter(where);
    });
    const { normal, tangential } = prescriptionOf(condition);
    const stress: readonly ScalarFunction[] | undefined =
      'pressure' in normal ? [normal.pressure] : 'stress' in tangential ? tangential.stress : undefined;
    speeds.push(
      'velocity' in tangential ? largest(tangential.velocity, points) : Math.sqrt(largest(stress, points)),
    );
  }
  return Math.max(...speeds);
}

export function isLong(read: Case): boolean {
  return read.time !== undefined && describeTime(read.problem, read.time).long;
}
