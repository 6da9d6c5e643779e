/**
 * With wall functions, the layer between a body and the first cell's value is not resolved, and no polynomial
 * describes it. So values at the centres are interpolated linearly there, and meet the body's within half a cell.
 */
import { forEachCell } from '../../grid/grid.js';
import type { SurfacePiece } from '../../grid/solids/solids.js';
import { minus, norm, ORIGIN, plus, triple, type Triple } from '../../grid/vector.js';
import { nearestCell, thickness } from '../cells.js';
import type { FlowFields } from '../fields.js';
import type { Field, Lattice } from '../lattice.js';
import { ON_SURFACE, WALL_LAYER } from './beside-bodies.js';

/** The value at a point of a piece of surface. Undefined where it is that of the fluid beside it. */
type OnSurface = (piece: SurfacePiece, point: Triple) => number | undefined;

export function acrossWallLayers(fields: FlowFields, lattice: Lattice, onSurface?: OnSurface): Field {
  const { grid, fluid, besideBodies } = fields;
  const field = fields.physical(lattice);
  const at = (point: Triple): number => {
    const host = besideBodies?.hostOf(point);
    if (!host) return field.at(point);
    const value = betweenCentres(fields, lattice, fluid.inBox(point)!, host);
    const pieces = fluid.bodies!.piecesIn(host);
    if (!onSurface || pieces.length === 0) return value;
    const foot = fluid.bodies!.footOf(point, host);
    const gap = foot.distance / thickness(grid, host);
    if (gap >= WALL_LAYER) return value;
    const distanceTo = ({ centre }: SurfacePiece): number => norm(minus(centre, foot.point));
    const nearest = pieces.reduce((a, b) => (distanceTo(b) < distanceTo(a) ? b : a));
    const own = onSurface(nearest, foot.point) ?? value;
    return gap < ON_SURFACE ? own : own + (gap / WALL_LAYER) * (value - own);
  };
  return { at, readRow: (j, k, row, first) => field.readRow(j, k, row, first) };
}

/** From those of the nodes around a point of the box whose fluid is joined to the host cell. */
function betweenCentres(
  { grid, fluid }: FlowFields,
  { nodes, source }: Lattice,
  point: Triple,
  host: Triple,
): number {
  const joined = new Set(fluid.bodies!.joinedTo(host, 1).map(({ cell }) => grid.index(cell)));
  const first = triple((a) => nodes[a]?.intervalOf(point[a]) ?? 0);
  const shares = nodes.map(
    (each, a) => (point[a] - each.position(first[a])) * each.inverseSpacings[first[a] + 1],
  );
  let [sum, total] = [0, 0];
  forEachCell({ start: ORIGIN, end: [2, 2, grid.dimension - 1] }, (corner) => {
    const node = plus(first, corner);
    if (!joined.has(grid.index(nearestCell(grid, node)))) return;
    const weight = shares.reduce((product, share, a) => product * (corner[a] ? share : 1 - share), 1);
    sum += weight * source.at(...node);
    total += weight;
  });
  return total > 0 ? sum / total : source.at(...host);
}
