/** Pictures of fields that are known exactly. */
import { interpolateViridis } from 'd3-scale-chromatic';
import { expect, it } from 'vitest';
import { sampled } from '../../src/grid/grid.js';
import { dot } from '../../src/grid/vector.js';
import { FlowFields } from '../../src/measure/fields.js';
import { scaleFor } from '../../src/report/fields/colours.js';
import { cutsOf, placeOf } from '../../src/report/fields/cuts.js';
import { SheetValues, SPEED } from '../../src/report/fields/quantities.js';
import { Raster } from '../../src/report/fields/raster.js';
import { Scene } from '../../src/report/fields/scene.js';
import { usualRange } from '../../src/report/fields/shades.js';
import { Sheet } from '../../src/report/fields/sheet.js';
import { fieldPictures } from '../../src/report/fields/stills.js';
import { closeUpOf, viewOf } from '../../src/report/fields/view.js';
import { read } from '../case/support.js';
import { imagesIn } from './support.js';

const axis = (from, to, cells) =>
  `{ range: [${from}, ${to}], cells: ${cells}, cluster: { at: start, ratio: 3 } }`;
const SQUARE = `{ x: ${axis(-1, 1, 24)}, y: ${axis(-1, 1, 20)} }`;
const RING = `{ x: { range: [0, 2 * pi], cells: 64 }, y: ${axis(0.4, 1, 8)}, periodic: [x], map: [y * cos(x), y * sin(x)] }`;
const BOX = `{ x: ${axis(0, 2, 6)}, y: ${axis(1, 2, 5)}, z: ${axis(0, 8, 7)} }`;

/** A rigid rotation about the origin, with this pressure. */
async function flowOn(grid, pressure = ([x, y]) => 4 + x + 2 * y, more = {}) {
  const { problem } = await read({ grid, boundaries: '{ default: wall }', ...more });
  const flux = problem.grid.directions.map((a) => {
    const values = sampled(problem.grid, a, (cell, [x, y]) =>
      dot([-y, x, 0], problem.grid.faceVector(cell, a)),
    );
    problem.grid.fillImages(values, a);
    return values;
  });
  const values = sampled(problem.grid, 'centre', (_, point) => pressure(point));
  return new FlowFields(problem, { flux, pressure: values, drivingAcceleration: [0, 0, 0] });
}

it('keeps of a very fine grid only the nodes that a picture can show, each with its own value', async () => {
  const fields = await flowOn('{ x: { range: [0, 1], cells: 12000 }, y: { range: [0, 1], cells: 50 } }');
  const sheet = new Sheet(fields, cutsOf(fields)[0]);
  expect(sheet.counts[0]).toBeLessThan(11000);
  expect(sheet.bounds).toEqual([
    [0, 1],
    [0, 1],
  ]);
  const pressure = sheet.read(fields, 'p');
  for (const [i, j] of [
    [0, 0],
    [1, 51],
    [5432, 17],
    [sheet.counts[0] - 2, 50],
  ]) {
    const expected = 4 + sheet.coordinate(0, i, j) + 2 * sheet.coordinate(1, i, j);
    expect(pressure[i * sheet.strides[0] + j * sheet.strides[1]]).toBeCloseTo(expected, 9);
  }
  // The title still tells of a peak in a cell that has no node.
  const columns = Array.from({ length: sheet.counts[0] }, (_, i) => sheet.cellOf(i, 0)[0]);
  const unseen = columns.find((i, n) => n > 100 && columns[n + 1] > i + 1) + 1;
  fields.flow.pressure.array[fields.grid.index([unseen, 20, 0])] = 99;
  expect(fieldPictures(fields).find(({ name }) => name === 'pressure').svg).toContain('from 4 to 99');
});

it.each([SQUARE, RING, BOX])('gives every pixel the value at its own place on %s', async (grid) => {
  const fields = await flowOn(grid);
  for (const cut of cutsOf(fields)) {
    const sheet = new Sheet(fields, cut);
    const raster = new Raster(sheet, viewOf(sheet.bounds), 3000);
    const [[left, right], [bottom, top]] = sheet.bounds;
    const [xs, ys] = [0, 1].map((m) => raster.sample(sheet.read(fields, 'xyz'[sheet.basis[m].indexOf(1)])));
    const misses = [...xs].map((_, pixel) => {
      const x = left + ((right - left) * ((pixel % raster.width) + 0.5)) / raster.width;
      const y = top - ((top - bottom) * (Math.floor(pixel / raster.width) + 0.5)) / raster.height;
      const beyond = grid === RING ? Math.abs(Math.hypot(x, y) - 0.7) - 0.3 : -1;
      if (Math.abs(beyond) < 0.01) return 0;
      return beyond > 0 ? Number(!Number.isNaN(xs[pixel])) : Math.hypot(xs[pixel] - x, ys[pixel] - y);
    });
    expect(Math.max(...misses)).toBeLessThan(1e-6);
  }
});

it('colours a field as its bar says', async () => {
  const { svg } = fieldPictures(await flowOn(SQUARE)).find(({ name }) => name === 'pressure');
  expect(svg).toContain('from 1 to 7');
  const [image] = imagesIn(svg);
  for (const [across, down] of [
    [0.1, 0.8],
    [0.5, 0.5],
    [0.9, 0.2],
    [0.3, 0.1],
  ]) {
    const pressure = 4 + (2 * across - 1) + 2 * (1 - 2 * down);
    const colour = Buffer.from(interpolateViridis((pressure - 1) / 6).slice(1), 'hex');
    colour.forEach((part, m) => expect(Math.abs(image(across, down)[m] - part)).toBeLessThan(6));
  }
});

