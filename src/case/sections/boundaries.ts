/** The `boundaries` section: how the patches share the faces of the grid, and their values on those faces. */
import type { Grid } from '../../grid/grid.js';
import { patchesOnSide, type BoundaryPart } from '../../grid/patches.js';
import { faceCount, type Side } from '../../grid/sides.js';
import type { Entry } from '../document/entry.js';
import { checkField, type Field } from '../field.js';
import { formatPosition, quoted } from '../wording.js';
import type { Domain } from './domain.js';
import { openFaces, positionsOf, type OpenFace } from './faces.js';
import type { Bodies } from './obstacles.js';
import { DEFAULT_PATCH, sidesToCover, type PlacedDraft } from './placement.js';

/** What the patches of flows and of scalar problems differ in. */
export interface PatchKind<Draft extends PlacedDraft, Patch extends BoundaryPart> {
  /** Of a whole section. */
  readonly example: string;
  /** Whether every open face needs a patch of the user's. */
  readonly mustCover: boolean;
  read(name: string, entry: Entry): Promise<Draft>;
  /** Without a draft, for faces that no patch covers. A patch with a faulty condition still covers its faces. */
  patchOf(part: BoundaryPart, draft?: Draft): Patch;
  /** Evaluates a patch's values where the solver will: on the open faces that it owns, given side by side. */
  check(draft: Draft, owned: readonly (readonly OpenFace[])[], grid: Grid): boolean;
}

export interface Boundaries<Draft = PlacedDraft, Patch = BoundaryPart> {
  /** Undefined if not even their names are known. */
  readonly drafts?: readonly Draft[];
  /** The names of the obstacles, which measures use as they do those of patches. Undefined if not known. */
  readonly obstacleNames?: readonly string[];
  /** The names of the patches that own no open face. */
  readonly faceless: ReadonlySet<string>;
  /** Defined if they are sound, and cover the boundary. */
  readonly patches?: readonly Patch[];
}

/** The open faces of each side that needs a patch. */
type Faces = ReadonlyMap<Side, readonly OpenFace[]>;

export async function readBoundaries<Draft extends PlacedDraft, Patch extends BoundaryPart>(
  section: Entry,
  domain: Domain,
  bodies: Bodies<unknown>,
  kind: PatchKind<Draft, Patch>,
): Promise<Boundaries<Draft, Patch>> {
  const { grid } = domain;
  const sides = sidesToCover(domain);
  const entry = sides?.length === 0 || !kind.mustCover ? section : section.required(kind.example);
  const known = { faceless: new Set<string>(), obstacleNames: bodies.entries && [...bodies.entries.keys()] };
  const members = entry.named(`named patches, such as ${kind.example}`);
  if (!members) return known;

  const drafts: Draft[] = [];
  for (const [name, member] of members) {
    const draft = await kind.read(name, member);
    if (name === DEFAULT_PATCH) drafts.unshift(draft);
    else drafts.push(draft);
  }
  for (const name of [DEFAULT_PATCH, ...members.keys()]) {
    bodies.entries?.get(name)?.refuse(`${quoted(name)} is the name of a patch. Rename the obstacle.`);
  }
  // Obstacles that could not be read might cover anything.
  if (!sides || !bodies.isKnown) return { ...known, drafts };
  if (!grid) {
    const placements = drafts.map(({ placement }) => placement);
    if (kind.mustCover && !placements.includes(undefined))
      checkSides(
        entry,
        sides,
        placements.flatMap((placement) => placement?.sides ?? []),
      );
    return { ...known, drafts };
  }
  const faces: Faces = new Map(sides.map((side) => [side, openFaces(grid, bodies.solids, side)]));
  return { ...known, drafts, ...shareFaces(entry, drafts, grid, faces, kind) };
}

