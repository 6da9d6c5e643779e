/** Curvilinear grids for tests. */
import { Axis } from '../../src/grid/axis.js';
import { forEachCell, Grid } from '../../src/grid/grid.js';
import { triple } from '../../src/grid/vector.js';

const { sin, cos, PI } = Math;

export type PointMap = (x: number, y: number, z: number) => readonly number[];

export function evenGrid(cells: number[], periodic: number[] = [], range: [number, number] = [0, 1]): Grid {
  return new Grid(cells.map((n, a) => Axis.fromSegments([{ range, cells: n }], periodic.includes(a))));
}

export function mapped({ axes, cells, dimension }: Grid, map: PointMap): Grid {
  const points: number[][] = axes.map(() => []);
  forEachCell({ start: [0, 0, 0], end: triple((a) => (a < dimension ? cells[a] + 1 : 1)) }, (index) => {
    const point = map(...triple((a) => axes[a]?.vertex(index[a]) ?? 0));
    points.forEach((component, a) => component.push(point[a]));
  });
  return new Grid(
    axes,
    points.map((component) => Float64Array.from(component)),
  );
}

/** A left-handed O-grid between radii 1 and 2: x runs anticlockwise, y outwards. */
export function ring(around: number, across: number): Grid {
  return mapped(evenGrid([around, across], [0]), (x, y) => [
    (1 + y) * cos(2 * PI * x),
    (1 + y) * sin(2 * PI * x),
  ]);
}

/** Keeps the unit box and distorts the grid in it, which meets the sides at a slant. */
export const wavy: PointMap = (x, y, z) => [
  x + 0.08 * sin(PI * x) * sin(3 * y + 2 * z + 1),
  y + 0.08 * sin(PI * y) * cos(4 * x - z),
  z + 0.08 * sin(PI * z) * sin(2 * x + 3 * y),
];
