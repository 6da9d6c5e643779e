/** Values on nodes that are dear to work out, and so are kept. None of this holds more than a rank's block. */
import { overlap, type Grid, type Range } from '../grid/grid.js';
import { minus, type Triple } from '../grid/vector.js';
import { grown } from './cells.js';
import type { NodeValues } from './node-values.js';

/** Some variables that are worked out together. */
export interface Recipe {
  readonly count: number;
  /** The nodes that they have. */
  readonly range: Range;
  /** Fills a row for each, from i = `first` on. */
  readRows(j: number, k: number, rows: readonly Float64Array[], first: number): void;
}

/** Single nodes are worked out in runs of this length along x, since their neighbours are mostly asked for next. */
const RUN = 8;
const MOST_RUNS = 2 ** 14;

/** Rows and stencils reach this far from a block. */
const MARGIN = 3;

export function nodeByNode(
  range: Range,
  count: number,
  valuesAt: (node: Triple) => ArrayLike<number>,
): Recipe {
  return {
    count,
    range,
    readRows(j, k, rows, first) {
      for (let n = 0; n < rows[0].length; n++) {
        const values = valuesAt([first + n, j, k]);
        for (let m = 0; m < count; m++) rows[m][n] = values[m];
      }
    },
  };
}

/** For the geometry, which serves all steps: each row in or near the block is kept for good, once it has been asked for. */
export function tabulated(grid: Grid, block: Range, recipe: Recipe): NodeValues[] {
  const { start, end } = overlap(grown(grid, block, MARGIN), recipe.range);
  const [length, rows, layers] = minus(end, start);
  const tables = newRows(recipe.count, length * rows * layers);
  const isFilled = new Uint8Array(rows * layers);
  /** Where in the tables some nodes of a row start, or −1. */
  const find = (first: number, last: number, j: number, k: number): number => {
    if (first < start[0] || last >= end[0] || j < start[1] || j >= end[1] || k < start[2] || k >= end[2])
      return -1;
    const row = j - start[1] + rows * (k - start[2]);
    if (!isFilled[row]) {
      const parts = tables.map((table) => table.subarray(row * length, (row + 1) * length));
      recipe.readRows(j, k, parts, start[0]);
      isFilled[row] = 1;
    }
    return row * length + first - start[0];
  };
  const outside = inRuns(grid, recipe);
  return tables.map((table, m) => {
    const at = (i: number, j: number, k: number): number => {
      const place = find(i, i, j, k);
      return place < 0 ? outside(i, j, k, m) : table[place];
    };
    return {
      at,
      readRow(j, k, row, first) {
        const place = find(first, first + row.length - 1, j, k);
        if (place >= 0) row.set(table.subarray(place, place + row.length));
        else for (let n = 0; n < row.length; n++) row[n] = at(first + n, j, k);
      },
    };
  });
}

/** Some rows from i = `first` on, one for each variable. */
export interface Stretch {
  j: number;
  k: number;
  first: number;
  rows: Float64Array[];
}

/**
 * For a flow: keeps the rows of the last few planes, which is all that a pass through the grid reads again. What it gives
 * covers what is asked for, and holds until a row four further on is.
 */
export function lastRows(
  grid: Grid,
  recipe: Pick<Recipe, 'count' | 'readRows'>,
): (j: number, k: number, first: number, length: number) => Readonly<Stretch> {
  const places: (Stretch & { readonly byLength: Float64Array[][] })[] = [];
  return (j, k, first, length) => {
    const place = grid.dimension === 2 ? j & 3 : 4 * (j + 1) + (k & 3);
    const kept = (places[place] ??= { j: NaN, k, first, rows: [], byLength: [] });
    if (
      kept.j === j &&
      kept.k === k &&
      kept.first <= first &&
      first + length <= kept.first + kept.rows[0].length
    )
      return kept;
    kept.j = j;
    kept.k = k;
    kept.first = first;
    kept.rows = kept.byLength[length] ??= newRows(recipe.count, length);
    recipe.readRows(j, k, kept.rows, first);
    return kept;
  };
}

/** The same as values on nodes. */
export function remembered(grid: Grid, recipe: Recipe): NodeValues[] {
  const [stretchAt, single] = [lastRows(grid, recipe), inRuns(grid, recipe)];
  return Array.from({ length: recipe.count }, (_, m) => ({
    at: (i, j, k) => single(i, j, k, m),
    readRow(j, k, row, first) {
      const kept = stretchAt(j, k, first, row.length);
      const [values, skipped] = [kept.rows[m], first - kept.first];
      row.set(values.length === row.length ? values : values.subarray(skipped, skipped + row.length));
    },
  }));
}

/** Gives variable m at a node. It forgets all when it holds too many. */
function inRuns(grid: Grid, recipe: Recipe): (i: number, j: number, k: number, m: number) => number {
  const runs = new Map<number, Float64Array[]>();
  const { start, end } = recipe.range;
  return (i, j, k, m) => {
    const first = i - ((i - start[0]) % RUN);
    const key = grid.index([first, j, k]);
    let run = runs.get(key);
    if (!run) {
      if (runs.size >= MOST_RUNS) runs.clear();
      runs.set(key, (run = newRows(recipe.count, Math.min(RUN, end[0] - first))));
      recipe.readRows(j, k, run, first);
    }
    return run[m][i - first];
  };
}

function newRows(count: number, length: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(length));
}
