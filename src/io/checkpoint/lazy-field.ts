/** A field that is fetched tile by tile, as its values are asked for. So a rank holds only the part that it needs. */
import { packedLayout, rangeOfShape, type FieldSource } from '../../grid/block.js';
import { forEachCell, overlap, type Range } from '../../grid/grid.js';
import { plus, times, triple, type Triple } from '../../grid/vector.js';

/** By the dimension. A tile is longest along x, as a file has its rows in one piece. */
const TILES: Record<number, Triple> = { 2: [16, 16, 1], 3: [16, 4, 4] };

export class LazyField {
  private readonly whole: Range;
  private readonly extent: Triple;
  private readonly tiles = new Map<number, Float64Array>();

  /** A process that runs alone will need all of it, so it takes that at once, as one tile. */
  constructor(
    shape: readonly number[],
    private readonly origin: FieldSource,
    isTiled: boolean,
  ) {
    this.whole = rangeOfShape(shape);
    this.extent = isTiled ? TILES[shape.length] : this.whole.end;
    if (!isTiled) this.at(this.whole.start);
  }

  at(cell: Triple): number {
    const [extent, counts] = [this.extent, this.whole.end];
    const [i, j, k] = [cell[0] % extent[0], cell[1] % extent[1], cell[2] % extent[2]];
    const firstCell = cell[0] - i + counts[0] * (cell[1] - j + counts[1] * (cell[2] - k));
    let values = this.tiles.get(firstCell);
    if (!values) this.tiles.set(firstCell, (values = this.tileAround(cell)));
    return values[i + extent[0] * (j + extent[1] * k)];
  }

  readonly source: FieldSource = (range, { layout, values }) =>
    forEachCell(range, (cell) => (values[layout.index(cell)] = this.at(cell)));

  private tileAround(cell: Triple): Float64Array {
    const { extent } = this;
    const start = times(
      extent,
      triple((a) => Math.floor(cell[a] / extent[a])),
    );
    const tile = { start, end: plus(start, extent) };
    const values = new Float64Array(extent[0] * extent[1] * extent[2]);
    this.origin(overlap(tile, this.whole), { layout: packedLayout(tile), values });
    return values;
  }
}
