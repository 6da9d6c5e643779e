/**
 * A ghost's equation is the boundary condition at its foot B, for the interpolant φ̃ on the 3 × 3 (× 3) vertices from
 * the ghost towards the domain:
 *
 *     φ̃(B) = value,    or    −n·K∇φ̃(B) = flux,    with n pointing into the domain.
 */
import { vectorAt } from '../../grid/functions.js';
import type { Grid } from '../../grid/grid.js';
import { lagrangeCurvatures, lagrangeSlopes, lagrangeWeights } from '../../grid/lagrange.js';
import { dot, minus, norm, ORIGIN, scaled, stepped, triple, type Triple } from '../../grid/vector.js';
import { vertexPosition } from '../vertices/layout.js';
import { ROLES, type Ghost, type LevelSetDomain } from './domain.js';
import type { SurfacePoint } from './foot.js';

export interface GhostRow {
  /** By the slots of the vertices that it reads. */
  readonly weights: ReadonlyMap<number, number>;
  /** In relaxation, the change of the ghost's value over its residual. */
  readonly rate: number;
  /** Each kind of condition is multiplied by this, which makes its residual comparable to an inner one. */
  readonly scales: { readonly value: number; readonly flux: number };
  readonly at: SurfacePoint;
}

/**
 * Solving a condition for the ghost would diverge, so it is relaxed. A step removes at most this share
 * of its residual (the paper's c_D, and its c_N / h).
 */
const MOST_RATE = 0.9;

/** Smaller weights are rounding, as where the surface runs along a grid line. */
const NEGLIGIBLE = 1e-9;

/** What a vertex adds to the interpolant's value and gradient. */
interface Share {
  readonly vertex: Triple;
  readonly value: number;
  readonly gradient: Triple;
}

/** A vertex `step` places from the ghost, with its weights in a parabola's value, slope and second derivative at B. */
type ParabolaNode = Readonly<Record<'step' | 'value' | 'slope' | 'bend', number>>;

/** The ghost and the next two vertices along an axis. */
function parabolaAlong(grid: Grid, { vertex, point, normal }: Ghost, axis: number): ParabolaNode[] {
  const steps = [0, 1, 2].map((k) => (normal[axis] < 0 ? -k : k));
  const positions = steps.map((step) => grid.axes[axis].vertex(vertex[axis] + step));
  const [values, slopes, bends] = [lagrangeWeights, lagrangeSlopes, lagrangeCurvatures].map((weightsOf) =>
    weightsOf(positions, point[axis]),
  );
  return steps.map((step, k) => ({ step, value: values[k], slope: slopes[k], bend: bends[k] }));
}

function quadraticShares(grid: Grid, ghost: Ghost): Share[] {
  let shares: Share[] = [{ vertex: ghost.vertex, value: 1, gradient: ORIGIN }];
  for (const axis of grid.directions) {
    shares = parabolaAlong(grid, ghost, axis).flatMap(({ step, value, slope }) =>
      shares.map((share) => ({
        vertex: stepped(share.vertex, axis, step),
        value: share.value * value,
        gradient: triple((a) => (a === axis ? share.value * slope : share.gradient[a] * value)),
      })),
    );
  }
  return shares;
}

/**
 * Where the surface curves round the block, a vertex beside the ghost may have no value. It is extrapolated along the
 * line to the ghost's neighbour, with the bend that φ has on the ghost's own line.
 */
function withValues(domain: LevelSetDomain, ghost: Ghost, share: Share): Share[] {
  const axis = ghost.vertex.findIndex((i, a) => i !== ghost.neighbour[a]);
  if (domain.roleAt(share.vertex) !== ROLES.unused || share.vertex[axis] !== ghost.vertex[axis])
    return [share];
  const parabola = parabolaAlong(domain.grid, ghost, axis);
  const along = (start: Triple, sign: number): Share[] =>
    parabola.map(({ step, bend }) => {
      const factor = (sign * bend) / parabola[0].bend;
      return {
        vertex: stepped(start, axis, step),
        value: factor * share.value,
        gradient: scaled(share.gradient, factor),
      };
    });
  return [...along(ghost.vertex, 1), ...along(share.vertex, -1).slice(1)];
}

/**
 * For the few ghosts whose block of vertices leaves the domain: the plane through the ghost and its inner neighbour,
 * with that neighbour's slopes along the other axes. It holds where the line between the two crosses the surface.
 */
function linearShares(domain: LevelSetDomain, { vertex, neighbour, crossing }: Ghost): Share[] {
  const { grid } = domain;
  const positionOf = (index: Triple): Triple => vertexPosition(grid, index);
  const beside = (axis: number, step: number): Triple =>
    domain.roleAt(stepped(neighbour, axis, step)) === ROLES.unused
      ? neighbour
      : stepped(neighbour, axis, step);
  const fromNeighbour = minus(crossing.point, positionOf(neighbour));
  const slopes = grid.directions.flatMap((axis) => {
    const ends = vertex[axis] === neighbour[axis] ? [beside(axis, -1), beside(axis, 1)] : [vertex, neighbour];
    return ends.map((end, n) => {
      const gradient = stepped(ORIGIN, axis, 1 / (positionOf(end)[axis] - positionOf(ends[1 - n])[axis]));
      return { vertex: end, value: dot(gradient, fromNeighbour), gradient };
    });
  });
  return [{ vertex: neighbour, value: 1, gradient: ORIGIN }, ...slopes];
}

export function ghostRow(domain: LevelSetDomain, ghost: Ghost): GhostRow {
  const { directions } = domain.grid;
  const { fixity } = ghost;
  const K = vectorAt(domain.problem.diffusivity, ghost.point);
  const conormal = ({ normal }: SurfacePoint): Triple => triple((a) => K[a] * normal[a]);
  /** K / h² and K / h, on square cells. */
  const stiffness = Math.max(...directions.map((a) => K[a] / ghost.widths[a] ** 2));
  const conductance = norm(triple((a) => conormal(ghost)[a] / (ghost.widths[a] || 1)));
  const scales = { value: stiffness, flux: stiffness / conductance };

  const rowOf = (shares: readonly Share[], at: SurfacePoint): GhostRow => {
    const weights = new Map<number, number>();
    for (const { vertex, value, gradient } of shares) {
      const slot = domain.slotOf(vertex);
      const weight = fixity * scales.value * value - (1 - fixity) * scales.flux * dot(conormal(at), gradient);
      if (Math.abs(weight) > NEGLIGIBLE * stiffness) weights.set(slot, (weights.get(slot) ?? 0) + weight);
    }
    const rate = MOST_RATE / Math.max(stiffness, weights.get(ghost.slot) ?? 0);
    return { weights, rate, scales, at };
  };
  const row = rowOf(
    quadraticShares(domain.grid, ghost).flatMap((share) => withValues(domain, ghost, share)),
    ghost,
  );
  const isComplete = [...row.weights.keys()].every((slot) => domain.roles[slot] !== ROLES.unused);
  return isComplete ? row : rowOf(linearShares(domain, ghost), { ...ghost.crossing, body: ghost.body });
}
