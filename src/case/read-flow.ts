/** Reads a case that has a `fluid`. */
import type { FlowProblem } from '../flow/problem.js';
import { isLargeEddy } from '../flow/turbulence/settings.js';
import type { FlowCase } from './case.js';
import { COMMON_SECTIONS, countOf, readCommon, type Reading } from './common.js';
import type { Entry } from './document/entry.js';
import { VISCOSITY } from './formula/quantities.js';
import { readOwnSchemes, withSourceTerms } from './plug-ins.js';
import { Scope } from './scope.js';
import { checkBalance, checkPassage } from './sections/balance.js';
import { readBoundaries } from './sections/boundaries.js';
import { flowPatches, flowObstacles } from './sections/flow-boundaries.js';
import { readGrid } from './sections/grid.js';
import { readInitial } from './sections/initial.js';
import { readConvection } from './sections/convection.js';
import { readSolver } from './sections/solver.js';
import { readObstacles } from './sections/obstacles.js';
import { readOutput } from './sections/output.js';
import { checkScalars } from './sections/scalar-balance.js';
import { readScalars } from './sections/scalars.js';
import { readTime } from './sections/time.js';
import { readTurbulence } from './sections/turbulence.js';
import { withTurbulentValues } from './sections/turbulent-values.js';
import { readForcing } from './sections/volume.js';
import { formatNumber } from './wording.js';

export const FLOW_SECTIONS = [
  'fluid',
  'forcing',
  'scalars',
  'turbulence',
  'initial',
  'time',
  'convection',
] as const;

export async function readFlow(root: Entry, reading: Reading): Promise<FlowCase> {
  const { options, readFile, openFile, lookUpUnit } = reading;
  const { report } = root;
  const sections = root.keys([...COMMON_SECTIONS, ...FLOW_SECTIONS]);
  const scope = new Scope(
    sections.parameters,
    lookUpUnit,
    sections.time.isGiven,
    readOwnSchemes(options, report),
  );
  const timeDraft = readTime(sections.time, scope);
  const turbulence = readTurbulence(sections.turbulence, scope);
  const instants = timeDraft?.instants;
  const features = {
    obstacles: countOf(sections.obstacles) > 0,
    scalars: countOf(sections.scalars),
    turbulence: turbulence.settings?.model,
  };
  const memory = { memoryLimit: options.memoryLimit ?? Infinity, features };
  const own = await readGrid(sections.grid, { scope, readFile, openFile, crew: options.crew, ...memory });
  const domain = { ...own, grid: own.grid && (options.grid ?? own.grid), instants };
  const viscosity = readViscosity(sections.fluid, scope, turbulence.isGiven);
  const { scalars, entries: scalarEntries } = readScalars(sections.scalars, scope, domain);
  const context = { scalars, scope, domain, readFile, turbulence, isInviscid: viscosity === 0 };
  const bodies = await readObstacles(sections.obstacles, context, flowObstacles(context));
  const boundaries = await readBoundaries(sections.boundaries, domain, bodies, flowPatches(context));
  const { initial, initialFrom, turbulentStart } = await readInitial(sections.initial, context);
  const physics = {
    convection: readConvection(
      sections.convection,
      scope,
      isLargeEddy(turbulence.settings) ? 'central' : 'quick',
    ),
    ...readForcing(sections.forcing, scope, domain),
    scalars,
    turbulence: turbulence.settings,
    initial,
  };
  const [{ grid }, { patches }] = [domain, boundaries];
  // The balance does not depend on the viscosity, so a mistake there must not hide one here.
  const outline: FlowProblem | undefined = grid &&
    patches && { grid, patches, obstacles: bodies.obstacles, viscosity: viscosity ?? 1, ...physics };
  const problem =
    outline &&
    withTurbulentValues(
      withSourceTerms(outline, options, scope, report),
      { patches: boundaries.drafts!, initial: turbulentStart },
      domain,
    );
  if (problem && (problem.obstacles || !features.obstacles))
    checkBalance(sections.boundaries, problem, instants);
  if (problem) checkPassage(sections.forcing, problem, instants);
  // A condition that was refused would look like one that is missing.
  if (problem && report.isClean)
    checkScalars(problem, scalarEntries, boundaries.drafts!, !scope.hasTime, domain.crew);

  const solver = readSolver(sections.solver, scope, domain, memory, timeDraft);
  const fieldNames = scope.fieldNames(grid?.dimension);
  const outputContext = { scope, domain, boundaries, readFile, fieldNames };
  const { every, ...output } = await readOutput(sections.output, outputContext, timeDraft?.end);
  const time = timeDraft?.settings && { ...timeDraft.settings, outputEvery: every };
  const common = readCommon(sections, { scope, domain, boundaries }, timeDraft?.end);

  if (!report.isClean || !problem) throw report.toError();
  return { kind: 'flow', ...common, problem, initialFrom, solver, time, ...output };
}

function readViscosity(fluid: Entry, scope: Scope, isTurbulent: boolean): number | undefined {
  const entry = fluid.required('{ viscosity: 0.01 }').keys(['viscosity']).viscosity.required('0.01');
  const viscosity = scope.number(entry, VISCOSITY);
  if (viscosity !== undefined && viscosity <= 0 && isTurbulent) {
    return entry.refuse(
      `Must be above zero, but is ${formatNumber(viscosity)}. A turbulence model needs the fluid's own viscosity, such as 1.5e-5 for air.`,
    );
  }
  if (viscosity === undefined || viscosity > 0 || (viscosity === 0 && scope.hasTime)) return viscosity;
  if (scope.hasTime) return entry.refuse(`Must be 0 or more, but is ${formatNumber(viscosity)}.`);
  const hint = viscosity === 0 ? ' Only a case with "time" may be inviscid.' : '';
  return entry.refuse(`Must be above zero, but is ${formatNumber(viscosity)}.${hint}`);
}
