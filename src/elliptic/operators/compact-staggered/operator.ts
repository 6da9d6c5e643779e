/**
 * The fourth-order operator of Abide and Zeghmati (2017): the compact divergence of the compact gradient. Its matrix
 * is dense, but applying it takes two tridiagonal solves along each axis. Convection, and the skew terms of a
 * curvilinear grid, come from explicit polynomials of the same order. `coefficients.ts` gives the equation.
 */
import { forEachCell, type Range } from '../../../grid/grid.js';
import { formOf, Metrics } from '../../../grid/metrics.js';
import { boundarySides, type Side } from '../../../grid/sides.js';
import type { GridStore } from '../../../grid/store.js';
import { dot, minus, stepped } from '../../../grid/vector.js';
import type { Step } from '../../../kernel/backend.js';
import type { Expr, Operand } from '../../../kernel/expression.js';
import { f } from '../../../kernel/formula.js';
import { field } from '../../../kernel/variables.js';
import { assignment, sequence } from '../../../kernel/vectors.js';
import { Transfer } from '../../../multigrid/transfer.js';
import { solution, source } from '../../fields.js';
import type { EllipticProblem } from '../../problem.js';
import { periodicImages } from '../periodic-images.js';
import { axisKinds } from '../stencil.js';
import { G, halfPeclet, loadCoefficients, supply, U, walls } from './coefficients.js';
import { derivativeKernel } from './derivative.js';
import { framesOf, rangeOf } from './frames.js';
import { fitted, quadrature, type Fit } from './polynomials.js';

/** On the faces along one axis at a time: ∂φ/∂Xa, the flux Σ Gab ∂φ/∂Xb, and its part with b ≠ a. */
const gradient = field('compact gradient');
const flux = field('compact flux');
const skewFlux = field('skew flux');

const SAME: Fit = { from: 'centres', to: 'centres', points: 1 };
const SLOPE: Fit = { from: 'centres', to: 'centres', points: 5, isSlope: true };
const TO_FACES: Fit = { from: 'centres', to: 'faces', points: 4 };
const TO_WALLS: Fit = { from: 'centres', to: 'faces', points: 5 };
const TO_CENTRES: Fit = { from: 'faces', to: 'centres', points: 4 };

export class CompactStaggered {
  private readonly evaluate: Step;
  /** The axes along which φ can vary. */
  private readonly directions: readonly number[];
  private readonly boxVolume: Expr;

  constructor(
    private readonly problem: EllipticProblem,
    private readonly store: GridStore,
  ) {
    const { grid } = problem;
    this.directions = grid.directions.filter((a) => axisKinds(grid)[a] !== 'flat');
    this.boxVolume = new Metrics(formOf([grid], false)).cellVolume();
    loadCoefficients(store, problem);
    this.evaluate = sequence([
      this.images(solution),
      ...boundarySides(grid).flatMap((side) => this.wallValues(side)),
      store.bind(assignment(source, f`${this.boxVolume} * ${supply}`), grid.range()),
      ...this.directions.flatMap((a) => [
        ...this.diffusion(a),
        ...(problem.velocity ? this.convection(a) : []),
      ]),
    ]);
  }

  /** Sets `source` to the defect times each cell's volume, as finite volumes have it. */
  computeDefect(): void {
    this.evaluate.run();
  }

  /**
   * φ at the means of the cells' vertices, which on a curvilinear grid lie O(h²) off the images of the box's centres.
   * If its level `isFree`, its mean is zero to fourth order.
   */
  async values(isFree: boolean): Promise<Float64Array> {
    const { store } = this;
    const { grid } = store;
    const values = (await store.of(solution).read()) as Float64Array;
    if (!isFree && !grid.mapping) return values;

    const [frameAt, weights] = [framesOf(grid, 'centre'), grid.axes.map(quadrature)];
    let [integral, volume] = [0, 0];
    forEachCell(grid.range(), (cell) => {
      const weight = weights.reduce((product, along, a) => product * along[cell[a]], frameAt(cell).jacobian);
      integral += weight * values[grid.index(cell)];
      volume += weight;
    });
    if (isFree) forEachCell(grid.range(), (cell) => (values[grid.index(cell)] -= integral / volume));

    for (const a of grid.mapping ? this.directions : []) {
      this.polynomials(grid.range(), { [a]: SLOPE })
        .bind(store.of(solution), store.of(gradient))
        .run();
      const slopes = await store.of(gradient).read();
      forEachCell(grid.range(), (cell) => {
        const [slot, { position, gradients }] = [grid.index(cell), frameAt(cell)];
        values[slot] += slopes[slot] * dot(gradients[a], minus(grid.position(cell), position));
      });
    }
    return values;
  }

