/** Grids, flows and solver states as a checkpoint's arrays. Those have no padding, and so outlive the field layout. */
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { Flow, FlowProblem } from '../../flow/problem.js';
import type { NamedArray } from '../../formats/checkpoint.js';
import { Axis } from '../../grid/axis.js';
import { AXIS_NAMES, Grid, overlap, type Range, type Location } from '../../grid/grid.js';
import type { HostArray } from '../../kernel/backend.js';
import { forEachRow } from '../../measure/lattice.js';
import { deferredField, type SolverState } from '../../solve/time/settings.js';

export function unpadded(grid: Grid, location: Location, field: HostArray): Float64Array {
  const range = grid.range(location);
  const [length, rows, layers] = range.end;
  const values = new Float64Array(length * rows * layers);
  forEachRow(grid, range, (slot, j, k) =>
    values.set(field.subarray(slot, slot + length), length * (j + rows * k)),
  );
  return values;
}

function padded(
  grid: Grid,
  { location = 'centre', values }: NamedArray,
  within = grid.slotRange(),
): Float64Array {
  const range = grid.range(location);
  const [length, rows] = range.end;
  const field = new Float64Array(grid.size);
  forEachRow(grid, overlap(range, within), (slot, j, k) => {
    const start = length * (j + rows * k);
    field.set(values.subarray(start, start + length), slot);
  });
  return field;
}

/** Its values are copied only when they are written, so that one copy is held at a time. */
export function fieldArray(
  name: string,
  grid: Grid,
  location: Location,
  field: HostArray | (() => HostArray),
): NamedArray {
  return {
    name,
    location,
    shape: grid.range(location).end.slice(0, grid.dimension),
    get values() {
      return unpadded(grid, location, typeof field === 'function' ? field() : field);
    },
  };
}

export function listArray(name: string, values: Float64Array, shape = [values.length]): NamedArray {
  return { name, shape, values };
}

export function gridArrays({ axes, mapping }: Grid): NamedArray[] {
  const shape = axes.map(({ cells }) => cells + 1);
  return [
    ...axes.map(({ vertices }, a) => listArray(`grid.axis.${AXIS_NAMES[a]}`, vertices)),
    ...(mapping?.points ?? []).map((points, m) => listArray(`grid.points.${AXIS_NAMES[m]}`, points, shape)),
  ];
}

/** With obstacles, a flux means a velocity only together with the open share of its face. */
export function flowArrays(problem: FlowProblem, flow: Flow): NamedArray[] {
  const { grid, scalars = [] } = problem;
  const solids = solidsOf(problem);
  const onFaces = (name: string, fields: readonly (HostArray | (() => HostArray))[]): NamedArray[] =>
    grid.directions.map((a) => fieldArray(`${name}.${AXIS_NAMES[a]}`, grid, a, fields[a]));
  return [
    ...onFaces('flow.flux', flow.flux),
    fieldArray('flow.pressure', grid, 'centre', flow.pressure),
    listArray('flow.drivingAcceleration', Float64Array.from(flow.drivingAcceleration)),
    ...scalars.map(({ name }, n) =>
      fieldArray(`flow.scalar.${name}`, grid, 'centre', flow.scalars![n].values),
    ),
    ...(['k', 'epsilon'] as const).flatMap((name) => {
      const values = flow.turbulence?.[name];
      return values ? fieldArray(`flow.turbulence.${name}`, grid, 'centre', values) : [];
    }),
    ...(solids
      ? onFaces(
          'solids.aperture',
          solids.apertures.map((each) => () => each.toArray()),
        )
      : []),
    ...(solids ? [fieldArray('solids.fluidShare', grid, 'centre', () => solids.fluidShare.toArray())] : []),
  ];
}

export function stateArrays(grid: Grid, { numbers, fields }: SolverState): NamedArray[] {
  return [
    ...Object.entries(numbers).map(([name, value]) =>
      listArray(`solver.${name}`, Float64Array.of(value), []),
    ),
    ...Object.entries(fields).map(([name, field]) =>
      fieldArray(`solver.${name}`, grid, field.location, () => field.values),
    ),
  ];
}

/** The way back. */
export class StoredArrays {
  readonly grid: Grid;

  constructor(
    private readonly arrays: readonly NamedArray[],
    periodic: readonly boolean[],
  ) {
    const axes = this.under('grid.axis').map(({ values }, a) => new Axis(values, periodic[a]));
    const points = this.under('grid.points').map(({ values }) => values);
    this.grid = new Grid(axes, points.length > 0 ? points : undefined);
  }

  /** Those of one group, each named without the group. */
  under(group: string): NamedArray[] {
    return this.arrays
      .filter(({ name }) => name === group || name.startsWith(`${group}.`))
      .map((array) => ({
        name: array.name.slice(group.length + 1),
        shape: array.shape,
        location: array.location,
        get values() {
          return array.values;
        },
      }));
  }

  /** In the grid's field layout, with zeros for ghosts, and in rows that are not `within` the given range. */
  fields(group: string, within?: Range): Float64Array[] {
    return [...this.fieldsByName(group, within).values()];
  }

  fieldsByName(group: string, within?: Range): Map<string, Float64Array> {
    return new Map(this.under(group).map((array) => [array.name, padded(this.grid, array, within)]));
  }

  /** With these scalars, in their order. Ghosts, and whatever follows from the unknowns, are not filled. */
  flow(scalars: FlowProblem['scalars'] = [], within?: Range): Flow {
    const { k, epsilon } = Object.fromEntries(this.fieldsByName('flow.turbulence', within));
    const blank = (): Float64Array => new Float64Array(this.grid.size);
    return {
      turbulence: k && { k, epsilon, eddyViscosity: blank(), frictionVelocity: blank() },
      scalars: scalars.map(({ name }) => ({
        values: this.fields(`flow.scalar.${name}`, within)[0],
        inflows: blank(),
      })),
      flux: this.fields('flow.flux', within),
      pressure: this.fields('flow.pressure', within)[0],
      drivingAcceleration: [...this.under('flow.drivingAcceleration')[0].values],
    };
  }

  /** Its fields are read when they are asked for. */
  solverState(): SolverState {
    const { grid } = this;
    const numbers: Record<string, number> = {};
    const fields: Record<string, SolverState['fields'][string]> = {};
    for (const array of this.under('solver')) {
      const { name, location } = array;
      if (location === undefined) numbers[name] = array.values[0];
      else fields[name] = deferredField(location, () => padded(grid, array));
    }
    return { numbers, fields };
  }
}
