/** In a body of fluid without an outlet, what is prescribed to flow in must be prescribed to flow out. */
import { boundarySides, faceCount, forEachFace, type Side } from '../../grid/sides.js';
import { stepped } from '../../grid/vector.js';
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { FlowProblem } from '../problem.js';
import { inflowsFromObstacles, inflowsThrough, type Inflow } from './inflows.js';
import { patchesOnSide } from '../../grid/patches.js';

export interface FluxBalance {
  /** Whether there is an outlet of either kind. */
  readonly open: boolean;
  /** The regions of fluid that have a face with a prescribed pressure. */
  readonly openRegions: ReadonlySet<number>;
  /** By region: what is prescribed to flow in, less what is prescribed to flow out. */
  readonly netInflows: ReadonlyMap<number, number>;
  readonly inflow: number;
  readonly outflow: number;
  /** Without an outlet: whether any difference can be put down to the grid, and be scaled away. */
  readonly acceptable: boolean;
  /** That difference over the larger of the two; 0 if all the flow is within the uncertainty. */
  readonly mismatch: number;
  readonly patches: readonly { name: string; inflow: number; outflow: number }[];
  /** Patches and obstacles whose flow would balance, or find an outlet, if solids did not cut it off. */
  readonly stranded: readonly string[];
  /** By side: how much more flows in than would if the edges of patches lay on grid lines, as a share. */
  readonly offGrid: ReadonlyMap<Side, number>;
  /** After scaling. By side and face number, the flux along the side's axis; by slot, what obstacles blow in. */
  readonly fluxes: ReadonlyMap<Side, Float64Array>;
  readonly blown: ReadonlyMap<number, number>;
}

/** A difference below this share of the flow is always accepted: tables and rounded constants cause it. */
const ALWAYS_ACCEPTED = 0.005;

type Geometry = Pick<FlowProblem, 'grid' | 'patches' | 'obstacles'>;

function total(inflows: readonly Inflow[], part: (inflow: Inflow) => number): number {
  return inflows.reduce((sum, inflow) => sum + part(inflow), 0);
}

function totals(inflows: readonly Inflow[]): { inflow: number; outflow: number } {
  return {
    inflow: total(inflows, ({ flux }) => Math.max(flux, 0)),
    outflow: total(inflows, ({ flux }) => Math.max(-flux, 0)),
  };
}

function balances(inflows: readonly Inflow[]): boolean {
  const allowed = Math.max(
    ALWAYS_ACCEPTED * totals(inflows).inflow,
    total(inflows, (each) => each.uncertainty),
  );
  return [total(inflows, ({ flux }) => flux), total(inflows, ({ intended }) => intended)].some(
    (net) => Math.abs(net) <= allowed,
  );
}

function grouped<Key>(inflows: readonly Inflow[], keyOf: (inflow: Inflow) => Key): Map<Key, Inflow[]> {
  const groups = new Map<Key, Inflow[]>();
  for (const inflow of inflows)
    (groups.get(keyOf(inflow)) ?? groups.set(keyOf(inflow), []).get(keyOf(inflow))!).push(inflow);
  return groups;
}

export function fluxBalance(problem: Geometry): FluxBalance {
  const { grid } = problem;
  const solids = solidsOf(problem);
  const sides = boundarySides(grid);
  const onSides = sides.map((side) => inflowsThrough(problem, side, solids));
  const all = [...onSides.flat(), ...(solids ? inflowsFromObstacles(problem, solids) : [])];
  const openRegions = regionsWith('outlet', problem);
  const drained = new Set([...openRegions, ...regionsWith('convective', problem)]);
  const open = drained.size > 0;
  const acceptable = open || balances(all);

  const fluxes = new Map(sides.map((side) => [side, new Float64Array(faceCount(grid, side))]));
  const blown = new Map<number, number>();
  const stranded = new Set<string>();
  const netInflows = new Map<number, number>();
  for (const [region, inflows] of grouped(all, ({ slot }) => solids?.regions.at(slot) ?? 1)) {
    const isOpen = drained.has(region);
    if (acceptable && !isOpen && !balances(inflows))
      inflows.forEach(({ name, flux }) => flux && stranded.add(name));
    // What flows in and what flows out both become their harmonic mean, so neither side is preferred.
    const { inflow, outflow } = totals(inflows);
    netInflows.set(region, inflow - outflow);
    const excess = isOpen || inflow === outflow ? 0 : (inflow - outflow) / (inflow + outflow);
    for (const { flux, face, slot } of inflows) {
      const balanced = flux - excess * Math.abs(flux);
      if (face) fluxes.get(face.side)![face.number] = -face.side.outward * balanced;
      else blown.set(slot, (blown.get(slot) ?? 0) + balanced);
    }
  }

  const { inflow, outflow } = totals(all);
  const isNoise = open || inflow + outflow <= total(all, (each) => each.uncertainty);
  const mismatch = isNoise ? 0 : Math.abs(inflow - outflow) / Math.max(inflow, outflow);
  const patches = [...grouped(all, ({ name }) => name)]
    .map(([name, inflows]) => ({ name, ...totals(inflows) }))
    .filter((patch) => patch.inflow + patch.outflow > 0);
  const offGrid = new Map(
    sides.map((side, n) => {
      const [actual, intended] = [
        total(onSides[n], (each) => Math.abs(each.flux)),
        total(onSides[n], (each) => Math.abs(each.intended)),
      ];
      return [side, actual / intended - 1 || 0];
    }),
  );
  return {
    open,
    openRegions,
    netInflows,
    inflow,
    outflow,
    acceptable,
    mismatch,
    patches,
    stranded: [...stranded],
    offGrid,
    fluxes,
    blown,
  };
}

function regionsWith(type: 'outlet' | 'convective', problem: Geometry): Set<number> {
  const { grid, patches } = problem;
  const solids = solidsOf(problem);
  const regions = new Set<number>();
  for (const side of boundarySides(grid)) {
    if (!patches.some(({ sides, condition }) => condition.type === type && sides.includes(side))) continue;
    const owners = patchesOnSide(grid, patches, side);
    forEachFace(grid, side, (face, number) => {
      if (owners[number]?.condition.type !== type || solids?.apertures[side.axis].at(grid.index(face)) === 0)
        return;
      regions.add(solids?.regions.at(grid.index(stepped(face, side.axis, side.outward < 0 ? 0 : -1))) ?? 1);
    });
  }
  return regions;
}
