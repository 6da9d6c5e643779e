/** Moves a flow between the user's terms and a back end's arrays. */
import { forEachCell, type Grid, type Location } from '../grid/grid.js';
import type { Triple } from '../grid/vector.js';
import { pressureDatum } from './boundary/values.js';
import type { Discretisation } from './discretisation.js';
import { drivingAcceleration, flux, momentumSource, pressure } from './fields.js';
import type { Flow, FlowProblem } from './problem.js';

function sampled(
  grid: Grid,
  location: Location,
  valueAt: (cell: Triple, position: Triple) => number,
): Float64Array {
  const values = new Float64Array(grid.size);
  forEachCell(grid.range(location), (cell) => {
    values[grid.index(cell)] = valueAt(cell, grid.position(cell, location));
  });
  return values;
}

/** Sets the body force, and gives its largest component. */
export function loadBodyForce({ grid, store }: Discretisation, { acceleration }: FlowProblem): number {
  let largest = 0;
  acceleration?.forEach((component, axis) => {
    const along = grid.axes[axis];
    const within = (i: number): number =>
      along.periodic || (i >= 0 && i < along.cells) ? along.width(i) : 0;
    const source = sampled(grid, axis, (cell, position) => {
      const value = component(position);
      largest = Math.max(largest, Math.abs(value));
      return (value * (within(cell[axis] - 1) + within(cell[axis]))) / 2;
    });
    store.of(momentumSource[axis]).write(source);
  });
  return largest;
}

export function loadInitialFlow({ grid, store, fillGhosts }: Discretisation, problem: FlowProblem): void {
  const { initial } = problem;
  initial?.velocity?.forEach((component, axis) => {
    store.of(flux[axis]).write(sampled(grid, axis, (cell, at) => component(at) * grid.faceArea(cell, axis)));
  });
  const initialPressure = initial?.pressure;
  if (initialPressure) {
    const datum = pressureDatum(problem) ?? 0;
    store.of(pressure).write(sampled(grid, 'centre', (_, at) => initialPressure(at) - datum));
  }
  fillGhosts.run();
}

export async function readFlow({ grid, store }: Discretisation, problem: FlowProblem): Promise<Flow> {
  const read = async (variable: typeof pressure): Promise<Float64Array> =>
    (await store.of(variable).read()) as Float64Array;
  const flow = {
    flux: await Promise.all(grid.directions.map((axis) => read(flux[axis]))),
    pressure: await read(pressure),
    drivingAcceleration: await Promise.all(
      grid.directions.map(async (a) => (await read(drivingAcceleration[a]))[0]),
    ),
  };
  const level = pressureDatum(problem) ?? -volumeMean(grid, flow.pressure);
  for (let slot = 0; slot < grid.size; slot++) flow.pressure[slot] += level;
  return flow;
}

function volumeMean(grid: Grid, values: Float64Array): number {
  let [integral, volume] = [0, 0];
  const [widths] = grid.axes.map((axis) =>
    Float64Array.from({ length: axis.cells }, (_, i) => axis.width(i)),
  );
  forEachCell({ start: [0, 0, 0], end: [1, grid.cells[1], grid.cells[2]] }, (row) => {
    const [start, area] = [grid.index(row), grid.faceArea(row, 0)];
    for (let i = 0; i < widths.length; i++) integral += area * widths[i] * values[start + i];
    volume += area * grid.axes[0].length;
  });
  return integral / volume;
}
