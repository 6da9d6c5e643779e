/** Turns boundary values into the ghost rules of the pressure, the fluxes and the velocity vectors. */
import { GHOSTS } from '../../grid/axis.js';
import { GhostRules } from '../../grid/ghosts.js';
import { forEachCell, isEmpty, overlap, type Grid, type Location, type Range } from '../../grid/grid.js';
import { faceNumber, forEachFace } from '../../grid/sides.js';
import type { Runs } from '../../grid/sparse-field.js';
import {
  dot,
  minus,
  norm,
  ORIGIN,
  plus,
  scaled,
  stepped,
  triple,
  unit,
  type Triple,
} from '../../grid/vector.js';
import { arraysOf, type SideValues } from './values.js';

/** Those that rules are wanted for: behind some sides, perhaps the periodic images too, and within a range. */
export interface Ghosts {
  readonly sides: readonly SideValues[];
  readonly withImages: boolean;
  readonly within: Range;
}

/** A ghost of the first layer behind a side. */
interface Ghost {
  readonly cell: Triple;
  readonly slot: number;
  /** The step, in slots, towards the inside. */
  readonly inwards: number;
  /** The boundary's value there, from an array over the side's faces. */
  value(onFaces: Float64Array): number;
}

type GhostRule = (rules: GhostRules, ghost: Ghost, values: SideValues) => void;

/** A prescribed pressure is the mean of ghost and cell. Elsewhere the ghost serves only interpolation. */
export function pressureRules(grid: Grid, ghosts: Ghosts): GhostRules[] {
  return axisByAxis(
    grid,
    ghosts,
    'centre',
    { readsGeometry: () => false },
    (rules, ghost, { open, pressure }) => {
      const share = ghost.value(open);
      rules.add(
        ghost.slot,
        ghost.slot + ghost.inwards,
        share ? -1 : 1,
        share && (2 * ghost.value(pressure)) / share,
      );
    },
  );
}

/** The value on the boundary is the mean of ghost and cell, and the gradient is their difference over their distance. */
export function scalarRules(grid: Grid, ghosts: Ghosts, n: number): GhostRules[] {
  const readsGeometry = ({ scalars }: SideValues): boolean =>
    scalars[n].supply[0] !== 0 || scalars[n].transfer[0] !== 0;
  return axisByAxis(grid, ghosts, 'centre', { readsGeometry }, (rules, ghost, values) => {
    const [fixed, value, supply, transfer] = (['fixed', 'value', 'supply', 'transfer'] as const).map((key) =>
      ghost.value(values.scalars[n][key]),
    );
    const distance = supply || transfer ? ghostDistance(grid, 'centre', ghost, values) : 0;
    const biot = transfer && (transfer * distance) / (2 * (1 - fixed));
    const weight = ((1 - fixed) * (1 - biot)) / (1 + biot) - fixed;
    rules.add(ghost.slot, ghost.slot + ghost.inwards, weight, 2 * value + (supply * distance) / (1 + biot));
  });
}

/** The prescribed fluxes come first. */
export function fluxRules(grid: Grid, ghosts: Ghosts, axis: number, aperture?: Runs): GhostRules[] {
  const prescribed = new GhostRules();
  for (const { side, open, flux } of ghosts.sides.filter(({ side }) => side.axis === axis)) {
    forEachFace(grid, side, (face, number) => {
      if (!open[number]) prescribed.add(grid.index(face), grid.index(face), 0, flux[number]);
    });
  }
  const readsGeometry = ({ side, isMoving }: SideValues): boolean => isMoving && side.axis !== axis;
  const lists = axisByAxis(grid, ghosts, axis, { readsGeometry }, (rules, ghost, values) => {
    const { slot, inwards, cell } = ghost;
    if (values.side.axis !== axis) {
      const offset = ghostOffset(grid, axis, ghost, values);
      const inner = stepped(cell, values.side.axis, -values.side.outward);
      const faces =
        offset === ORIGIN ? ORIGIN : plus(grid.faceVector(cell, axis), grid.faceVector(inner, axis));
      const openShare = aperture?.at(slot + inwards) ?? 1;
      rules.add(slot, slot + inwards, 2 * ghost.value(values.slip) - 1, (openShare * dot(offset, faces)) / 2);
    } else if (ghost.value(values.open)) {
      rules.add(slot, slot + inwards, 1, 0); // beyond an open face the flux stays as it is
    } else {
      rules.add(slot, slot + 2 * inwards, -1, 2 * ghost.value(values.flux)); // else it is extrapolated
    }
  });
  return [prescribed, ...lists];
}

