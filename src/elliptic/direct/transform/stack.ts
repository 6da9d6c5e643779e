/** Cuts a stack of planes into slabs that fit the cache, and binds their transforms and the elimination through them. */
import type { Step, Storage } from '../../../kernel/backend.js';
import { unknownCount, type Box } from './box.js';
import { Elimination } from './elimination.js';
import { indices } from './fourier.js';
import { modesOf, untransformed } from './modes.js';
import { SlabTransform, type SheetAxis } from './slab.js';
import type { Workspace } from './workspace.js';

/** A sheet is a plane. But if a plane is one line, as in 2D, a sheet has this many of them, to fill the vectors. */
const LINES_PER_SHEET = 16;

/** Small sheets go together, up to this many values for each thread. That changes no digit of the result. */
const VALUES_PER_SLAB = 16384;

/** Where the source is read and the solution is written. The two may be one array. */
export interface Fields {
  readonly source: Storage;
  readonly solution: Storage;
  /** The slot of the first unknown, and the distances to its neighbours. */
  readonly origin: number;
  readonly strides: readonly number[];
  /** If the arrays hold only some of the box's planes: the first, which has the `origin`, and the one after the last. */
  readonly planes?: readonly [first: number, end: number];
  /** If so, these arrays and the factors hold only the planes of the slab at hand. */
  readonly isStreamed?: boolean;
}

export interface Slab {
  /** They count from the first of the stack. */
  readonly planes: readonly number[];
  /** What `analyse` writes and `synthesise` reads. Slabs of one size share the array. */
  readonly amplitudes: Storage;
  readonly analyse: Step;
  readonly synthesise: Step;
}

/**
 * The axes of a plane. x comes last, so that the field is read in whole vectors. If the plane is a line, the first
 * lies along it: a single unknown is its own mode, and needs no transform.
 */
function planeAxes({ axes, at }: Box, along: number): { first: number; second?: number; single?: number } {
  const [first, second] = indices(axes.length)
    .filter((a) => a !== along)
    .reverse();
  const isSingle = (a: number): boolean => axes.length === 3 && unknownCount(axes[a], at) === 1;
  if (isSingle(first)) return { first: second, single: first };
  return isSingle(second) ? { first, single: second } : { first, second };
}

/** The most planes in a sheet, and in a slab. */
export function slabSizes(
  { axes, at }: Box,
  along: number,
  threads: number,
  planeCount = unknownCount(axes[along], at),
): { sheet: number; slab: number } {
  const counts = axes.map((each) => unknownCount(each, at)).with(along, planeCount);
  const sheet = Math.min(
    counts[along],
    planeAxes({ axes, at }, along).second === undefined ? LINES_PER_SHEET : 1,
  );
  const values = counts.with(along, sheet).reduce((a, b) => a * b);
  // A single sheet may have too few butterflies to make up a thread's share of a launch.
  const sheets = threads * Math.max(Math.min(threads, 2), Math.floor(VALUES_PER_SLAB / values));
  return { sheet, slab: sheet * Math.min(sheets, Math.floor(counts[along] / sheet)) };
}

/** The planes of each slab. Whole slabs come first, then the whole sheets that are left, and then the lines. */
function slabsOf(planeCount: number, sheet: number, slab: number): number[][] {
  const ends = [slab, sheet].map((size) => planeCount - (planeCount % size));
  const starts = indices(planeCount).filter((j) => (j < ends[0] ? j % slab === 0 : ends.includes(j)));
  return starts.map((start, n) => indices((starts[n + 1] ?? planeCount) - start).map((j) => start + j));
}

export class Stack {
  readonly slabs: readonly Slab[];
  readonly elimination: Elimination;

  /** The other axes than `along` must be even. */
  constructor(space: Workspace, box: Box, along: number, fields: Fields) {
    const { strides, origin, isStreamed } = fields;
    const [firstPlane, end] = fields.planes ?? [0, unknownCount(box.axes[along], box.at)];
    const sizes = slabSizes(box, along, space.backend.threads, end - firstPlane);
    const slabs = slabsOf(end - firstPlane, sizes.sheet, sizes.slab);
    const axes = planeAxes(box, along);
    const sheetAxis = (a: number): SheetAxis => ({ ...modesOf(box.axes[a], box.at), stride: strides[a] });
    const first = sheetAxis(axes.first);
    const second = axes.second === undefined ? undefined : sheetAxis(axes.second);
    const transformOf = (planes: number): SlabTransform => {
      const lines = Math.min(planes, sizes.sheet);
      const across = second ?? { ...untransformed(lines), stride: strides[along] };
      return new SlabTransform(space, first, across, planes / lines);
    };
    const transforms = new Map([[sizes.slab, transformOf(sizes.slab)]]);

    const { spectrum } = transforms.get(sizes.slab)!;
    const planeStart = (n: number): number =>
      spectrum.starts[Math.floor(n / sizes.sheet)] + spectrum.rowStart(n % sizes.sheet);
    const eigenvalue = axes.single === undefined ? 0 : sheetAxis(axes.single).modes[0].eigenvalue;
    const rows = second?.modes.toSorted((a, b) => a.row - b.row) ?? [{ row: 0, eigenvalue }];
    this.elimination = new Elimination(
      space,
      box,
      along,
      {
        eigenvalues: [first.modes.map((mode) => mode.eigenvalue), rows.map((mode) => mode.eigenvalue)],
        rowStarts: rows.map(({ row }) => spectrum.rowStart(row)),
        planeStarts: slabs.flatMap((planes) => planes.map((_, n) => planeStart(n))),
      },
      { slabs, firstPlane, isStreamed },
    );

    this.slabs = slabs.map((planes) => {
      const transform = transforms.get(planes.length) ?? transformOf(planes.length);
      transforms.set(planes.length, transform);
      const start = isStreamed ? 0 : planes[0];
      const starts = transform.spectrum.starts.map(
        (_, n) => origin + (start + n * sizes.sheet) * strides[along],
      );
      return {
        planes,
        amplitudes: transform.spectrum.storage,
        analyse: transform.analyse({ storage: fields.source, starts }),
        synthesise: transform.synthesise({ storage: fields.solution, starts }),
      };
    });
  }
}
