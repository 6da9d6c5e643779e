/** Follows time-dependent cases that are given as objects. */
import { solveTransient } from '../../src/solve/time/transient.js';
import { blockOf, sourceOf } from '../../src/grid/block.js';
import { forEachCell } from '../../src/grid/grid.js';
import { caseOf, samples, span, withBackend } from './flows.js';

/** `onStep` may be async. The result has the records of all steps, and the last flow and state. */
export async function follow(
  description,
  { backend = 'wasm', resume = undefined, onStep = undefined, signal = undefined } = {},
) {
  const { problem, solver, time } = await caseOf(description);
  const [notes, records] = [[], []];
  const observer = {
    signal,
    onNote: (note) => notes.push(note),
    onStep: (moment) => (records.push(moment), onStep?.(moment, problem)),
  };
  return withBackend({ name: backend, threads: 1 }, async (opened) => {
    const result = await solveTransient(problem, time, solver, opened, observer, resume);
    const [flow, state] = [await result.last.read(), copyOf(await result.last.save(), problem.grid)];
    return { ...result, problem, grid: problem.grid, notes, records, flow, state };
  });
}

/** A saved state lives in the solver's memory. */
export function copyOf({ numbers, fields }, grid) {
  const copies = Object.entries(fields).map(([name, { location, source }]) => [
    name,
    { location, source: sourceOf(blockOf(source, grid.range(location))) },
  ]);
  return { numbers, fields: Object.fromEntries(copies) };
}

/** u = sin t (sin x sin y, cos x cos y) and p = sin t (sin x + cos y), after Oosterlee & Wesseling (1992). */
export function knownFlow(cells, time, { ratio = 2, nu = 0.02 } = {}) {
  const along = (at) => span(cells, { to: Math.PI, at, ratio });
  const gain = `(cos(t) + ${2 * nu} * sin(t))`;
  return {
    grid: { x: along('start'), y: along('end') },
    fluid: { viscosity: nu },
    boundaries: {
      default: { type: 'inlet', velocity: ['sin(t) * sin(x) * sin(y)', 'sin(t) * cos(x) * cos(y)'] },
    },
    forcing: {
      acceleration: [
        `${gain} * sin(x) * sin(y) + sin(t)^2 * sin(x) * cos(x) + sin(t) * cos(x)`,
        `${gain} * cos(x) * cos(y) - sin(t)^2 * sin(y) * cos(y) - sin(t) * sin(y)`,
      ],
    },
    convection: 'central',
    time,
  };
}

export function pressureDifference(a, b) {
  const other = samples(b, 'centre');
  return Math.hypot(...samples(a, 'centre').map(({ value }, n) => value - other[n].value));
}

/** The largest net outflow of a cell. */
export function largestImbalance(grid, { flux }) {
  let largest = 0;
  forEachCell(grid.range(), (cell) => {
    const slot = grid.index(cell);
    const outflow = flux.reduce((sum, along, a) => sum + along[slot + grid.strides[a]] - along[slot], 0);
    largest = Math.max(largest, Math.abs(outflow));
  });
  return largest;
}
