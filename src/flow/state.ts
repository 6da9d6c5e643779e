/** Moves a flow between the user's terms and a back end's arrays. */
import { forEachCell, type Grid, type Location, type Triple } from '../grid/grid.js';
import type { Discretisation } from './discretisation.js';
import { drivingAcceleration, flux, momentumSource, pressure } from './fields.js';
import type { Flow, FlowProblem } from './problem.js';

function sampled(grid: Grid, location: Location, valueAt: (cell: Triple, position: Triple) => number): Float64Array {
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
    const within = (i: number): number => (along.periodic || (i >= 0 && i < along.cells) ? along.width(i) : 0);
    const source = sampled(grid, axis, (cell, position) => {
      const value = component(position);
      largest = Math.max(largest, Math.abs(value));
      return (value * (within(cell[axis] - 1) + within(cell[axis]))) / 2;
    });
    store.of(momentumSource[axis]).write(source);
  });
  return largest;
}

export function loadInitialFlow({ grid, store, fillGhosts }: Discretisation, { initial }: FlowProblem): void {
  initial?.velocity?.forEach((component, axis) => {
    store.of(flux[axis]).write(sampled(grid, axis, (cell, at) => component(at) * grid.faceArea(cell, axis)));
  });
  const initialPressure = initial?.pressure;
  if (initialPressure) store.of(pressure).write(sampled(grid, 'centre', (_, at) => initialPressure(at)));
  fillGhosts.run();
}

export async function readFlow({ grid, store, sides }: Discretisation): Promise<Flow> {
  const read = async (variable: typeof pressure): Promise<Float64Array> => (await store.of(variable).read()) as Float64Array;
  const flow = {
    flux: await Promise.all(grid.directions.map((axis) => read(flux[axis]))),
    pressure: await read(pressure),
    drivingAcceleration: await Promise.all(grid.directions.map(async (a) => (await read(drivingAcceleration[a]))[0])),
  };
  if (!sides.some(({ open }) => open.some(Boolean))) removeMean(grid, flow.pressure);
  return flow;
}

function removeMean(grid: Grid, values: Float64Array): void {
  let [integral, volume] = [0, 0];
  const [widths] = grid.axes.map((axis) => Float64Array.from({ length: axis.cells }, (_, i) => axis.width(i)));
  forEachCell({ start: [0, 0, 0], end: [1, grid.cells[1], grid.cells[2]] }, (row) => {
    const [start, area] = [grid.index(row), grid.faceArea(row, 0)];
    for (let i = 0; i < widths.length; i++) integral += area * widths[i] * values[start + i];
    volume += area * grid.axes[0].length;
  });
  const mean = integral / volume;
  for (let slot = 0; slot < values.length; slot++) values[slot] -= mean;
}
