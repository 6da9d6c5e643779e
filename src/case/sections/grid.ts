/** The `grid` section. */
import { AXIS_NAMES, Grid } from '../../grid/grid.js';
import type { Crew } from '../../grid/partition/crew.js';
import { estimateMemory, type Features } from '../../solve/memory.js';
import type { CaseSource } from '../case.js';
import { allDefined, type Entry } from '../document/entry.js';
import type { Scope } from '../scope.js';
import { formatNumber } from '../wording.js';
import type { Domain } from './domain.js';
import { buildAxis, EXAMPLE_AXIS, readAxis, type AxisDraft } from './grid/axes.js';
import { readCurves } from './grid/curves.js';
import { readGridFile } from './grid/file.js';
import { readMap, readTerrain } from './grid/formulas.js';
import { shapedGrid, type Shaping, type ShapingContext } from './grid/shaping.js';

/** Fields are indexed by 32-bit integers, ghost cells included. */
const MOST_CELLS = 2 ** 30;
const MOST_CELLS_PER_AXIS = 2 ** 24;

/** The keys that each make the grid curvilinear. */
const SHAPES = ['map', 'terrain', 'curves', 'file'] as const;
/** `file` is not among these, because it gives the axes too. */
const SHAPERS = { map: readMap, terrain: readTerrain, curves: readCurves };

/** What decides whether a grid fits, as far as it is known before the grid is read. */
export interface MemoryContext {
  /** In bytes. */
  readonly memoryLimit: number;
  readonly features: Pick<Features, 'obstacles' | 'scalars' | 'turbulence' | 'elliptic'>;
}

export interface GridContext extends MemoryContext {
  readonly scope: Scope;
  readonly readFile: CaseSource['readFile'];
  readonly openFile?: CaseSource['openFile'];
  readonly crew?: Crew;
}

export async function readGrid(entry: Entry, context: GridContext): Promise<Domain> {
  const unknown: Domain = { coordinates: AXIS_NAMES, extents: [] };
  const keys = entry
    .required(`{ x: ${EXAMPLE_AXIS}, y: ${EXAMPLE_AXIS} }`)
    .keys([...AXIS_NAMES, 'periodic', ...SHAPES]);
  if (entry.tree.kind !== 'map') return unknown;
  const [shape, ...rivals] = SHAPES.filter((name) => keys[name].isGiven);
  for (const rival of rivals) {
    keys[rival].refuse(`"${shape}" and "${rival}" each give the shape of the whole grid. Keep one.`);
  }
  const file = shape === 'file' ? await readGridFile(keys, context) : undefined;
  if (rivals.length > 0 || (shape === 'file' && !file)) return unknown;

  const drafts: readonly AxisDraft[] =
    file?.drafts ??
    AXIS_NAMES.slice(0, keys.z.isGiven ? 3 : 2).map((name) =>
      readAxis(keys[name].required(EXAMPLE_AXIS), context.scope),
    );
  const { crew } = context;
  const coordinates = AXIS_NAMES.slice(0, drafts.length);
  const periodic = readPeriodic(keys.periodic, coordinates);
  const isCurvilinear = shape !== undefined;
  const extents = isCurvilinear ? [] : drafts.map(({ extent }) => extent);
  const domain: Domain = { dimension: drafts.length, coordinates, periodic, isCurvilinear, extents, crew };

  const cells = allDefined(drafts.map((draft) => draft.cells));
  const fits = cells && checkSize(entry, cells, isCurvilinear, context);
  const axes = fits ? allDefined(drafts.map((draft, axis) => buildAxis(draft, periodic?.[axis]))) : undefined;
  if (!isCurvilinear) return { ...domain, grid: axes && new Grid(axes) };

  const shapingContext: ShapingContext = { ...context, domain };
  const shaping: Shaping | undefined =
    shape === 'file' ? file?.shaping : await SHAPERS[shape](keys[shape], shapingContext);
  return { ...domain, grid: axes && shaping && periodic && shapedGrid(keys[shape], axes, shaping, crew) };
}

function readPeriodic(entry: Entry, coordinates: readonly string[]): boolean[] | undefined {
  const items = entry.tree.kind === 'empty' ? [] : entry.oneOrMore();
  const names = allDefined(items.map((item) => item.choice('axis', coordinates)));
  return names && coordinates.map((name) => names.includes(name));
}

/** If a solve would not fit: how much it "needs", and how much there is. */
export function memoryShortage(
  cells: readonly number[],
  features: Features,
  limit: number,
): string | undefined {
  const need = estimateMemory(cells, features);
  const [needed, available] = [need, limit].map((bytes) => `${formatNumber(bytes / 1e9, 3)} GB`);
  return need > limit ? `needs about ${needed} of memory, and ${available} is available` : undefined;
}

/** Runs before anything of the grid's size exists. */
function checkSize(
  entry: Entry,
  cells: readonly number[],
  curvilinear: boolean,
  { memoryLimit, features }: GridContext,
): boolean {
  const grid = `A grid of ${cells.join(' x ')} cells`;
  const shortage = memoryShortage(cells, { curvilinear, ...features }, memoryLimit);
  if (shortage) {
    entry.refuse(`${grid} ${shortage}. Use fewer cells.`);
    return false;
  }
  const total = cells.reduce((product, count) => product * count);
  if (total <= MOST_CELLS && cells.every((count) => count <= MOST_CELLS_PER_AXIS)) return true;
  const limits = `${MOST_CELLS} in all and ${MOST_CELLS_PER_AXIS} along an axis`;
  entry.refuse(`${grid} is too large to address in memory: the most is ${limits}. Use fewer cells.`);
  return false;
}
