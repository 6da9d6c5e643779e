/** A flow as measures read it: by the indices of the whole grid, wherever its values are. */
import type { FieldValues } from '../grid/values.js';
import type { Flow, TurbulentFields } from './problem.js';

export type FlowValues = Flow<FieldValues>;

/** Each array has a name of its own. The pressure is taken only when it is asked for. */
export function flowValues(
  flow: Flow,
  valuesOf: (array: Float64Array, name: string) => FieldValues,
): FlowValues {
  const turbulent = (given: TurbulentFields): TurbulentFields<FieldValues> => ({
    eddyViscosity: valuesOf(given.eddyViscosity, 'eddy viscosity'),
    frictionVelocity: valuesOf(given.frictionVelocity, 'friction velocity'),
    dragFactors: given.dragFactors?.map((factors, axis) => valuesOf(factors, `drag factors ${axis}`)),
    k: given.k && valuesOf(given.k, 'k'),
    epsilon: given.epsilon && valuesOf(given.epsilon, 'epsilon'),
  });
  let pressure: FieldValues | undefined;
  return {
    flux: flow.flux.map((flux, axis) => valuesOf(flux, `flux ${axis}`)),
    get pressure() {
      return (pressure ??= valuesOf(flow.pressure, 'pressure'));
    },
    drivingAcceleration: flow.drivingAcceleration,
    scalars: flow.scalars?.map(({ values, inflows, obstacleFactors }, n) => ({
      values: valuesOf(values, `scalar ${n}`),
      inflows: valuesOf(inflows, `inflows ${n}`),
      obstacleFactors: obstacleFactors && valuesOf(obstacleFactors, `obstacle factors ${n}`),
    })),
    turbulence: flow.turbulence && turbulent(flow.turbulence),
  };
}
