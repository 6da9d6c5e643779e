import fc from 'fast-check';
import { lusolve } from 'mathjs';
import { describe, expect, it } from 'vitest';
import { GhostRules } from '../../src/grid/ghosts.js';
import { forEachCell, Grid } from '../../src/grid/grid.js';
import { seamOf } from '../../src/grid/seams.js';
import { GridStore } from '../../src/grid/store.js';
import { blockTridiagonal } from '../../src/kernel/block-tridiagonal.js';
import { apply } from '../../src/kernel/expression.js';
import { f } from '../../src/kernel/formula.js';
import { lineKernel, pointKernel } from '../../src/kernel/kernel.js';
import { libraryFunctions } from '../../src/kernel/operations.js';
import { tridiagonal } from '../../src/kernel/tridiagonal.js';
import { element, field, regularIndex } from '../../src/kernel/variables.js';
import { linearCombination } from '../../src/kernel/vectors.js';
import { ENGINES } from '../support/compiler.js';
import { withBackend } from '../support/flows.js';
import { noise, unevenAxis } from '../support/random.js';
import { lineKernels, MARGIN, out, pointKernels, runAll, scale, tables, u, v } from './random-kernels.js';

describe('back ends', () => {
  it('give the same bits on random kernels, whatever the vector width and the threads', async () => {
    const count = fc.integer({ min: 1, max: 21 });
    const counts = fc.oneof(
      { weight: 5, arbitrary: fc.tuple(count, count, count) },
      fc.constant([70, 37, 23]),
    );
    const job = fc.record({ kernel: fc.oneof(pointKernels, lineKernels), counts, seed: fc.nat() });
    const jobs = fc.sample(job, { seed: 1, numRuns: 60 });
    const fingerprints = (results) =>
      results.map(({ totals, values }) => ({
        totals,
        values: Object.values(values).map(({ buffer }) => Buffer.from(buffer).toString('base64')),
      }));
    const [reference, ...others] = ENGINES;
    const expected = fingerprints(await runAll(reference, jobs));
    for (const engine of others) {
      const actual = fingerprints(await runAll(engine, jobs));
      const differing = jobs
        .map((_, n) => n)
        .filter((n) => JSON.stringify(actual[n]) !== JSON.stringify(expected[n]));
      expect(differing, JSON.stringify(engine)).toEqual([]);
    }
  });

  describe.each(ENGINES)('%o', (engine) => {
    // Each rule adds to its own target, so one that ran twice would show.
    it('runs each rule of a long list once', () =>
      withBackend(engine, async (backend) => {
        const count = 20_003;
        const rules = new GhostRules();
        for (let n = count - 1; n >= 0; n--) rules.add(2 * n, 2 * n, 1, n);
        const values = backend.allocate('f64', 2 * count);
        rules.bind(backend, [values]).run();
        const wrong = (await values.read()).findIndex((value, slot) => value !== (slot % 2 ? 0 : slot / 2));
        expect(wrong).toBe(-1);
      }));

    it('matches a loop written by hand, and touches nothing outside its box', async () => {
      const value = f`${scale} * ${u.next(1)} - ${tables[0]} * ${tables[2].previous(2)}`;
      const kernel = pointKernel('stencil', {
        steps: [2, 1, 1],
        stores: [[out, value]],
        totals: [{ kind: 'sum', of: value }],
      });
      const job = { kernel, counts: [19, 18, 3], seed: 5 };
      const [{ values, totals, box }] = await runAll(engine, [job]);
      const expected = Float64Array.from({ length: values.out.length }, noise(job.seed));
      let sum = 0;
      for (let k = box.start[2]; k < box.end[2]; k++) {
        for (let j = box.start[1]; j < box.end[1]; j++) {
          for (let i = box.start[0]; i < box.end[0]; i += 2) {
            const at = i + j * box.strides[1] + k * box.strides[2];
            expected[at] =
              values.scale[0] * values.u[at + box.strides[1]] - values.table0[i] * values.table2[k - 1];
            sum += expected[at];
          }
        }
      }
      expect(values.out).toEqual(expected);
      expect(totals[0]).toBeCloseTo(sum, 11);
    });

    it('calls the mathematics library', async () => {
      const names = Object.keys(libraryFunctions);
      const call = (name) => apply(name, ...[f`abs(${u})`, v].slice(0, libraryFunctions[name].length));
      const kernel = pointKernel('library', { stores: names.map((name) => [field(name), call(name)]) });
      const [{ values, box }] = await runAll(engine, [{ kernel, counts: [5, 1, 1], seed: 2 }]);
      const at = MARGIN * (1 + box.strides[1] + box.strides[2]) + 3;
      for (const name of names) {
        expect(values[name][at], name).toBeCloseTo(Math[name](Math.abs(values.u[at]), values.v[at]), 12);
      }
    });

    it('solves block-tridiagonal systems as a dense solver does', async () => {
      const [x, y] = [field('x'), field('y')];
      const length = 7;
      const jobs = [0, 1, 2].map((axis) => {
        const { forward, backward, solution } = blockTridiagonal([
          { lower: [u, 0.5], diagonal: [4, v], upper: [1], rhs: u },
          { lower: { 1: v }, diagonal: [u, -3], upper: [v], rhs: 1 },
        ]);
        const stores = [x, y].map((unknown, n) => [unknown, solution[n]]);
        const kernel = lineKernel('blocks', { axis, steps: [1, 1, 1], forward, backward, stores });
        return { kernel, counts: [length, length, length], seed: axis };
      });
      (await runAll(engine, jobs)).forEach(({ values, box }, axis) => {
        const first = box.strides.reduce(
          (slot, stride, a) => slot + stride * (MARGIN + (a === axis ? 0 : 5)),
          0,
        );
        const slots = Array.from({ length }, (_, i) => first + i * box.strides[axis]);
        const matrix = slots.flatMap((at, i) =>
          [
            [values.u[at], 0.5, 4, values.v[at], 1],
            [0, values.v[at], values.u[at], -3, values.v[at]],
          ].map((band) => Array.from({ length: 2 * length }, (_, column) => band[column - 2 * i + 2] ?? 0)),
        );
        const exact = lusolve(
          matrix,
          slots.flatMap((at) => [values.u[at], 1]),
        ).flat();
        slots
          .flatMap((at) => [values.x[at], values.y[at]])
          .forEach((value, n) => expect(value).toBeCloseTo(exact[n], 12));
      });
    });

    it.each([2, 3, 9])('solves a closed tridiagonal system of %i unknowns', (length) =>
      withBackend(engine, async (backend) => {
        const store = new GridStore(backend, new Grid([unevenAxis(length, 1, true), unevenAxis(3, 2)]));
        const { grid } = store;
        for (const [seed, each] of [u, v].entries())
          store.of(each).write(Array.from({ length: grid.size }, noise(seed)));
        const { solution, ...sweeps } = tridiagonal({ lower: u, diagonal: 3, upper: v }, 1, seamOf(0));
        const kernel = lineKernel('ring', {
          axis: 0,
          steps: [1, 1, 1],
          ...sweeps,
          stores: [[out, solution]],
        });
        store.bind(kernel, grid.range()).run();
        const [lower, upper, x] = await Promise.all([u, v, out].map((each) => store.of(each).read()));
        forEachCell(grid.range(), ([i, j]) => {
          const at = (steps) => grid.index([(i + steps + length) % length, j, 0]);
          expect(lower[at(0)] * x[at(-1)] + 3 * x[at(0)] + upper[at(0)] * x[at(1)]).toBeCloseTo(1, 13);
        });
      }),
    );

    it('loads elements at a regular index', () =>
      withBackend(engine, async (backend) => {
        const store = new GridStore(backend, new Grid([unevenAxis(21, 1), unevenAxis(1, 2)]));
        store.of(u).write(Array.from({ length: store.grid.size }, (_, slot) => slot));
        for (const rises of [
          [2, 2],
          [1, 1],
          [0, 1],
          [1, 0],
        ]) {
          const index = regularIndex('index', rises);
          const entries = [5];
          for (let i = 0; i < 20; i++) entries.push(entries[i] + rises[i % 2]);
          const kernel = pointKernel('pick', { stores: [[out, element(u, index)]] });
          store.bind(kernel, store.grid.range(), [[index, store.allocateTable('i32', 0, entries)]]).run();
          expect([...(await store.of(out).read())].splice(store.grid.index([0, 0, 0]), 21)).toEqual(entries);
        }
      }));

    it('combines whole arrays of any length', () =>
      withBackend(engine, async (backend) => {
        for (const length of [1, 512, 1300]) {
          const [a, b] = [backend.allocate('f64', length), backend.allocate('f32', length)];
          a.write(Array.from({ length }, (_, i) => i));
          b.write(new Array(length).fill(0.5));
          linearCombination(backend, a, [
            [2, a],
            [-4, b],
          ]).run();
          expect([...(await a.read())]).toEqual(Array.from({ length }, (_, i) => 2 * i - 2));
        }
      }));
  });
});
