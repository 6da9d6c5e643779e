/** What a run starts from: the case's own initial values, and those of the result that `initial.from` names. */
import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describeProblem } from '../../case/error.js';
import { formatNumber, quoted } from '../../case/wording.js';
import type { ScalarFunction } from '../../grid/functions.js';
import type { FlowProblem } from '../../flow/problem.js';
import { CHECKPOINT_FILE, type NamedArray } from '../../formats/checkpoint.js';
import type { FieldSource } from '../../grid/block.js';
import { forEachCell, type Grid } from '../../grid/grid.js';
import type { Triple } from '../../grid/vector.js';
import { ALONE } from '../../kernel/communicator.js';
import { InputError } from '../errors.js';
import type { LoadedFlow } from '../load-case.js';
import type { Team } from '../ranks/team.js';
import { fieldArray } from './arrays.js';
import { EarlierFlow } from './earlier-flow.js';
import { readCheckpoint, type Checkpoint } from './file.js';
import { sampledCells } from './samples.js';
import { Interpolation } from './interpolation.js';
import { LazyField } from './lazy-field.js';

const CELLS_CHECKED_FOR_COVER = 1000;

export interface Start {
  /** The case's own, but with the initial flow that `initial.from` names. */
  readonly problem: FlowProblem;
  /** For checkpoints: the buoyant scalars that came from another run. They may set the ambient fluid for good. */
  readonly inherited: readonly NamedArray[];
  readonly warnings: readonly string[];
  readonly resumed?: Checkpoint;
}

/** With a `team`, it takes all ranks. */
export function startOf({ problem, initialFrom, directory = '' }: LoadedFlow, team?: Team): Start {
  if (!initialFrom) return { problem, inherited: [], warnings: [] };
  const about = (message: string): string => describeProblem({ ...initialFrom.origin, message });
  const named = resolve(directory, initialFrom.path);
  const purpose = about('Cannot start from this result');
  const { arrays } = readCheckpoint(
    isFolder(named) ? join(named, CHECKPOINT_FILE) : named,
    purpose,
    "Name a results folder or its checkpoint. Paths start from the case's directory.",
    team?.ranks,
  );
  const { grid, scalars = [] } = problem;
  if (arrays.box.dimension > grid.dimension)
    throw new InputError(`${purpose}: it is 3D, and this grid is 2D.`);

  const earlier = new EarlierFlow(arrays, team !== undefined);
  const outside = shareOutside(earlier, grid, team);
  if (outside === 1)
    throw new InputError(`${purpose}: its grid lies elsewhere. Check the positions and the units.`);
  const filling = earlier.grid.mapping ? 'start at rest' : 'take the nearest values';
  const warning = `About ${formatNumber(100 * outside, 2)} % of the cells lie outside the grid of this result. They ${filling}.`;
  const warnings = outside > 0 ? [warning] : [];

  const inherited = new Map<string, FieldSource>();
  // Beside `from`, the case's own velocity is its perturbation.
  const { velocity: noise, turbulence } = problem.initial ?? {};
  const initial = {
    isFromGrid: true,
    velocity: grid.directions.map(
      (m) => (point: Triple) => earlier.velocityAt(point)[m] + (noise?.[m](point) ?? 0),
    ),
    turbulence: {
      k: turbulence?.k ?? earlier.turbulent('k'),
      epsilon: turbulence?.epsilon ?? earlier.turbulent('epsilon'),
    },
    pressure: (point: Triple) => earlier.pressureAt(point),
    scalars: scalars.map(({ name, buoyancy }, n) => {
      const own = problem.initial?.scalars?.[n];
      if (own) return own;
      const found = earlier.scalar(name);
      if (!found)
        warnings.push(`This result has no scalar ${quoted(name)}. Give its start under initial.scalars.`);
      else if (buoyancy) inherited.set(name, atCentres(grid, found));
      return found;
    }),
  };
  return { ...inheriting({ ...problem, initial }, inherited, team), warnings: warnings.map(about) };
}

/** The source is not read again. */
export function resumedStart({ problem }: LoadedFlow, resumed: Checkpoint, team?: Team): Start {
  const inherited = resumed.arrays.under('initial.scalar').map(({ name, source }) => [name, source] as const);
  return { ...inheriting(problem, new Map(inherited), team), warnings: [], resumed };
}

/** Of a sample of the cells. Each rank looks for its own. */
function shareOutside(earlier: EarlierFlow, grid: Grid, team?: Team): number {
  const { start, end } = team?.blockOn(grid) ?? grid.range();
  const cells = sampledCells(grid, CELLS_CHECKED_FOR_COVER);
  const own = cells.filter((cell) => cell.every((index, a) => index >= start[a] && index < end[a]));
  const missed = own.filter((cell) => !earlier.covers(grid.position(cell))).length;
  return (team?.ranks ?? ALONE).allGather([missed]).reduce((sum, count) => sum + count) / cells.length;
}

function atCentres(grid: Grid, valueAt: ScalarFunction): FieldSource {
  return (range, { layout, values }) =>
    forEachCell(range, (cell) => (values[layout.index(cell)] = valueAt(grid.position(cell))));
}

function inheriting(
  problem: FlowProblem,
  sources: ReadonlyMap<string, FieldSource>,
  team?: Team,
): Omit<Start, 'warnings'> {
  if (sources.size === 0) return { problem, inherited: [] };
  const { grid, initial } = problem;
  const interpolation = new Interpolation(grid);
  const inherited: NamedArray[] = [];
  const scalars = problem.scalars!.map(({ name }, n): ScalarFunction | undefined => {
    if (!sources.has(name)) return initial?.scalars?.[n];
    const field = new LazyField(grid.cells.slice(0, grid.dimension), sources.get(name)!, team !== undefined);
    // Every checkpoint needs the rank's own cells, and the file that they come from may be gone by then.
    forEachCell(team?.blockOn(grid) ?? grid.range(), (cell) => field.at(cell));
    inherited.push(fieldArray(`initial.scalar.${name}`, grid, 'centre', field.source));
    return (point) => interpolation.inCells((cell) => field.at(cell), point) ?? NaN;
  });
  return { problem: { ...problem, initial: { ...initial, scalars } }, inherited };
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false; // Reading it will tell why.
  }
}
