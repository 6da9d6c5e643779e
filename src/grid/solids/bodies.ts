/** All solid bodies together, and where straight lines meet their surface. */
import { between, dot, minus, norm, plus, unit, type Triple } from '../vector.js';
import { gradient, type Shape } from './shape.js';

/** A point, with its distance from the surface. It is in the fluid if that is above zero. */
export interface Probe {
  readonly point: Triple;
  readonly distance: number;
}

/** Normals on the two sides of a thin wall differ by more than a right angle: their product is below this. */
const OPPOSED = -0.3;
const SEARCH_STEPS = 20;

export class Bodies {
  /** Points within `tolerance` of the surface are on it. */
  constructor(
    readonly shapes: readonly Shape[],
    private readonly tolerance: number,
  ) {}

  private readonly rawDistance = (point: Triple): number => {
    let least = Infinity;
    for (const shape of this.shapes) least = Math.min(least, shape.distance(point));
    return least;
  };

  probe(point: Triple): Probe {
    const distance = this.rawDistance(point);
    return { point, distance: Math.abs(distance) <= this.tolerance ? 0 : distance };
  }

  /** The number of the body whose surface is at a point. */
  bodyAt(point: Triple): number {
    if (this.shapes.length === 1) return 0;
    const distances = this.shapes.map((shape) => shape.distance(point));
    return distances.indexOf(Math.min(...distances));
  }

  /** The direction into the fluid. */
  normal(point: Triple): Triple {
    return unit(gradient(this.rawDistance, point, this.tolerance));
  }

  nearestOnSurface({ point, distance }: Probe): Triple {
    return distance === 0 ? point : plus(point, this.normal(point), -distance);
  }

  /** The fraction of the way from a point in the fluid to one that is not, at which the surface lies. */
  surfaceBetween(fluid: Probe, solid: Probe): number {
    const distanceAt = (fraction: number): number =>
      this.probe(between(fluid.point, solid.point, fraction)).distance;
    // A line may end on the surface, or run along it for a while.
    if (solid.distance === 0 && distanceAt(0.99) > 0) return 1;
    let [low, above, high, below] = [0, fluid.distance, 1, solid.distance];
    for (let step = 0; step < SEARCH_STEPS; step++) {
      const isSecant = below < 0 && step % 3 < 2;
      const fraction = low + (high - low) * (isSecant ? above / (above - below) : 0.5);
      const distance = distanceAt(fraction);
      if (isSecant && Math.abs(distance) < 1e-4 * (fluid.distance - solid.distance)) return fraction;
      if (distance > 0) [low, above] = [fraction, distance];
      else [high, below] = [fraction, distance];
    }
    return high;
  }

  /**
   * If a thin wall parts two points in the fluid, the fraction of the way at which the first meets it.
   * A line that merely grazes a body, or clips a corner, does not count.
   */
  wallBetween(from: Probe, to: Probe): number | undefined {
    const length = norm(minus(to.point, from.point));
    if (from.distance + to.distance > length + 2 * this.tolerance) return undefined;
    const normal = this.normal(from.point);
    if (dot(normal, this.normal(to.point)) > OPPOSED) return undefined;
    // The normal flips in the middle of a wall, or else in the middle of a gap between two bodies.
    let [low, high] = [0, 1];
    while ((high - low) * length > this.tolerance / 2) {
      const fraction = (low + high) / 2;
      const probe = this.probe(between(from.point, to.point, fraction));
      if (probe.distance <= 0) return fraction * this.surfaceBetween(from, probe);
      if (dot(normal, this.normal(probe.point)) > 0) low = fraction;
      else high = fraction;
    }
    return undefined;
  }
}
