/** A path along a wall as a list of legs, and the ways to turn it downstream. */
import { between, dot, minus, norm, unit, type Triple } from '../../grid/vector.js';
import { sumOver } from '../integrals.js';
import { tangential } from './stress.js';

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

export function meanLeg(legs: readonly Leg[]): Leg | undefined {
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
export function aroundBothSides(legs: Path['legs'], drift: Triple): Path[] {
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
export function headed(path: Path, sign: number): Path {
  if (sign >= 0) return path;
  const legs = path.legs.map((leg) => leg && { ...leg, start: leg.end, end: leg.start, shear: -leg.shear });
  return { ...path, legs: legs.reverse() };
}

export function dragOn({ legs }: Path): number {
  return sumOver(legs, (leg) => (leg ? leg.area * leg.shear : 0));
}

export function lengthOf(legs: readonly Leg[]): number {
  return sumOver(legs, ({ start, end }) => norm(minus(end, start)));
}
