/** `grid.curves`: a plane grid generated from the curves that bound it. */
import type { Axis } from '../../../grid/axis.js';
import { AXIS_NAMES } from '../../../grid/grid.js';
import { SIDES, type Side } from '../../../grid/sides.js';
import { minus, norm, triple, type Triple } from '../../../grid/vector.js';
import { boundsOf, sizeOf, tabulated, type VertexSource, type Vertices } from '../../../grid/vertices.js';
import {
  cornersOf,
  orientedOutline,
  periodicOutline,
  polyline,
  verticesOn,
  type Curve,
  type Outline,
} from '../../../meshing/curves.js';
import { smoothVertices } from '../../../meshing/elliptic.js';
import { transfiniteVertices } from '../../../meshing/transfinite.js';
import { extrudedVertices } from '../../../meshing/vertices.js';
import { allDefined, type Entry } from '../../document/entry.js';
import { readField, watched } from '../../field.js';
import { LENGTH } from '../../formula/quantities.js';
import { isTable, readPoints } from '../../tables/table.js';
import { formatList, formatNumber } from '../../wording.js';
import { withSeamsClosed, type Shaping, type ShapingContext } from './shaping.js';

const PLANE_SIDES = SIDES.slice(0, 4);

/** Ends closer than this share of the grid's size meet. Points are often given to few digits. */
const MEETING_TOLERANCE = 1e-4;

/** A curve that waits for the box, whose coordinates its formulas read. */
type CurveDraft = (axes: readonly Axis[]) => { readonly curve: Curve; readonly hasFailed: () => boolean };

export async function readCurves(entry: Entry, context: ShapingContext): Promise<Shaping | undefined> {
  const keys = entry.keys([...PLANE_SIDES.map(({ name }) => name), 'smooth']);
  const isSmoothed = keys.smooth.boolean() ?? false;
  const { periodic } = context.domain;
  if (!periodic) return undefined;
  if (periodic[0] && periodic[1]) {
    return entry.refuse('With x and y both periodic, no curve bounds the grid. Use grid.map.');
  }
  const read: (CurveDraft | undefined)[] = [];
  for (const side of PLANE_SIDES) {
    const given = keys[side.name];
    if (!periodic[side.axis])
      read.push(await readCurve(given.required('[x, y] or { file: points.csv }'), side, context));
    else if (given.isGiven)
      given.refuse(`${AXIS_NAMES[side.axis]} is periodic, so this side is a seam. Remove it.`);
  }
  const drafts = allDefined(read);
  if (!drafts) return undefined;
  return {
    cure: isSmoothed
      ? 'Check that the curves do not cross or meet at 180 degrees or more, or use more cells.'
      : 'Try "smooth: true", and check that the curves do not cross.',
    vertices(axes) {
      const plane = axes.slice(0, 2);
      const blend = interpolate(entry, drafts, plane);
      if (!blend || (!isSmoothed && axes.length === 2)) return blend;
      const points = tabulated(plane, blend);
      if (isSmoothed) smooth(keys.smooth, plane, points);
      return axes.length > 2 ? extrudedVertices(axes, points) : points;
    },
  };
}

async function readCurve(entry: Entry, side: Side, context: ShapingContext): Promise<CurveDraft | undefined> {
  const { scope, domain, readFile } = context;
  if (isTable(entry)) {
    const points = await readPoints(entry, readFile, scope.lookUpUnit);
    return points && (() => ({ curve: polyline(points), hasFailed: () => false }));
  }
  const items = entry.list('two formulas, for x and y, or { file: points.csv }', 2);
  const fields = allDefined(items?.map((item) => readField(item, scope, domain, LENGTH)));
  if (!fields) return undefined;
  const along = 1 - side.axis;
  if (fields.some(({ axes }) => axes.includes(2))) {
    return entry.refuse('The curves lie in a plane, so they cannot depend on z. Use grid.map.');
  }
  if (!fields.some(({ axes }) => axes.includes(along))) {
    return entry.refuse(
      `This is one point: ${side.name} runs along ${AXIS_NAMES[along]}, so its formulas must use that.`,
    );
  }
  return (axes) => {
    const [x, y] = fields.map(watched);
    const curve: Curve = (share) => {
      const shares = along === 0 ? [share, Number(side.outward > 0)] : [Number(side.outward > 0), share];
      const box = triple((a) => (a < 2 ? coordinateAt(axes[a], shares[a]) : 0));
      return [x.at(box), y.at(box), 0];
    };
    return { curve, hasFailed: () => x.hasFailed() || y.hasFailed() };
  };
}

/** Exact at both ends, beyond which a formula may have no value. */
function coordinateAt({ vertices, cells }: Axis, share: number): number {
  return (1 - share) * vertices[0] + share * vertices[cells];
}

function interpolate(
  entry: Entry,
  drafts: readonly CurveDraft[],
  axes: readonly Axis[],
): Vertices | VertexSource | undefined {
  const given = drafts.map((draft) => draft(axes));
  const curves = given.map(({ curve }) => curve);
  const seam = axes.findIndex(({ periodic }) => periodic);
  const outline = seam < 0 ? orientedOutline(curves) : periodicOutline(curves[0], curves[1], seam);
  const sides = outline.map((curve, side) => verticesOn(curve, axes[1 - PLANE_SIDES[side].axis]));
  if (given.some(({ hasFailed }) => hasFailed())) return undefined;

  const tolerance =
    MEETING_TOLERANCE * sizeOf(boundsOf([0, 1].map((c) => sides.flat().map((point) => point[c]))));
  const isSound =
    seam < 0 ? checkCorners(entry, outline, tolerance) : checkRepeat(entry, outline, seam, tolerance);
  return isSound ? withSeamsClosed(entry, axes, transfiniteVertices(sides), tolerance) : undefined;
}

function smooth(entry: Entry, axes: readonly Axis[], points: Vertices): void {
  const { iterations, share } = smoothVertices(axes, points);
  const advice = 'See with "eddyline check" whether the grid will do.';
  if (!iterations) entry.warn(`The smoothing did not settle. ${advice}`);
  if (share < 1)
    entry.warn(`Full smoothing would fold cells, so only 1/${1 / share} of it is applied. ${advice}`);
}

function checkCorners(entry: Entry, outline: Outline, tolerance: number): boolean {
  const open = cornersOf(outline).filter(({ gap }) => gap > tolerance);
  for (const { sides, ends, gap } of open) {
    const [first, second] = sides.map((side, n) => `${PLANE_SIDES[side].name} ends at ${inPlane(ends[n])}`);
    entry.refuse(
      `Two curves do not meet: ${first} and ${second}, ${formatNumber(gap, 3)} apart. Move one end.`,
    );
  }
  return open.length === 0;
}

/** Along a periodic axis, both curves are closed, or both end one and the same step from their starts. */
function checkRepeat(entry: Entry, outline: Outline, seam: number, tolerance: number): boolean {
  const sides = seam === 0 ? [2, 3] : [0, 1];
  const steps = sides.map((side) => minus(outline[side](1), outline[side](0)));
  if (norm(minus(steps[0], steps[1])) <= tolerance) return true;
  const [first, second] = sides.map((side, n) => `${inPlane(steps[n])} on ${PLANE_SIDES[side].name}`);
  entry.refuse(
    `The seam of the periodic axis ${AXIS_NAMES[seam]} does not close. The step from start to end is ${first}, ` +
      `but ${second}. Make them equal. For an O-grid, end each curve with its first point.`,
  );
  return false;
}

function inPlane([x, y]: Triple): string {
  return formatList([x, y]);
}
