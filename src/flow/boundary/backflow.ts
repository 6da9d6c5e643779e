/** Tells fluid that comes back through an outlet from fluid that is meant to enter there. */
import type { Side } from '../../grid/sides.js';
import type { SideValues } from './values.js';

const ROUNDING = 1e-9;

/**
 * The sides on which all that enters is backflow, drawn from fluid at rest. All outlets must have one pressure, and:
 *
 * - lie on one side, while inlets bring in a net flow; or
 * - surround a flow that buoyancy alone drives. Any stream could otherwise pass through them at no cost.
 *
 * Any other outlet may serve as an inlet, as in a channel that a pressure or buoyancy drives, or on the windward
 * side of a slanted stream.
 */
export function backflowSides(sides: readonly SideValues[], isBuoyant: boolean): Side[] {
  const outlets = candidates(sides, isBuoyant);
  if (!hasOnePressure(outlets)) return [];
  const { net, gross } = inflowOf(sides);
  const holds = outlets.length === 1 ? net > ROUNDING * gross : gross === 0;
  return holds ? outlets.map(({ side }) => side) : [];
}

/** The sides that are that now, or may become so as the boundary values change. */
export function possibleBackflowSides(sides: readonly SideValues[], isBuoyant: boolean): Side[] {
  return sides.some(({ varies }) => varies)
    ? candidates(sides, isBuoyant).map(({ side }) => side)
    : backflowSides(sides, isBuoyant);
}

function candidates(sides: readonly SideValues[], isBuoyant: boolean): SideValues[] {
  const openSides = sides.filter(({ open }) => open.some(Boolean));
  const surround = openSides.some(({ side }) => side.axis !== openSides[0].side.axis);
  return openSides.length === 1 || (surround && isBuoyant) ? openSides : [];
}

function hasOnePressure(outlets: readonly SideValues[]): boolean {
  if (outlets.length === 0) return false;
  const first = outlets[0].open.findIndex(Boolean);
  const level = outlets[0].pressure[first] / outlets[0].open[first];
  return outlets.every(({ open, pressure }) =>
    open.every((share, n) => Math.abs(pressure[n] - share * level) <= ROUNDING * Math.abs(level)),
  );
}

function inflowOf(sides: readonly SideValues[]): { net: number; gross: number } {
  let [net, gross] = [0, 0];
  for (const { side, flux } of sides) {
    for (const value of flux) {
      net -= side.outward * value;
      gross += Math.abs(value);
    }
  }
  return { net, gross };
}
