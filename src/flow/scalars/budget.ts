/** Whether a scalar has a steady state: something must hold its level, or all that enters must leave. */
import { forEachCell } from '../../grid/grid.js';
import { SOLO } from '../../grid/partition/crew.js';
import { boundarySides, forEachFace } from '../../grid/sides.js';
import { norm, stepped, type Triple } from '../../grid/vector.js';
import type { FluxBalance } from '../boundary/balance.js';
import { patchesOnSide } from '../../grid/patches.js';
import { solidsOf } from '../../grid/solids/of-problem.js';
import type { FlowProblem, ScalarCondition } from '../problem.js';

/** Of one body of fluid. */
export interface Budget {
  /** Whether a fixed value, a heat-transfer boundary or a user's term acts on it. If so, the rest is not worked out. */
  isAnchored: boolean;
  /** What sources and fluxes bring in per unit time, and the same with all signs made positive. */
  net: number;
  gross: number;
  volume: number;
}

/** By region. */
export function scalarBudgets(
  problem: FlowProblem,
  n: number,
  balance: FluxBalance,
  crew = SOLO,
): Map<number, Budget> {
  const { grid, patches, obstacles = [], scalars = [] } = problem;
  const { diffusivity, source, term } = scalars[n];
  const solids = solidsOf(problem);
  const budgets = new Map(
    Array.from({ length: solids?.regionCount ?? 1 }, (_, r) => [
      r + 1,
      { isAnchored: term !== undefined, net: 0, gross: 0, volume: 0 },
    ]),
  );
  const regionOf = (cell: Triple): number => solids?.regions.at(grid.index(cell)) ?? 1;
  const supply = (budget: Budget, amount: number): void => {
    budget.net += amount;
    budget.gross += Math.abs(amount);
  };
  const add = (
    cell: Triple,
    condition: ScalarCondition | undefined,
    at: Triple,
    area: number,
    mayEnter: boolean,
  ): void => {
    const budget = budgets.get(regionOf(cell));
    if (!budget || !condition || area === 0) return;
    if (condition.flux) supply(budget, area * condition.flux(at));
    else budget.isAnchored ||= condition.value ? diffusivity > 0 || mayEnter : condition.transfer(at) > 0;
  };

  for (const side of boundarySides(grid)) {
    const owners = patchesOnSide(grid, patches, side);
    forEachFace(grid, side, (face, number) => {
      const area = grid.faceArea(face, side.axis) * (solids?.apertures[side.axis].at(grid.index(face)) ?? 1);
      const mayEnter =
        side.outward * balance.fluxes.get(side)![number] < 0 || owners[number]?.condition.type === 'outlet';
      const cell = stepped(face, side.axis, side.outward < 0 ? 0 : -1);
      add(cell, owners[number]?.scalars?.[n], grid.position(face, side.axis), area, mayEnter);
    });
  }
  for (const { body, cell, centre, vector } of solids?.surface ?? [])
    add(
      cell,
      obstacles[body].scalars?.[n],
      centre,
      norm(vector),
      (balance.blown.get(grid.index(cell)) ?? 0) > 0,
    );

  if ([...budgets.values()].every(({ isAnchored }) => isAnchored)) return budgets;
  // For each region: its volume, and the net and the gross of its source.
  const inSlab = new Array<number>(3 * budgets.size).fill(0);
  forEachCell(crew.slabOf(grid.range()), (cell) => {
    const at = 3 * (regionOf(cell) - 1);
    if (at < 0) return;
    const volume = grid.volume(cell) * (solids?.fluidShare.at(grid.index(cell)) ?? 1);
    const amount = source ? volume * source(grid.position(cell)) : 0;
    inSlab[at] += volume;
    inSlab[at + 1] += amount;
    inSlab[at + 2] += Math.abs(amount);
  });
  const sums = crew.sums(inSlab);
  for (const [region, budget] of budgets) {
    const [volume, net, gross] = sums.slice(3 * (region - 1), 3 * region);
    Object.assign(budget, { volume, net: budget.net + net, gross: budget.gross + gross });
  }
  return budgets;
}
