/** What a user should know about a finished solve, beyond its status. */
import { formatNumber, quoted } from '../case/wording.js';
import { patchesOnSide } from '../grid/patches.js';
import type { Patch } from '../flow/problem.js';
import { forEachFace, type Side } from '../grid/sides.js';
import { largestSize } from '../measure/best-cell.js';
import type { FlowFields } from '../measure/fields.js';
import { LAYERS, type WallFault, type WallUnits } from '../measure/walls/y-plus.js';
import type { SolverSettings, SteadyResult } from '../solve/settings.js';

/** A mean flux this small beside the largest in the flow may be an error of the iteration. */
const NEGLIGIBLE_FLUX = 1e-5;
/** In fluid that pressure holds at rest, rounding leaves speeds far below this share of √p. */
const NEGLIGIBLE_SPEED = 1e-9;

/** One warning for each side on which fluid enters through an outlet, unless that serves as an inlet. */
export function backflowWarnings(fields: FlowFields): string[] {
  const { grid, problem } = fields;
  const outlets = problem.patches.filter(({ condition }) => condition.type === 'outlet');
  if (outlets.length === 0) return [];
  const fluxNoise = NEGLIGIBLE_FLUX * Math.max(...grid.directions.map((axis) => largestSize(fields, axis)));
  const speedNoise = NEGLIGIBLE_SPEED * Math.sqrt(largestSize(fields, 'centre'));
  const isDriven =
    problem.acceleration !== undefined ||
    problem.scalars?.some(({ buoyancy }) => buoyancy) ||
    outlets.some(({ condition }) => condition.type === 'outlet' && condition.pressure);

  return outlets.flatMap((patch) =>
    patch.sides.flatMap((side) => {
      const { entering, leaving, faces, area } = flowThrough(fields, patch, side);
      const noise = fluxNoise * faces + speedNoise * area;
      const onlyEnters = leaving <= noise;
      if (entering <= noise || (onlyEnters && isDriven)) return [];
      const share = onlyEnters
        ? 'all of the flow through it enters'
        : `${formatNumber((100 * entering) / leaving, 3)} % of the flow that leaves comes back`;
      return [
        `Backflow through the outlet ${quoted(patch.name)} on ${side.name}: ${share}. ` +
          'What enters there is only modelled, so move the outlet further away if the flow near it matters.',
      ];
    }),
  );
}

function flowThrough(
  { grid, problem, flow }: FlowFields,
  patch: Patch,
  side: Side,
): { entering: number; leaving: number; faces: number; area: number } {
  const owners = patchesOnSide(grid, problem.patches, side);
  const total = { entering: 0, leaving: 0, faces: 0, area: 0 };
  forEachFace(grid, side, (face, number) => {
    if (owners[number] !== patch) return;
    const outflow = side.outward * flow.flux[side.axis].at(...face);
    total[outflow > 0 ? 'leaving' : 'entering'] += Math.abs(outflow);
    total.faces++;
    total.area += grid.faceArea(face, side.axis);
  });
  return total;
}

/** Of a wall's area. y⁺ falls wherever the flow meets or leaves a wall, so a small share means nothing. */
const NOTABLE_SHARE = 0.3;

const WALL_FAULTS: Record<WallFault, string> = {
  'too near':
    `y+ is below ${LAYERS.crossing}, in the viscous sublayer, which this model does not describe. ` +
    'Make the cells at the wall thicker, for a y+ of 30 to 300',
  'in the buffer layer':
    `y+ is between ${LAYERS.viscous} and ${LAYERS.logarithmic}, in the buffer layer. ` +
    'Resolve the wall with a y+ near 1, or make the cells at it thicker, for a y+ of 30 to 300',
  'too far':
    `y+ is above ${LAYERS.outer}, which may be beyond the log layer. ` +
    'Make the cells at the wall thinner, for a y+ of 30 to 300',
  'too rough':
    'the roughness is taller than the first cell. Make the cells at the wall thicker, or model it by obstacles',
};

/** At most one for each wall. */
export function wallFunctionWarnings(walls: readonly WallUnits[]): string[] {
  return walls.flatMap(({ name, range, worst }) => {
    if (!worst || worst.share < NOTABLE_SHARE) return [];
    const [share, min, max] = [Math.round(100 * worst.share), range.min, range.max].map((value) =>
      formatNumber(value, 3),
    );
    return `Wall functions do not hold on ${share} % of ${quoted(name)} (y+ from ${min} to ${max}): ${WALL_FAULTS[worst.fault]}.`;
  });
}

/** For a run that the driver gave up. One that only ran out of cycles proves nothing. */
export function unsteadinessWarnings({ hasGivenUp }: SteadyResult, settings: SolverSettings): string[] {
  if (!hasGivenUp) return [];
  const advice = [
    'The flow seems to have no steady state on this grid.',
    'Try a finer grid, or follow the flow with "time".',
  ];
  if (Object.keys(settings).some((key) => key !== 'maxCycles'))
    advice.push('The settings under "solver" may also be the cause.');
  return [advice.join(' ')];
}
