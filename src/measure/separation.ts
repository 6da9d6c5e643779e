/** Where the flow leaves a wall and where it returns: the ends of the longest stretch of reversed shear. */
import type { Axis } from '../grid/axis.js';
import type { FlowFields } from './fields.js';
import { ontoAxis, type BoundaryFace } from './geometry.js';
import { friction, meanOverFluid, sumOver } from './integrals.js';
import type { Reading } from './reading.js';

/** A mean velocity below this part of the mean speed is no flow through the domain. */
const NO_THROUGH_FLOW = 1e-4;
/** Shear this small beside the largest on the wall is rounding error. */
const NOISE = 1e-10;

/** The direction of the main flow along a wall. */
interface Heading {
  readonly axis: number;
  readonly sign: number;
}

/** Coordinates along the wall; `start` is upstream. */
interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly length: number;
  /** False if the wall ends while the shear is still reversed. */
  readonly reattaches: boolean;
}

export function reversedShear(
  fields: FlowFields,
  faces: readonly BoundaryFace[],
  wanted: 'separation' | 'reattachment',
): Reading {
  const throughFlow = throughFlowOf(fields);
  const stretches = [...new Set(faces.map(({ side }) => side))].flatMap((side) => {
    const wall = faces.filter((face) => face.side === side);
    const tangents = fields.grid.directions.filter((a) => a !== side.axis);
    const drag = (a: number): number => sumOver(wall, (face) => face.area * friction(fields, face, a));
    // Where nothing flows through, as in a cavity, the main flow goes the way that it drags the wall.
    const heading = strongest(tangents, (a) => throughFlow[a]) ?? strongest(tangents, drag);
    if (!heading) return [];
    const axis = fields.grid.axes[heading.axis];
    const shear = meanAcrossSpan(wall, heading.axis, axis.cells, (face) => {
      return heading.sign * friction(fields, face, heading.axis);
    });
    return reversedStretches(axis, heading.sign, shear);
  });

  const [longest] = stretches.sort((a, b) => b.length - a.length);
  if (!longest) return { missing: 'the wall shear on the patch does not turn against the main flow' };
  if (wanted === 'separation') return { value: longest.start };
  return longest.reattaches
    ? { value: longest.end }
    : { missing: 'the flow is still reversed where the patch ends' };
}

/** The mean velocity along each axis; zero where it is negligible. */
function throughFlowOf(fields: FlowFields): number[] {
  const { grid } = fields;
  const names = ['u', 'v', 'w'].slice(0, grid.dimension);
  const speed = fields.formula({
    names,
    evaluate: (c) => Math.abs(c[0]) + Math.abs(c[1]) + Math.abs(c[2] ?? 0),
  });
  const negligible = NO_THROUGH_FLOW * meanOverFluid(grid, speed);
  return grid.directions
    .map((a) => meanOverFluid(grid, fields.velocity(a)))
    .map((mean) => (Math.abs(mean) > negligible ? mean : 0));
}

function strongest(axes: readonly number[], component: (axis: number) => number): Heading | undefined {
  const components = axes.map(component);
  const sizes = components.map(Math.abs);
  const best = sizes.indexOf(Math.max(...sizes));
  return sizes[best] > 0 ? { axis: axes[best], sign: Math.sign(components[best]) } : undefined;
}

/** One value per cell along an axis; NaN where the wall has no face. */
function meanAcrossSpan(
  wall: readonly BoundaryFace[],
  axis: number,
  cells: number,
  valueOn: (face: BoundaryFace) => number,
): Float64Array {
  const sums = new Float64Array(cells);
  const areas = new Float64Array(cells);
  for (const face of wall) {
    sums[face.index[axis]] += face.area * valueOn(face);
    areas[face.index[axis]] += face.area;
  }
  return sums.map((sum, i) => sum / areas[i]);
}

/** Walks downstream, in steps of `sign`, from each cell where the shear turns negative. */
function reversedStretches(axis: Axis, sign: number, shear: Float64Array): Stretch[] {
  const { cells, periodic } = axis;
  const noise = NOISE * shear.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  const shearAt = (i: number): number => shear[periodic ? (i + 2 * cells) % cells : i] ?? NaN;
  const isReversed = (i: number): boolean => shearAt(i) < -noise;
  /** Between a reversed cell and its neighbour: the zero of the shear, or the end of the wall. */
  const border = (inside: number, outside: number): number => {
    if (Number.isNaN(shearAt(outside))) return axis.vertex(Math.max(inside, outside));
    const fraction = Math.min(1, shearAt(inside) / (shearAt(inside) - shearAt(outside)));
    return axis.centre(inside) + fraction * (axis.centre(outside) - axis.centre(inside));
  };

  const stretches: Stretch[] = [];
  for (let first = 0; first < cells; first++) {
    if (!isReversed(first) || isReversed(first - sign)) continue;
    let last = first;
    while (isReversed(last + sign)) last += sign;
    const start = border(first, first - sign);
    const end = border(last, last + sign);
    const reattaches = !Number.isNaN(shearAt(last + sign));
    stretches.push({
      start: ontoAxis(axis, start),
      end: ontoAxis(axis, end),
      length: Math.abs(end - start),
      reattaches,
    });
  }
  return stretches;
}
