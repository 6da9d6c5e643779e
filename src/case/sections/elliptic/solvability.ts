/** Why a scalar problem has no solution, in words. */
import { imbalanceOf } from '../../../elliptic/solvability/balance.js';
import type { EllipticProblem } from '../../../elliptic/problem.js';
import { badDiffusivity } from '../../../elliptic/solvability/diffusivity.js';
import { formatNumber, formatPosition } from '../../wording.js';

export function diffusivityFault(problem: EllipticProblem): { axis: number; message: string } | undefined {
  const bad = badDiffusivity(problem);
  if (!bad) return undefined;
  const { axis, position, value } = bad;
  const place = problem.diffusivity[axis].isUniform
    ? ''
    : ` at ${formatPosition(position, problem.grid.directions)}`;
  const cure = value === 0 ? ' For a part that conducts nothing, use an obstacle, or a tiny value.' : '';
  const demand = value === Infinity ? 'finite' : 'positive';
  return {
    axis,
    message: `The diffusivity must be ${demand} everywhere, but is ${formatNumber(value)}${place}.${cure}`,
  };
}

export function imbalanceFault(problem: EllipticProblem): string | undefined {
  const imbalance = imbalanceOf(problem);
  if (!imbalance) return undefined;
  const { net, gross, position, isWholeDomain } = imbalance;
  const place = isWholeDomain
    ? ''
    : ` in the part around ${formatPosition(position, problem.grid.directions)} that obstacles cut off`;
  return (
    `The data are incompatible: no fixed value holds phi${place}, so the source and the fluxes must balance. But they ` +
    `leave a net ${formatNumber(net, 3)}, ${formatNumber((100 * Math.abs(net)) / gross, 2)} % of all that they move. ` +
    'Give some patch a value, or make them add up to zero. A flux counts into the domain.'
  );
}
