/** The paths that the main flow takes along a wall, with the shear on them. */
import {
  between,
  dot,
  minus,
  norm,
  ORIGIN,
  plus,
  scaled,
  stepped,
  unit,
  type Triple,
} from '../../grid/vector.js';
import type { FlowFields } from '../fields.js';
import { sumOver } from '../integrals.js';
import { mainFlowOf, type MainFlow } from './main-flow.js';
import { outlinesOf, pointOn, tangentOf } from './outline.js';
import { shearOn, tangential } from './stress.js';
import type { Element, Surface } from './surface.js';

/** A short straight part of a path. In 3D it is the mean across the span. */
export interface Leg {
  readonly start: Triple;
  readonly end: Triple;
  /** From the start towards the end. */
  readonly shear: number;
  readonly area: number;
}

export interface Path {
  /** Undefined where the wall has a gap. */
  readonly legs: readonly (Leg | undefined)[];
  readonly isClosed: boolean;
}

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
  const candidates = grid.directions
    .filter((axis) => axis !== across)
    .map((axis) => {
      const strips = Array.from({ length: grid.cells[axis] }, (): Leg[] => []);
      elements.forEach(({ face, centre, area }, n) => {
        const { index, aperture } = face!;
        const edge = (fraction: number): Triple =>
          grid.pointIn(index, stepped(stepped([0.5, 0.5, 0.5], across, -0.5), axis, fraction - 0.5));
        const step = scaled(minus(edge(1), edge(0)), aperture / 2);
        const shear = dot(shears[n], unit(step));
        strips[index[axis]].push({ start: minus(centre, step), end: plus(centre, step), shear, area });
      });
      const path = { legs: strips.map(meanLeg), isClosed: grid.axes[axis].periodic };
      // The flow passes a body inside an O-grid on both sides.
      const legs = path.legs.filter((leg) => leg !== undefined);
      const isRing = path.isClosed && norm(grid.period(axis)) < 1e-6 * lengthOf(legs);
      const passing = isRing
        ? sumOver(legs, (leg) => Math.abs(dot(minus(leg.end, leg.start), mainFlow.drift))) / lengthOf(legs)
        : 0;
      const along = mainFlow.alongAxes[axis];
      return { path, along, passing, drag: dragOn(path), strength: Math.max(Math.abs(along), passing) };
    });
  const [best] = candidates.sort((a, b) => b.strength - a.strength || Math.abs(b.drag) - Math.abs(a.drag));
  if (best.passing > 0) return aroundBothSides(best.path.legs, mainFlow.drift);
  return [headed(best.path, best.along || best.drag)];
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

function meanLeg(legs: readonly Leg[]): Leg | undefined {
  if (legs.length === 0) return undefined;
  return legs.reduce((mean, leg) => {
    const area = mean.area + leg.area;
    const share = leg.area / area;
    return {
      start: between(mean.start, leg.start, share),
      end: between(mean.end, leg.end, share),
      shear: mean.shear + share * (leg.shear - mean.shear),
      area,
    };
  });
}

/** Splits a ring at its most upstream and most downstream points. On a flat face, that is near its middle. */
function aroundBothSides(legs: Path['legs'], drift: Triple): Path[] {
  const heading = unit(drift);
  const centre = meanLeg(legs.filter((leg) => leg !== undefined))!.start;
  const furthest = (sign: number): number => {
    const reaches = legs.map((leg) => {
      const offset = leg && minus(leg.start, centre);
      return offset ? sign * dot(offset, heading) - 1e-3 * norm(tangential(offset, heading)) : -Infinity;
    });
    return reaches.indexOf(Math.max(...reaches));
  };
  const [front, back] = [furthest(-1), furthest(1)];
  const fromFront = [...legs.slice(front), ...legs.slice(0, front)];
  const count = (back - front + legs.length) % legs.length;
  return [
    { legs: fromFront.slice(0, count), isClosed: false },
    headed({ legs: fromFront.slice(count), isClosed: false }, -1),
  ];
}

/** The path itself, or walked backwards if the sign is negative. */
function headed(path: Path, sign: number): Path {
  if (sign >= 0) return path;
  const legs = path.legs.map((leg) => leg && { ...leg, start: leg.end, end: leg.start, shear: -leg.shear });
  return { ...path, legs: legs.reverse() };
}

function dragOn({ legs }: Path): number {
  return sumOver(legs, (leg) => (leg ? leg.area * leg.shear : 0));
}

export function lengthOf(legs: readonly Leg[]): number {
  return sumOver(legs, ({ start, end }) => norm(minus(end, start)));
}
