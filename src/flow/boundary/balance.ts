/** The fluxes that inlets prescribe, and their balance where no outlet can take up a difference. */
import type { Grid } from '../../grid/grid.js';
import { triple, type Triple } from '../../grid/vector.js';
import { boundarySides, faceCount, forEachFace, type Side } from '../../grid/sides.js';
import type { FlowProblem, Patch, ScalarFunction } from '../problem.js';
import { prescriptionOf, ZERO_VECTOR } from './conditions.js';
import { patchesOnSide } from './patches.js';

export interface FluxBalance {
  /** Whether some face has a prescribed pressure. */
  readonly open: boolean;
  readonly inflow: number;
  readonly outflow: number;
  /** Whether any difference can be put down to the grid, and be scaled away. */
  readonly acceptable: boolean;
  /** The difference over the larger of the two; 0 if it is only rounding. */
  readonly mismatch: number;
  readonly patches: readonly { name: string; inflow: number; outflow: number }[];
  /** By side and face number: the flux along the side's axis, after scaling. */
  readonly fluxes: ReadonlyMap<Side, Float64Array>;
}

/** A difference below this share of the flow is always accepted: tables and rounded constants cause it. */
const ALWAYS_ACCEPTED = 0.005;

/** The points of the two-point Gauss rule, in cell widths from the centre. */
const GAUSS_POINTS = [-0.5 / Math.sqrt(3), 0.5 / Math.sqrt(3)];

/** Points spread over a face, at the given distances from its centre along each of its axes. */
function pointsOnFace(grid: Grid, face: Triple, normal: number, distances: readonly number[]): Triple[] {
  let points = [grid.position(face, normal)];
  for (const axis of grid.directions.filter((a) => a !== normal)) {
    const width = grid.axes[axis].width(face[axis]);
    points = points.flatMap((point) =>
      distances.map((d) => triple((a) => point[a] + (a === axis ? d * width : 0))),
    );
  }
  return points;
}

/** The mean over a face, exact for cubic profiles. */
function faceMean(grid: Grid, side: Side, face: Triple, speed: ScalarFunction): number {
  const samples = pointsOnFace(grid, face, side.axis, GAUSS_POINTS).map(speed);
  const mean = samples.reduce((sum, value) => sum + value) / samples.length;
  // A face that the edge of its patch cuts may reach where the profile is not defined.
  return Number.isFinite(mean) ? mean : speed(grid.position(face, side.axis));
}

/** Whether the edge of some patch runs through a face, which then belongs wholly to one side of it. */
function isCut(grid: Grid, side: Side, face: Triple, patches: readonly Patch[]): boolean {
  const corners = pointsOnFace(grid, face, side.axis, [-0.499, 0.499]);
  return patches.some(
    ({ sides, where }) => where && sides.includes(side) && new Set(corners.map(where)).size > 1,
  );
}

export function fluxBalance({ grid, patches }: Pick<FlowProblem, 'grid' | 'patches'>): FluxBalance {
  const byPatch = new Map(patches.map((patch) => [patch, { name: patch.name, inflow: 0, outflow: 0 }]));
  const fluxes = new Map<Side, Float64Array>();
  let open = false;
  let gridError = 0;

  for (const side of boundarySides(grid)) {
    const owners = patchesOnSide(grid, patches, side);
    const onSide = new Float64Array(faceCount(grid, side));
    fluxes.set(side, onSide);
    const normals = new Map(
      [...new Set(owners)].map((patch) => [patch, patch && prescriptionOf(patch.condition).normal]),
    );
    open ||= [...normals.values()].some((normal) => normal && 'pressure' in normal);
    const speeds = owners.map((patch) => {
      const normal = normals.get(patch);
      return normal && 'velocity' in normal && normal.velocity !== ZERO_VECTOR
        ? normal.velocity[side.axis]
        : undefined;
    });
    if (!speeds.some(Boolean)) continue;

    let [fastest, cutArea] = [0, 0];
    forEachFace(grid, side, (face, number) => {
      const [speed, area] = [speeds[number], grid.faceArea(face, side.axis)];
      if (isCut(grid, side, face, patches)) cutArea += area;
      if (!speed) return;
      const mean = faceMean(grid, side, face, speed);
      onSide[number] = area * mean;
      byPatch.get(owners[number]!)![side.outward * mean > 0 ? 'outflow' : 'inflow'] += area * Math.abs(mean);
      fastest = Math.max(fastest, Math.abs(mean));
      gridError += 2 * area * Math.abs(mean - speed(grid.position(face, side.axis)));
    });
    gridError += (fastest * cutArea) / 2;
  }

  const flowing = [...byPatch.values()].filter(({ inflow, outflow }) => inflow + outflow > 0);
  const inflow = flowing.reduce((sum, patch) => sum + patch.inflow, 0);
  const outflow = flowing.reduce((sum, patch) => sum + patch.outflow, 0);
  if (!open && inflow !== outflow) scaleToBalance(fluxes, inflow, outflow);
  const difference = Math.abs(inflow - outflow);
  const mismatch =
    open || difference <= roundingLevel(grid, patches) ? 0 : difference / Math.max(inflow, outflow);
  const acceptable = mismatch <= ALWAYS_ACCEPTED || (mismatch < 1 && difference <= gridError);
  return { open, inflow, outflow, mismatch, acceptable, patches: flowing, fluxes };
}

/** What flows in and what flows out both become their harmonic mean, so neither side is preferred. */
function scaleToBalance(fluxes: Map<Side, Float64Array>, inflow: number, outflow: number): void {
  const excess = (outflow - inflow) / (outflow + inflow);
  for (const [side, onSide] of fluxes) {
    onSide.forEach((flux, number) => (onSide[number] -= side.outward * excess * Math.abs(flux)));
  }
}

/** An inlet that moves only along itself may still show a flux, as sin(π) is not quite zero. */
function roundingLevel(grid: Grid, patches: readonly Patch[]): number {
  let total = 0;
  for (const { condition, sides } of patches) {
    if (condition.type !== 'inlet') continue;
    for (const side of sides) {
      forEachFace(grid, side, (face) => {
        const position = grid.position(face, side.axis);
        const speed = Math.hypot(...condition.velocity.map((component) => component(position)));
        total += (speed || 0) * grid.faceArea(face, side.axis);
      });
    }
  }
  return 1e-12 * total;
}
