/** The grid planes that a coarser grid must keep, if it is to pose the same problem. */
import type { Case } from '../case/index.js';
import { quoted } from '../case/wording.js';
import { forEachCell, type Grid } from '../grid/grid.js';
import type { BoundaryPart } from '../grid/patches.js';
import { forEachFace } from '../grid/sides.js';
import { solidsOf } from '../grid/solids/of-problem.js';
import { between, dot, minus, norm, ORIGIN, stepped, triple, unit, type Triple } from '../grid/vector.js';

/** A plane across an axis, by the number of its vertices on that axis. */
type Plane = readonly [axis: number, index: number];

/** A patch in 3D with edges on more planes of an axis than this has a slanted or curved outline. */
const MOST_STRAIGHT_EDGES = 8;
/** An edge is on a grid line if it is within this share of the way between the two faces' centres. */
const NEAR_LINE = 0.05;
/** A wall is flat within this share of a cell's size, or of a face's area. Solids are cut to about single precision. */
const FLAT = 1e-4;
/** At a kink, the edges of a grid line change by this share, and this many times more than beside it. */
const KINK = { change: 0.05, contrast: 3 };

export interface FixedPlanes {
  /** For each axis, in rising order and with both ends. */
  readonly planes: readonly (readonly number[])[];
  readonly warnings: readonly string[];
}

export function fixedPlanes(problem: Case['problem']): FixedPlanes {
  const { grid, patches } = problem;
  const edges = patches.map((patch) => ({ name: patch.name, ...edgesOf(grid, patch) }));
  const found = [...edges.flatMap(({ planes }) => planes), ...flatWalls(problem), ...kinks(grid)];
  const planes = grid.axes.map(({ cells, joints }, a) => {
    const indices = found.filter(([axis]) => axis === a).map(([, index]) => index);
    return [...new Set([0, cells, ...joints, ...indices])].sort((i, j) => i - j);
  });
  const warnings = edges
    .filter(({ isOnLines }) => !isOnLines)
    .map(
      ({ name }) =>
        `The edge of ${quoted(name)} is not on a grid line, and the uncertainty may miss the error of that. ` +
        'If it is straight, let a segment of the grid end there.',
    );
  return { planes, warnings };
}

function edgesOf(grid: Grid, { sides, where }: BoundaryPart): { planes: Plane[]; isOnLines: boolean } {
  const indices = grid.directions.map(() => new Set<number>());
  let isOnLines = true;
  if (!where) return { planes: [], isOnLines };
  for (const side of sides) {
    forEachFace(grid, side, (face) => {
      for (const a of grid.directions.filter((axis) => axis !== side.axis && face[axis] > 0)) {
        const [from, to] = [stepped(face, a, -1), face].map((cell) => grid.position(cell, side.axis));
        if (where(from) === where(to)) continue;
        indices[a].add(face[a]);
        const [before, after] = [stepped(face, a, -1), face].map((cell) => spanOf(grid, cell, side.axis, a));
        const line = before / (before + after);
        isOnLines &&=
          where(between(from, to, line - NEAR_LINE)) !== where(between(from, to, line + NEAR_LINE));
      }
    });
  }
  const isStraight = grid.dimension === 2 || indices.every(({ size }) => size <= MOST_STRAIGHT_EDGES);
  const planes = indices.flatMap((onAxis, a) => [...onAxis].map((index): Plane => [a, index]));
  return { planes: isStraight ? planes : [], isOnLines };
}

/** The length, along an axis, of a cell's low face across another. */
function spanOf(grid: Grid, cell: Triple, across: number, along: number): number {
  const end = (share: number): Triple =>
    grid.pointIn(
      cell,
      triple((a) => (a === across ? 0 : a === along ? share : 0.5)),
    );
  return norm(minus(end(1), end(0)));
}

/** Where a body has a flat side on a grid plane, and where such a side ends on a grid line, as a plate does. */
function flatWalls(problem: Case['problem']): Plane[] {
  const { grid } = problem;
  const walls = new Map<string, { plane: Plane; faces: Triple[]; isWhole: boolean }>();
  for (const { cell, body, centre, vector } of solidsOf(problem)?.surface ?? []) {
    for (const axis of grid.directions) {
      for (const face of [cell, stepped(cell, axis, 1)]) {
        const area = grid.faceVector(face, axis);
        const offset = dot(minus(centre, grid.position(face, axis)), area) / grid.volume(cell);
        if (Math.abs(offset) > FLAT || Math.abs(dot(unit(vector), unit(area))) < 1 - FLAT ** 2) continue;
        const key = [body, axis, face[axis]].join();
        const wall = walls.get(key) ?? { plane: [axis, face[axis]], faces: [], isWhole: true };
        wall.faces.push(face);
        wall.isWhole &&= Math.abs(norm(vector) / norm(area) - 1) < FLAT;
        walls.set(key, wall);
      }
    }
  }
  return [...walls.values()].flatMap(({ plane, faces, isWhole }) => {
    const along = isWhole ? grid.directions.filter((a) => a !== plane[0]) : [];
    const ends = along.flatMap((a): Plane[] => [
      [a, faces.reduce((least, face) => Math.min(least, face[a]), Infinity)],
      [a, faces.reduce((most, face) => Math.max(most, face[a] + 1), 0)],
    ]);
    return [plane, ...ends];
  });
}

/** Where the lines of a curvilinear grid turn a corner, or their spacing jumps. */
function kinks({ mapping, directions, cells }: Grid): Plane[] {
  if (!mapping) return [];
  return directions.flatMap((axis) => {
    const found = new Set<number>();
    const end = triple((a) => (a === axis || a >= directions.length ? 1 : cells[a] + 1));
    forEachCell({ start: ORIGIN, end }, (first) => {
      const vertex = (i: number): Triple => mapping.stored(stepped(first, axis, i));
      const edges = Array.from({ length: cells[axis] }, (_, i) => minus(vertex(i + 1), vertex(i)));
      const changes = edges.slice(1).map((edge, i) => norm(minus(edge, edges[i])) / norm(edge));
      changes.forEach((change, i) => {
        const beside = Math.max(changes[i - 1] ?? 0, changes[i + 1] ?? 0);
        if (change > Math.max(KINK.change, KINK.contrast * beside)) found.add(i + 1);
      });
    });
    return [...found].map((index): Plane => [axis, index]);
  });
}
