/** What a rank knows of the geometry is what a single process does, though it holds little of it. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { WallFinder } from '../../src/flow/turbulence/distance.js';
import { blockageOf } from '../../src/flow/walls.js';
import { Axis } from '../../src/grid/axis.js';
import { coarsened } from '../../src/grid/coarsening.js';
import { Grid } from '../../src/grid/grid.js';
import { locate } from '../../src/grid/locate.js';
import { Crew, SOLO } from '../../src/grid/partition/crew.js';
import { surveyOf } from '../../src/grid/quality.js';
import { coarsenedBlockage } from '../../src/grid/solids/blockage.js';
import { cutSolids } from '../../src/grid/solids/cutting.js';
import { dot, minus, norm, plus, unit } from '../../src/grid/vector.js';
import { tabulated } from '../../src/grid/vertices.js';
import { mappedVertices } from '../../src/meshing/vertices.js';
import { noise, unevenGrids } from '../support/random.js';

const evenAxis = (cells: number, periodic = false) => Axis.fromSegments([{ range: [0, 1], cells }], periodic);

/** The others give nothing, so this rank does their shares too. */
function crewOf(count: number) {
  const crew = new Crew({ rank: 0, count });
  crew.gather = (own) => Array.from({ length: count }, (_, rank) => (rank === 0 ? own : undefined));
  return crew;
}

/** It repeats along any axis. A large amplitude folds cells. */
function wavy(axes: readonly Axis[], amplitude: number) {
  const wave = (box, a: number) =>
    Math.sin((2 * Math.PI * (box[a] - axes[a].vertices[0])) / axes[a].length + a);
  return mappedVertices(
    axes,
    axes.map((_, a) => (box) => box[a] + amplitude * wave(box, a) * wave(box, (a + 1) % axes.length)),
  );
}

it('surveys a grid by slabs as it does whole', () => {
  const rounded = (survey) =>
    JSON.stringify(survey, (_, value) => (typeof value === 'number' ? Number(value.toFixed(8)) : value));
  fc.assert(
    fc.property(
      unevenGrids({ fewest: 3, most: 7 }),
      fc.constantFrom(0.05, 0.5),
      fc.integer({ min: 2, max: 9 }),
      ({ axes }, amplitude, ranks) => {
        const source = wavy(axes, amplitude);
        const whole = surveyOf(new Grid(axes, tabulated(axes, source)));
        expect(rounded(surveyOf(new Grid(axes, source), crewOf(ranks)))).toBe(rounded(whole));
      },
    ),
    { seed: 10, numRuns: 20 },
  );
});

it('coarsens a grid and finds a point in it from a small part of its vertices', () => {
  const axes = [evenAxis(2000), evenAxis(2000, true)];
  const source = wavy(axes, 0.05);
  let asked = 0;
  const grid = new Grid(axes, (index) => (asked++, source(index)));
  const point = plus(source([700, 1300, 0]), minus(source([701, 1301, 0]), source([700, 1300, 0])), 0.5);
  expect(locate(grid, point).cell).toEqual([700, 1300, 0]);
  expect(coarsened(grid).mapping.stored([350, 650, 0])).toEqual(source([700, 1300, 0]));
  expect(asked).toBeLessThan(0.1 * grid.cellCount);
});

it('gives every vertex its own position, though few fit the cache', () => {
  const axes = [evenAxis(60), evenAxis(45, true), evenAxis(30)];
  const [source, next] = [wavy(axes, 0.05), noise(1)];
  const { mapping } = new Grid(axes, source);
  const indices = Array.from({ length: 20_000 }, () =>
    axes.map(({ cells }) => Math.round(cells * Math.abs(next()))),
  );
  expect(indices.filter((index) => norm(minus(mapping.stored(index), source(index))) > 0)).toEqual([]);
});

it('holds of solids far fewer numbers than there are cells', () => {
  const grid = new Grid([evenAxis(300), evenAxis(300)]);
  const shape = { isExact: true, distance: ([x, y]) => Math.hypot(x - 0.4, y - 0.5) - 0.05 };
  const fine = blockageOf({ grid, obstacles: [{ shape }] }, cutSolids(grid, [shape], SOLO));
  const numbersIn = (data) =>
    typeof data !== 'object' || data instanceof Grid
      ? Number(typeof data === 'number')
      : Object.values(data).reduce((sum, part) => sum + numbersIn(part), 0);
  expect(numbersIn([fine, coarsenedBlockage(fine, grid, coarsened(grid))])).toBeLessThan(grid.cellCount / 10);
});

it('finds the nearest wall that a search through all pieces does, from any cell that it asked about before', () => {
  const grid = new Grid([evenAxis(20, true), evenAxis(20), evenAxis(20)]);
  const next = noise(2);
  const somewhere = () => [0, 1, 2].map(() => (1 + next()) / 2);
  const pieces = Array.from({ length: 200 }, () => ({
    cell: [0, 0, 0],
    centre: somewhere(),
    normal: unit([next(), next(), next()]),
  }));
  const toDisc = (point, { centre, normal }) => {
    const offset = minus(point, centre);
    const aside = norm(plus(offset, normal, -dot(offset, normal)));
    return Math.hypot(dot(offset, normal), Math.max(0, aside - grid.radius([0, 0, 0])));
  };
  const [finder, other] = [new WallFinder(grid, pieces), new WallFinder(grid, pieces)];
  for (const point of Array.from({ length: 50 }, somewhere)) {
    const images = [-1, 0, 1].map((turns) => plus(point, [turns, 0, 0]));
    const least = Math.min(...images.flatMap((image) => pieces.map((piece) => toDisc(image, piece))));
    // Pieces that are nearly as far may win on the tie-break.
    expect(Math.abs(finder.distance(point) - least)).toBeLessThan(3e-4);
    other.distance(somewhere());
    expect(other.distance(point)).toBe(finder.distance(point));
  }
});
