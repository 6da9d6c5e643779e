/** Grids, flows and solver states as a checkpoint's arrays. Those have no padding, and so outlive the field layout. */
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { Flow, FlowProblem } from '../../flow/problem.js';
import { allValues, type NamedArray } from '../../formats/checkpoint.js';
import { Axis } from '../../grid/axis.js';
import { packedBlock, rangeOfShape, sourceOf, type FieldSource } from '../../grid/block.js';
import { AXIS_NAMES, Grid, overlap, type Range, type Location } from '../../grid/grid.js';
import type { SolverState } from '../../solve/time/settings.js';

export interface SavedArray extends NamedArray {
  /** If so, each rank gives the values that it owns. Otherwise the leader gives all. */
  readonly isShared?: boolean;
}

export function fieldArray(name: string, grid: Grid, location: Location, source: FieldSource): NamedArray {
  return { name, location, shape: grid.range(location).end.slice(0, grid.dimension), source };
}

function listArray(name: string, values: Float64Array, shape = [values.length]): NamedArray {
  return { name, shape, source: sourceOf(packedBlock(rangeOfShape(shape), values)) };
}

export function gridArrays({ axes, mapping }: Grid): NamedArray[] {
  const shape = axes.map(({ cells }) => cells + 1);
  return [
    ...axes.map(({ vertices }, a) => listArray(`grid.axis.${AXIS_NAMES[a]}`, vertices)),
    ...(mapping ? axes : []).map((_, m): NamedArray => ({
      name: `grid.points.${AXIS_NAMES[m]}`,
      shape,
      source: (range, into) => sourceOf(packedBlock(range, mapping!.within(range)[m]))(range, into),
    })),
  ];
}

/** With obstacles, a flux means a velocity only together with the open share of its face. */
export function flowArrays(problem: FlowProblem, flow: Flow): SavedArray[] {
  const { grid, scalars = [] } = problem;
  const solids = solidsOf(problem);
  const inLayout = (values: Float64Array): FieldSource => sourceOf({ layout: flow.part ?? grid, values });
  const shared = (name: string, location: Location, source: FieldSource): SavedArray => ({
    ...fieldArray(name, grid, location, source),
    isShared: true,
  });
  const inCells = (name: string, source: FieldSource): SavedArray => shared(name, 'centre', source);
  const onFaces = (name: string, sources: readonly FieldSource[]): SavedArray[] =>
    grid.directions.map((a) => shared(`${name}.${AXIS_NAMES[a]}`, a, sources[a]));
  return [
    ...onFaces('flow.flux', flow.flux.map(inLayout)),
    inCells('flow.pressure', inLayout(flow.pressure)),
    listArray('flow.drivingAcceleration', Float64Array.from(flow.drivingAcceleration)),
    ...scalars.map(({ name }, n) => inCells(`flow.scalar.${name}`, inLayout(flow.scalars![n].values))),
    ...(['k', 'epsilon'] as const).flatMap((name) => {
      const values = flow.turbulence?.[name];
      return values ? inCells(`flow.turbulence.${name}`, inLayout(values)) : [];
    }),
    ...(solids
      ? onFaces(
          'solids.aperture',
          solids.apertures.map(({ source }) => source),
        )
      : []),
    ...(solids ? [inCells('solids.fluidShare', solids.fluidShare.source)] : []),
  ];
}

export function stateArrays(grid: Grid, { numbers, fields }: SolverState): SavedArray[] {
  return [
    ...Object.entries(numbers).map(([name, value]) =>
      listArray(`solver.${name}`, Float64Array.of(value), []),
    ),
    ...Object.entries(fields).map(([name, { location, source }]) => ({
      ...fieldArray(`solver.${name}`, grid, location, source),
      isShared: true,
    })),
  ];
}

/** The way back. Nothing is read until it is asked for. */
export class StoredArrays {
  /** The grid of that run, but for any mapping. */
  readonly box: Grid;

  constructor(
    private readonly arrays: readonly NamedArray[],
    periodic: readonly boolean[],
  ) {
    this.box = new Grid(this.under('grid.axis').map((array, a) => new Axis(allValues(array), periodic[a])));
  }

  named(name: string): NamedArray | undefined {
    return this.arrays.find((array) => array.name === name);
  }

  /** Those of one group, each named without the group. */
  under(group: string): NamedArray[] {
    return this.arrays
      .filter(({ name }) => name === group || name.startsWith(`${group}.`))
      .map((array) => ({ ...array, name: array.name.slice(group.length + 1) }));
  }

  /** In the grid's field layout, with zeros for ghosts, and for all that is not `within` the given range. */
  fields(group: string, within?: Range): Float64Array[] {
    return [...this.fieldsByName(group, within).values()];
  }

  fieldsByName(group: string, within = this.box.slotRange()): Map<string, Float64Array> {
    const entries = this.under(group).map(({ name, shape, source }) => {
      const values = new Float64Array(this.box.size);
      source(overlap(rangeOfShape(shape), within), { layout: this.box, values });
      return [name, values] as const;
    });
    return new Map(entries);
  }

  /** With these scalars, in their order. Ghosts, and whatever follows from the unknowns, are not filled. */
  flow(scalars: FlowProblem['scalars'] = [], within?: Range): Flow {
    const { k, epsilon } = Object.fromEntries(this.fieldsByName('flow.turbulence', within));
    const blank = (): Float64Array => new Float64Array(this.box.size);
    return {
      turbulence: k && { k, epsilon, eddyViscosity: blank(), frictionVelocity: blank() },
      scalars: scalars.map(({ name }) => ({
        values: this.fields(`flow.scalar.${name}`, within)[0],
        inflows: blank(),
      })),
      flux: this.fields('flow.flux', within),
      pressure: this.fields('flow.pressure', within)[0],
      drivingAcceleration: [...allValues(this.under('flow.drivingAcceleration')[0])],
    };
  }

  solverState(): SolverState {
    const numbers: Record<string, number> = {};
    const fields: Record<string, SolverState['fields'][string]> = {};
    for (const array of this.under('solver')) {
      const { name, location, source } = array;
      if (location === undefined) numbers[name] = allValues(array)[0];
      else fields[name] = { location, source };
    }
    return { numbers, fields };
  }
}
