/** Turns boundary values into the ghost rules of the fluxes and of the pressure. */
import { GHOSTS } from '../../grid/axis.js';
import { GhostRules } from '../../grid/ghosts.js';
import { forEachCell, type Grid, type Location, type Range } from '../../grid/grid.js';
import { triple, type Triple } from '../../grid/vector.js';
import { faceNumber, forEachFace } from '../../grid/sides.js';
import type { SideValues } from './values.js';

/**
 * The lists that complete one field, in the order to run them: the prescribed fluxes, then the ghosts axis by
 * axis. Each axis includes the ghosts of those before it, which fills edges and corners.
 */
export function ghostRules(grid: Grid, sides: readonly SideValues[], location: Location): GhostRules[] {
  const lists = grid.directions.map((axis) => {
    const rules = new GhostRules();
    if (grid.axes[axis].periodic) addPeriodicImages(rules, grid, location, axis);
    for (const values of sides.filter(({ side }) => side.axis === axis)) {
      const add =
        location === 'centre' ? addPressureGhosts : location === axis ? addNormalGhosts : addTangentialGhosts;
      add(rules, grid, values, location);
    }
    return rules;
  });
  return [prescribedFluxes(grid, sides, location), ...lists].filter(({ length }) => length > 0);
}

/** One layer of values across an axis. */
function layer(grid: Grid, location: Location, axis: number, index: number): Range {
  const { end } = grid.range(location);
  return {
    start: triple((a) => (a === axis ? index : a < axis ? -1 : 0)),
    end: triple((a) => (a === axis ? index + 1 : a < axis ? end[a] + 1 : end[a])),
  };
}

/** The number of the boundary face closest to a cell, which may be a ghost. */
function nearestFace(grid: Grid, { side }: SideValues, cell: Triple): number {
  const nearest = triple((a) => {
    const count = grid.cells[a];
    return grid.axes[a]?.periodic ? (cell[a] + 2 * count) % count : Math.max(0, Math.min(cell[a], count - 1));
  });
  return faceNumber(grid, side, nearest);
}

function addPeriodicImages(rules: GhostRules, grid: Grid, location: Location, axis: number): void {
  const count = grid.cells[axis];
  for (let depth = 0; depth < GHOSTS; depth++) {
    for (const index of [-1 - depth, count + depth]) {
      const toOriginal = (((index + GHOSTS * count) % count) - index) * grid.strides[axis];
      forEachCell(layer(grid, location, axis, index), (cell) => {
        rules.add(grid.index(cell), grid.index(cell) + toOriginal, 1, 0);
      });
    }
  }
}

function prescribedFluxes(grid: Grid, sides: readonly SideValues[], location: Location): GhostRules {
  const rules = new GhostRules();
  for (const { side, open, flux } of sides.filter(({ side }) => side.axis === location)) {
    forEachFace(grid, side, (face, number) => {
      if (!open[number]) rules.add(grid.index(face), grid.index(face), 0, flux[number]);
    });
  }
  return rules;
}

/** Visits the first layer of ghosts behind a side, with the slot of each and the step from it inwards. */
function forEachGhost(
  grid: Grid,
  { side }: SideValues,
  location: Location,
  visit: (cell: Triple, ghost: number, inwards: number) => void,
): void {
  const index = side.outward < 0 ? -1 : grid.range(location).end[side.axis];
  const inwards = -side.outward * grid.strides[side.axis];
  forEachCell(layer(grid, location, side.axis, index), (cell) => visit(cell, grid.index(cell), inwards));
}

/** A prescribed pressure is the mean of ghost and cell. Elsewhere the ghost serves only interpolation. */
function addPressureGhosts(rules: GhostRules, grid: Grid, values: SideValues): void {
  forEachGhost(grid, values, 'centre', (cell, ghost, inwards) => {
    const face = nearestFace(grid, values, cell);
    if (values.open[face])
      rules.add(ghost, ghost + inwards, -1, (2 * values.pressure[face]) / values.open[face]);
    else rules.add(ghost, ghost + inwards, 1, 0);
  });
}

/** Beyond an open face the flux stays as it is. Beyond a prescribed one it is extrapolated linearly. */
function addNormalGhosts(rules: GhostRules, grid: Grid, values: SideValues): void {
  forEachGhost(grid, values, values.side.axis, (cell, ghost, inwards) => {
    const face = nearestFace(grid, values, cell);
    if (values.open[face]) rules.add(ghost, ghost + inwards, 1, 0);
    else rules.add(ghost, ghost + 2 * inwards, -1, 2 * values.flux[face]);
  });
}

/** For a velocity u_b: ghost = 2 u_b − inner. For a gradient g: ghost = inner + h g. */
function addTangentialGhosts(rules: GhostRules, grid: Grid, values: SideValues, location: Location): void {
  const component = location as number;
  const { slip, side } = values;
  const along = grid.axes[component];
  const stepped = (cell: Triple, index: number): number =>
    nearestFace(
      grid,
      values,
      triple((a) => (a === component ? index : cell[a])),
    );

  forEachGhost(grid, values, component, (cell, ghost, inwards) => {
    // The ghost lies on the edge between two boundary faces, or at the end of a side, next to two.
    const i = cell[component];
    const low = along.periodic ? i - 1 : Math.max(0, Math.min(i - 1, along.cells - 2));
    const [a, b] = [stepped(cell, low), stepped(cell, low + 1)];
    let toB = (along.vertex(i) - along.centre(low)) / (along.centre(low + 1) - along.centre(low));
    if (Math.abs(slip[a] - slip[b]) > 1e-9) toB = Math.max(0, Math.min(toB, 1));
    const atEdge = (array: Float64Array): number => array[a] + toB * (array[b] - array[a]);

    const width = grid.axes[side.axis].width(cell[side.axis]);
    const offset = 2 * atEdge(values.velocity[component]) + width * atEdge(values.gradient[component]);
    rules.add(ghost, ghost + inwards, 2 * atEdge(slip) - 1, offset * grid.faceArea(cell, component));
  });
}
