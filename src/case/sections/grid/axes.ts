/** The axes under `grid`: their ranges, cells and clustering. */
import { Axis, type Segment } from '../../../grid/axis.js';
import { allDefined, type Entry } from '../../document/entry.js';
import { LENGTH, PURE_NUMBER } from '../../formula/quantities.js';
import type { Scope } from '../../scope.js';
import { formatNumber } from '../../wording.js';
import { POSITION_TOLERANCE, type Extent } from '../domain.js';

export const EXAMPLE_AXIS = '{ range: [0, 1], cells: 64 }';

/** Whatever could be read of an axis. */
export interface AxisDraft {
  readonly entry: Entry;
  readonly extent?: Extent;
  readonly cells?: number;
  readonly segments?: readonly Segment[];
}

export function readAxis(entry: Entry, scope: Scope): AxisDraft {
  const parts = entry.oneOrMore().map((item) => {
    const keys = item.keys(['range', 'cells', 'cluster']);
    const range = readRange(keys.range.required('[0, 1]'), scope);
    const cells = scope.count(keys.cells.required('64'));
    const cluster = keys.cluster.isGiven ? readCluster(keys.cluster, scope, cells) : undefined;
    const isSound = range && cells && (cluster || !keys.cluster.isGiven);
    return { rangeEntry: keys.range, range, cells, segment: isSound ? { range, cells, cluster } : undefined };
  });
  if (parts.length === 0) entry.refuse(`The list is empty. Give a segment, such as ${EXAMPLE_AXIS}.`);

  const joints = parts.slice(1).map((part, i) => checkJoint(parts[i].range, part.range, part.rangeEntry));
  const ranges = allDefined(parts.map(({ range }) => range));
  const cells = allDefined(parts.map((part) => part.cells))?.reduce((sum, count) => sum + count, 0);
  if (!ranges?.length || joints.includes(false)) return { entry, cells };
  const extent: Extent = [ranges[0][0], ranges[ranges.length - 1][1]];
  return { entry, cells, extent, segments: allDefined(parts.map(({ segment }) => segment)) };
}

function readRange(entry: Entry, scope: Scope): Extent | undefined {
  const ends = allDefined(entry.list('[start, end]', 2)?.map((end) => scope.number(end, LENGTH)));
  if (!ends) return undefined;
  const [start, end] = ends;
  if (start < end) return [start, end];
  return entry.refuse(
    `The range must increase, but runs from ${formatNumber(start)} to ${formatNumber(end)}.`,
  );
}

function readCluster(entry: Entry, scope: Scope, cells: number | undefined): Segment['cluster'] {
  const keys = entry.keys(['at', 'ratio']);
  const at = keys.at.required('both').choice('place', ['start', 'end', 'both']);
  const ratio = scope.number(keys.ratio.required('4'), PURE_NUMBER);
  if (ratio !== undefined && ratio < 1) {
    const meaning = 'The ratio is the largest cell over the smallest, so 1 or more';
    return keys.ratio.refuse(
      `${meaning}, but is ${formatNumber(ratio)}. "at" says where the small cells are.`,
    );
  }
  if (!at || !ratio) return undefined;
  if (ratio > 1 && cells && cells <= (at === 'both' ? 2 : 1)) {
    entry.warn('There are too few cells to cluster, so the segment is uniform.');
  }
  return { at, ratio };
}

function checkJoint(before: Extent | undefined, after: Extent | undefined, entry: Entry): boolean {
  if (!before || !after) return true;
  const gap = after[0] - before[1];
  if (Math.abs(gap) <= POSITION_TOLERANCE * Math.min(before[1] - before[0], after[1] - after[0])) return true;
  const [start, end] = [after[0], before[1]].map((position) => formatNumber(position, 15));
  const fault = gap > 0 ? 'leaves a gap' : 'overlaps';
  entry.refuse(
    `This segment ${fault}: it starts at ${start}, but must start where the one before ends, at ${end}.`,
  );
  return false;
}

export function buildAxis({ entry, segments }: AxisDraft, periodic: boolean | undefined): Axis | undefined {
  if (!segments) return undefined;
  const axis = Axis.fromSegments(segments, periodic);
  for (let i = 0; i < axis.cells; i++) {
    if (axis.width(i) > 0 && Number.isFinite(axis.width(i))) continue;
    return entry.refuse(
      `Rounding leaves cell ${i} no usable width. Use a milder ratio, or a range nearer to zero.`,
    );
  }
  return axis;
}
