/** How well shaped the cells of a grid are, and how far they reach. Ranks each look at a slab of a curvilinear one. */
import { CellEdges } from './cell-edges.js';
import type { Grid, Range } from './grid.js';
import { SOLO, type Crew } from './partition/crew.js';
import { minus, ORIGIN, plus, stepped, triple, type Triple } from './vector.js';
import { boundsOf, joinedBounds, verticesOf, type Bounds, type Vertices } from './vertices.js';

/** The largest value of a measure of quality, and the first cell that has it. */
export interface Worst {
  readonly value: number;
  readonly cell: Triple;
}

/** A cell's spans join the centres of its opposite faces. */
export interface Quality {
  /** By how many degrees the angle between two spans differs from a right angle. */
  readonly skewness: Worst;
  /** The longest span over the shortest. */
  readonly aspectRatio: Worst;
  /** The larger over the smaller, of a span and the same span of the cell before. */
  readonly growth: Worst;
}

export interface BrokenCells {
  readonly count: number;
  readonly first: Triple;
  /** Of the first: a corner is turned inside out, or has no volume. */
  readonly fault: 'folded' | 'collapsed';
}

interface Survey {
  readonly bounds: Bounds;
  readonly broken: BrokenCells | undefined;
  readonly quality: Quality;
}

/** A corner is flat if its Jacobian is less than this share of the product of its edges. */
const FLAT = 1e-10;

const surveys = new WeakMap<Grid, Survey>();

/** All that is asked about a curvilinear grid as a whole. It is worked out once, by the crew of the first call. */
export function surveyOf(grid: Grid, crew: Crew = SOLO): Survey {
  if (surveys.has(grid)) return surveys.get(grid)!;
  const slabs = crew.overSlabs(grid.range(), (cells) => {
    const slab = new Slab(grid, cells);
    return { bounds: slab.bounds(), broken: slab.brokenCells(), worst: slab.worstCells() };
  });
  const broken = slabs.flatMap((slab) => slab.broken ?? []);
  const [first] = broken.toSorted((a, b) => grid.index(a.first) - grid.index(b.first));
  const [cosine, aspectRatio, ...growths] = slabs[0].worst.map((_, n) =>
    worstOf(slabs.map(({ worst }) => worst[n]).sort((a, b) => grid.index(a.cell) - grid.index(b.cell))),
  );
  const skewness = { ...cosine, value: (Math.asin(Math.min(cosine.value, 1)) * 180) / Math.PI };
  surveys.set(grid, {
    bounds: joinedBounds(slabs.map(({ bounds }) => bounds)),
    broken: first && { ...first, count: broken.reduce((sum, { count }) => sum + count, 0) },
    quality: { skewness, aspectRatio, growth: worstOf(growths) },
  });
  return surveys.get(grid)!;
}

export function findBrokenCells(grid: Grid): BrokenCells | undefined {
  return grid.mapping && new Slab(grid, grid.range()).brokenCells();
}

export function gridQuality(grid: Grid): Quality {
  return grid.mapping ? surveyOf(grid).quality : cartesianQuality(grid);
}

export function gridBounds(grid: Grid): Bounds {
  return grid.mapping ? surveyOf(grid).bounds : boundsOf(grid.axes.map(({ vertices }) => vertices));
}

function ratio(a: number, b: number): number {
  return a > b ? a / b : b / a;
}

/** The largest of `count` values, and its number. Differences of rounding size do not move it. */
function largest(count: number, valueOf: (number: number) => number): { value: number; number: number } {
  let [most, found] = [valueOf(0), 0];
  for (let number = 1; number < count; number++) {
    const value = valueOf(number);
    if (value > most + 1e-9 * Math.abs(most)) [most, found] = [value, number];
  }
  return { value: most, number: found };
}

function worstOf(candidates: readonly Worst[]): Worst {
  return candidates[largest(candidates.length, (n) => candidates[n].value).number];
}

