/** Puts the elements of a wall in 2D in order along it, with the fluid on the left. */
import { forEachCell } from '../../grid/grid.js';
import { dot, minus, norm, plus, type Triple } from '../../grid/vector.js';
import { shiftBetween } from '../cells.js';
import type { Fluid } from '../fluid.js';
import type { Element } from './surface.js';

export interface Outline {
  readonly elements: readonly Element[];
  /** Whether the first follows the last, if only through a periodic seam. */
  readonly isClosed: boolean;
}

export function tangentOf({ normal }: Element): Triple {
  return [-normal[1], normal[0], 0];
}

/** The point at a share of an element's length from its middle: −½ is its start, and ½ its end. */
export function pointOn(element: Element, share: number): Triple {
  return plus(element.wetted, tangentOf(element), share * element.area);
}

/** One for each unbroken part of the wall. A closed one starts at its least x. */
export function outlinesOf(fluid: Fluid, elements: readonly Element[]): Outline[] {
  const next = successors(fluid, elements);
  const followers = new Set(next.values());
  const byX = elements.toSorted((a, b) => pointOn(a, -0.5)[0] - pointOn(b, -0.5)[0]);
  const starts = [...byX.filter((element) => !followers.has(element)), ...byX];
  const left = new Set(elements);
  const outlines: Outline[] = [];
  for (const start of starts) {
    const chain: Element[] = [];
    for (let at: Element | undefined = start; at && left.delete(at); at = next.get(at)) chain.push(at);
    if (chain.length > 0) outlines.push({ elements: chain, isClosed: followers.has(start) });
  }
  return outlines;
}

/** Joins ends to starts in neighbouring cells, the closest pairs first. */
function successors(fluid: Fluid, elements: readonly Element[]): Map<Element, Element> {
  const { grid } = fluid;
  const byCell = new Map<number, Element[]>();
  for (const element of elements) {
    const slot = grid.index(element.cell);
    byCell.set(slot, [...(byCell.get(slot) ?? []), element]);
  }

  const links: { from: Element; to: Element; cost: number }[] = [];
  for (const from of elements) {
    const around = { start: plus(from.cell, [-1, -1, 0]), end: plus(from.cell, [2, 2, 1]) };
    forEachCell(around, (image) => {
      const cell = grid.wrapped(image, 'centre');
      if (!cell) return;
      const end = minus(pointOn(from, 0.5), shiftBetween(grid, cell, image));
      for (const to of byCell.get(grid.index(cell)) ?? []) {
        const length = Math.max(from.area, to.area);
        const gap = norm(minus(pointOn(to, -0.5), end));
        const turn = 1 - dot(from.normal, to.normal);
        // The two sides of a plate meet at its edge, but not where it stands on a wall.
        const isThroughWall = turn > 1.5 && !fluid.contains(pointOn(from, 0.75));
        if (to !== from && gap < 0.75 * length && !isThroughWall) {
          links.push({ from, to, cost: gap + 0.1 * length * turn });
        }
      }
    });
  }

  const next = new Map<Element, Element>();
  const taken = new Set<Element>();
  for (const { from, to } of links.sort((a, b) => a.cost - b.cost)) {
    if (next.has(from) || taken.has(to) || next.get(to) === from) continue;
    next.set(from, to);
    taken.add(to);
  }
  return next;
}