/**
 * For the velocity vectors on the faces along an axis, those on the boundary first. Where fluid slips along a closed boundary, the ghost
 * is the mirror image of the vector inside.
 */
export function velocityRules(grid: Grid, ghosts: Ghosts, axis: number): GhostRules[] {
  const { directions } = grid;
  const prescribed = new GhostRules(grid.dimension);
  for (const { side, slip, velocity } of ghosts.sides.filter(({ side }) => side.axis === axis)) {
    forEachFace(grid, side, (face, number) => {
      const matrix = directions.flatMap((r) => directions.map((c) => (r === c ? slip[number] : 0)));
      prescribed.add(
        grid.index(face),
        grid.index(face),
        ...matrix,
        ...velocity.map((values) => values[number]),
      );
    });
  }
  const kind = { components: grid.dimension, readsGeometry: (): boolean => true };
  const lists = axisByAxis(grid, ghosts, axis, kind, (rules, ghost, values) => {
    const [slip, open] = [
      ghost.value(values.slip),
      ghost.value(values.open) + ghost.value(values.convective),
    ];
    const isNormal = values.side.axis === axis;
    const [weight, mirrored] = isNormal && open ? [1, 0] : [2 * slip - 1, slip - open];
    const normal = boundaryNormal(grid, axis, ghost, values);
    const matrix = directions.flatMap((r) =>
      directions.map((c) => (r === c ? weight : 0) - 2 * mirrored * normal[r] * normal[c]),
    );
    const offset = isNormal && open ? ORIGIN : ghostOffset(grid, axis, ghost, values);
    const source = ghost.slot + ghost.inwards * (isNormal && !open ? 2 : 1);
    rules.add(ghost.slot, source, ...matrix, ...offset.slice(0, grid.dimension));
  });
  return [prescribed, ...lists];
}

/** For a velocity u_b: ghost = 2 u_b − inner. For a gradient g: ghost = inner + h g. */
function ghostOffset(grid: Grid, axis: number, ghost: Ghost, values: SideValues): Triple {
  const { velocity, gradient } = values;
  if (!values.isMoving) return ORIGIN;
  const vector = (components: readonly Float64Array[]): Triple =>
    triple((c) => (components[c] ? ghost.value(components[c]) : 0));
  const slope = vector(gradient);
  return plus(scaled(vector(velocity), 2), slope, norm(slope) && ghostDistance(grid, axis, ghost, values));
}

/** From the value that it mirrors, along the boundary's normal. */
function ghostDistance(grid: Grid, location: Location, ghost: Ghost, values: SideValues): number {
  const { side } = values;
  const inner = stepped(ghost.cell, side.axis, -side.outward * (side.axis === location ? 2 : 1));
  const step = minus(grid.position(ghost.cell, location), grid.position(inner, location));
  return Math.abs(dot(step, boundaryNormal(grid, location, ghost, values)));
}

function boundaryNormal(grid: Grid, location: Location, { cell }: Ghost, { side }: SideValues): Triple {
  const face = stepped(cell, side.axis, (side.outward < 0 ? 0 : grid.cells[side.axis]) - cell[side.axis]);
  const other = location === side.axis || location === 'centre' ? face : stepped(face, location, -1);
  return unit(plus(grid.faceVector(face, side.axis), grid.faceVector(other, side.axis)));
}

/**
 * One list per axis. Each includes the ghosts of the axes before it, which fills edges and corners. Where a side is
 * alike everywhere and the rule does not read the geometry, one ghost's rule serves for the rest.
 */
