/** Where the lines between the centres of cells meet a wall. */
import type { Grid } from '../grid.js';
import { between, dot, minus, norm, stepped, type Triple } from '../vector.js';
import type { Bodies } from './bodies.js';
import type { CentreContact, Centres, Solids } from './solids.js';

/** A wall is taken to be at least this share of a step away. */
const CLOSEST_WALL = 1e-3;

export function centresOf(
  grid: Grid,
  bodies: Bodies,
  solids: Pick<Solids, 'surface' | 'apertures' | 'fluidShare'>,
): Centres {
  const { surface, apertures, fluidShare } = solids;
  const near = new Map<number, Triple>();
  for (const { cell } of surface) {
    const neighbours = grid.directions.flatMap((a) =>
      [-1, 1].map((sign) => grid.wrapped(stepped(cell, a, sign), 'centre')),
    );
    for (const each of [cell, ...neighbours])
      if (each && fluidShare.at(grid.index(each)) > 0) near.set(grid.index(each), each);
  }

  const buried = new Set<number>();
  const contacts: CentreContact[] = [];
  for (const [slot, cell] of near) {
    const centre = bodies.probe(grid.position(cell));
    if (centre.distance <= 0) buried.add(slot);
    for (const axis of centre.distance > 0 ? grid.directions : []) {
      for (const high of [0, 1]) {
        const [face, neighbour] = [stepped(cell, axis, high), stepped(cell, axis, 2 * high - 1)];
        const end = bodies.probe(
          grid.wrapped(neighbour, 'centre') ? grid.position(neighbour) : grid.position(face, axis),
        );
        // A closed face has a wall on it at the latest.
        const isClosed = apertures[axis].at(grid.index(face)) === 0;
        const hit =
          end.distance <= 0
            ? bodies.surfaceBetween(centre, end)
            : isClosed
              ? bodies.wallBetween(centre, end)
              : undefined;
        if (hit === undefined && !isClosed) continue;
        const step = minus(end.point, centre.point);
        const fraction = Math.max(
          CLOSEST_WALL,
          hit ?? norm(minus(grid.position(face, axis), centre.point)) / norm(step),
        );
        const [point, vector] = [between(centre.point, end.point, fraction), grid.faceVector(face, axis)];
        const conductance = dot(vector, vector) / Math.abs(fraction * dot(vector, step));
        contacts.push({ cell, axis, high, point, conductance, body: bodies.bodyAt(point) });
      }
    }
  }
  return { contacts, buried };
}