/** Each axis can be searched alone. */
function cartesianQuality({ axes }: Grid): Quality {
  const widest = axes.map((axis) => largest(axis.cells, (i) => axis.width(i)));
  const thinnest = axes.map((axis) => largest(axis.cells, (i) => 1 / axis.width(i)));
  const aspectRatios = widest.flatMap((wide, a) =>
    thinnest.flatMap((thin, b) => {
      const cell = stepped(stepped(ORIGIN, a, wide.number), b, thin.number);
      return a === b ? [] : [{ value: wide.value * thin.value, cell }];
    }),
  );
  const growths = axes.map((axis, a) => {
    const { value, number } = largest(axis.cells, (i) => ratio(axis.width(i), axis.width(i - 1)));
    return { value, cell: stepped(ORIGIN, a, number) };
  });
  return {
    skewness: { value: 0, cell: ORIGIN },
    aspectRatio: worstOf(aspectRatios),
    growth: worstOf(growths),
  };
}

/** Some cells of a curvilinear grid, together with the layer before them, which they are compared with. */
class Slab {
  private readonly points: Vertices;
  private readonly start: Triple;
  private readonly cells: Triple;
  private readonly count: number;
  private readonly edges: CellEdges;

  constructor(
    private readonly grid: Grid,
    private readonly own: Range,
  ) {
    const hasLayerBefore = (a: number): boolean =>
      own.start[a] > 0 || (own.end[a] < grid.cells[a] && grid.axes[a].periodic);
    this.start = triple((a) => own.start[a] - Number(hasLayerBefore(a)));
    this.cells = minus(own.end, this.start);
    this.count = this.cells[0] * this.cells[1] * this.cells[2];
    this.points = grid.mapping!.within(verticesOf({ start: this.start, end: own.end }, grid.dimension));
    this.edges = new CellEdges(this.points, this.cells);
  }

  /** A layer before the first cells is a periodic image, and lies outside. */
  bounds(): Bounds {
    const { grid, own, start, points } = this;
    return boundsOf(Math.min(...start) < 0 ? grid.mapping!.within(verticesOf(own, grid.dimension)) : points);
  }

  /** Those in which the Jacobian at some corner, the triple product of its edges, is not positive. */
  brokenCells(): BrokenCells | undefined {
    const { edges, own } = this;
    const { handedness } = this.grid.mapping!;
    let count = 0;
    let first: Omit<BrokenCells, 'count'> | undefined;
    for (let number = 0; number < this.count; number++) {
      edges.moveTo(number);
      const flatness = edges.flattestCorner(handedness);
      if (flatness > FLAT || this.cellNumbered(number).some((i, a) => i < own.start[a])) continue;
      count++;
      first ??= { first: this.cellNumbered(number), fault: flatness < -FLAT ? 'folded' : 'collapsed' };
    }
    return first && { ...first, count };
  }

  /** By the cosine between two spans, by the aspect ratio, and by the growth along each axis. */
  worstCells(): Worst[] {
    const { grid, cells, count, edges } = this;
    const { dimension } = grid;
    const worst = (valueOf: (number: number) => number): Worst => {
      const { value, number } = largest(count, valueOf);
      return { value, cell: grid.wrapped(this.cellNumbered(number), 'centre')! };
    };

    const lengths = grid.directions.map(() => new Float64Array(count));
    const cosine = worst((number) => {
      edges.moveTo(number);
      edges.findSpans();
      let most = 0;
      for (let a = 0; a < dimension; a++) {
        lengths[a][number] = Math.sqrt(edges.dot(a, a));
        for (let b = 0; b < a; b++) {
          most = Math.max(most, Math.abs(edges.dot(a, b)) / (lengths[a][number] * lengths[b][number]));
        }
      }
      return most;
    });

    const [x, y, z = y] = lengths;
    const strides = [1, cells[0], cells[0] * cells[1]];
    const growths = lengths.map((along, a) => {
      const isRing = grid.axes[a].periodic && cells[a] === grid.cells[a];
      return worst((number) => {
        const isFirst = Math.floor(number / strides[a]) % cells[a] === 0;
        if (isFirst && !isRing) return 1;
        return ratio(along[number], along[number + strides[a] * (isFirst ? cells[a] - 1 : -1)]);
      });
    });
    return [cosine, worst((n) => Math.max(x[n], y[n], z[n]) / Math.min(x[n], y[n], z[n])), ...growths];
  }

  private cellNumbered(number: number): Triple {
    const [row, rows] = this.cells;
    return plus(this.start, [
      number % row,
      Math.floor(number / row) % rows,
      Math.floor(number / (row * rows)),
    ]);
  }
}
