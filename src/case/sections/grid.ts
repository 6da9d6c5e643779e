/** The `grid` section. */
import { AXIS_NAMES, Grid } from '../../grid/grid.js';
import { mappedVertices } from '../../meshing/vertices.js';
import { estimateMemory } from '../../solve/memory.js';
import { allDefined, type Entry } from '../document/entry.js';
import { readField } from '../field.js';
import { LENGTH } from '../formula/quantities.js';
import type { Scope } from '../scope.js';
import { formatNumber } from '../wording.js';
import { buildAxis, EXAMPLE_AXIS, readAxis } from './axes.js';
import { componentsOf, type Domain } from './domain.js';

/** Fields are indexed by 32-bit integers, ghost cells included. */
const MOST_CELLS = 2 ** 30;
const MOST_CELLS_PER_AXIS = 2 ** 24;

export function readGrid(entry: Entry, scope: Scope, memoryLimit: number): Domain {
  const keys = entry
    .required(`{ x: ${EXAMPLE_AXIS}, y: ${EXAMPLE_AXIS} }`)
    .keys([...AXIS_NAMES, 'periodic', 'map'], ['terrain', 'file']);
  if (entry.tree.kind !== 'map' || keys.file.isGiven) return { coordinates: AXIS_NAMES, extents: [] };

  const coordinates = AXIS_NAMES.slice(0, keys.z.isGiven ? 3 : 2);
  const drafts = coordinates.map((name) => readAxis(keys[name].required(EXAMPLE_AXIS), scope));
  const periodic = readPeriodic(keys.periodic, coordinates);
  const box = { dimension: coordinates.length, coordinates, periodic };
  // Positions are physical, and those of a mapped grid are not known.
  if (keys.terrain.isGiven) return { ...box, extents: [] };

  const cells = allDefined(drafts.map((draft) => draft.cells));
  const fits = cells && checkSize(entry, cells, memoryLimit);
  const axes = fits ? allDefined(drafts.map((draft, axis) => buildAxis(draft, periodic?.[axis]))) : undefined;
  if (keys.map.isGiven) {
    const domain = { ...box, extents: [] };
    const map = allDefined(
      componentsOf(keys.map, domain)?.map((item) => readField(item, scope, domain, LENGTH)),
    );
    const points =
      axes &&
      map &&
      mappedVertices(
        axes,
        map.map(({ at }) => at),
      );
    return { ...domain, grid: axes && points && new Grid(axes, points) };
  }
  return { ...box, extents: drafts.map(({ extent }) => extent), grid: axes && new Grid(axes) };
}

function readPeriodic(entry: Entry, coordinates: readonly string[]): boolean[] | undefined {
  const items = entry.tree.kind === 'empty' ? [] : entry.oneOrMore();
  const names = allDefined(items.map((item) => item.choice('axis', coordinates)));
  return names && coordinates.map((name) => names.includes(name));
}

/** Runs before anything of the grid's size exists. */
function checkSize(entry: Entry, cells: readonly number[], memoryLimit: number): boolean {
  const grid = `A grid of ${cells.join(' x ')} cells`;
  const need = estimateMemory(cells);
  if (need > memoryLimit) {
    const [needed, available] = [need, memoryLimit].map((bytes) => `${formatNumber(bytes / 1e9, 3)} GB`);
    entry.refuse(`${grid} needs about ${needed} of memory, and ${available} is available. Use fewer cells.`);
    return false;
  }
  const total = cells.reduce((product, count) => product * count);
  if (total <= MOST_CELLS && cells.every((count) => count <= MOST_CELLS_PER_AXIS)) return true;
  const limits = `${MOST_CELLS} in all and ${MOST_CELLS_PER_AXIS} along an axis`;
  entry.refuse(`${grid} is too large to address in memory: the most is ${limits}. Use fewer cells.`);
  return false;
}
