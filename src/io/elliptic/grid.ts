/** From the grid that a program describes to a `Grid`, and from fields on that to plain arrays. */
import { Entry } from '../../case/document/entry.js';
import { Report } from '../../case/document/report.js';
import { memoryShortage } from '../../case/sections/grid.js';
import { shapedGrid } from '../../case/sections/grid/shaping.js';
import { formatPosition } from '../../case/wording.js';
import type { EllipticSolution } from '../../elliptic/problem.js';
import { vertexPosition } from '../../elliptic/vertices/layout.js';
import { Axis } from '../../grid/axis.js';
import { AXIS_NAMES, forEachCell, Grid } from '../../grid/grid.js';
import { SIDES, type Side } from '../../grid/sides.js';
import { ORIGIN, triple, type Triple } from '../../grid/vector.js';
import { boxVertices } from '../../meshing/vertices.js';
import type { Features } from '../../solve/memory.js';
import { InputError } from '../errors.js';
import { availableMemory } from '../load-case.js';
import type { GridAxis, GridInput, Points } from './api.js';
import {
  checkChoice,
  checkCount,
  checkFunction,
  checkNumbers,
  checkObject,
  expected,
  isList,
  refuse,
} from './arguments.js';

/** `others` are the keys that the grid may have besides its axes and `periodic`. */
export function axesOf(given: GridInput, others: readonly string[] = []): Axis[] {
  checkObject('grid', given, [...AXIS_NAMES, 'periodic', ...others]);
  const names = AXIS_NAMES.slice(0, given.z === undefined ? 2 : 3);
  const periodic = [given.periodic ?? []].flat();
  for (const name of periodic) checkChoice('grid.periodic', 'axis', name, names);
  return names.map((name) => axisOf(`grid.${name}`, given[name]!, periodic.includes(name)));
}

function axisOf(key: string, given: GridAxis, periodic: boolean): Axis {
  if (!isList(given)) {
    checkObject(key, given, ['range', 'cells']);
    const { range, cells } = given;
    checkNumbers(`${key}.range`, range, 2);
    checkCount(`${key}.cells`, cells);
    if (range[1] <= range[0]) refuse(`${key}.range`, 'The end must be above the start.');
    checkMemory([cells, 1], { elliptic: {} });
    return Axis.fromSegments([{ range: [range[0], range[1]], cells }], periodic);
  }
  checkNumbers(key, given);
  if (given.length < 2) expected(key, 'at least two vertices', given);
  const vertices = Float64Array.from(given);
  const fall = vertices.findIndex((x, i) => i > 0 && x <= vertices[i - 1]);
  if (fall >= 0) refuse(`${key}[${fall}]`, 'Each vertex must lie beyond the one before it.');
  return new Axis(vertices, periodic);
}

export function checkMemory(cells: readonly number[], features: Features): void {
  const shortage = memoryShortage(cells, features, availableMemory());
  if (shortage) refuse('grid', `It ${shortage}. Use fewer cells.`);
}

export function gridOf(given: GridInput): Grid {
  const axes = axesOf(given, ['map']);
  const { map } = given;
  checkMemory(
    axes.map(({ cells }) => cells),
    { curvilinear: map !== undefined, elliptic: {} },
  );
  if (map === undefined) return new Grid(axes);

  checkFunction('grid.map', map);
  const boxAt = boxVertices(axes);
  const vertexAt = (index: Triple): Triple => {
    const box = boxAt(index);
    const point = map(...box);
    if (point?.length !== axes.length || !axes.every((_, m) => Number.isFinite(point[m])))
      checkNumbers(`grid.map(${formatPosition(box, [...axes.keys()])})`, point, axes.length);
    return [point[0], point[1], point[2] ?? 0];
  };
  const entry = new Entry({ file: 'problem', kind: 'empty' }, 'grid.map', new Report());
  const grid = shapedGrid(entry, axes, { vertices: () => vertexAt, cure: 'Correct the map.' });
  if (grid) return grid;
  throw new InputError(
    entry.report
      .toError()
      .problems.map(({ key, message }) => `${key}: ${message}`)
      .join('\n'),
  );
}

/** The sides of the axes that are not periodic. */
export function sidesOf(axes: readonly Axis[]): Side[] {
  return SIDES.filter(({ axis }) => axis < axes.length && !axes[axis].periodic);
}

export function sidesNamed(key: string, names: readonly unknown[], axes: readonly Axis[]): Side[] {
  const sides = sidesOf(axes);
  for (const name of names) {
    const absent = SIDES.find((side) => side.name === name && !sides.includes(side));
    if (absent)
      refuse(
        key,
        `There is no side ${absent.name}: ${axes[absent.axis] ? 'its axis is periodic' : 'the grid has no z'}.`,
      );
    checkChoice(
      key,
      'side',
      name,
      SIDES.map((side) => side.name),
    );
  }
  return sides.filter(({ name }) => names.includes(name));
}

/** The points at which a solution has values, and a way to copy those out of the grid's layout. */
export function pointsOf(
  grid: Grid,
  at: EllipticSolution['at'],
): { points: Points; unpadded(values: Float64Array): Float64Array } {
  const counts = grid.axes.map(({ cells, periodic }) => cells + Number(at === 'vertices' && !periodic));
  const range = { start: ORIGIN, end: triple((a) => counts[a] ?? 1) };
  const newArray = (): Float64Array => new Float64Array(counts.reduce((a, b) => a * b));
  const [x, y, z] = grid.directions.map(newArray);
  let n = 0;
  forEachCell(range, (node) => {
    const position = at === 'centres' ? grid.position(node) : vertexPosition(grid, node);
    [x[n], y[n]] = position;
    if (z) z[n] = position[2];
    n++;
  });
  return {
    points: { counts, x, y, z },
    unpadded(values) {
      const plain = newArray();
      let row = 0;
      grid.forEachRow(range, (from, to) => plain.set(values.subarray(from, to), counts[0] * row++));
      return plain;
    },
  };
}
