/** A convergence study: the case's grid, or its time step, and two coarser ones. */
import { join } from 'node:path';
import { isLargeEddy } from '../flow/turbulence/settings.js';
import type { Grid } from '../grid/grid.js';
import type { CaseInput } from '../io/case-definition.js';
import { InputError } from '../io/errors.js';
import { loadCase, type LoadedCase, type LoadedFlow } from '../io/load-case.js';
import { PHI } from '../measure/definitions.js';
import { DEFAULT_TOLERANCE } from '../solve/settings.js';
import type { Convergence, Refinement, RefineOptions, Study } from './api.js';
import { coarserGrids, sizeOf } from './coarser-grids.js';
import { orderInTime, stepFactors, typicalStep, withLongerSteps } from './longer-steps.js';
import { measureScales, sizesOf, type Sizes } from './measure-scales.js';
import { writeRefinement } from './refine-files.js';
import { convergenceOf } from './richardson.js';
import { isSolved, prepare, runAll, type PlannedRun } from './runs.js';

/** A converged run may still change by this many times its tolerance. */
const NOISE = 2;
/** About what the methods of scalar problems reach by default. */
const ELLIPTIC_TOLERANCE = 1e-10;
/** Steps that are further than this factor from the length that was meant get a warning. */
const NOTABLE_MISMATCH = 1.3;

/** What a study in space and one in time differ in. */
interface Design extends Pick<Refinement, 'varied' | 'expectedOrder'> {
  /** Three runs, the coarsest first. */
  readonly plan: readonly PlannedRun[];
  assess(study: Study): Pick<Refinement, 'spacings' | 'warnings'>;
}

/**
 * Estimates the discretisation error of every measure. A run that does not converge leaves them `incomplete`.
 * @throws InputError for a mistake in the case, or if it cannot be coarsened. Nothing has been solved by then.
 */
export async function refineCase(
  source: CaseInput,
  { time, ...options }: RefineOptions = {},
): Promise<Refinement> {
  const loaded = await loadCase(source, options);
  // Left to itself, a scalar problem might pick another method on another grid.
  const set =
    loaded.kind === 'elliptic' ? { ...options.set, 'solver.method': loaded.solver.method } : options.set;
  const design = time
    ? inTime(loaded)
    : inSpace(loaded, (grid) => loadCase(source, { ...options, set }, grid));
  if (loaded.measures.length === 0)
    throw new InputError(
      `The case has no measure to study. Add one, such as measure: { largest: { max: ${loaded.kind === 'flow' ? 'u' : PHI} } }.`,
    );
  const folder = await prepare(design.plan, options);
  const plan = design.plan.with(2, { ...design.plan[2], sizesOf });
  return runAll(plan, folder, options, (study, sizes) => {
    const refinement = concluded(loaded, design, study, sizes);
    writeRefinement(folder, refinement);
    return refinement;
  });
}

function inSpace(loaded: LoadedCase, loadOn: (grid: Grid) => Promise<LoadedCase>): Design {
  const { problem } = loaded;
  const { grids, warnings } = coarserGrids(problem);
  const levels = [...grids, { grid: problem.grid, spacing: 1 }];
  return {
    varied: 'grid',
    expectedOrder:
      loaded.kind === 'flow' ? orderInSpace(loaded) : [loaded.problem.order, loaded.problem.order],
    plan: levels.map(({ grid }) => ({
      label: `${sizeOf(grid)} cells`,
      folder: `grid-${sizeOf(grid, 'x')}`,
      changes: sizeOf(grid),
      load: async () =>
        grid === problem.grid ? loaded : marked(await loadOn(grid), `${sizeOf(grid)} cells`),
    })),
    assess: () => ({
      spacings: levels.map(({ spacing }) => spacing),
      warnings: [...warnings, ...(loaded.kind === 'flow' ? blindSpots(loaded) : [])],
    }),
  };
}

