/** The two coarser runs of a study in time. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../io/errors.js';
import type { LoadedFlow } from '../io/load-case.js';
import { describeTime } from '../io/time/length.js';
import type { StepControl, TimeSettings } from '../solve/time/settings.js';

const RATIO = { least: 1.3, ideal: 2 };
const FEWEST_STEPS = 4;
/** The fractional step convects explicitly, and is safe up to this Courant number. */
const MOST_EXPLICIT_CFL = 1.1;

/**
 * How many times longer the steps are meant to be than the case's own, the longest first.
 * @throws InputError if they cannot be longer.
 */
export function stepFactors({ problem }: LoadedFlow, time: TimeSettings): number[] {
  const { control, method } = time;
  if ('step' in control && describeTime(problem, time).steps < FEWEST_STEPS)
    throw new InputError(`A study in time needs ${FEWEST_STEPS} steps or more. Set a shorter time.step.`);
  const room = method === 'fractional-step' && 'cfl' in control ? MOST_EXPLICIT_CFL / control.cfl : Infinity;
  const ratio = Math.min(RATIO.ideal, Math.sqrt(room));
  if (ratio >= RATIO.least) return [ratio ** 2, ratio];
  throw new InputError(
    `The fractional step may be unstable above a Courant number of ${MOST_EXPLICIT_CFL}, which leaves no room ` +
      'for two runs with longer steps. Set time.cfl to 0.6 or less.',
  );
}

/** Steps end on the times of snapshots, which would keep them short. So these runs write none. */
export function withLongerSteps(loaded: LoadedFlow, factor: number): LoadedFlow {
  const time = loaded.time!;
  return { ...loaded, time: { ...time, control: lengthened(time, factor), outputEvery: undefined } };
}

function lengthened(time: TimeSettings, factor: number): StepControl {
  const { control, outputEvery = Infinity } = time;
  if ('step' in control) return { step: (t) => factor * Math.min(control.step(t), outputEvery) };
  if ('cfl' in control) return { cfl: factor * control.cfl };
  // The error of one step goes as its length to the power of the order plus one.
  return { tolerance: control.tolerance * factor ** (orderInTime(time)[1] + 1) };
}

/** A θ just above ½ is of first order, but shows that only with very short steps. */
export function orderInTime({ scheme }: TimeSettings): [number, number] {
  if (typeof scheme === 'string') return scheme === 'euler' ? [1, 1] : [2, 2];
  return [scheme.theta === 0.5 ? 2 : 1, scheme.theta === 1 ? 1 : 2];
}

/**
 * The root mean square, over time, of the steps that a finished run took. They are fitted to the end, begin short
 * and are halved where they fail, so the settings do not tell. NaN if the run's table is gone.
 */
export function typicalStep(folder: string): number {
  const path = join(folder, 'residuals.csv');
  if (!existsSync(path)) return NaN;
  const [header, ...rows] = readFileSync(path, 'utf8').trim().split('\n');
  const column = header.split(',').indexOf('step');
  const steps = rows.map((row) => Number(row.split(',')[column]));
  const sumOfPower = (power: number): number => steps.reduce((sum, step) => sum + step ** power, 0);
  return Math.sqrt(sumOfPower(3) / sumOfPower(1));
}
