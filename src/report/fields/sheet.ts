/**
 * One layer of cells, laid flat: all of a 2D grid, or a slice of a 3D one. Its nodes are the centres of the cells,
 * with a rim of nodes on the boundary, so that they span the domain exactly. Of a layer that is far finer than any
 * picture, it has only every so many cells.
 */
import type { Interval } from '../../formats/svg.js';
import type { Grid } from '../../grid/grid.js';
import { dot, minus, ORIGIN, plus, stepped, triple, unit, type Triple } from '../../grid/vector.js';
import type { SolvedFields } from '../../measure/solved.js';
import { extremesIn, sample, type Picks, type Subject } from '../../measure/samples.js';

/** The cells with index `layer` along the axis `normal`. Layers −1 and n are the boundary itself. */
export interface Cut {
  readonly normal: number;
  readonly layer: number;
}

/** By the axis that points at the viewer: those that run across and up. */
const AXES_IN_VIEW = [
  [2, 1],
  [0, 2],
  [0, 1],
];

/** A sheet that is this many times as high as wide is laid on its side. */
const TALL = 3;

/** That leaves a node to each pixel, even in a close-up. A short axis keeps all its cells. */
const [MOST_CELLS, FEWEST_ALONG] = [700 ** 2, 64];

export class Sheet {
  readonly grid: Grid;
  /** The grid's two axes in the sheet, and along each the number of nodes and the step in an array of them. */
  readonly axes: readonly number[];
  readonly counts: readonly number[];
  readonly strides: readonly number[];
  /** The unit vectors across the picture, up it, and normal to it. */
  readonly basis: readonly Triple[];
  /** Across and up. */
  readonly bounds: readonly Interval[];
  /** Along each vector of the basis: of every node, or on a Cartesian grid of every line of nodes. */
  readonly coordinates: readonly Float64Array[];
  /** Along each axis of the grid, the cells that its nodes stand for. */
  private readonly picks: Picks;

  constructor(
    fields: SolvedFields,
    readonly cut: Cut,
  ) {
    const grid = (this.grid = fields.grid);
    const picks = (this.picks = picksOf(grid, cut));
    const axes = [...AXES_IN_VIEW[cut.normal]];
    const basis = grid.mapping ? basisFacing(meanNormal(grid, cut)) : [...axes, cut.normal].map(alongAxis);
    const positions =
      grid.mapping &&
      grid.directions.map((m) => this.read(fields, { coordinate: m }, (axis) => grid.period(axis)[m]));
    const coordinates = positions
      ? basis.map((direction) => projected(positions, direction))
      : [...axes, cut.normal].map((a) => nodesAlong(grid, a, picks[a]));
    const bounds = coordinates.slice(0, 2).map(extremes);
    if (lengthOf(bounds[1]) > TALL * lengthOf(bounds[0]))
      for (const pair of [axes, basis, coordinates, bounds]) [pair[0], pair[1]] = [pair[1], pair[0]];

    [this.axes, this.basis, this.coordinates, this.bounds] = [axes, basis, coordinates, bounds];
    this.counts = axes.map((a) => picks[a].length);
    this.strides = axes[0] < axes[1] ? [1, this.counts[0]] : [this.counts[1], 1];
  }

  /** A field at all nodes, with the lower of the grid's axes running fastest. `gain` is its rise over a period. */
  read(fields: SolvedFields, subject: Subject, gain: (axis: number) => number = () => 0): Float64Array {
    const { grid, cut, picks } = this;
    const [fast, slow] = [0, 1, 2].filter((a) => a !== cut.normal);
    const [length, count] = [picks[fast].length, picks[slow].length];
    const values = sample(fields, subject, picks);
    if (grid.axes[fast].periodic) fillSeam(values, [length, 1], [count, length], gain(fast));
    if (grid.axes[slow].periodic) fillSeam(values, [count, length], [length, 1], gain(slow));
    return values;
  }

  /** Over all cells of the layer. Undefined if each has a node, so that `read` tells them. */
  extremesOf(fields: SolvedFields, subject: Subject): Interval | undefined {
    const { grid, picks, axes } = this;
    if (axes.every((a) => picks[a].length === grid.cells[a] + 2)) return undefined;
    const range = { start: triple((a) => picks[a][0]), end: triple((a) => picks[a].at(-1)! + 1) };
    return extremesIn(fields, subject, range);
  }

