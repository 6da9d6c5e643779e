/** Straight lines laid over the grid. A station on a line is the fraction of the way along it. */
import type { Grid } from '../grid/grid.js';
import { between, minus, norm, triple, type Triple } from '../grid/vector.js';
import type { Line } from './definitions.js';
import type { Fluid } from './fluid.js';

/** Stations nearer together than this are one. */
const APART = 1e-12;

export function lengthOf([from, to]: Line): number {
  return norm(minus(to, from));
}

/** The ends are met exactly, and so is a coordinate that does not change: a line on a wall stays on it. */
export function pointAlong([from, to]: Line, fraction: number): Triple {
  return fraction === 1 ? to : between(from, to, fraction);
}

/** Narrows down where a condition stops holding: the last station where it does, and the first beyond. */
export function bisect(holds: (station: number) => boolean, from: number, to: number): [number, number] {
  while (Math.abs(to - from) > 4 * Number.EPSILON) {
    const middle = (from + to) / 2;
    if (holds(middle)) from = middle;
    else to = middle;
  }
  return [from, to];
}

/**
 * The parts of a line that lie in the fluid, each as rising stations that resolve the grid: its ends, and where
 * it meets a surface of cell centres. A plate ends one part and starts another.
 */
export function partsInFluid(fluid: Fluid, line: Line): number[][] {
  const crossings = fluid.grid.mapping ? curvedCrossings(fluid, line) : planeCrossings(fluid.grid, line);
  const isInFluid = (station: number): boolean => fluid.contains(pointAlong(line, station));
  const parts: number[][] = [];
  let [previous, wasInFluid] = [0, false];
  for (const station of distinct([0, ...crossings.filter((s) => s > APART && s < 1 - APART), 1])) {
    const inFluid = isInFluid(station);
    if (inFluid && !wasInFluid) parts.push([bisect(isInFluid, station, previous)[0]]);
    else if (inFluid && isPlateBetween(fluid, line, previous, station)) parts.push([]);
    if (inFluid) parts.at(-1)!.push(station);
    else if (wasInFluid) parts.at(-1)!.push(bisect(isInFluid, previous, station)[0]);
    [previous, wasInFluid] = [station, inFluid];
  }
  return parts.map((part) => distinct(part, 1e-9));
}

function distinct(stations: number[], apart = APART): number[] {
  stations.sort((s, t) => s - t);
  return stations.filter((station, m) => m === 0 || station - stations[m - 1] > apart);
}

function planeCrossings({ axes }: Grid, [from, to]: Line): number[] {
  return axes.flatMap((axis, a) =>
    Array.from({ length: axis.cells }, (_, i) => (axis.centre(i) - from[a]) / (to[a] - from[a])),
  );
}

/** Also gives a station in each part of the line that is outside the grid. */
function curvedCrossings(fluid: Fluid, line: Line): number[] {
  const { grid } = fluid;
  const OUTSIDE = -1;
  // A zone reaches from one surface of centres to the next. The bias holds a line that runs along one.
  const zoneAt = (station: number): number => {
    const place = fluid.placeOf(pointAlong(line, station));
    if (!place) return OUTSIDE;
    const nextVertex = (a: number): number => {
      const vertex = place.cell[a] + Number(place.fractions[a] > 0.5 - 1e-10);
      return grid.axes[a]?.periodic ? vertex % grid.cells[a] : vertex;
    };
    return grid.index(triple(nextVertex));
  };

  // Even steps come first, since the line may leave a zone and come back to it.
  const steps = 2 * (grid.cells[0] + grid.cells[1] + grid.cells[2]);
  const crossings: number[] = [];
  for (let step = 1, reached = 0, zone = zoneAt(0); step <= steps; step++) {
    const end = step / steps;
    const endZone = zoneAt(end);
    while (zone !== endZone) {
      const left = zone;
      reached = bisect((station) => zoneAt(station) === left, reached, end)[1];
      zone = zoneAt(reached);
      if (left !== OUTSIDE) crossings.push(reached);
    }
    reached = end;
  }
  return crossings;
}

function isPlateBetween(fluid: Fluid, line: Line, ...stations: [number, number]): boolean {
  const { bodies, grid } = fluid;
  if (!bodies) return false;
  const [from, to] = stations.map((station) => bodies.hostOf(fluid.placeOf(pointAlong(line, station))!)!);
  if (bodies.clearanceOf(from) > 0 || bodies.clearanceOf(to) > 0) return false;
  return !bodies.joinedTo(from, 1).some(({ cell }) => grid.index(cell) === grid.index(to));
}
