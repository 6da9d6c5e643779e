/** The shape of one obstacle: a box, a distance formula or an STL file. */
import { FormatError } from '../../formats/error.js';
import { readStl } from '../../formats/stl.js';
import type { Grid } from '../../grid/grid.js';
import { boxShape, levelSetShape, type Shape } from '../../grid/solids/shape.js';
import { triangleMeshShape } from '../../grid/solids/triangle-mesh.js';
import { joinTriangles } from '../../grid/solids/triangle-shells.js';
import { norm, ORIGIN, triple, type Triple } from '../../grid/vector.js';
import { gridBounds } from '../../grid/quality.js';
import { allDefined, type Entry } from '../document/entry.js';
import { toField } from '../field.js';
import { readNamedFile } from '../files.js';
import { LIMITS } from '../limits.js';
import { LENGTH } from '../formula/quantities.js';
import { formatList } from '../wording.js';
import { readVector } from './domain.js';
import type { PatchContext } from './patch.js';

const READERS = { box: readBox, distance: readDistance, stl: readSurface };

export const SHAPE_KEYS = Object.keys(READERS) as (keyof typeof READERS)[];

export async function readShape(
  obstacle: Entry,
  keys: Record<keyof typeof READERS, Entry>,
  context: PatchContext,
): Promise<Shape | undefined> {
  if (obstacle.tree.kind !== 'map' && obstacle.tree.kind !== 'empty') return undefined;
  const given = SHAPE_KEYS.filter((key) => keys[key].isGiven);
  if (given.length === 1) return READERS[given[0]](keys[given[0]], context);
  return obstacle.refuse(
    given.length === 0
      ? `An obstacle needs one of these keys: ${SHAPE_KEYS.join(', ')}.`
      : `One obstacle has one shape. Split ${given.join(' and ')} into obstacles of their own.`,
  );
}

function readBox(entry: Entry, { scope, domain }: PatchContext): Shape | undefined {
  const dimension = domain.coordinates.length;
  const [low, high] = [0, 1].map((value) => `[${domain.coordinates.map(() => value).join(', ')}]`);
  const expected = `two opposite corners, such as [${low}, ${high}]`;
  const items = entry.list(expected, 2);
  if (items?.every(({ tree }) => tree.kind === 'text')) return entry.refuse(`Expected ${expected}.`);
  const corners = allDefined(items?.map((item) => readVector(item, scope, domain, LENGTH)));
  if (!corners || !domain.dimension) return undefined;
  const flat = domain.coordinates.filter((_, axis) => corners[0][axis] === corners[1][axis]);
  if (flat.length <= 1) return boxShape(corners[0], corners[1], dimension);
  return entry.refuse(
    `The box has no extent in ${flat.join(' and ')}, so it has no surface. A plate is flat along one axis only.`,
  );
}

function readDistance(entry: Entry, { scope, domain }: PatchContext): Shape | undefined {
  const formula = scope.finiteFormula(entry, domain.coordinates, LENGTH);
  if (formula?.isCondition) {
    return entry.refuse(
      'Expected a number that is negative inside, not a condition. For a < b, write a - b.',
    );
  }
  if (!formula || !domain.grid) return undefined;
  const field = toField(entry, formula);
  const { grid } = domain;
  const bounds = gridBounds(grid);
  const level = (position: Triple): number => {
    const value = field.at(position);
    if (Number.isFinite(value)) return value;
    // Slopes are taken across the boundary too, where a formula such as sqrt(1 - x) owes no value.
    const within = triple((a) =>
      a < grid.dimension ? Math.min(Math.max(position[a], bounds[a][0]), bounds[a][1]) : 0,
    );
    const fault = field.faultAt(within);
    if (!fault) return field.at(within);
    // Only the cutting knows where it needs the distance, so a fault must stop it from within.
    entry.refuse(fault);
    throw entry.report.toError();
  };
  return levelSetShape(level, differencingStep(grid));
}

/** Midway, in digits, between the size of a cell and the rounding of a position. */
export function differencingStep(grid: Grid): number {
  const cell = grid.volume(ORIGIN) ** (1 / grid.dimension);
  const reach = norm(grid.position(ORIGIN)) + cell * Math.max(...grid.cells);
  return Math.sqrt(cell * reach * Number.EPSILON);
}

async function readSurface(entry: Entry, { domain, readFile }: PatchContext): Promise<Shape | undefined> {
  if (domain.dimension === 2) {
    return entry.refuse('An STL surface needs a 3D grid. Add grid.z, or give a distance formula.');
  }
  const parse = (bytes: Uint8Array): Shape => {
    const shells = joinTriangles(readStl(bytes));
    const { corners, openEdges } = shells;
    if (corners.length === 0) throw new FormatError('No triangle has any area. Export the body again.');
    if (openEdges.length === 0) return triangleMeshShape(shells);
    const [from, to] = openEdges[0].map(formatList);
    throw new FormatError(
      `The surface leaks: it has ${openEdges.length} open edges, one from ${from} to ${to}. ` +
        'Close its holes, and remove doubled triangles, in the program that made it.',
    );
  };
  return readNamedFile(entry, readFile, parse, { largest: LIMITS.geometry });
}
