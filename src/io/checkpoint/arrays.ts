/** Grids, flows and solver states as a checkpoint's arrays. Those have no padding, and so outlive the field layout. */
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { Flow, FlowProblem } from '../../flow/problem.js';
import { allValues, type NamedArray } from '../../formats/checkpoint.js';
import { Axis } from '../../grid/axis.js';
import { packedBlock, rangeOfShape, sourceOf, type FieldSource } from '../../grid/block.js';
import { AXIS_NAMES, Grid, overlap, type Location } from '../../grid/grid.js';
import type { Part } from '../../grid/partition/part.js';
import type { SolverState } from '../../solve/time/settings.js';

/** All that a checkpoint holds. Of those that lie over the grid, a rank need only be able to give the values that it owns. */
export function checkpointArrays(
  problem: FlowProblem,
  flow: Flow,
  more: readonly NamedArray[],
): NamedArray[] {
  return [...gridArrays(problem.grid), ...flowArrays(problem, flow), ...more];
}

/** A field, or the vertices of a curvilinear grid; not a list or a number. */
export function liesOverGrid({ shape }: Pick<NamedArray, 'shape'>): boolean {
  return shape.length > 1;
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
function flowArrays(problem: FlowProblem, flow: Flow): NamedArray[] {
  const { grid, scalars = [] } = problem;
  const solids = solidsOf(problem);
  const inLayout = (values: Float64Array): FieldSource => sourceOf({ layout: flow.part ?? grid, values });
  const inCells = (name: string, source: FieldSource): NamedArray => fieldArray(name, grid, 'centre', source);
  const onFaces = (name: string, sources: readonly FieldSource[]): NamedArray[] =>
    sources.map((source, a) => fieldArray(`${name}.${AXIS_NAMES[a]}`, grid, a, source));
  const apertures = solids?.apertures.map(({ source }) => source) ?? [];
  return [
    ...onFaces('flow.flux', flow.flux.map(inLayout)),
    inCells('flow.pressure', inLayout(flow.pressure)),
    listArray('flow.drivingAcceleration', Float64Array.from(flow.drivingAcceleration)),
    ...scalars.map(({ name }, n) => inCells(`flow.scalar.${name}`, inLayout(flow.scalars![n].values))),
    ...(['k', 'epsilon'] as const).flatMap((name) => {
      const values = flow.turbulence?.[name];
      return values ? inCells(`flow.turbulence.${name}`, inLayout(values)) : [];
    }),
    ...onFaces('solids.aperture', apertures),
    ...(solids ? [inCells('solids.fluidShare', solids.fluidShare.source)] : []),
  ];
}

export function stateArrays(grid: Grid, { numbers, fields }: SolverState): NamedArray[] {
  return [
    ...Object.entries(numbers).map(([name, value]) =>
      listArray(`solver.${name}`, Float64Array.of(value), []),
    ),
    ...Object.entries(fields).map(([name, { location, source }]) =>
      fieldArray(`solver.${name}`, grid, location, source),
    ),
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

  /**
   * With these scalars, in their order: all of it, or a rank's part. Ghosts are not filled, and the fields that follow
   * from the unknowns are empty.
   */
  flow(scalars: FlowProblem['scalars'] = [], part?: Part): Flow {
    const [layout, held] = [part ?? this.box, part?.held ?? this.box.slotRange()];
    const load = ({ shape, source }: NamedArray): Float64Array => {
      const values = new Float64Array(layout.size);
      source(overlap(rangeOfShape(shape), held), { layout, values });
      return values;
    };
    const [k, epsilon] = ['k', 'epsilon'].flatMap((name) => this.under(`flow.turbulence.${name}`).map(load));
    const empty = new Float64Array();
    return {
      part,
      turbulence: k && { k, epsilon, eddyViscosity: empty, frictionVelocity: empty },
      scalars: scalars.map(({ name }) => ({
        values: load(this.named(`flow.scalar.${name}`)!),
        inflows: empty,
      })),
      flux: this.under('flow.flux').map(load),
      pressure: load(this.named('flow.pressure')!),
      drivingAcceleration: [...allValues(this.named('flow.drivingAcceleration')!)],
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
