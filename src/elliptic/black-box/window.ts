/**
 * The points of two levels from which a rank sets up its share of the coarser one. This window ends at
 * the first coarse points (C) beyond the own ones:
 *
 *     fine level          C  ·  C  ·  C  ·  C  ·  C
 *     own coarse points         └───────────┘
 *
 * A row of P depends on nothing beyond the coarse points around it. So P is exact in the whole window, and R A P is
 * exact at the own points. With every second point kept, the window fits into the halo.
 */
import { Axis } from '../../grid/axis.js';
import { Grid, overlap, type Range } from '../../grid/grid.js';
import type { Part } from '../../grid/partition/part.js';
import { triple } from '../../grid/vector.js';
import { CoarsePoints } from '../coarsening/coarse-points.js';
import { Lattice } from '../operators/lattice.js';

/** A coarse cell starts where that of its point does. So the partition cuts it beside the fine grid's cuts. */
export function gridOf({ fine, kept }: CoarsePoints): Grid {
  return new Grid(
    fine.grid.axes.map(({ vertices, cells, periodic }, a) => {
      const corners = [0, ...kept[a].slice(1), cells];
      return new Axis(
        Float64Array.from(corners, (i) => vertices[i]),
        periodic,
      );
    }),
  );
}

export function windowOf({ kept, factors }: CoarsePoints, fine: Part, coarse: Part): CoarsePoints {
  if (factors.some((factor) => factor > 2)) throw new Error('Ranks can only coarsen by a factor of two.');
  const own = overlap(coarse.owned, coarse.grid.range());
  const axes = kept.map((indices, a) => {
    const [cells, count] = [fine.grid.cells[a], indices.length];
    const wraps = fine.partition.cutAxes.includes(a) && fine.grid.axes[a].periodic;
    const first = wraps ? own.start[a] - 1 : Math.max(own.start[a] - 1, 0);
    const last = wraps ? own.end[a] : Math.min(own.end[a], count - 1);
    // The fine index of each coarse point, on through a periodic seam.
    const places = Array.from({ length: last + 1 - first }, (_, n) => {
      const periods = Math.floor((first + n) / count);
      return indices[first + n - periods * count] + periods * cells;
    });
    const start = !wraps && first === 0 ? 0 : places[0];
    const end = !wraps && last === count - 1 ? cells : places[last - first] + 1;
    return { fine: [start, end], coarse: [first, last + 1], kept: places.map((i) => i - start) };
  });
  const latticeOf = (part: Part, level: 'fine' | 'coarse'): Lattice => {
    const range: Range = { start: triple((a) => axes[a][level][0]), end: triple((a) => axes[a][level][1]) };
    return new Lattice(part.grid, range, part);
  };
  return new CoarsePoints(
    latticeOf(fine, 'fine'),
    latticeOf(coarse, 'coarse'),
    axes.map(({ kept }) => kept),
    factors,
  );
}
