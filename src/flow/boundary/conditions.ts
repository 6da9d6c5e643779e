/** What each type of boundary prescribes. Whatever it leaves out of a pair is found by the flow. */
import { uniform, type ScalarFunction, type VectorFunction } from '../../grid/functions.js';
import type { BoundaryCondition } from '../problem.js';

export interface Prescription {
  /** Through the boundary: the velocity, or the pressure with no viscous normal stress. */
  readonly normal: { readonly velocity: VectorFunction } | { readonly pressure: ScalarFunction };
  /** Along the boundary: the velocity, or the stress ν ∂u/∂n on the fluid, with n pointing out. */
  readonly tangential: { readonly velocity: VectorFunction } | { readonly stress: VectorFunction };
}

const zero = uniform(0);
export const ZERO_VECTOR: VectorFunction = [zero, zero, zero];

export function prescriptionOf(condition: BoundaryCondition): Prescription {
  const closed = { velocity: ZERO_VECTOR };
  const slip = { stress: ZERO_VECTOR };
  switch (condition.type) {
    case 'wall': {
      const { shear, velocity = ZERO_VECTOR } = condition;
      return { normal: closed, tangential: shear ? { stress: shear } : { velocity } };
    }
    case 'inlet':
      return { normal: { velocity: condition.velocity }, tangential: { velocity: condition.velocity } };
    case 'outlet':
      return { normal: { pressure: condition.pressure ?? zero }, tangential: slip };
    case 'convective': // its flux is not given, but found at each step
    case 'symmetry':
      return { normal: closed, tangential: slip };
  }
}
