/** What a case is, in the terms of the library. */
import { solidsOf } from '../grid/solids/of-problem.js';
import { AXIS_NAMES, type Grid } from '../grid/grid.js';
import { gridBounds, gridQuality, type Worst } from '../grid/quality.js';
import { norm } from '../grid/vector.js';
import { typeOf } from '../measure/owners.js';
import { estimateMemory, type Features } from '../solve/memory.js';
import type { CaseDescription, CheckOptions } from './api.js';
import type { LoadedCase, LoadedElliptic, LoadedFlow } from './load-case.js';
import { describeTime } from './time/length.js';

export function describeCase(loaded: LoadedCase, backend?: CheckOptions['backend']): CaseDescription {
  const { name, title, parameters, problem, measures, warnings } = loaded;
  const { grid, patches } = problem;
  const { cells, features } = sizeOf(loaded);
  const physics = loaded.kind === 'flow' ? describeFlow(loaded) : describeElliptic(loaded);
  return {
    format: 1,
    name,
    title,
    parameters,
    cells: grid.cellCount,
    curvilinear: grid.mapping !== undefined,
    bounds: gridBounds(grid),
    axes: grid.axes.map((axis, a) => {
      const widths = Float64Array.from({ length: axis.cells }, (_, i) => axis.width(i)).sort();
      return {
        name: AXIS_NAMES[a],
        range: [axis.vertex(0), axis.vertex(axis.cells)],
        cells: axis.cells,
        widths: [widths[0], widths[axis.cells - 1]],
        periodic: axis.periodic,
      };
    }),
    quality: describeQuality(grid),
    patches: patches.map((patch) => ({ name: patch.name, type: typeOf(patch) })),
    obstacles: describeObstacles(problem),
    ...physics,
    measures: measures.map((measure) => measure.name),
    memoryBytes: estimateMemory(cells, { ...features, isRefined: backend === 'gpu' }),
    warnings,
  };
}

/** What decides how much memory a case takes. */
export function sizeOf(loaded: LoadedCase): { cells: number[]; features: Features } {
  const { grid, obstacles = [] } = loaded.problem;
  const cells = grid.axes.map((axis) => axis.cells);
  const geometry = { curvilinear: grid.mapping !== undefined, obstacles: obstacles.length > 0 };
  if (loaded.kind !== 'flow') return { cells, features: { ...geometry, elliptic: loaded.solver } };
  const { problem, solver, time, averageAfter } = loaded;
  const physics = { scalars: problem.scalars?.length, turbulence: problem.turbulence?.model, time };
  const { coarsening, smoother } = solver;
  const isAveraged = averageAfter !== undefined;
  return { cells, features: { ...geometry, ...physics, coarsening, smoother, isAveraged } };
}

type Physics = Pick<CaseDescription, 'scalars' | 'turbulence' | 'time' | 'elliptic'>;

function describeFlow({ problem, time }: LoadedFlow): Physics {
  const { scalars = [] } = problem;
  return {
    scalars: scalars.map(({ name, buoyancy }) => ({ name, buoyant: buoyancy !== undefined })),
    turbulence: problem.turbulence?.model,
    time: time && describeTime(problem, time),
  };
}

function describeElliptic({ problem: { order }, solver: { method } }: LoadedElliptic): Physics {
  return { scalars: [], elliptic: { order, method } };
}

function describeQuality(grid: Grid): CaseDescription['quality'] {
  const placed = ({ value, cell }: Worst): CaseDescription['quality']['growth'] => ({
    value,
    cell: cell.slice(0, grid.dimension),
    position: grid.position(cell).slice(0, grid.dimension),
  });
  const { skewness, aspectRatio, growth } = gridQuality(grid);
  return { skewness: placed(skewness), aspectRatio: placed(aspectRatio), growth: placed(growth) };
}

function describeObstacles(problem: LoadedCase['problem']): CaseDescription['obstacles'] {
  const surface = solidsOf(problem)?.surface ?? [];
  return (problem.obstacles ?? []).map(({ name }, body) => {
    const pieces = surface.filter((piece) => piece.body === body);
    const area = pieces.reduce((sum, { vector }) => sum + norm(vector), 0);
    return { name, area, cells: new Set(pieces.map(({ cell }) => problem.grid.index(cell))).size };
  });
}
