/** The nearest wall of any point. Each search stands alone, so it finds the same whichever cells a rank asks about. */
import { BoxTree } from '../../grid/box-tree.js';
import type { Grid } from '../../grid/grid.js';
import { ORIGIN, plus, scaled, type Triple } from '../../grid/vector.js';
import type { WallPiece } from './walls.js';

/** Pieces can be equally far. This share of the way along the wall, or behind it, decides between them. */
const TIE_BREAK = 1e-3;
/** Boxes are larger by this share of a radius, so that rounding rules out no piece. */
const SLACK = 1e-6;

/** The numbers of a disc: its centre, its normal into the fluid, and its radius. */
const [CENTRE, NORMAL, RADIUS, PER_DISC] = [0, 3, 6, 7];

/** A piece counts as a disc, or a strip in 2D, that is large enough to leave no gaps to its neighbours. */
export class WallFinder extends BoxTree {
  private readonly discs: Float64Array;
  /** To a point itself, and to its periodic images. */
  private readonly shifts: readonly Triple[];

  /** There must be a piece. */
  constructor(grid: Grid, pieces: readonly WallPiece[]) {
    const discs = new Float64Array(PER_DISC * pieces.length);
    pieces.forEach(({ centre, normal, side, cell }, n) =>
      discs.set([...centre, ...scaled(normal, -(side?.outward ?? 1)), grid.radius(cell)], PER_DISC * n),
    );
    super(boxesAround(discs));
    this.discs = discs;
    this.shifts = grid
      .repeatingAxes()
      .reduce(
        (all, a) => [0, -1, 1].flatMap((n) => all.map((shift) => plus(shift, grid.period(a), n))),
        [ORIGIN],
      );
  }

  /** It leaves the piece's number in `nearest`. A wall that is not within `reach` may be given as infinitely far. */
  distance(point: Triple, reach = Infinity): number {
    // A piece that is nearer than the reach scores less than this.
    const most = (reach + TIE_BREAK * (reach + this.size)) ** 2;
    let least = Math.min(most, this.squaredDistanceTo(this.nearest, point));
    for (const shift of this.shifts) {
      const image = plus(point, shift);
      if (this.squaredDistanceToBox(image) < least) least = this.search(image, least);
    }
    if (least === most) return Infinity;
    let squared = Infinity;
    for (const shift of this.shifts)
      squared = Math.min(squared, this.squaredDistanceTo(this.nearest, plus(point, shift), 0));
    return Math.sqrt(squared);
  }

  protected squaredDistanceTo(piece: number, point: Triple, tieBreak = TIE_BREAK): number {
    const [{ discs }, disc] = [this, PER_DISC * piece];
    let above = 0;
    for (let c = 0; c < 3; c++) above += (point[c] - discs[disc + CENTRE + c]) * discs[disc + NORMAL + c];
    let squaredAside = 0;
    for (let c = 0; c < 3; c++)
      squaredAside += (point[c] - discs[disc + CENTRE + c] - above * discs[disc + NORMAL + c]) ** 2;
    const aside = Math.sqrt(squaredAside);
    const distance = Math.sqrt(above ** 2 + Math.max(0, aside - discs[disc + RADIUS]) ** 2);
    return (distance + tieBreak * (aside + Math.max(0, -above))) ** 2;
  }
}

function boxesAround(discs: Float64Array): Float64Array {
  const boxes = new Float64Array((6 * discs.length) / PER_DISC);
  for (let disc = 0, box = 0; disc < discs.length; disc += PER_DISC, box += 6) {
    for (let c = 0; c < 3; c++) {
      const reach =
        discs[disc + RADIUS] * (Math.sqrt(Math.max(0, 1 - discs[disc + NORMAL + c] ** 2)) + SLACK);
      boxes[box + c] = discs[disc + CENTRE + c] - reach;
      boxes[box + 3 + c] = discs[disc + CENTRE + c] + reach;
    }
  }
  return boxes;
}