/** A run's report shows the text of its case, which must not pass for all that made a coarser run. */
function marked(loaded: LoadedCase, change: string): LoadedCase {
  const text = `# "eddyline refine" solved this case with ${change}.\n${loaded.origin.text}`;
  return { ...loaded, origin: { ...loaded.origin, text } };
}

function orderInSpace({ problem, time }: LoadedFlow): [number, number] {
  const schemes = [problem.convection, ...(problem.scalars ?? []).map(({ convection }) => convection)];
  const hasFirstOrder = schemes.some((scheme) => scheme === 'upwind' || scheme === 'hybrid');
  const stepsFollow = time && 'cfl' in time.control;
  // Where convection is weak, even upwind differences show the second order of the other terms.
  return [hasFirstOrder ? 1 : stepsFollow ? orderInTime(time)[0] : 2, 2];
}

function blindSpots({ problem: { turbulence }, time }: LoadedFlow): string[] {
  const warnings: string[] = [];
  if (time && !('cfl' in time.control))
    warnings.push(
      'The time step does not follow the grid, so its error is not included. Study it with --time.',
    );
  if (isLargeEddy(turbulence))
    warnings.push('The grid is the filter of a large-eddy simulation, so each grid solves another model.');
  else if (turbulence)
    warnings.push(
      'Wall functions depend on the height of the first cell, so the runs may show no clear order.',
    );
  return warnings;
}

function inTime(loaded: LoadedCase): Design {
  if (!loaded.time)
    throw new InputError('The case is steady, so it has no time step to refine. Leave out --time.');
  const factors = [...stepFactors(loaded, loaded.time), 1];
  return {
    varied: 'time',
    expectedOrder: orderInTime(loaded.time),
    plan: factors.map((factor) => {
      const shown = Number(factor.toPrecision(3));
      const label = factor === 1 ? "the case's own steps" : `steps ${shown} times as long`;
      return {
        label,
        folder: `step-x${shown}`,
        changes: factor,
        load: async () => (factor === 1 ? loaded : marked(withLongerSteps(loaded, factor), label)),
      };
    }),
    assess({ folder, runs }) {
      const lengths = runs.map((run) => (isSolved(run) ? typicalStep(join(folder, run.folder)) : NaN));
      const spacings = lengths.map((length, n) => length / lengths[2] || factors[n]);
      const isAsMeant = spacings.every(
        (spacing, n) => Math.abs(Math.log(spacing / factors[n])) < Math.log(NOTABLE_MISMATCH),
      );
      const warning =
        `The runs took ${runs.map(({ steps }) => steps).join(', ')} steps, which are not the ratios that were meant: ` +
        'something else limits the steps, which blurs the order. Set a shorter time.step.';
      return { spacings, warnings: isAsMeant ? [] : [warning] };
    },
  };
}

/** `sizes` are those of the finest run's fields. */
function concluded(loaded: LoadedCase, design: Design, study: Study, sizes: Sizes = {}): Refinement {
  const { varied, expectedOrder } = design;
  const { runs, ...about } = study;
  const common = { ...about, varied, expectedOrder };
  if (study.status === 'interrupted') return { ...common, spacings: [], measures: {}, warnings: [], runs };
  const { spacings, warnings } = design.assess(study);
  const tolerance =
    loaded.solver.tolerance ?? (loaded.kind === 'flow' ? DEFAULT_TOLERANCE : ELLIPTIC_TOLERANCE);
  const scales = measureScales(loaded, runs[2], sizes);
  const measures = loaded.measures.map((measure): [string, Convergence] => {
    const values = runs.map((run) => (isSolved(run) ? run.measures[measure.name] : null));
    const scale = Math.max(scales.get(measure.name)!, ...values.map((value) => Math.abs(value ?? 0)));
    return [
      measure.name,
      convergenceOf({ values, spacings, expectedOrder, noise: NOISE * tolerance * scale }),
    ];
  });
  return { ...common, spacings, measures: Object.fromEntries(measures), warnings, runs };
}
