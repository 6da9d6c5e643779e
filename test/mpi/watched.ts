/**
 * A program for mpirun. It runs the named cases on all ranks, and notes what arrays they made and how much the leader
 * fetched. Then one rank runs each alone. The results go into the folder that comes first.
 */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { joinRanks, runCase } from '../../src/index.js';
import { Team } from '../../src/io/ranks/team.js';
import { Grid } from '../../src/grid/grid.js';
import { Axis } from '../../src/grid/axis.js';
import { HOST_ARRAYS } from '../../src/kernel/backend.js';
import { MEASURED } from './measured.js';

const [folder, ...names] = process.argv.slice(2);
const ranks = await joinRanks(console.error);

/** The lengths of a whole field: with padding, or on cells, faces or vertices. */
function wholeLengths({ x, y, z }) {
  const counts = [x, y, z].filter(Boolean).map(({ cells }) => cells);
  const product = (extra) => counts.reduce((all, count, a) => all * (count + extra(a)), 1);
  const grid = new Grid(
    counts.map(
      (cells) =>
        new Axis(
          Float64Array.from({ length: cells + 1 }, (_, i) => i),
          false,
        ),
    ),
  );
  return [
    grid.size,
    product(() => 0),
    product(() => 1),
    ...counts.map((_, b) => product((a) => Number(a === b))),
  ];
}

/** A fingerprint samples a bounded number of cells, which is all of these grids. An order's text has any length. */
const HARMLESS = /volumeValues|Team\.obey/;

let watch: { lengths: number[]; wholeArrays: Set<string>; fetched: number } | undefined;

for (const type of [Float64Array, Float32Array, Int32Array, Uint8Array]) {
  const watched = new Proxy(type, {
    construct(_, args) {
      const array = Reflect.construct(type, args);
      const isWhole =
        !(args[0] instanceof ArrayBuffer) &&
        watch?.lengths.some((length) => [1, 3, 6].includes(array.length / length));
      const origin = isWhole && new Error().stack.split('\n').slice(2, 6).join('\n');
      if (origin && !HARMLESS.test(origin)) watch.wholeArrays.add(origin);
      return array;
    },
  });
  // The methods that copy an array go by its constructor.
  globalThis[type.name] = type.prototype.constructor = watched;
}
Object.assign(HOST_ARRAYS, { f64: Float64Array, f32: Float32Array, i32: Int32Array });

const { order } = Team.prototype;
Team.prototype.order = function (duty, details, peers) {
  for (const { start, end } of duty === 'send tiles' ? details.ranges : [])
    watch.fetched += end.reduce((count, last, a) => count * (last - start[a]), 1);
  order.call(this, duty, details, peers);
};

function run(name: string, part: string, more = {}) {
  const { flow, sources, gridFile } = MEASURED[name];
  const set = gridFile && { 'grid.file': join(folder, 'grid.xyz') };
  return runCase(flow, { out: join(folder, name, part), backend: 'js', sources, set, ...more });
}

/** What a run does with the watch on. */
async function watching(name: string, part: string, more = {}) {
  watch = { lengths: wholeLengths(MEASURED[name].flow.grid), wholeArrays: new Set(), fetched: 0 };
  await run(name, part, more);
  const { wholeArrays, fetched } = watch;
  watch = undefined;
  writeFileSync(
    join(folder, name, `${part}-${part === 'alone' ? 0 : ranks.rank}.json`),
    JSON.stringify({ wholeArrays: [...wholeArrays], fetched }),
  );
}

try {
  for (const name of names) await watching(name, 'shared', { ranks });
} catch (error) {
  ranks.fail(error.stack, 1);
}
ranks.leave();
for (const name of names.filter((_, n) => n % ranks.count === ranks.rank)) await watching(name, 'alone');
