/** A wall's velocity or shear must lie along the wall. */
import { AXIS_NAMES, type Grid } from '../../grid/grid.js';
import { dot, triple, unit, type Triple } from '../../grid/vector.js';
import type { Field } from '../field.js';
import { formatNumber, formatPosition } from '../wording.js';
import type { OpenFace } from './faces.js';

/** The share of the largest value that may point through the wall. Faces are only chords of a curved wall. */
const ALLOWED = { cartesian: 1e-10, curvilinear: 0.05 };

/** `faces` are those that the wall owns on one side. A component that could not be read is undefined. */
export function checkAlongWall(
  key: string,
  components: readonly (Field | undefined)[],
  faces: readonly OpenFace[],
  grid: Grid,
): boolean {
  if (faces.length === 0 || (grid.mapping && components.includes(undefined))) return true;
  const { side } = faces[0];
  const vectorAt = (position: Triple): Triple => triple((axis) => components[axis]?.at(position) ?? 0);
  const normalOf = ({ cell }: OpenFace): Triple => unit(grid.faceVector(cell, side.axis));

  // sin(pi * x) leaves rounding at x = 1. The same formula, well inside the domain, shows what is small.
  const inside = triple((a) => 0.382 * grid.cells[a]);
  const sample = grid.pointIn(
    triple((a) => Math.floor(inside[a])),
    triple((a) => inside[a] % 1),
  );
  const rounding = ALLOWED.cartesian * Math.abs(dot(vectorAt(sample), normalOf(faces[0])));
  let largest = 0;
  let worst = { across: 0, face: faces[0] };
  const isAlike = !grid.mapping && components.every((field) => !field?.axes.length);
  for (const face of isAlike ? [faces[0]] : faces) {
    const vector = vectorAt(face.centroid);
    const across = dot(vector, normalOf(face));
    largest = Math.max(largest, Math.hypot(...vector));
    if (Math.abs(across) > Math.abs(worst.across)) worst = { across, face };
  }
  const allowed = largest * (grid.mapping ? ALLOWED.curvilinear : ALLOWED.cartesian);
  if (Math.abs(worst.across) <= Math.max(allowed, Number.isFinite(rounding) ? rounding : 0)) return true;

  const [vector, normal] = [vectorAt(worst.face.centroid), normalOf(worst.face)];
  const parts = grid.directions.map((axis) => Math.abs(vector[axis] * normal[axis]));
  const culprit = components[parts.indexOf(Math.max(...parts))];
  const varies = grid.mapping || culprit?.axes.length || culprit?.time !== undefined;
  const place = varies ? ` at ${formatPosition(worst.face.centroid, grid.directions, culprit?.time)}` : '';
  const direction = grid.mapping ? 'normal' : AXIS_NAMES[side.axis];
  const cure = key === 'velocity' ? 'Make it 0, or use an inlet for flow through a side.' : 'Make it 0.';
  culprit?.entry.refuse(
    `A wall's ${key} must lie along the wall, but on ${side.name} its ${direction} component is ` +
      `${formatNumber(worst.across)}${place}. ${cure}`,
  );
  return false;
}
