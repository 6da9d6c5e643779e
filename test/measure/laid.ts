/** Flows given by formulas, laid on curvilinear grids and around obstacles as the solver would hand them over. */
import { solidsOf } from '../../src/grid/solids/of-problem.js';
import type { FlowProblem, Obstacle, Patch } from '../../src/flow/problem.js';
import { forEachCell, type Grid } from '../../src/grid/grid.js';
import { boundarySides } from '../../src/grid/sides.js';
import { dot, triple, type Triple } from '../../src/grid/vector.js';
import { FlowFields } from '../../src/measure/fields.js';
import { measuring } from './analytic.js';

export interface ExactFlow {
  velocity(point: Triple): Triple;
  pressure?(point: Triple): number;
}

/** Each side is an inlet named after it. Solid cells and unfilled ghosts hold NaN for their pressure. */
export function laid(grid: Grid, exact: ExactFlow, obstacles?: Obstacle[], extra: Patch[] = []) {
  const velocity = grid.directions.map((m) => (point: Triple) => exact.velocity(point)[m]);
  const patches = boundarySides(grid).map((side): Patch => {
    return { name: side.name, sides: [side], condition: { type: 'inlet', velocity } };
  });
  const problem: FlowProblem = {
    grid,
    viscosity: 0.1,
    patches: [...patches, ...extra],
    obstacles,
    convection: 'quick',
  };
  const solids = solidsOf(problem);

  const flux = grid.directions.map(() => new Float64Array(grid.size));
  const pressure = new Float64Array(grid.size).fill(NaN);
  const layer = triple((a) => Number(a < grid.dimension));
  forEachCell({ start: triple((a) => -layer[a]), end: triple((a) => grid.cells[a] + layer[a]) }, (cell) => {
    const slot = grid.index(cell);
    for (const a of grid.directions) {
      const centre = solids?.centroids[a].get(slot) ?? grid.position(cell, a);
      const aperture = solids?.apertures[a].at(slot) ?? 1;
      if (aperture > 0) flux[a][slot] = aperture * dot(exact.velocity(centre), grid.faceVector(cell, a));
    }
    const isFilled = grid.axes.every((axis, a) => axis.periodic || (cell[a] >= 0 && cell[a] < axis.cells));
    if (isFilled && solids?.fluidShare.at(slot) !== 0)
      pressure[slot] = exact.pressure?.(grid.position(cell)) ?? 0;
  });
  const flow = { flux, pressure, drivingAcceleration: [] };
  const fields = new FlowFields(problem, flow);
  return { flow, fields, measure: measuring(fields) };
}
