/** What a case is, in the terms of the library. */
import { solidsOf } from '../grid/solids/of-problem.js';
import { AXIS_NAMES, type Grid } from '../grid/grid.js';
import { gridBounds, gridQuality, type Worst } from '../grid/quality.js';
import { norm } from '../grid/vector.js';
import { typeOf } from '../measure/owners.js';
import { estimateMemory, type Features } from '../solve/memory.js';
import type { CaseDescription } from './api.js';
import type { LoadedCase, LoadedElliptic, LoadedFlow } from './load-case.js';
import { describeTime } from './time/length.js';

export function describeCase(loaded: LoadedCase): CaseDescription {
  const { name, title, parameters, problem, measures, warnings } = loaded;
  const { grid, patches } = problem;
  const curvilinear = grid.mapping !== undefined;
  const obstacles = describeObstacles(problem);
  const { features, ...physics } = loaded.kind === 'flow' ? describeFlow(loaded) : describeElliptic(loaded);
  return {
    format: 1,
    name,
    title,
    parameters,
    cells: grid.cellCount,
    curvilinear,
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
    obstacles,
    ...physics,
    measures: measures.map((measure) => measure.name),
    memoryBytes: estimateMemory(
      grid.axes.map(({ cells }) => cells),
      { curvilinear, obstacles: obstacles.length > 0, ...features },
    ),
    warnings,
  };
}

/** `features` are those that cost memory. */
type Physics = Pick<CaseDescription, 'scalars' | 'turbulence' | 'time' | 'elliptic'> & { features: Features };

function describeFlow({ problem, solver: { coarsening }, time, averageAfter }: LoadedFlow): Physics {
  const { scalars = [] } = problem;
  const turbulence = problem.turbulence?.model;
  return {
    scalars: scalars.map(({ name, buoyancy }) => ({ name, buoyant: buoyancy !== undefined })),
    turbulence,
    time: time && describeTime(problem, time),
    features: {
      scalars: scalars.length,
      turbulence,
      isAveraged: averageAfter !== undefined,
      coarsening,
      time,
    },
  };
}

function describeElliptic({ problem: { order }, solver: { method } }: LoadedElliptic): Physics {
  return { scalars: [], elliptic: { order, method }, features: { elliptic: { method } } };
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