it.each([SQUARE, RING])('draws a rigid rotation as circles on %s', async (grid) => {
  const fields = await flowOn(grid);
  const sheet = new Sheet(fields, cutsOf(fields)[0]);
  const view = viewOf(sheet.bounds);
  const path = new Scene(sheet, view).lines(new SheetValues(fields, sheet), SPEED);
  const lines = path.split('M').map((line) => line.split(/[l ]/).map(Number));
  const radii = lines
    .filter((line) => line.length > 40)
    .map((line) => {
      for (let n = 2; n < line.length; n++) line[n] += line[n - 2];
      const centre = (10 * view.width) / 2;
      return line.flatMap((x, n) => (n % 2 ? [] : Math.hypot(x / centre - 1, line[n + 1] / centre - 1)));
    })
    .filter(([radius]) => radius < 0.85);
  expect(radii.length).toBeGreaterThan(2);
  for (const line of radii) expect(Math.max(...line) - Math.min(...line)).toBeLessThan(0.01);
});

it('draws a body in its true shape, and a plate without thickness', async () => {
  const obstacles = `{ disc: { distance: 'hypot(x - 0.4, y) - 0.3' }, plate: { box: [[-0.5, -0.6], [-0.5, 0.6]] } }`;
  const [, solids] = imagesIn(fieldPictures(await flowOn(SQUARE, undefined, { obstacles }))[0].svg);
  const opacityAt = ([x, y]) => solids((x + 1) / 2, (1 - y) / 2)[3];
  expect(
    [
      [0.4, 0],
      [0.6, 0.2],
      [-0.5, 0.3],
    ].map(opacityAt),
  ).toEqual([255, 255, 255]);
  expect(
    [
      [0.63, 0.23],
      [-0.48, 0.3],
      [-0.5, 0.63],
    ].map(opacityAt),
  ).toEqual([0, 0, 0]);
});

it('leaves blank what is not finite, and slices through the trouble', async () => {
  const fields = await flowOn(BOX, ([x]) => (x > 1 ? NaN : x));
  const cell = [1, 2, 3];
  const position = fields.grid.position(cell);
  const pictures = fieldPictures(fields, { cell, position });
  expect(pictures).toHaveLength(9);
  for (const { svg } of pictures)
    expect(svg.replace(/base64,[^"]*/g, '')).toMatch(/^(?!.*NaN).*class="trouble"/s);
  const { svg } = pictures.find(({ name }) => name === 'pressure-z');
  expect(svg).toContain(`z = ${Number(position[2].toPrecision(4))}`);
  expect([0.1, 0.9].map((across) => imagesIn(svg)[0](across, 0.5)[3])).toEqual([255, 0]);
});

it('slices first along a plane of symmetry', async () => {
  const boundaries = '{ default: wall, middle: { side: ymax, type: symmetry } }';
  const fields = await flowOn(BOX, undefined, { boundaries });
  expect(placeOf(new Sheet(fields, cutsOf(fields)[0]))).toBe('y = 2');
});

it.each([0.4, 1, 3, 13, 30, 100, 5000])('keeps a domain of aspect %d legible and on the page', (aspect) => {
  const { width, height, strips, stretch } = viewOf([
    [0, aspect],
    [0, 1],
  ]);
  expect(width / height).toBeCloseTo(aspect / stretch);
  expect(stretch > 1).toBe(aspect > 120);
  expect(height).toBeGreaterThanOrEqual(48);
  expect(width / strips).toBeLessThanOrEqual(1000);
});

it('takes a close-up only where the cells crowd', async () => {
  const closeUp = async (grid) => closeUpOf(new Sheet(await flowOn(grid), { normal: 2, layer: 0 }));
  expect(await closeUp(SQUARE)).toBeUndefined();
  const wide = RING.replace(
    axis(0.4, 1, 8),
    '{ range: [0.5, 50], cells: 24, cluster: { at: start, ratio: 300 } }',
  );
  expect((await closeUp(wide)).window[0][1]).toBeLessThan(15);
});

it('keeps a singularity from taking the colours, and centres a signed field on zero', () => {
  const values = Float64Array.from({ length: 1000 }, (_, n) => (n === 0 ? 1e6 : n / 500 - 0.5));
  const usual = usualRange(values, values, [-0.5, 1e6], 0.01);
  const { map, range } = scaleFor([{ usual, extremes: [-0.5, 1e6] }], 'viridis');
  expect([map, range[0]]).toEqual(['diverging', -range[1]]);
  expect(range[1]).toBeCloseTo(1.5, 1);
});

it('gives a film a scale that shows every frame but a wild one', () => {
  const frame = (low, high) => ({ usual: [low, high], extremes: [low, high] });
  const frames = [
    frame(0, 900),
    frame(0, 4),
    frame(0, 7),
    frame(0, 5),
    frame(0, 6),
    frame(0, 12),
    frame(0, 5),
    frame(0, 5),
    frame(0, 5),
    frame(0, 5),
    frame(0, 5),
    frame(-3, 0),
  ];
  expect(scaleFor(frames, 'viridis')).toEqual({ map: 'diverging', range: [-7, 7], extremes: [-3, 900] });
});
