/** The metrics of a curvilinear grid. They are fields, which kernels work out once from the vertices. */
import { sum } from '../kernel/arithmetic.js';
import type { Step } from '../kernel/backend.js';
import type { Expr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { pointKernel, type Assignment, type Kernel } from '../kernel/kernel.js';
import { memoised } from '../kernel/memoised.js';
import { cross, dot, dualBasis } from '../kernel/small-vectors.js';
import { field, parameter } from '../kernel/variables.js';
import { sequence } from '../kernel/vectors.js';
import { GHOSTS } from './axis.js';
import { forEachCell, type Location, type Range } from './grid.js';
import { Metrics, type GridForm } from './metrics.js';
import type { GridStore } from './store.js';
import { ORIGIN, triple } from './vector.js';

const AXES = [0, 1, 2];
const vertex = AXES.map((component) => field(`vertex ${component}`));
const handedness = parameter('handedness');

const faceVector = AXES.map((axis) => AXES.map((component) => field(`face ${axis} ${component}`)));
const faceArea = AXES.map((axis) => field(`area ${axis}`));
const cellVolume = field('volume');
/** The skew parts are small corrections, and vanish on orthogonal grids, so single precision serves. */
const conductance = memoised((location: Location, axis: number, along: number) =>
  field(`conductance ${location} ${axis} ${along}`, along === axis ? 'f64' : 'f32'),
);

/** Where no step along a side stays in the fluid, this weight still gives the direction of such a step. */
const TRACE = 1e-30;

export class CurvedMetrics extends Metrics {
  private readonly faceKernel = this.buildFaceKernel();
  private readonly sideKernels = [...this.directions, 'centre' as const].flatMap((location) =>
    this.directions.map((axis) => ({ location, axis, kernel: this.buildSideKernel(location, axis) })),
  );

  /** Area times normal. */
  faceVector(axis: number): Expr[] {
    return faceVector[axis].slice(0, this.directions.length);
  }

  override faceArea(axis: number): Expr {
    return faceArea[axis];
  }

  override normal(axis: number, component: number): Expr {
    return f`${faceVector[axis][component]} * (1 / ${faceArea[axis]})`;
  }

  /** The distance between the two cells' centres, along the normal; half of it on the boundary. */
  override length(axis: number): Expr {
    const share = f`${this.extent(axis, axis)} / ${this.gap('centre', axis)}`;
    return f`${share} * ${faceArea[axis]} / ${this.conductance('centre', axis)}`;
  }

  override cellVolume(): Expr {
    return cellVolume;
  }

  override conductance(location: Location, axis: number, along = axis): Expr {
    return conductance(location, axis, along);
  }

  /** Works out a grid's metrics. Any solids must be in the store by the time it runs. */
  bind(store: GridStore): Step {
    const { grid } = store;
    const mapping = grid.mapping!;
    const around = (before: number, after: (axis: number) => number): Range => ({
      start: triple((a) => (a < grid.dimension ? -before : 0)),
      end: triple((a) => grid.cells[a] + (a < grid.dimension ? after(a) : 0)),
    });
    const launches = [
      store.bind(
        this.faceKernel,
        around(GHOSTS, () => GHOSTS),
      ),
      ...this.sideKernels.map(({ location, axis, kernel }) =>
        store.bind(
          kernel,
          around(0, (a) => (a === axis && a === location ? 2 : 1)),
        ),
      ),
    ];
    return {
      run() {
        const points = grid.directions.map(() => new Float64Array(store.layout.size));
        // Measured from the first vertex, positions lose no digits to a distant origin.
        const origin = mapping.vertex(ORIGIN);
        forEachCell(store.held, (index) => {
          const [point, slot] = [mapping.vertex(index), store.layout.index(index)];
          for (let c = 0; c < points.length; c++) points[c][slot] = point[c] - origin[c];
        });
        points.forEach((values, c) => store.writeHeld(vertex[c], values));
        store.set(handedness, mapping.handedness);
        sequence(launches).run();
        for (const c of grid.directions) store.of(vertex[c]).free();
      },
    };
  }

  /** The mean of the vertices of a cell or a face. */
  private position(location: Location): Expr[] {
    const average = (value: Expr, axis: number): Expr => f`(${value} + ${value.next(axis)}) / 2`;
    return this.directions.map((c) => this.across(location).reduce(average, vertex[c]));
  }

  private buildFaceKernel(): Kernel {
    const { directions } = this;
    const vectors = directions.map((axis) => {
      // The tangents through the middle of the face, taken in cyclic order.
      const tangents = directions.slice(1).map((n) => {
        const along = (axis + n) % directions.length;
        const others = this.across(axis).filter((a) => a !== along);
        return directions.map((c) => {
          const edge = f`${vertex[c].next(along)} - ${vertex[c]}`;
          return others.reduce((value, a) => f`(${value} + ${value.next(a)}) / 2`, edge);
        });
      });
      const sign = directions.length === 2 && axis === 1 ? -1 : 1;
      return cross(tangents).map((component) => f`${sign} * ${handedness} * ${component}`);
    });
    return pointKernel('face metrics', {
      stores: directions.flatMap((axis): Assignment[] => [
        ...vectors[axis].map((value, c): Assignment => [faceVector[axis][c], value]),
        [faceArea[axis], f`sqrt(${dot(vectors[axis], vectors[axis])})`],
      ]),
    });
  }

  /**
   * Taken of the position, the differences at a side form a basis. Its dual turns those of any quantity into
   * a gradient, which is then exact for linear quantities.
   */
  private buildSideKernel(location: Location, axis: number): Kernel {
    const { directions } = this;
    const position = this.position(location);
    const steps = directions.map((along) =>
      position.map((x) => this.difference(location, axis, along, (offset) => x.at(offset), ORIGIN, TRACE)),
    );
    const side = this.faceVector(axis).map((component) => this.throughSide(location, axis, component));
    const stores = dualBasis(steps).map((dual, along): Assignment => {
      const value = dot(side, dual);
      // Ghost cells may be flat. Their equations are masked out, but must stay finite for that.
      return [conductance(location, axis, along), f`abs(${value}) < 1e300 ? ${value} : 1`];
    });
    if (location === 'centre' && axis === 0) stores.push([cellVolume, this.volumeFromFaces()]);
    return pointKernel('side metrics', { stores });
  }

  /** By the divergence theorem. */
  private volumeFromFaces(): Expr {
    const centre = this.position('centre');
    const outflow = sum(this.directions, (axis) => {
      const through = (high: number): Expr =>
        sum(
          this.position(axis),
          (x, c) => f`(${x.shift(axis, high)} - ${centre[c]}) * ${faceVector[axis][c].shift(axis, high)}`,
        );
      return f`${through(1)} - ${through(0)}`;
    });
    return f`${outflow} / ${this.directions.length}`;
  }
}

export const metricsOf = memoised((form: GridForm): Metrics =>
  form.isCurved ? new CurvedMetrics(form) : new Metrics(form),
);