  /** The coordinate of node (i, j) along vector `m` of the basis. */
  coordinate(m: number, i: number, j: number): number {
    const { coordinates, strides } = this;
    if (this.grid.mapping) return coordinates[m][i * strides[0] + j * strides[1]];
    return coordinates[m][m === 0 ? i : m === 1 ? j : 0];
  }

  /** The cell that holds node (i, j), or has it on a face. */
  cellOf(i: number, j: number): Triple {
    const { axes, picks, grid } = this;
    const index = (a: number): number => picks[a][a === axes[0] ? i : a === axes[1] ? j : 0];
    return triple((a) => Math.max(0, Math.min(index(a), grid.cells[a] - 1)));
  }
}

export function lengthOf([low, high]: Interval): number {
  return high - low;
}

/** NaN is passed over. */
export function extremes(values: Float64Array): Interval {
  let low = Infinity;
  let high = -Infinity;
  for (let n = 0; n < values.length; n++) {
    if (values[n] < low) low = values[n];
    if (values[n] > high) high = values[n];
  }
  return [low, high];
}

/** The component of a field of vectors along a direction. */
export function projected(components: readonly Float64Array[], direction: Triple): Float64Array {
  if (direction.includes(1) && direction.indexOf(1) < components.length)
    return components[direction.indexOf(1)];
  const sums = new Float64Array(components[0].length);
  components.forEach((values, m) => {
    for (let n = 0; n < sums.length; n++) sums[n] += direction[m] * values[n];
  });
  return sums;
}

/** The unit normals of some of the layer's cells, from all over it. */
export function normalsOf(grid: Grid, { normal, layer }: Cut): Triple[] {
  if (grid.dimension === 2) return [alongAxis(2)];
  const cells = grid
    .scatteredCells(40)
    .map((cell) => stepped(cell, normal, Math.max(layer, 0) - cell[normal]));
  return cells.map((cell) => {
    const high = stepped(cell, normal, Number(cell[normal] < grid.cells[normal] && layer >= 0));
    return unit(plus(unit(grid.faceVector(cell, normal)), unit(grid.faceVector(high, normal))));
  });
}

export function meanNormal(grid: Grid, cut: Cut): Triple {
  return unit(normalsOf(grid, cut).reduce((sum, normal) => plus(sum, normal)));
}

/** As near to the Cartesian axes as the normal allows. */
function basisFacing(normal: Triple): Triple[] {
  const sizes = normal.map(Math.abs);
  const nearest = sizes.indexOf(Math.max(...sizes));
  const [across, up] = AXES_IN_VIEW[nearest].map(alongAxis);
  if (sizes[nearest] > 1 - 1e-9) return [across, up, alongAxis(nearest)];
  const without = (vector: Triple, part: Triple): Triple => unit(plus(vector, part, -dot(vector, part)));
  const upright = without(up, normal);
  return [
    without(without(across, normal), upright),
    upright,
    normal[nearest] > 0 ? normal : minus(ORIGIN, normal),
  ];
}

function alongAxis(axis: number): Triple {
  return stepped(ORIGIN, axis, 1);
}

/** The rim, and between it cells that are evenly spread from the first to the last. */
function picksOf({ cells, cellCount }: Grid, { normal, layer }: Cut): Picks {
  const share = Math.sqrt((MOST_CELLS * cells[normal]) / cellCount);
  return cells.map((all, a) => {
    if (a === normal) return [layer];
    const count = Math.min(all, Math.max(FEWEST_ALONG, Math.floor(share * all)));
    return [
      -1,
      ...Array.from({ length: count }, (_, n) => Math.round((n * (all - 1)) / (count - 1 || 1))),
      all,
    ];
  });
}

function nodesAlong({ axes }: Grid, a: number, picks: readonly number[]): Float64Array {
  if (a >= axes.length) return new Float64Array(1);
  const { vertices, cells } = axes[a];
  return Float64Array.from(picks, (i) => (vertices[Math.max(i, 0)] + vertices[Math.min(i + 1, cells)]) / 2);
}

/** On a periodic axis, the rim lies between the last cell and the first. Each pair is a count of nodes and their stride. */
function fillSeam(
  values: Float64Array,
  [count, step]: number[],
  [lines, lineStep]: number[],
  gain: number,
): void {
  for (let first = 0; first < lines * lineStep; first += lineStep) {
    const last = first + (count - 1) * step;
    values[first] = (values[first + step] + values[last - step] - gain) / 2;
    values[last] = values[first] + gain;
  }
}
