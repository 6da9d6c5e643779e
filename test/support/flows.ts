/** Solves cases that are given as objects, and reads the raw results. */
import { readCase } from '../../src/case/index.js';
import { forEachCell } from '../../src/grid/grid.js';
import { openBackend } from '../../src/kernel/backends/open.js';
import { solveSteady } from '../../src/solve/steady.js';

export function caseOf(description) {
  const readFile = () => Promise.reject(new Error('no files'));
  return readCase({ fileName: 'case.json', text: JSON.stringify(description), readFile });
}

export async function withBackend(options, use) {
  const backend = await openBackend(options);
  try {
    return await use(backend);
  } finally {
    backend.dispose();
  }
}

export async function solve(description, { backend = 'wasm', threads = 1, ...observer } = {}) {
  const { problem, solver } = await caseOf(description);
  const notes = [];
  const result = await withBackend({ name: backend, threads }, (opened) =>
    solveSteady(problem, solver, opened, { onNote: (note) => notes.push(note), ...observer }),
  );
  return { ...result, problem, grid: problem.grid, notes };
}

/** Every velocity component on its own face, and with `axis` 'centre' every pressure. */
export function samples({ grid, flow }, axis) {
  const found = [];
  forEachCell(grid.range(axis), (cell) => {
    const slot = grid.index(cell);
    const value = axis === 'centre' ? flow.pressure[slot] : flow.flux[axis][slot] / grid.faceArea(cell, axis);
    found.push({ cell, position: grid.position(cell, axis), value });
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
