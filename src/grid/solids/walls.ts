/**
 * How the velocity on each face near a body feels its surface.
 *
 * That velocity holds at the centroid P of the face's open part, a distance φ from the wall. Diffusion wants the
 * value at the point Y, one grid step from P. Near a wall, velocity relative to the wall grows in proportion to
 * distance. So if the wall comes before Y, a fraction t of the way, then u(Y) − u(P) = (u_wall − u(P)) / t. And if
 * the neighbour N is open but its centroid is not at Y, then u(Y) = u(N) + (φ(N) − φ(Y)) / φ(P) · (u_wall − u(P)).
 * Either way diffusion is exact for a linear profile, which makes the velocity second order.
 */
import type { Grid } from '../grid.js';
import type { Crew } from '../partition/crew.js';
import { between, dot, minus, norm, plus, stepped, type Triple } from '../vector.js';
import type { Bodies, Probe } from './bodies.js';
import { packContact, unpackedContacts } from './contacts.js';
import type { CutFace } from './cut-face.js';
import type { Solids, WallContact } from './solids.js';

/** A wall is taken to be at least this share of a step away. */
const CLOSEST_WALL = 1e-4;

export function wallContacts(
  grid: Grid,
  bodies: Bodies,
  apertures: Solids['apertures'],
  nearFaces: readonly ReadonlyMap<number, CutFace>[],
  crew: Crew,
): Iterable<WallContact> {
  const lists = grid.directions.flatMap((axis) => {
    const nodes = new Map([...nearFaces[axis]].map(([slot, { node }]) => [slot, node]));
    const nodeOf = (face: Triple): Probe => {
      const slot = grid.index(face);
      if (!nodes.has(slot)) nodes.set(slot, bodies.probe(grid.position(face, axis)));
      return nodes.get(slot)!;
    };
    const apertureOf = (face: Triple): number => apertures[axis].at(grid.index(face));
    const linksOf = (face: Triple): Link[] =>
      grid.directions.flatMap((along) => [-1, 1].map((sign) => ({ face, axis, along, sign })));
    const neighbourOf = ({ face, along, sign }: Link): Triple | undefined =>
      grid.wrapped(stepped(face, along, sign), axis);

    const faces = new Map<number, Triple>();
    for (const slot of nearFaces[axis].keys()) {
      const face = grid.wrapped(grid.cellAt(slot), axis)!;
      const neighbours =
        apertureOf(face) < 1 ? linksOf(face).flatMap((link) => [neighbourOf(link) ?? face]) : [];
      for (const each of [face, ...neighbours]) if (apertureOf(each) > 0) faces.set(grid.index(each), each);
    }
    const endOf = (face: Triple): End => ({ face, aperture: apertureOf(face), node: nodeOf(face) });
    return crew.numbersFor([...faces.values()], (face, numbers) => {
      const contacts = linksOf(face).flatMap((link) => {
        const neighbour = neighbourOf(link);
        const contact = neighbour
          ? contactOf(grid, bodies, link, endOf(face), endOf(neighbour))
          : contactAtBoundary(grid, bodies, link, nodeOf(face));
        return contact ?? [];
      });
      for (const contact of braking(contacts)) packContact(contact, numbers);
    });
  });
  return unpackedContacts(lists);
}

type Link = Pick<WallContact, 'face' | 'axis' | 'along' | 'sign'>;
type End = Pick<CutFace, 'aperture' | 'node'> & { readonly face: Triple };

function braking(contacts: WallContact[]): WallContact[] {
  // Beside a corner, the corrections for shifted centroids could push the fluid and not brake it.
  const drag = contacts.reduce((sum, { conductance, weight }) => sum + conductance * weight, 0);
  return drag < 0 ? contacts.filter(({ isBlocked }) => isBlocked) : contacts;
}

function contactOf(grid: Grid, bodies: Bodies, link: Link, own: End, other: End): WallContact | undefined {
  const { face, axis, along, sign } = link;
  const beyond = grid.position(stepped(face, along, sign), axis);
  const step = minus(beyond, grid.position(face, axis));
  // Across a periodic seam, the neighbour's image is the one beside this face.
  const neighbour = {
    distance: other.node.distance,
    point: plus(other.node.point, minus(beyond, grid.position(other.face, axis))),
  };
  const thinWall = other.aperture > 0 ? bodies.wallBetween(own.node, neighbour) : undefined;
  const isBlocked = other.aperture === 0 || thinWall !== undefined;
  if (!isBlocked && own.aperture === 1 && other.aperture === 1) return undefined;

  const aligned = bodies.probe(plus(own.node.point, step));
  const { side, conductance } = sideOf(grid, link, step);
  if (!isBlocked) {
    const distance = Math.max(own.node.distance, CLOSEST_WALL * norm(step));
    const weight = (neighbour.distance - aligned.distance) / distance;
    const body = bodies.bodyAt(own.node.point);
    const shift = [neighbour.point, aligned.point] as const;
    return {
      face,
      axis,
      along,
      sign,
      isBlocked,
      side,
      conductance,
      weight,
      body,
      point: own.node.point,
      shift,
    };
  }
  const hit =
    aligned.distance <= 0 ? bodies.surfaceBetween(own.node, aligned) : bodies.wallBetween(own.node, aligned);
  const fraction = Math.max(CLOSEST_WALL, hit ?? thinWall ?? 1);
  const point = between(own.node.point, aligned.point, fraction);
  const [weight, body] = [1 / fraction, bodies.bodyAt(point)];
  return { face, axis, along, sign, isBlocked, side, conductance, weight, body, point };
}

/** A body may lie between a face and the boundary of the grid. Its surface then takes the boundary's place. */
function contactAtBoundary(grid: Grid, bodies: Bodies, link: Link, node: Probe): WallContact | undefined {
  const { face, axis, along, sign } = link;
  if (along === axis) return undefined;
  const centre = grid.position(face, axis);
  const step = minus(grid.position(stepped(face, along, sign), axis), centre);
  const toBoundary = 0.5 - dot(minus(node.point, centre), step) / dot(step, step);
  const edge = bodies.probe(plus(node.point, step, toBoundary));
  if (edge.distance > 0) return undefined;
  const fraction = Math.max(CLOSEST_WALL, toBoundary * bodies.surfaceBetween(node, edge));
  const point = plus(node.point, step, fraction);
  return {
    ...link,
    isBlocked: true,
    ...sideOf(grid, link, step),
    weight: 1 / fraction,
    body: bodies.bodyAt(point),
    point,
  };
}

/** The side that a link passes through is half a face of each of two cells. */
function sideOf(
  grid: Grid,
  { face, axis, along, sign }: Link,
  step: Triple,
): Pick<WallContact, 'side' | 'conductance'> {
  const here = stepped(face, along, sign > 0 ? 1 : 0);
  const halves = [stepped(here, axis, -1), here].filter(
    (half) => along === axis || grid.wrapped(stepped(half, along, face[along] - half[along]), 'centre'),
  );
  const side = halves.reduce<Triple>(
    (total, half) => plus(total, grid.faceVector(half, along), sign / 2),
    [0, 0, 0],
  );
  return { side, conductance: dot(side, side) / Math.abs(dot(side, step)) };
}
