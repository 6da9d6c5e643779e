/** Solves cases that are given as objects, and reads the raw results. */
import { readCase } from '../../src/case/index.js';
import { solidsOf } from '../../src/grid/solids/of-problem.js';
import { unit } from '../../src/grid/vector.js';
import { coarsened } from '../../src/grid/coarsening.js';
import { forEachCell } from '../../src/grid/grid.js';
import { solveSteady } from '../../src/solve/steady.js';
import { withBackend, withSharedBackend } from './backends.js';

export function hierarchyOf(grid, levels = Infinity) {
  const coarse = levels > 1 && coarsened(grid);
  return coarse ? [grid, ...hierarchyOf(coarse, levels - 1)] : [grid];
}

export function caseOf(description) {
  const readFile = () => Promise.reject(new Error('no files'));
  return readCase({ fileName: 'case.json', text: JSON.stringify(description), readFile });
}

export { withBackend };

export async function solve(description, { backend = 'wasm', threads = 1, ...observer } = {}) {
  const { problem, solver } = await caseOf(description);
  const notes = [];
  const result = await withSharedBackend({ name: backend, threads }, (opened) =>
    solveSteady(problem, solver, opened, { onNote: (note) => notes.push(note), ...observer }),
  );
  return { ...result, problem, grid: problem.grid, notes };
}

/** The velocity through every open face along an axis, where it holds; or with 'centre', every pressure. */
export function samples({ problem, grid, flow }, axis) {
  const solids = solidsOf(problem);
  const found = [];
  forEachCell(grid.range(axis), (cell) => {
    const slot = grid.index(cell);
    const share = (axis === 'centre' ? solids?.fluidShare : solids?.apertures[axis])?.at(slot) ?? 1;
    if (share === 0) return;
    const position = solids?.centroids[axis]?.get(slot) ?? grid.position(cell, axis);
    if (axis === 'centre') return found.push({ cell, position, value: flow.pressure[slot] });
    const normal = unit(grid.faceVector(cell, axis));
    return found.push({
      cell,
      position,
      normal,
      value: flow.flux[axis][slot] / (share * grid.faceArea(cell, axis)),
    });
  });
  return found;
}

export function largest(values) {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

export function largestVelocityDifference(a, b) {
  return largest(
    a.grid.directions.flatMap((axis) => {
      const other = samples(b, axis);
      return samples(a, axis).map(({ value }, n) => value - other[n].value);
    }),
  );
}

export function span(cells, { from = 0, to = 1, at = 'both', ratio = 1 } = {}) {
  return { range: [from, to], cells, ...(ratio > 1 && { cluster: { at, ratio } }) };
}

export function cavity(reynolds, ...spans) {
  const [x, y, z] = spans.map((entry) => (typeof entry === 'number' ? span(entry) : entry));
  return {
    grid: { x, y, z },
    fluid: { viscosity: 1 / reynolds },
    boundaries: { default: 'wall', lid: { side: 'ymax', type: 'wall', velocity: z ? [1, 0, 0] : [1, 0] } },
  };
}

export function step(reynolds, nx, ny, length = 30) {
  return {
    grid: { x: span(nx, { to: length }), y: span(ny, { from: -0.5, to: 0.5 }) },
    fluid: { viscosity: 1 / reynolds },
    boundaries: {
      default: 'wall',
      entry: { side: 'xmin', where: 'y > 0', type: 'inlet', velocity: ['24 * y * (0.5 - y)', 0] },
      exit: { side: 'xmax', type: 'outlet' },
    },
  };
}