function axisByAxis(
  grid: Grid,
  ghosts: Ghosts,
  location: Location,
  { components = 1, readsGeometry }: { components?: number; readsGeometry(values: SideValues): boolean },
  rule: GhostRule,
): GhostRules[] {
  return grid.directions.map((axis) => {
    const rules = new GhostRules(components);
    if (ghosts.withImages && grid.axes[axis].periodic)
      addPeriodicImages(rules, grid, location, axis, ghosts.within);
    const layers = ghosts.sides
      .filter(({ side }) => side.axis === axis)
      .map((values) => {
        const index = values.side.outward < 0 ? -1 : grid.range(location).end[axis];
        const behind = overlap(layer(grid, location, axis, index), ghosts.within);
        return { values, behind, isAlike: isAlikeEverywhere(values) };
      });
    // In this order, a list comes by each plane once, and a thread's share of it lies in its share of the grid.
    for (const plane of planesOf(ghosts.within)) {
      for (const { values, behind, isAlike } of layers) {
        const range = overlap(behind, plane);
        const inwards = -values.side.outward * grid.strides[axis];
        const addRule = (cell: Triple): void => {
          const value = isAlike ? firstValue : interpolation(grid, values, location, cell);
          rule(rules, { cell, slot: grid.index(cell), inwards, value }, values);
        };
        if (isEmpty(range) || !isAlike || readsGeometry(values)) {
          forEachCell(range, addRule);
        } else {
          const first = grid.index(range.start);
          addRule(range.start);
          grid.forEachRow(range, (from, to) => rules.repeat(Math.max(from, first + 1), to));
        }
      }
    }
    return rules;
  });
}

function planesOf({ start, end }: Range): Range[] {
  return Array.from({ length: end[2] - start[2] }, (_, n) => ({
    start: [start[0], start[1], start[2] + n],
    end: [end[0], end[1], start[2] + n + 1],
  }));
}

const firstValue: Ghost['value'] = (onFaces) => onFaces[0];

const alike = new WeakMap<SideValues, boolean>();

/** Most sides have one condition and one value, and need no interpolation. */
function isAlikeEverywhere(values: SideValues): boolean {
  if (values.varies || !alike.has(values)) alike.set(values, arraysOf(values).every(isConstant));
  return alike.get(values)!;
}

function isConstant(values: Float64Array): boolean {
  for (let n = 1; n < values.length; n++) if (values[n] !== values[0]) return false;
  return true;
}

/** One layer of values across an axis. */
function layer(grid: Grid, location: Location, axis: number, index: number): Range {
  const { end } = grid.range(location);
  return {
    start: triple((a) => (a === axis ? index : a < axis ? -1 : 0)),
    end: triple((a) => (a === axis ? index + 1 : a < axis ? end[a] + 1 : end[a])),
  };
}

function addPeriodicImages(
  rules: GhostRules,
  grid: Grid,
  location: Location,
  axis: number,
  within: Range,
): void {
  const count = grid.cells[axis];
  for (let depth = 0; depth < GHOSTS; depth++) {
    for (const index of [-1 - depth, count + depth]) {
      const toOriginal = (((index + GHOSTS * count) % count) - index) * grid.strides[axis];
      forEachCell(overlap(layer(grid, location, axis, index), within), (cell) => {
        rules.addImage(grid.index(cell), grid.index(cell) + toOriginal);
      });
    }
  }
}

/** A ghost lies behind one boundary face, or on the edge between two, or at the end of a side next to two. */
function interpolation(
  grid: Grid,
  { side, slip }: SideValues,
  location: Location,
  cell: Triple,
): Ghost['value'] {
  const nearest = (a: number, index: number): number => {
    const count = grid.cells[a];
    return grid.axes[a]?.periodic
      ? (index + GHOSTS * count) % count
      : Math.max(0, Math.min(index, count - 1));
  };
  const face: Triple = [nearest(0, cell[0]), nearest(1, cell[1]), nearest(2, cell[2])];
  if (location === 'centre' || location === side.axis) {
    const number = faceNumber(grid, side, face);
    return (onFaces) => onFaces[number];
  }
  const [along, i] = [grid.axes[location], cell[location]];
  const low = along.periodic ? i - 1 : Math.max(0, Math.min(i - 1, along.cells - 2));
  const numberAt = (index: number): number =>
    faceNumber(grid, side, stepped(face, location, nearest(location, index) - face[location]));
  const [a, b] = [numberAt(low), numberAt(low + 1)];
  let toB = (along.vertex(i) - along.centre(low)) / (along.centre(low + 1) - along.centre(low));
  if (Math.abs(slip[a] - slip[b]) > 1e-9) toB = Math.max(0, Math.min(toB, 1));
  return (onFaces) => onFaces[a] + toB * (onFaces[b] - onFaces[a]);
}
