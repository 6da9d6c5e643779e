/** Grids that formulas shape: `grid.map` and `grid.terrain`. */
import type { Axis } from '../../../grid/axis.js';
import type { Triple } from '../../../grid/vector.js';
import { mappedVertices, type Vertices } from '../../../meshing/vertices.js';
import { allDefined, type Entry } from '../../document/entry.js';
import { readField, watched, type Field } from '../../field.js';
import { LENGTH } from '../../formula/quantities.js';
import { formatNumber, formatPosition } from '../../wording.js';
import { componentsOf } from '../domain.js';
import type { Shaping, ShapingContext } from './shaping.js';

export function readMap(entry: Entry, { scope, domain }: ShapingContext): Shaping | undefined {
  const fields = allDefined(
    componentsOf(entry, domain)?.map((item) => readField(item, scope, domain, LENGTH)),
  );
  if (!fields) return undefined;
  return {
    cure: 'Correct the map, or keep the ranges away from where it is singular.',
    vertices(axes) {
      const components = fields.map(watched);
      const points = mappedVertices(
        axes,
        components.map(({ at }) => at),
      );
      return components.every(({ hasFailed }) => !hasFailed()) ? points : undefined;
    },
  };
}

export function readTerrain(entry: Entry, { scope, domain }: ShapingContext): Shaping | undefined {
  const ground = readField(entry, scope, domain, LENGTH);
  const up = domain.coordinates.length - 1;
  if (ground?.axes.includes(up)) {
    const [vertical, horizontal] = [domain.coordinates[up], domain.coordinates.slice(0, up).join(' and ')];
    return entry.refuse(`The ground's height is along ${vertical}, so it may depend only on ${horizontal}.`);
  }
  return (
    ground && {
      cure: 'Lower the ground, or raise the top.',
      vertices: (axes) => terrainVertices(ground, axes),
    }
  );
}

/** z = h + ζ (1 − h / D), with z, ζ and the ground's height h counted from the start of the last axis. */
function terrainVertices(ground: Field, axes: readonly Axis[]): Vertices | undefined {
  const up = axes.length - 1;
  const { length: depth, vertices: levels } = axes[up];
  const { at, hasFailed } = watched(ground);
  const horizontal = axes.slice(0, up);
  const [heights] = mappedVertices(horizontal, [at]);
  if (hasFailed()) return undefined;

  const points = mappedVertices(
    axes,
    axes.map((_, axis) => (box: Triple) => box[axis]),
  );
  const peak = heights.reduce((highest, height, n) => (height > heights[highest] ? n : highest), 0);
  if (heights[peak] >= depth) {
    const place = formatPosition([points[0][peak], points[1][peak], 0], [...horizontal.keys()]);
    return ground.entry.refuse(
      `The ground is ${formatNumber(heights[peak])} high at ${place}, and the grid only ` +
        `${formatNumber(depth)}. Lower the ground, or raise the top.`,
    );
  }
  const lifted = points[up].map(
    (level, n) => level + heights[n % heights.length] * (1 - (level - levels[0]) / depth),
  );
  return points.with(up, lifted);
}
