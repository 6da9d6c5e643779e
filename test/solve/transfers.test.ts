/** What crosses between the host and an accelerator, once both have what they keep. */
import { expect, it } from 'vitest';
import { jsBackend } from '../../src/kernel/backends/js.js';
import { pairedBackend } from '../../src/kernel/backends/paired.js';
import { solveSteady } from '../../src/solve/steady.js';
import { solveTransient } from '../../src/solve/time/transient.js';
import { caseOf, cavity, hierarchyOf } from '../support/flows.js';
import { roundingDevice } from '../support/single-precision.js';

/**
 * A back end that notes a visit for each time that it gives the device work. The host's kernels and its reads end
 * a visit. A visit has the lengths of the arrays that go up for it, and of those that come down before the next.
 */
function counting() {
  const [host, device] = [jsBackend(), roundingDevice()];
  const visits = [{ up: [], down: [], kernels: new Set(), isOver: true }];
  const open = () => {
    if (visits.at(-1).isOver) visits.push({ up: [], down: [], kernels: new Set(), isOver: false });
    return visits.at(-1);
  };
  const end = () => Object.assign(visits.at(-1), { isOver: true });

  const bindOnHost = host.bind.bind(host);
  host.bind = (...request) => {
    const launch = bindOnHost(...request);
    return { ...launch, totals: () => end() && launch.totals() };
  };
  const backend = pairedBackend(host, {
    ...device,
    memory: {
      ...device.memory,
      write(array, values) {
        if (array.length > 1) open().up.push(array.length);
        device.memory.write(array, values);
      },
      read(array) {
        end().down.push(array.length);
        return device.memory.read(array);
      },
    },
    async bind(kernel, ...rest) {
      const run = await device.bind(kernel, ...rest);
      return () => open().kernels.add(kernel.name) && run();
    },
  });
  return { backend, visits };
}

const fields = (count, { grid }) => new Array(count).fill(grid.size);

it("sends a flow's unknowns and right-hand sides before a cycle, fetches the unknowns after it, and no more", async () => {
  const { problem, solver } = await caseOf({
    ...cavity(10, 10, 10),
    scalars: { T: { diffusivity: 0.1 } },
    obstacles: { rod: { distance: 'hypot(x - 0.5, y - 0.5) - 0.2', scalars: { T: 1 } } },
    solver: { tolerance: 1e-8 },
  });
  const { backend, visits } = counting();
  const counts = [];
  await solveSteady(problem, solver, backend, { onCycle: () => void counts.push(visits.length) });

  // One visit to a cycle, so nothing comes down within it.
  expect(counts.length).toBeGreaterThan(4);
  expect(counts).toEqual(counts.map((_, n) => counts[0] + n));
  // The first cycle brings the finest grid's geometry.
  for (const { up, down } of visits.slice(counts[1])) {
    expect([fields(4, problem), fields(8, problem)]).toContainEqual(up);
    expect(down).toEqual(fields(4, problem));
  }
});

it("moves one field each way for a cycle of the pressure, and within it only the coarsest grid's", async () => {
  const { problem, solver, time } = await caseOf({
    ...cavity(10, 16, 16),
    time: { end: 0.03, step: 0.01, method: 'fractional-step' },
  });
  const { backend, visits } = counting();
  const after = [];
  const onStep = ({ cycles }) => void after.push({ cycles, visits: visits.length });
  await solveTransient(problem, time, solver, backend, { onStep });

  const [before, last] = after.slice(-2);
  const inStep = visits.slice(before.visits, last.visits);
  const ofLines = inStep.filter(({ kernels }) => kernels.has('solve factor'));
  // Two passes for each of two components.
  expect(ofLines.map(({ down }) => down)).toEqual(new Array(4).fill(fields(1, problem)));

  const ofPressure = inStep.filter((visit) => !ofLines.includes(visit));
  const cycles = last.cycles - before.cycles;
  const coarsest = hierarchyOf(problem.grid).at(-1).size;
  expect(cycles).toBeGreaterThan(1);
  for (const way of ['up', 'down']) {
    const lengths = ofPressure.flatMap((visit) => visit[way]);
    expect(lengths.filter((length) => length > coarsest)).toEqual(fields(cycles, problem));
  }
});
