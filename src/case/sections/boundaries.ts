/** The `boundaries` section: how the patches share the faces of the grid, and their values on those faces. */
import { patchesOnSide } from '../../flow/boundary/patches.js';
import type { Patch } from '../../flow/problem.js';
import { AXIS_NAMES, type Grid } from '../../grid/grid.js';
import { triple, type Triple } from '../../grid/vector.js';
import { forEachFace, type Side } from '../../grid/sides.js';
import type { Entry } from '../document/entry.js';
import { checkField, type Field, type Positions } from '../field.js';
import { formatNumber, formatPosition } from '../wording.js';
import type { Bodies } from './obstacles.js';
import { DEFAULT_PATCH, readPatch, sidesToCover, type PatchContext, type PatchDraft } from './patch.js';

export interface Boundaries {
  /** Undefined if not even their names are known. */
  readonly drafts?: readonly PatchDraft[];
  /** The names of the obstacles, which measures use as they do those of patches. Undefined if not known. */
  readonly obstacleNames?: readonly string[];
  /** The names of the patches that own no face. */
  readonly faceless: ReadonlySet<string>;
  /** Defined if they are sound, and cover the boundary. */
  readonly patches?: readonly Patch[];
}

/** The patch of each face, side by side. */
type Owners = ReadonlyMap<Side, readonly (Patch | undefined)[]>;

export async function readBoundaries(
  section: Entry,
  context: PatchContext,
  bodies: Bodies,
): Promise<Boundaries> {
  return { ...(await readPatches(section, context)), obstacleNames: bodies.names };
}

async function readPatches(section: Entry, context: PatchContext): Promise<Boundaries> {
  const { grid } = context.domain;
  const sides = sidesToCover(context.domain);
  const entry = sides?.length === 0 ? section : section.required('{ default: wall }');
  const faceless = new Set<string>();
  const members = entry.named('named patches, such as { default: wall }');
  if (!members) return { faceless };

  const drafts: PatchDraft[] = [];
  for (const [name, member] of members) {
    const draft = await readPatch(name, member, context);
    if (name === DEFAULT_PATCH) drafts.unshift(draft);
    else drafts.push(draft);
  }
  if (!sides) return { drafts, faceless };

  const placed = drafts.map((draft) => place(draft, grid));
  const patches = placed.filter((patch) => patch !== undefined);
  // A patch whose place is unknown might cover anything.
  const allPlaced = patches.length === drafts.length;
  const bare = sides.filter((side) => !patches.some((patch) => patch.sides.includes(side)));
  if (allPlaced && bare.length > 0) refuseUncovered(entry, bare.map(({ name }) => name).join(', '));
  if (!grid) return { drafts, faceless };

  const covered = sides.filter((side) => !bare.includes(side));
  const owners: Owners = new Map(covered.map((side) => [side, patchesOnSide(grid, patches, side)]));
  let isSound = allPlaced && checkCoverage(entry, grid, owners) && bare.length === 0;
  drafts.forEach((draft, index) => {
    const patch = placed[index];
    if (!patch) return;
    if (!patch.sides.some((side) => owners.get(side)?.includes(patch))) {
      faceless.add(draft.name);
      if (draft.name !== DEFAULT_PATCH)
        draft.entry.warn('Later patches cover all of this one, so it has no effect.');
    }
    const mayBeCovered = placed.slice(index + 1).includes(undefined);
    if (!draft.condition) isSound = false;
    if (!mayBeCovered && !checkValues(draft, patch, grid, owners)) isSound = false;
  });
  return { drafts, faceless, patches: isSound ? patches : undefined };
}

/** A patch with a faulty condition still covers its faces, so a stand-in takes the condition's place. */
function place({ name, placement, condition }: PatchDraft, grid: Grid | undefined): Patch | undefined {
  if (!placement) return undefined;
  const { sides, where } = placement;
  if (where && grid && !checkWhere(where, faceCentres(grid, sides), sides)) return undefined;
  return {
    name,
    sides,
    where: where && ((position) => where.at(position) !== 0),
    condition: condition ?? { type: 'symmetry' },
  };
}

