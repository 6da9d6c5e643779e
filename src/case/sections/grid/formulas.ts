/** Grids that formulas shape: `grid.map` and `grid.terrain`. */
import type { Axis } from '../../../grid/axis.js';
import { forEachCell } from '../../../grid/grid.js';
import { stepped } from '../../../grid/vector.js';
import { allVertices, tabulated, type VertexSource } from '../../../grid/vertices.js';
import { boxVertices, mappedVertices } from '../../../meshing/vertices.js';
import { allDefined, type Entry } from '../../document/entry.js';
import { checkField, readField, type Field, type Positions } from '../../field.js';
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
    vertices: (axes) =>
      mappedVertices(
        axes,
        fields.map(({ at }) => at),
      ),
    explain: (axes) => fields.map((field) => checkField(field, inBox(axes))).includes(false),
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
function terrainVertices(ground: Field, axes: readonly Axis[]): VertexSource | undefined {
  const up = axes.length - 1;
  const { length: depth, vertices: levels } = axes[up];
  const horizontal = axes.slice(0, up);
  if (!checkField(ground, inBox(horizontal))) return undefined;
  const [heights] = tabulated(horizontal, mappedVertices(horizontal, [ground.at]));

  const [boxAt, row] = [boxVertices(axes), axes[0].cells + 1];
  const peak = heights.reduce((highest, height, n) => (height > heights[highest] ? n : highest), 0);
  if (heights[peak] >= depth) {
    const place = formatPosition(boxAt([peak % row, Math.floor(peak / row), 0]), [...horizontal.keys()]);
    return ground.entry.refuse(
      `The ground is ${formatNumber(heights[peak])} high at ${place}, and the grid only ` +
        `${formatNumber(depth)}. Lower the ground, or raise the top.`,
    );
  }
  return (index) => {
    const [box, height] = [boxAt(index), heights[index[0] + (up > 1 ? row * index[1] : 0)]];
    return stepped(box, up, height * (1 - (box[up] - levels[0]) / depth));
  };
}

function inBox(axes: readonly Axis[]): Positions {
  const boxAt = boxVertices(axes);
  return (visit) => forEachCell(allVertices(axes), (index) => visit(boxAt(index)));
}
