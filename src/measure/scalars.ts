/** A scalar as a field. Its rows hold the solver's own values, so that a sum over them is what the solver conserves. */
import type { SurfacePiece } from '../grid/solids/solids.js';
import type { Triple } from '../grid/vector.js';
import { ON_SURFACE } from './bodies/beside-bodies.js';
import { acrossWallLayers } from './bodies/wall-layer.js';
import { nearestCell, thickness } from './cells.js';
import type { FlowFields } from './fields.js';
import type { Field, Lattice } from './lattice.js';

/** The lattice interpolates along grid lines. Beside bodies, fits or the wall law take its place. */
export function scalarBesideBodies(fields: FlowFields, n: number, lattice: Lattice): Field {
  const { besideBodies, problem } = fields;
  const heldAt = (point: Triple): number | undefined => heldOnSide(fields, n, point);
  const field = fields.geometry.scalarBounds.confine(fields, n, fields.physical(lattice), heldAt);
  if (!besideBodies) return field;
  if (problem.turbulence)
    return withEmptySolids(
      fields,
      acrossWallLayers(fields, lattice, (piece, point) => byWallLaw(fields, n, piece, point)),
    );
  return withEmptySolids(fields, {
    at(point) {
      const host = besideBodies.hostOf(point);
      return host ? (heldOnSide(fields, n, point) ?? fitted(fields, n, point, host)) : field.at(point);
    },
    readRow: (j, k, row, first) => field.readRow(j, k, row, first),
  });
}

/** The same field, with zeros for the solid cells of its rows. */
export function withEmptySolids({ grid, fluid: { bodies } }: FlowFields, field: Field): Field {
  if (!bodies) return field;
  return {
    at: (point) => field.at(point),
    readRow(j, k, row, first) {
      field.readRow(j, k, row, first);
      for (const i of bodies.nearInRow(j, k, first, row.length, 0))
        if (!bodies.hasFluid(nearestCell(grid, [i, j, k]))) row[i - first] = 0;
    },
  };
}

/** The value on a body at which the wall law carries just what the body's condition supplies. */
function byWallLaw(
  fields: FlowFields,
  n: number,
  { body, cell, centre }: SurfacePiece,
  point: Triple,
): number | undefined {
  const { grid, flow, boundary, geometry } = fields;
  const owner = boundary.ownerOfBody(body);
  const [condition, piece] = [
    boundary.scalarConditionOf(owner, n),
    geometry.modelledWalls.pieceAt(cell, centre),
  ];
  if (!condition || condition.value || !piece) return boundary.heldValueOf(owner, n)?.(point);
  const [inCell, law] = [
    flow.scalars![n].values.inSlot(grid.index(cell)),
    geometry.modelledWalls.transfer(fields, n, piece),
  ];
  if (law === 0) return undefined;
  if (condition.flux) return inCell + condition.flux(point) / law;
  const transfer = condition.transfer(point);
  return (law * inCell + transfer * condition.ambient(point)) / (law + transfer);
}

function heldOnSide({ grid, fluid, boundary }: FlowFields, n: number, point: Triple): number | undefined {
  const owners = grid.directions.flatMap((axis) => boundary.ownerOn(fluid.inBox(point)!, axis) ?? []);
  return owners.map((owner) => boundary.scalarConditionOf(owner, n)?.value).find(Boolean)?.(point);
}

/** By the fit around a cell. It meets a body's fixed value, and makes no extremum that the body does not cause. */
export function fitted(fields: FlowFields, n: number, point: Triple, cell: Triple): number {
  const { grid, fluid, boundary, besideBodies } = fields;
  const fit = besideBodies!.fits.of(n, cell);
  const foot = fluid.bodies!.footOf(point, cell);
  const gap = foot.distance / thickness(grid, cell);
  const onWall = gap < ON_SURFACE ? point : foot.point;
  const owner = boundary.ownerOfBody(foot.body);
  const condition = boundary.scalarConditionOf(owner, n);

  let [value] = fit.at(point);
  const reachable = [...fit.samples];
  const held = gap < 1 ? boundary.heldValueOf(owner, n)?.(onWall) : undefined;
  if (held !== undefined) {
    if (gap < ON_SURFACE) return held;
    value += (1 - gap) * (held - fit.at(onWall)[0]);
    reachable.push(held);
  }
  if (condition?.ambient) reachable.push(condition.ambient(onWall));
  const supply = condition?.flux?.(onWall);
  if (supply) reachable.push(supply * Infinity);
  return Math.max(Math.min(...reachable), Math.min(value, Math.max(...reachable)));
}
