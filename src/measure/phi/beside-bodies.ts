/** Beside a body, interpolation along grid lines would read nodes inside it. A quadratic fit takes over there. */
import type { EllipticProblem } from '../../elliptic/problem.js';
import { vertexPosition } from '../../elliptic/vertices/layout.js';
import { forEachCell, type Grid } from '../../grid/grid.js';
import { lagrangeSlopes } from '../../grid/lagrange.js';
import { dot, ORIGIN, plus, triple, type Triple } from '../../grid/vector.js';
import { ON_SURFACE } from '../bodies/beside-bodies.js';
import { REACH, type Bodies, type Neighbour } from '../bodies/bodies.js';
import { Basis, LeastSquares, type Polynomial } from '../bodies/polynomial.js';
import { WALL_WEIGHT } from '../bodies/scalar-sites.js';
import { centreInBox, nearestCell, thickness } from '../cells.js';
import type { Fluid } from '../fluid.js';
import type { Field, Rows } from '../lattice.js';
import type { Element } from '../walls/surface.js';
import { clamped } from './interpolation.js';
import type { PhiLattice } from './lattice.js';

interface Sample {
  readonly point: Triple;
  readonly value: number;
  readonly weight: number;
}

/** A cell whose diffusivity differs by more than this factor is of another material, and has other slopes. */
const SAME_MATERIAL = 3;
/** The value in a cell whose centre lies in a body matters only in a gap that has no others. */
const BURIED_WEIGHT = 1e-3;

export class PhiBesideBodies {
  private readonly grid: Grid;
  private readonly fits = new Map<number, Polynomial>();

  constructor(
    private readonly problem: EllipticProblem,
    private readonly lattice: PhiLattice,
    private readonly fluid: Fluid,
    private readonly bodies: Bodies,
  ) {
    this.grid = problem.grid;
  }

  /** Undefined where no body is within reach. The fit misses a body's value a little, which fades over one cell. */
  at(point: Triple): number | undefined {
    const { grid, bodies, problem } = this;
    const place = this.fluid.placeOf(point);
    const host = place && bodies.clearanceOf(place.cell) <= REACH ? bodies.hostOf(place) : undefined;
    if (!host) return undefined;
    const fit = this.fitAround(host);
    const foot = bodies.footOf(point, host);
    const gap = foot.distance / thickness(grid, host);
    const { condition } = problem.obstacles![foot.body];
    let [value] = fit.at(point);
    if (condition?.value && gap < ON_SURFACE) return condition.value(point);
    if (condition?.value && gap < 1)
      value += (1 - gap) * (condition.value(foot.point) - fit.at(foot.point)[0]);
    // Towards a flux, φ goes on beyond its samples.
    const [least, most] = [Math.min(...fit.samples), Math.max(...fit.samples)];
    return clamped(value, 2 * least - most, 2 * most - least);
  }

  /** On a surface. The fit's slope across it is one-sided, so a cubic along the normal replaces that where there is room. */
  gradientOn({ centre, normal, cell }: Element, phi: Field): Triple {
    const { grid, fluid } = this;
    const [[alongX], [alongY], [alongZ]] = this.fitAround(cell).gradientAt(centre);
    const fitted: Triple = [alongX, alongY, alongZ];
    const step =
      grid.volume(cell) /
      Math.max(...grid.directions.map((a) => Math.abs(dot(normal, grid.faceVector(cell, a)))));
    // One cell out, φ still comes from a fit that is one-sided.
    const distances = [0, 2, 3, 4].map((count) => count * step);
    const points = distances.map((distance) => plus(centre, normal, -distance));
    const hasRoom = points
      .slice(1)
      .every((point) => fluid.contains(point) && this.isAlike(point, this.pointIn(cell)));
    if (!hasRoom) return fitted;
    const inwards = lagrangeSlopes(distances, 0).reduce(
      (sum, weight, m) => sum + weight * phi.at(points[m]),
      0,
    );
    return plus(fitted, normal, -inwards - dot(fitted, normal));
  }

  /** Zero in solid cells. A centre inside a body moves onto its surface; others keep a value that is the solver's own. */
  mendRows(rows: Rows, valueAt: (point: Triple) => number): Rows {
    const { grid, bodies, fluid, lattice } = this;
    return {
      readRow(j, k, row, first) {
        rows.readRow(j, k, row, first);
        for (const i of bodies.nearInRow(j, k, first, row.length, lattice.onVertices ? REACH : 0)) {
          const node: Triple = [i, j, k];
          const cell = nearestCell(grid, node);
          const isInside = node.every((index, a) => index === cell[a]);
          if (!bodies.hasFluid(cell)) row[i - first] = 0;
          else if (lattice.onVertices || !isInside || bodies.solids.centres().buried.has(grid.index(cell)))
            row[i - first] = valueAt(
              bodies.pointOf(node, cell, () => fluid.fromBox(centreInBox(grid, node), false)),
            );
        }
      },
    };
  }

  private fitAround(host: Triple): Polynomial {
    const { grid, bodies } = this;
    let fit = this.fits.get(grid.index(host));
    if (fit) return fit;
    const cells = bodies
      .joinedTo(host, REACH)
      .filter(({ cell }) => this.isAlike(this.pointIn(cell), this.pointIn(host)));
    const samples = [
      ...(this.lattice.onVertices ? this.atVertices(cells) : cells.map((each) => this.atCentre(each))),
      ...cells.flatMap((each) => this.onBodies(each)),
    ];
    const sites = samples.map(({ point, weight }) => ({ point, weight, direction: [1, 0, 0] as const }));
    fit = new LeastSquares(new Basis(grid, host, 2), 1, sites).fit(samples.map(({ value }) => value));
    this.fits.set(grid.index(host), fit);
    return fit;
  }

  private pointIn(cell: Triple): Triple {
    return this.bodies.pointOf(cell, cell, () => this.grid.position(cell));
  }

  private isAlike(one: Triple, other: Triple): boolean {
    const [diffusivity] = this.problem.diffusivity;
    return !(Math.abs(Math.log(diffusivity(one) / diffusivity(other))) > Math.log(SAME_MATERIAL));
  }

  private atCentre({ cell, shift }: Neighbour): Sample {
    const slot = this.grid.index(cell);
    const weight = this.bodies.solids.centres().buried.has(slot) ? BURIED_WEIGHT : 1;
    return { point: plus(this.grid.position(cell), shift), value: this.lattice.values[slot], weight };
  }

  private atVertices(cells: readonly Neighbour[]): Sample[] {
    const { grid, bodies, lattice } = this;
    const samples = new Map<string, Sample>();
    for (const { cell, image, shift } of cells) {
      forEachCell({ start: ORIGIN, end: triple((a) => (a < grid.dimension ? 2 : 1)) }, (corner) => {
        const [vertex, key] = [plus(cell, corner), plus(image, corner).join()];
        const point = vertexPosition(grid, vertex);
        if (samples.has(key) || bodies.distance(point) <= ON_SURFACE * thickness(grid, cell)) return;
        samples.set(key, { point: plus(point, shift), value: lattice.values[grid.index(vertex)], weight: 1 });
      });
    }
    return [...samples.values()];
  }

  private onBodies({ cell, shift }: Neighbour): Sample[] {
    return this.bodies.piecesIn(cell).flatMap(({ body, centre }) => {
      const value = this.problem.obstacles![body].condition?.value?.(centre);
      return value === undefined ? [] : { point: plus(centre, shift), value, weight: WALL_WEIGHT };
    });
  }
}
