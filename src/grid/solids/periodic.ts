/** Solids on periodic axes. */
import { Axis } from '../axis.js';
import { Grid } from '../grid.js';
import { forEachFace, SIDES } from '../sides.js';
import { plus, stepped } from '../vector.js';
import { findRegions } from './regions.js';
import type { Shape } from './shape.js';
import type { Solids } from './solids.js';

/**
 * A body together with its images one period away. A formula may fill all space beyond the domain, so only
 * its part within the domain is repeated; that needs the plane seams of a Cartesian grid.
 */
export function withImages(grid: Grid, shape: Shape): Shape {
  const axes = grid.repeatingAxes();
  return axes.reduce((inner: Shape, axis): Shape => {
    const period = grid.period(axis);
    if (shape.isExact) {
      return {
        isExact: true,
        distance: (point) => Math.min(...[-1, 0, 1].map((n) => inner.distance(plus(point, period, n)))),
      };
    }
    if (grid.mapping) return inner;
    const { vertices, length } = grid.axes[axis];
    return {
      isExact: false,
      distance(point) {
        const turns = Math.floor((point[axis] - vertices[0]) / length);
        const within = plus(point, period, -turns);
        const fromStart = within[axis] - vertices[0];
        const [toSeam, side] = fromStart < length / 2 ? [fromStart, 1] : [length - fromStart, -1];
        const own = inner.distance(within);
        return own <= toSeam
          ? own
          : Math.min(own, Math.max(toSeam, inner.distance(plus(within, period, side))));
      },
    };
  }, shape);
}

/** Whether fluid can go all the way round a periodic axis. */
export function hasPassage(grid: Grid, { apertures }: Solids, axis: number): boolean {
  const cutOpen = new Grid(grid.axes.map((each, a) => (a === axis ? new Axis(each.vertices) : each)));
  const { regions } = findRegions(cutOpen, apertures);
  let found = false;
  forEachFace(grid, SIDES[2 * axis], (face) => {
    const [first, last] = [grid.index(face), grid.index(stepped(face, axis, grid.cells[axis] - 1))];
    found ||= apertures[axis].at(first) > 0 && regions.at(first) === regions.at(last);
  });
  return found;
}
