/** Where the flow leaves a wall and where it returns: the ends of the longest stretch of reversed shear. */
import { between, minus, norm, triple, type Triple } from '../../grid/vector.js';
import type { FlowFields } from '../fields.js';
import { sumOver } from '../integrals.js';
import type { Reading } from '../reading.js';
import { lengthOf, type Leg, type Path } from './legs.js';
import { pathsAlong } from './paths.js';
import type { Surface } from './surface.js';

/** Shear this small beside the largest on the wall is rounding error. */
const NOISE = 1e-10;

interface Stretch {
  readonly separation: Triple;
  /** Undefined if the wall ends while the shear is still reversed. */
  readonly reattachment: Triple | undefined;
  readonly length: number;
  readonly path: Path;
}

export function reversedShear(
  fields: FlowFields,
  surface: Surface,
  wanted: 'separation' | 'reattachment',
): Reading {
  const stretches = pathsAlong(fields, surface).flatMap(reversedStretches);
  const [longest] = stretches.sort((a, b) => b.length - a.length);
  if (!longest) return { missing: 'the wall shear on the patch does not turn against the main flow' };
  const position = longest[wanted];
  if (!position) return { missing: 'the flow is still reversed where the patch ends' };
  return { value: position[reportedAxis(longest.path)], position };
}

/** x, unless the path keeps to one x: then the coordinate that changes most. */
function reportedAxis({ legs }: Path): number {
  const travels = triple((m) => sumOver(legs, (leg) => (leg ? Math.abs(leg.end[m] - leg.start[m]) : 0)));
  return travels[0] > 1e-6 * norm(travels) ? 0 : travels.indexOf(Math.max(...travels));
}

/** Walks downstream from each leg where the shear turns negative. */
function reversedStretches(path: Path): Stretch[] {
  const { legs, isClosed } = path;
  const noise = NOISE * legs.reduce((most, leg) => Math.max(most, Math.abs(leg?.shear ?? 0)), 0);
  const legAt = (i: number): Leg | undefined => legs[isClosed ? (i + legs.length) % legs.length : i];
  const isReversed = (i: number): boolean => (legAt(i)?.shear ?? 0) < -noise;

  const stretches: Stretch[] = [];
  for (let first = 0; first < legs.length; first++) {
    if (!isReversed(first) || isReversed(first - 1)) continue;
    const reversed: Leg[] = [];
    while (isReversed(first + reversed.length)) reversed.push(legAt(first + reversed.length)!);
    const [before, after] = [legAt(first - 1), legAt(first + reversed.length)];
    const start = before && zeroBetween(before, reversed[0]);
    const end = after && zeroBetween(reversed[reversed.length - 1], after);
    stretches.push({
      separation: start?.point ?? reversed[0].start,
      reattachment: end?.point,
      length: lengthOf(reversed) - (start?.pastJoint ?? 0) + (end?.pastJoint ?? 0),
      path,
    });
  }
  return stretches;
}

/** The shear is linear between the middles of two legs. `pastJoint` is the zero's distance past their joint. */
function zeroBetween(first: Leg, second: Leg): { point: Triple; pastJoint: number } {
  const [firstLength, secondLength] = [first, second].map(({ start, end }) => norm(minus(end, start)));
  const share = Math.max(0, Math.min(1, first.shear / (first.shear - second.shear)));
  const pastJoint = (share * (firstLength + secondLength) - firstLength) / 2;
  const point =
    pastJoint < 0
      ? between(first.end, first.start, -pastJoint / firstLength)
      : between(second.start, second.end, pastJoint / secondLength);
  return { point, pastJoint };
}
