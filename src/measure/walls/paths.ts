/** The paths that the main flow takes along a wall, with the shear on them. */
import type { Grid } from '../../grid/grid.js';
import { dot, minus, norm, ORIGIN, plus, scaled, stepped, unit, type Triple } from '../../grid/vector.js';
import type { FlowFields } from '../fields.js';
import { sumOver } from '../integrals.js';
import { aroundBothSides, dragOn, headed, lengthOf, meanLeg, type Leg, type Path } from './legs.js';
import { mainFlowOf, type MainFlow } from './main-flow.js';
import { outlinesOf, pointOn, tangentOf } from './outline.js';
import { shearOn, tangential } from './stress.js';
import type { Element, Surface } from './surface.js';

/** All of them run downstream. */
export function pathsAlong(fields: FlowFields, { elements, body }: Surface): Path[] {
  const mainFlow = mainFlowOf(fields);
  if (body === undefined) {
    return fields.boundary.sides.flatMap((side) => {
      const onSide = elements.filter(({ face }) => face?.side === side);
      return onSide.length > 0 ? pathsOnSide(fields, onSide, side.axis, mainFlow) : [];
    });
  }
  if (fields.grid.dimension === 3) return [pathOverBody(fields, elements, mainFlow.drift)];
  return outlinesOf(fields.fluid, elements).flatMap(({ elements: ordered, isClosed }) => {
    const legs = ordered.map((element) => ({
      start: pointOn(element, -0.5),
      end: pointOn(element, 0.5),
      shear: dot(shearOn(fields, element), tangentOf(element)),
      area: element.area,
    }));
    const path = { legs, isClosed };
    // An outline that closes only through a periodic seam has a length from end to end.
    const chord = minus(legs[legs.length - 1].end, legs[0].start);
    const isRing = isClosed && norm(chord) < 2 * legs[0].area + legs[legs.length - 1].area;
    if (isRing && norm(mainFlow.drift) > 0) return aroundBothSides(legs, mainFlow.drift);
    return [headed(path, dot(chord, mainFlow.drift) || dragOn(path))];
  });
}

/** A side is followed along the grid lines that carry most flow, or else that drag on it most. */
function pathsOnSide(
  fields: FlowFields,
  elements: readonly Element[],
  across: number,
  mainFlow: MainFlow,
): Path[] {
  const { grid } = fields;
  const shears = elements.map((element) => shearOn(fields, element));
  const tangents = grid.directions.filter((axis) => axis !== across);
  const mostFlow = Math.max(...tangents.map((axis) => Math.abs(mainFlow.alongAxes[axis])));
  const candidates = tangents
    .filter((axis) => grid.axes[axis].periodic || Math.abs(mainFlow.alongAxes[axis]) === mostFlow)
    .map((axis) => {
      const path = pathAlongAxis(grid, elements, shears, axis);
      const along = mainFlow.alongAxes[axis];
      const passing = flowPastRing(path, grid.period(axis), mainFlow);
      return { path, along, passing, drag: dragOn(path), strength: Math.max(Math.abs(along), passing) };
    });
  const [best] = candidates.sort((a, b) => b.strength - a.strength || Math.abs(b.drag) - Math.abs(a.drag));
  if (best.passing > 0) return aroundBothSides(best.path.legs, mainFlow.drift);
  return [headed(best.path, best.along || best.drag)];
}

function pathAlongAxis(
  grid: Grid,
  elements: readonly Element[],
  shears: readonly Triple[],
  axis: number,
): Path {
  const strips = Array.from({ length: grid.cells[axis] }, (): Leg[] => []);
  elements.forEach(({ face, centre, area }, n) => {
    const { side, index, aperture } = face!;
    const edge = grid.pointIn(index, stepped(stepped([0.5, 0.5, 0.5], side.axis, -0.5), axis, 0.5));
    const step = scaled(minus(edge, aperture < 1 ? grid.position(index, side.axis) : centre), aperture);
    const shear = dot(shears[n], step) / norm(step);
    strips[index[axis]].push({ start: minus(centre, step), end: plus(centre, step), shear, area });
  });
  return { legs: strips.map(meanLeg), isClosed: grid.axes[axis].periodic };
}

/** How much flow passes a body inside an O-grid on both sides. Zero unless the path is such a ring. */
function flowPastRing(path: Path, period: Triple, mainFlow: MainFlow): number {
  const legs = path.legs.filter((leg) => leg !== undefined);
  if (!path.isClosed || norm(period) > 1e-6 * lengthOf(legs)) return 0;
  return sumOver(legs, ({ start, end }) => Math.abs(dot(minus(end, start), mainFlow.drift))) / lengthOf(legs);
}

/** A body in 3D is cut into slices across the main flow, each about a cell thick. */
function pathOverBody(fields: FlowFields, elements: readonly Element[], drift: Triple): Path {
  const shears = elements.map((element) => shearOn(fields, element));
  const drag = elements.reduce((sum, { area }, n) => plus(sum, shears[n], area), ORIGIN);
  const heading = unit(norm(drift) > 0 ? drift : drag);
  const depths = elements.map(({ centre }) => dot(centre, heading));
  const [front, back] = [Math.min, Math.max].map((pick) => depths.reduce((a, b) => pick(a, b)));
  const cellLength = ({ cell }: Element): number =>
    sumOver(fields.grid.directions, (a) => {
      const edge = minus(fields.grid.position(stepped(cell, a, 1), a), fields.grid.position(cell, a));
      return Math.abs(dot(edge, heading));
    });
  const count = Math.max(1, Math.floor(((back - front) * elements.length) / sumOver(elements, cellLength)));
  const slices = Array.from({ length: count }, (): Leg[] => []);
  elements.forEach(({ centre, normal, area }, n) => {
    const slice = Math.min(count - 1, Math.floor((count * (depths[n] - front)) / (back - front)) || 0);
    slices[slice].push({
      start: centre,
      end: centre,
      shear: dot(shears[n], tangential(heading, normal)),
      area,
    });
  });
  const middles = slices.map(meanLeg).filter((leg) => leg !== undefined);
  const legs = middles.map((leg, n) => {
    // Each leg reaches equally far to both sides of its middle, so the shear is placed where it holds.
    const step = scaled(minus((middles[n + 1] ?? leg).start, (middles[n - 1] ?? leg).start), 1 / 4);
    return { ...leg, start: minus(leg.start, step), end: plus(leg.start, step) };
  });
  return { legs, isClosed: false };
}
