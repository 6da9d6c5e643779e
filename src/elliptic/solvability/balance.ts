/** Where no fixed value reaches a region, the problem has a solution only if its sources and fluxes balance. */
import { vectorAt } from '../../grid/functions.js';
import { patchesOnSide } from '../../grid/patches.js';
import { boundarySides } from '../../grid/sides.js';
import { dot, norm, stepped, unit, type Triple } from '../../grid/vector.js';
import { CellDomain, type FreeRegion } from '../operators/cells/domain.js';
import type { EllipticProblem } from '../problem.js';
import { budgetOf, secondOrderError } from './budget.js';

export function hasFixedFace({ grid, patches }: EllipticProblem): boolean {
  return boundarySides(grid).some((side) =>
    patchesOnSide(grid, patches, side).some((patch) => patch?.condition?.value),
  );
}

/** By how much a connected region without a fixed value fails to balance. */
export interface Imbalance {
  /** What sources and fluxes bring in, less what they take out. It should be zero. */
  readonly net: number;
  /** The sum of their sizes. */
  readonly gross: number;
  /** A point in the region. */
  readonly position: Triple;
  /** False if obstacles part it from other regions. */
  readonly isWholeDomain: boolean;
}

/** An imbalance that only the solve could find, because a velocity carries φ in or out. */
export class ImbalanceError extends Error {
  override name = 'ImbalanceError';

  constructor(readonly imbalance: Imbalance) {
    super(
      'No fixed value holds φ, so sources and fluxes must balance with what the velocity carries off, but ' +
        `${Number(imbalance.net.toPrecision(3))} is left over. Fix a value on some patch, or change the source or a flux.`,
    );
  }
}

/** With n cells along an axis, the share by which convection may be wrong is this over n². */
const CONVECTION_ERROR = 100;

/** A budget that is in doubt is drawn up again on smaller parts of the cells, up to so many. */
const MOST_PARTS = 20_000;

/**
 * The first region without a fixed value whose sources and fluxes fail to balance by more than the error of
 * integrating them. If a velocity does more than stir, each counts by a weight that takes a solve to find; then the
 * solve checks them.
 */
export function imbalanceOf(problem: EllipticProblem): Imbalance | undefined {
  if (!problem.obstacles?.length && hasFixedFace(problem)) return undefined;
  const domain = new CellDomain(problem);
  for (const region of domain.freeRegions().filter((each) => onlyStirs(problem, each))) {
    const asSolved = budgetOf(problem, domain, region, 0);
    if (Math.abs(asSolved.net) <= asSolved.doubt) continue;
    for (let parts = 1; ; parts *= 2) {
      const { net, gross, doubt, spread } = budgetOf(problem, domain, region, parts);
      if (Math.abs(net) > doubt) return { net, gross, ...placeOf(domain, region) };
      const finer = region.slots.length * (2 * parts) ** problem.grid.dimension;
      if (Math.abs(net) <= doubt - spread || spread < doubt / 2 || finer > MOST_PARTS) break;
    }
  }
  return undefined;
}

/** The step of the differences that give the divergence, as a share of a cell's radius. */
const STEP = 1e-4;
/** A velocity below this share of the highest speed counts as zero. */
const NO_FLOW = 1e-6;

/** Whether the velocity is free of divergence in a region and crosses none of its walls, or there is none. */
function onlyStirs({ grid, velocity }: EllipticProblem, { slots, walls }: FreeRegion): boolean {
  if (!velocity) return true;
  let [speed, leak] = [0, 0];
  for (const slot of slots) {
    const cell = grid.cellAt(slot);
    const [centre, step] = [grid.position(cell), STEP * grid.radius(cell)];
    const rises = velocity.map((v, a) => v(stepped(centre, a, step)) - v(stepped(centre, a, -step)));
    leak = Math.max(leak, Math.abs(rises.reduce((sum, rise) => sum + rise)) / STEP);
    speed = Math.max(speed, norm(vectorAt(velocity, centre)));
  }
  for (const { point, vector } of walls)
    leak = Math.max(leak, Math.abs(dot(vectorAt(velocity, point), unit(vector))));
  return leak <= NO_FLOW * speed;
}

/** `excess` is what a solve with a velocity had to take out of a region. */
export function checkExcess(
  problem: EllipticProblem,
  domain: CellDomain,
  region: FreeRegion,
  excess: number,
): void {
  const { gross, doubt } = budgetOf(problem, domain, region);
  if (Math.abs(excess) > doubt + gross * secondOrderError(problem.grid, CONVECTION_ERROR))
    throw new ImbalanceError({ net: excess, gross, ...placeOf(domain, region) });
}

function placeOf(domain: CellDomain, { slots }: FreeRegion): Pick<Imbalance, 'position' | 'isWholeDomain'> {
  return {
    position: domain.pointIn(domain.grid.cellAt(slots[0])),
    isWholeDomain: slots.length === domain.volumes.filter((volume) => volume > 0).length,
  };
}