function faceCentres(
  grid: Grid,
  sides: readonly Side[],
  includes: (side: Side, number: number) => boolean = () => true,
): Positions {
  return (visit) => {
    for (const side of sides) {
      forEachFace(grid, side, (face, number) => {
        if (includes(side, number)) visit(grid.position(face, side.axis));
      });
    }
  };
}

function checkWhere(where: Field, faces: Positions, sides: readonly Side[]): boolean {
  if (!checkField(where, faces)) return false;
  let picksAny = false;
  faces((position) => (picksAny ||= where.at(position) !== 0));
  if (picksAny) return true;
  const names = sides.map(({ name }) => name).join(', ');
  where.entry.refuse(
    `This holds at the centre of no face of ${names}. Check the condition, or refine the grid.`,
  );
  return false;
}

function refuseUncovered(entry: Entry, what: string): void {
  entry.refuse(`No patch covers ${what}. Add a patch there, or "default: wall" for all that is left.`);
}

function checkCoverage(entry: Entry, grid: Grid, owners: Owners): boolean {
  let isCovered = true;
  for (const [side, patches] of owners) {
    if (!patches.includes(undefined)) continue;
    const open: Triple[] = [];
    faceCentres(grid, [side], (_, number) => !patches[number])((position) => open.push(position));

    const along = grid.directions.filter((axis) => axis !== side.axis);
    const [first, last] = [open[0], open[open.length - 1]].map((position) => formatPosition(position, along));
    const span = open.length === 1 ? `at ${first}` : `from ${first} to ${last}`;
    refuseUncovered(entry, `${open.length} of the ${patches.length} faces of ${side.name}, ${span}`);
    isCovered = false;
  }
  return isCovered;
}

/** Evaluates a patch's values where the solver will: at the centres of the faces that it owns. */
function checkValues({ type, values }: PatchDraft, patch: Patch, grid: Grid, owners: Owners): boolean {
  const facesOn = (sides: readonly Side[]): Positions =>
    faceCentres(grid, sides, (side, number) => owners.get(side)?.[number] === patch);
  const checks = [...values].flatMap(([key, components]) => {
    const sound = components.map((field) =>
      field && checkField(field, facesOn(patch.sides)) ? field : undefined,
    );
    if (type !== 'wall') return !sound.includes(undefined);
    const tangential = patch.sides.map((side) => checkAlongWall(key, sound, side, facesOn([side]), grid));
    return [...tangential, !sound.includes(undefined)];
  });
  return !checks.includes(false);
}

function checkAlongWall(
  key: string,
  components: readonly (Field | undefined)[],
  side: Side,
  faces: Positions,
  grid: Grid,
): boolean {
  const normal = components[side.axis];
  if (!normal || (normal.axes.length === 0 && normal.at([0, 0, 0]) === 0)) return true;
  // sin(pi * x) leaves rounding at x = 1. The same formula, well inside the domain, shows what is small.
  const inside = triple((a) =>
    a < grid.dimension ? grid.axes[a].vertex(0) + 0.382 * grid.axes[a].length : 0,
  );
  let scale = Number.isFinite(normal.at(inside)) ? Math.abs(normal.at(inside)) : 0;
  let worst = { value: 0, position: inside };
  faces((position) => {
    const value = normal.at(position);
    if (Math.abs(value) > Math.abs(worst.value)) worst = { value, position };
    for (const component of components) scale = Math.max(scale, Math.abs(component?.at(position) ?? 0));
  });
  if (Math.abs(worst.value) <= 1e-10 * scale) return true;
  const place = normal.axes.length > 0 ? ` at ${formatPosition(worst.position, grid.directions)}` : '';
  const found = `its ${AXIS_NAMES[side.axis]} component is ${formatNumber(worst.value)}${place}`;
  const cure = key === 'velocity' ? 'Make it 0, or use an inlet for flow through a side.' : 'Make it 0.';
  normal.entry.refuse(`A wall's ${key} must lie along the wall, but on ${side.name} ${found}. ${cure}`);
  return false;
}
