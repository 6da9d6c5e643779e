/** The flow of another run, as functions of the position on any grid. It is read only around the points that are asked for. */
import type { NamedArray } from '../../formats/checkpoint.js';
import { blockOf } from '../../grid/block.js';
import { combined, type ScalarFunction } from '../../grid/functions.js';
import { Grid } from '../../grid/grid.js';
import { solveRows } from '../../grid/linear-system.js';
import { ORIGIN, plus, triple, type Triple } from '../../grid/vector.js';
import type { StoredArrays } from './arrays.js';
import { sampledCells } from './samples.js';
import { Interpolation } from './interpolation.js';
import { LazyField } from './lazy-field.js';
import { nearestFluid } from './nearest-fluid.js';

const CELLS_IN_MEAN = 1000;

/**
 * Interpolates linearly between the staggered values. Fluxes F and face vectors S are interpolated alike, and
 * the velocity solves S_a · u = F_a. So uniform flow stays uniform, and the same grid gets its fluxes back.
 */
export class EarlierFlow {
  readonly grid: Grid;
  private readonly interpolation: Interpolation;
  private readonly flux: readonly LazyField[];
  private readonly pressure: LazyField;
  /** Empty, and undefined, without obstacles. */
  private readonly apertures: readonly LazyField[];
  private readonly fluidShare: LazyField | undefined;
  private readonly nearestFluid: (cell: Triple) => Triple;
  /** The components of a velocity are asked for one after the other. */
  private last: { point?: Triple; velocity: Triple } = { velocity: ORIGIN };

  constructor(
    private readonly arrays: StoredArrays,
    private readonly isTiled: boolean,
  ) {
    const fields = (group: string): LazyField[] => arrays.under(group).map((array) => this.open(array));
    const points = fields('grid.points');
    const vertexAt = (index: Triple): Triple => triple((m) => points[m]?.at(index) ?? 0);
    this.grid = points.length > 0 ? new Grid(arrays.box.axes, vertexAt) : arrays.box;
    this.interpolation = new Interpolation(this.grid);
    [this.flux, this.apertures] = [fields('flow.flux'), fields('solids.aperture')];
    [[this.pressure], [this.fluidShare]] = [fields('flow.pressure'), fields('solids.fluidShare')];
    this.nearestFluid = nearestFluid(this.grid, (cell) => this.isFluid(cell));
  }

  covers(point: Triple): boolean {
    return this.interpolation.covers(point);
  }

  velocityAt(point: Triple): Triple {
    if (this.last.point?.every((x, m) => x === point[m])) return this.last.velocity;
    const { grid } = this;
    const place = this.interpolation.placeOf(point);
    if (!place) return ORIGIN;
    const fluxes = [0, 0, 0];
    const vectors = grid.directions.map((axis) => {
      let vector = ORIGIN;
      this.interpolation.forEachNode(place, axis, (face, weight) => {
        // What the face would carry if it were wholly open.
        const share = this.apertures[axis]?.at(face) ?? 1;
        fluxes[axis] += share && weight * (this.flux[axis].at(face) / share);
        vector = plus(vector, grid.faceVector(face, axis), weight);
      });
      return vector;
    });
    this.last = { point, velocity: solveRows(vectors, fluxes) };
    return this.last.velocity;
  }

  /** Solid cells have no pressure, and so no weight. */
  pressureAt(point: Triple): number {
    const place = this.interpolation.placeOf(point);
    if (!place) return 0;
    let [sum, total] = [0, 0];
    this.interpolation.forEachNode(place, 'centre', (cell, weight) => {
      if (!this.isFluid(cell)) return;
      sum += weight * this.pressure.at(cell);
      total += weight;
    });
    return total && sum / total;
  }

  scalar(name: string): ScalarFunction | undefined {
    const array = this.arrays.named(`flow.scalar.${name}`);
    return array && this.fromCells(array, (value) => value);
  }

  /** Undefined unless that run had k-ε. Logarithms are interpolated. */
  turbulent(name: 'k' | 'epsilon'): ScalarFunction | undefined {
    const array = this.arrays.named(`flow.turbulence.${name}`);
    return array && combined(Math.exp, this.fromCells(array, Math.log));
  }

  /** A solid cell has the value of the nearest fluid, as the new run may have fluid there. */
  private fromCells(array: NamedArray, transform: (value: number) => number): ScalarFunction {
    const field = this.open(array);
    const valueIn = (cell: Triple): number => transform(field.at(this.nearestFluid(cell)));
    let mean: number | undefined;
    return (point) => this.interpolation.inCells(valueIn, point) ?? (mean ??= this.meanOf(array, transform));
  }

  /** For what lies outside a curvilinear grid. The cells are all over it, so they are read singly, and not kept. */
  private meanOf(array: NamedArray, transform: (value: number) => number): number {
    const single = ({ source }: NamedArray, cell: Triple): number =>
      blockOf(source, { start: cell, end: plus(cell, [1, 1, 1]) }).values[0];
    const shares = this.arrays.named('solids.fluidShare');
    const sample = sampledCells(this.grid, CELLS_IN_MEAN).filter(
      (cell) => !shares || single(shares, cell) > 0,
    );
    const cells = sample.length > 0 ? sample : [this.nearestFluid(ORIGIN)];
    return cells.reduce((sum, cell) => sum + transform(single(array, cell)), 0) / cells.length;
  }

  private isFluid(cell: Triple): boolean {
    return this.fluidShare?.at(cell) !== 0;
  }

  private open({ shape, source }: NamedArray): LazyField {
    return new LazyField(shape, source, this.isTiled);
  }
}
