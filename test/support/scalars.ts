/** Reads the scalars of a solved flow. */
import { solidsOf } from '../../src/grid/solids/of-problem.js';
import { forEachCell } from '../../src/grid/grid.js';
import { boundarySides, forEachFace } from '../../src/grid/sides.js';
import { stepped } from '../../src/grid/vector.js';

/** The value in every cell of fluid, with that fluid's volume. */
export function scalarSamples({ problem, flow }, n = 0) {
  const { grid } = problem;
  const found = [];
  forEachCell(grid.range(), (cell) => {
    const volume = grid.volume(cell) * (solidsOf(problem)?.fluidShare.at(grid.index(cell)) ?? 1);
    const value = flow.scalars[n].values[grid.index(cell)];
    if (volume > 0) found.push({ position: grid.position(cell), volume, value });
  });
  return found;
}

export function integral(samples, of = ({ value }) => value) {
  return samples.reduce((sum, sample) => sum + sample.volume * of(sample), 0);
}

export function rmsError(samples, exact) {
  const squares = integral(samples, ({ position, value }) => (value - exact(...position)) ** 2);
  return Math.sqrt(squares / integral(samples, () => 1));
}

/** By the name of each side. */
export function inflows({ grid, flow }, n = 0) {
  const through = (side) => {
    let total = 0;
    forEachFace(grid, side, (face) => {
      total += flow.scalars[n].inflows[grid.index(stepped(face, side.axis, Math.min(side.outward, 0)))];
    });
    return [side.name, total];
  };
  return Object.fromEntries(boundarySides(grid).map(through));
}
