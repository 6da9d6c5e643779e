/** The volume that inlets and blowing obstacles bring into the fluid, face by face and cell by cell. */
import type { Grid } from '../../grid/grid.js';
import { forEachFace, type Side } from '../../grid/sides.js';
import { gradient } from '../../grid/solids/shape.js';
import type { Solids } from '../../grid/solids/solids.js';
import { dot, norm, ORIGIN, stepped, type Triple } from '../../grid/vector.js';
import { vectorAt, type VectorFunction } from '../../grid/functions.js';
import type { FlowProblem, Patch } from '../problem.js';
import { patchesOnSide } from '../../grid/patches.js';

export interface Inflow {
  /** Of the patch or obstacle. */
  readonly name: string;
  /** The slot of the cell that it enters. */
  readonly slot: number;
  /** Positive into the fluid. */
  readonly flux: number;
  /** What the flux would be if the edges of patches lay on grid lines, and how far off that may still be. */
  readonly intended: number;
  readonly uncertainty: number;
  /** Absent for an obstacle. */
  readonly face?: { readonly side: Side; readonly number: number };
}

/** Fractions of a face at which to sample it: the two-point Gauss rule, which is exact for cubic profiles. */
const GAUSS = [0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)];
const CORNERS = [0.001, 0.999];
const FINE = Array.from({ length: 32 }, (_, n) => (n + 0.5) / 32);

/** A velocity that should run along a boundary shows this share through it, from rounding or from chords. */
const ROUNDING = 1e-12;
const CHORDS = 0.02;

function pointsOnFace(grid: Grid, face: Triple, normal: number, fractions: readonly number[]): Triple[] {
  let places = [ORIGIN];
  for (const axis of grid.directions.filter((a) => a !== normal)) {
    places = places.flatMap((place) => fractions.map((fraction) => stepped(place, axis, fraction)));
  }
  return places.map((place) => grid.pointIn(face, place));
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value) / values.length;
}

export function inflowsThrough(
  { grid, patches }: Pick<FlowProblem, 'grid' | 'patches'>,
  side: Side,
  solids?: Solids,
): Inflow[] {
  const onSide = patches.filter(({ sides }) => sides.includes(side));
  if (!onSide.some(({ condition }) => condition.type === 'inlet')) return [];
  const owners = patchesOnSide(grid, patches, side);
  const ownerAt = (point: Triple): Patch | undefined =>
    onSide.findLast(({ where }) => where?.(point) ?? true);
  const velocityOf = (patch: Patch | undefined, point: Triple): Triple =>
    patch?.condition.type === 'inlet' ? vectorAt(patch.condition.velocity, point) : ORIGIN;

  const inflows: Inflow[] = [];
  forEachFace(grid, side, (face, number) => {
    const owner = owners[number];
    const aperture = solids?.apertures[side.axis].at(grid.index(face)) ?? 1;
    const samples = (fractions: readonly number[]): Triple[] =>
      pointsOnFace(grid, face, side.axis, fractions);
    const isCut =
      onSide.some(({ where }) => where) && samples(CORNERS).some((point) => ownerAt(point) !== owner);
    if (!owner || aperture === 0 || !(isCut || owner.condition.type === 'inlet')) return;

    const vector = grid.faceVector(face, side.axis);
    const fluxAt = (point: Triple, patch = owner): number =>
      -side.outward * aperture * dot(velocityOf(patch, point), vector);
    const centre = solids?.centroids[side.axis].get(grid.index(face)) ?? grid.position(face, side.axis);
    const gauss = aperture === 1 ? mean(samples(GAUSS).map((point) => fluxAt(point))) : NaN;
    // A face that the edge of its patch cuts may reach where the profile is not defined.
    const flux = Number.isFinite(gauss) ? gauss : fluxAt(centre);
    const fine = isCut ? samples(FINE).map((point) => fluxAt(point, ownerAt(point)) || 0) : [flux];
    const uncertainty =
      2 * Math.abs(flux - fluxAt(centre)) +
      (isCut ? Math.max(...fine.map(Math.abs)) / FINE.length : 0) +
      ROUNDING * norm(velocityOf(owner, centre)) * norm(vector);
    const slot = grid.index(stepped(face, side.axis, side.outward < 0 ? 0 : -1));
    inflows.push({ name: owner.name, slot, flux, intended: mean(fine), uncertainty, face: { side, number } });
  });
  return inflows;
}

/**
 * What a surface blows into a cell follows from the divergence theorem for the surface's own velocity field.
 * That is exact for rigid motion, so a turning cylinder moves no mass.
 */
export function inflowsFromObstacles(
  { grid, obstacles = [] }: Pick<FlowProblem, 'grid' | 'obstacles'>,
  solids: Solids,
): Inflow[] {
  const piecesIn = new Map<number, number>();
  for (const { cell } of solids.surface)
    piecesIn.set(grid.index(cell), (piecesIn.get(grid.index(cell)) ?? 0) + 1);

  return solids.surface.flatMap(({ cell, body, centre, vector }) => {
    const { name, velocity } = obstacles[body];
    if (!velocity) return [];
    const slot = grid.index(cell);
    const atCentre = vectorAt(velocity, centre);
    const flux =
      piecesIn.get(slot) === 1 ? blownInto(grid, solids, cell, velocity, centre) : -dot(atCentre, vector);
    const result = Number.isFinite(flux) ? flux : -dot(atCentre, vector);
    return {
      name,
      slot,
      flux: result,
      intended: result,
      uncertainty: CHORDS * norm(atCentre) * norm(vector),
    };
  });
}

function blownInto(
  grid: Grid,
  solids: Solids,
  cell: Triple,
  velocity: VectorFunction,
  onSurface: Triple,
): number {
  let outflow = 0;
  for (const axis of grid.directions) {
    for (const high of [0, 1]) {
      const face = stepped(cell, axis, high);
      const aperture = solids.apertures[axis].at(grid.index(face));
      if (aperture === 0) continue;
      const centroid = solids.centroids[axis].get(grid.index(face)) ?? grid.position(face, axis);
      outflow += (2 * high - 1) * aperture * dot(vectorAt(velocity, centroid), grid.faceVector(face, axis));
    }
  }
  const step = 1e-5 * grid.radius(cell);
  const divergence = velocity.reduce((sum, component, c) => sum + gradient(component, onSurface, step)[c], 0);
  return outflow - divergence * solids.fluidShare.at(grid.index(cell)) * grid.volume(cell);
}
