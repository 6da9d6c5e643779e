/** Puts a flow problem on a back end, on all the grids of its multigrid hierarchy. */
import { boundaryValues, coarsenedValues } from '../flow/boundary/values.js';
import { Discretisation } from '../flow/discretisation.js';
import { flowEquations } from '../flow/equations.js';
import { drivingAcceleration, viscosity } from '../flow/fields.js';
import type { FlowProblem } from '../flow/problem.js';
import { hierarchyOf } from '../grid/coarsening.js';
import { formOf } from '../grid/metrics.js';
import type { Binding } from '../grid/store.js';
import type { Backend } from '../kernel/backend.js';
import { scalar } from '../kernel/vectors.js';
import { FlowLevel } from './flow-level.js';

/** The finest level first. */
export function flowLevels(problem: FlowProblem, backend: Backend, mostLevels?: number): FlowLevel[] {
  const { grid: finest, convection, bulkVelocity } = problem;
  const { directions } = finest;
  const drivenAxes = directions.filter((axis) => bulkVelocity && finest.axes[axis].periodic);
  const grids = hierarchyOf(finest, mostLevels);
  const equations = flowEquations({ grid: formOf(grids), convection, drivenAxes });
  const shared: Binding[] = [
    [viscosity, scalar(backend, problem.viscosity)],
    ...drivenAxes.map((axis): Binding => [drivingAcceleration[axis], scalar(backend, 0)]),
  ];

  let sides = boundaryValues(problem);
  return grids.map((grid, l) => {
    if (l > 0) sides = coarsenedValues(sides, grids[l - 1], grid);
    return new FlowLevel(new Discretisation(backend, grid, equations, sides, shared), bulkVelocity);
  });
}