  /** Puts φ on the faces of a side into its ghosts. */
  private wallValues({ axis, outward }: Side): Step[] {
    const { store } = this;
    const { start, end } = rangeOf(store.grid, axis);
    const cells = store.grid.cells[axis];
    const faces =
      outward < 0 ? { start, end: stepped(end, axis, -cells) } : { start: stepped(start, axis, cells), end };
    const { value, extrapolatedShare } = walls[axis];
    const ghost = solution.shift(axis, Math.min(outward, 0));
    return [
      this.polynomials(faces, { [axis]: TO_WALLS }).bind(store.of(solution), store.of(flux)),
      store.bind(assignment(ghost, f`${value} + ${extrapolatedShare} * ${flux}`), faces),
    ];
  }

  /** Adds ∂/∂Xa (Σ Gab ∂φ/∂Xb) for one axis to the defect. It leaves ∂φ/∂Xa in `gradient`, for `convection`. */
  private diffusion(axis: number): Step[] {
    const { store } = this;
    const { grid } = store;
    const [faces, isPeriodic] = [rangeOf(grid, axis), grid.axes[axis].periodic];
    const across = grid.mapping ? this.directions.filter((b) => b !== axis) : [];
    const skew = across.length > 0 ? skewFlux : 0;
    const ofSolution = derivativeKernel(
      {
        axis,
        isPeriodic,
        at: 'faces',
        step: f`${solution} - ${solution.previous(axis)}`,
        knownShare: isPeriodic ? 0 : walls[axis].fluxShare,
        known: f`(${walls[axis].flux} - ${skew}) / ${G[axis][axis]}`,
      },
      gradient,
    );
    const step = f`${flux.next(axis)} - ${flux}`;
    const ofFlux = derivativeKernel(
      { axis, isPeriodic, at: 'centres', step },
      source,
      source,
      this.boxVolume,
    );
    return [
      ...across.map((b, n) =>
        this.polynomials(faces, { [axis]: TO_FACES, [b]: SLOPE }).bind(
          store.of(solution),
          store.of(skewFlux),
          n > 0 ? 'add' : 'replace',
          G[axis][b],
        ),
      ),
      store.bind(ofSolution, faces),
      store.bind(assignment(flux, f`${G[axis][axis]} * ${gradient} + ${skew}`), faces),
      this.images(flux),
      store.bind(ofFlux, grid.range()),
    ];
  }

  /** The gradient at a centre comes from the four faces around it, and more from upstream as convection prevails. */
  private convection(axis: number): Step[] {
    const { store } = this;
    const centred = f`1 / sqrt(1 + square(${halfPeclet[axis]}))`;
    const part = (shift: number, drift: Operand): Step =>
      this.polynomials(store.grid.range(), { [axis]: { ...TO_CENTRES, shift } }).bind(
        store.of(gradient),
        store.of(source),
        'add',
        f`-${this.boxVolume} * ${drift}`,
      );
    return [
      part(0, f`${centred} * ${U[axis]}`),
      part(-1, f`(1 - ${centred}) * max(${U[axis]}, 0)`),
      part(1, f`(1 - ${centred}) * min(${U[axis]}, 0)`),
    ];
  }

  /** Applies a polynomial fit along each axis that has one in `fits`. */
  private polynomials(range: Range, fits: Record<number, Fit>): Transfer {
    const { store } = this;
    const matrices = store.grid.axes.map((axis, a) => fitted(axis, fits[a] ?? SAME));
    return new Transfer(store, store, range, matrices, 1);
  }

  private images(variable: Expr): Step {
    const { store } = this;
    return periodicImages(store.grid).bind(store.backend, [store.of(variable)]);
  }
}
