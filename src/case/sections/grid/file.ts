/** `grid.file`: the vertices, and so the numbers of cells, from a Plot3D file. */
import { readPlot3d } from '../../../formats/plot3d.js';
import { AXIS_NAMES } from '../../../grid/grid.js';
import { tabulated } from '../../../grid/vertices.js';
import { extrudedVertices } from '../../../meshing/vertices.js';
import type { CaseSource } from '../../case.js';
import type { Entry } from '../../document/entry.js';
import { readNamedFile } from '../../files.js';
import { LIMITS } from '../../limits.js';
import { readAxis, type AxisDraft } from './axes.js';
import type { Shaping, ShapingContext } from './shaping.js';

/** A seam is judged by four coordinates, and each may be off by half of its last digit. */
const ROUNDINGS_IN_SEAM = 2;

export async function readGridFile(
  keys: Record<'file' | (typeof AXIS_NAMES)[number], Entry>,
  { scope, readFile, openFile }: Omit<ShapingContext, 'domain'> & Pick<CaseSource, 'openFile'>,
): Promise<{ drafts: AxisDraft[]; shaping: Shaping } | undefined> {
  const given = AXIS_NAMES.map((name) => (keys[name].isGiven ? readAxis(keys[name], scope) : undefined));
  const stored = await readNamedFile(keys.file, openFile ?? readFile, readPlot3d, {
    largest: LIMITS.geometry,
  });
  if (!stored) return undefined;

  const drafts = stored.cells.map((cells, axis): AxisDraft => {
    const draft = given[axis];
    if (!draft) return { entry: keys.file, cells, segments: [{ range: [0, 1], cells }] };
    if (draft.cells === undefined || draft.cells === cells) return draft;
    draft.entry.refuse(`The file has ${cells} cells along this axis, not ${draft.cells}. Remove this key.`);
    return { entry: draft.entry };
  });
  const extrusion = drafts.length === 2 ? given[2] : undefined;
  return {
    drafts: extrusion ? [...drafts, extrusion] : drafts,
    shaping: {
      vertices: (axes) =>
        extrusion ? extrudedVertices(axes, tabulated(axes.slice(0, 2), stored.points)) : stored.points,
      tolerance: ROUNDINGS_IN_SEAM * stored.rounding,
      cure: 'Repair the grid in the program that made it.',
    },
  };
}