function shareFaces<Draft extends PlacedDraft, Patch extends BoundaryPart>(
  entry: Entry,
  drafts: readonly Draft[],
  grid: Grid,
  faces: Faces,
  kind: PatchKind<Draft, Patch>,
): Pick<Boundaries<Draft, Patch>, 'faceless' | 'patches'> {
  const placed = drafts.map((draft) => {
    const part = place(draft, faces);
    return part && kind.patchOf(part, draft);
  });
  const patches = placed.filter((patch) => patch !== undefined);
  const owners = new Map([...faces.keys()].map((side) => [side, patchesOnSide(grid, patches, side)]));
  const facesOf = (owner: Patch | undefined, side: Side): OpenFace[] => {
    const onSide = owners.get(side);
    return onSide?.includes(owner) ? faces.get(side)!.filter(({ number }) => onSide[number] === owner) : [];
  };

  // A patch whose place is unknown might cover anything.
  let isSound = !placed.includes(undefined);
  if (isSound && kind.mustCover) {
    const named = patches.flatMap(({ sides }) => sides);
    const needed = [...faces].flatMap(([side, open]) => (open.length > 0 ? [side] : []));
    const covered = [...new Set(named)].map((side) => checkCoverage(entry, grid, facesOf(undefined, side)));
    isSound = checkSides(entry, needed, named) && !covered.includes(false);
  }
  const faceless = new Set<string>();
  drafts.forEach((draft, index) => {
    const patch = placed[index];
    if (!patch) return;
    const owned = patch.sides.map((side) => facesOf(patch, side));
    if (owned.every(({ length }) => length === 0)) {
      faceless.add(draft.name);
      const cover = patch.sides.some((side) => owners.get(side)?.includes(patch))
        ? 'Obstacles'
        : 'Later patches';
      if (draft.name !== DEFAULT_PATCH)
        draft.entry.warn(`${cover} cover all of this one, so it has no effect.`);
    }
    const mayBeCovered = placed.slice(index + 1).includes(undefined);
    if (!draft.isSound) isSound = false;
    if (!mayBeCovered && !kind.check(draft, owned, grid)) isSound = false;
  });

  // The solver wants a patch on every face, also behind solids.
  const bare = [...owners].flatMap(([side, onSide]) => (onSide.includes(undefined) ? [side] : []));
  if (bare.length > 0) patches.unshift(kind.patchOf({ name: DEFAULT_PATCH, sides: bare }));
  return { faceless, patches: isSound ? patches : undefined };
}

function place({ name, placement }: PlacedDraft, faces: Faces): BoundaryPart | undefined {
  if (!placement) return undefined;
  const { sides, where } = placement;
  if (where && !checkWhere(where, sides, faces)) return undefined;
  return { name, sides, where: where && ((position) => where.at(position) !== 0) };
}

function checkWhere(where: Field, sides: readonly Side[], faces: Faces): boolean {
  const candidates = sides.flatMap((side) => faces.get(side) ?? []);
  if (!checkField(where, positionsOf(candidates, 'centre'))) return false;
  if (candidates.some(({ centre }) => where.at(centre) !== 0)) return true;
  const names = sides.map(({ name }) => name).join(', ');
  where.entry.refuse(
    `This holds at the centre of no face of ${names} that borders fluid. Check the condition, or refine the grid.`,
  );
  return false;
}

function refuseUncovered(entry: Entry, what: string): void {
  entry.refuse(`No patch covers ${what}. Add a patch there, or "default: wall" for all that is left.`);
}

/** Each side that needs a patch must be named by one. */
function checkSides(entry: Entry, needed: readonly Side[], named: readonly Side[]): boolean {
  const bare = needed.filter((side) => !named.includes(side));
  if (bare.length > 0) refuseUncovered(entry, bare.map(({ name }) => name).join(', '));
  return bare.length === 0;
}

/** `bare` are the open faces of one side that no patch owns. */
function checkCoverage(entry: Entry, grid: Grid, bare: readonly OpenFace[]): boolean {
  if (bare.length === 0) return true;
  const { side } = bare[0];
  const shown = grid.directions.filter((axis) => grid.mapping || axis !== side.axis);
  const [first, last] = [bare[0], bare[bare.length - 1]].map(({ centre }) => formatPosition(centre, shown));
  const span = bare.length === 1 ? `at ${first}` : `from ${first} to ${last}`;
  refuseUncovered(entry, `${bare.length} of the ${faceCount(grid, side)} faces of ${side.name}, ${span}`);
  return false;
}
