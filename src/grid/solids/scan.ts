/** Sorts the cells of a grid into those clear of all bodies, those near a surface, and those deep inside. */
import { forEachCell, type Grid, type Range } from '../grid.js';
import type { Crew } from '../partition/crew.js';
import { minus, norm, ORIGIN } from '../vector.js';
import type { Probe } from './bodies.js';
import type { Shape } from './shape.js';

/** A cell may be cut if the surface is within this many of its radii. Formulas may overstate their distance. */
const NEAR = 1.5;

export interface Scan {
  /** By their slots, in order. */
  readonly near: readonly number[];
  /** Stretches of rows. */
  readonly deep: readonly (readonly [from: number, to: number])[];
}

export function scanCells(grid: Grid, shapes: readonly Shape[], crew: Crew): Scan {
  const slabs = crew.overSlabs(grid.range(), (slab) => scanSlab(grid, shapes, slab));
  return {
    near: slabs.flatMap(({ near }) => near).sort((a, b) => a - b),
    deep: slabs.flatMap(({ deep }) => deep),
  };
}

function scanSlab(grid: Grid, shapes: readonly Shape[], slab: Range): Scan {
  const near: number[] = [];
  const deep: [number, number][] = [];
  const lastProbes = shapes.map((): Probe => ({ point: ORIGIN, distance: 0 }));
  forEachCell(slab, (cell) => {
    const point = grid.position(cell);
    const margin = NEAR * grid.radius(cell);
    let least = Infinity;
    shapes.forEach((shape, n) => {
      // A true distance changes no faster than the point moves.
      const last = lastProbes[n];
      if (!shape.isExact || Math.abs(last.distance) - norm(minus(point, last.point)) <= margin) {
        lastProbes[n] = { point, distance: shape.distance(point) };
      }
      least = Math.min(least, lastProbes[n].distance);
    });
    if (least > margin) return;
    const [slot, stretch] = [grid.index(cell), deep.at(-1)];
    if (least >= -margin) near.push(slot);
    else if (stretch?.[1] === slot) stretch[1]++;
    else deep.push([slot, slot + 1]);
  });
  return { near, deep };
}
