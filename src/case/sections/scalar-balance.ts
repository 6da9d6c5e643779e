/** Whether the boundaries and sources of each scalar determine it, and let it come to a steady state. */
import { fluxBalance, type FluxBalance } from '../../flow/boundary/balance.js';
import { variesWithTime } from '../../flow/instant.js';
import type { FlowProblem } from '../../flow/problem.js';
import { scalarBudgets, type Budget } from '../../flow/scalars/budget.js';
import { thinnedOut } from '../../grid/coarsening.js';
import type { Crew } from '../../grid/partition/crew.js';
import type { Entry } from '../document/entry.js';
import { formatNumber } from '../wording.js';
import type { PatchDraft } from './patch.js';

/** Shares of the gross supply: the net supply that is told of, that always passes, and that never does. */
const NOTICEABLE = 1e-3;
const ALWAYS_ACCEPTED = 0.005;
const MOST_FROM_GRID = 0.05;

/** `entries` are those of the scalars. */
export function checkScalars(
  problem: FlowProblem,
  entries: readonly Entry[],
  patches: readonly PatchDraft[],
  isSteady: boolean,
  crew?: Crew,
): void {
  if (entries.length === 0) return;
  const balance = fluxBalance(problem);
  const inlets = patches.filter(
    ({ name, type, condition }) =>
      type === 'inlet' &&
      (variesWithTime(condition) || balance.patches.some((patch) => patch.name === name && patch.inflow > 0)),
  );
  problem.scalars!.forEach(({ name }, n) => {
    const silent = inlets.filter(({ scalars }) => !scalars?.[n]);
    for (const { entry } of silent) {
      entry.warn(
        `This inlet gives ${name} no value, so what enters has the value of the fluid inside. Add scalars: { ${name}: 0 }, or another value.`,
      );
    }
    if (isSteady) checkSteadyState(entries[n], problem, n, balance, crew, silent[0]?.name);
  });
}

function checkSteadyState(
  entry: Entry,
  problem: FlowProblem,
  n: number,
  balance: FluxBalance,
  crew?: Crew,
  inlet?: string,
): void {
  const { name, diffusivity } = problem.scalars![n];
  const budgets = [...scalarBudgets(problem, n, balance, crew).values()];
  const imbalance = ({ net, gross }: Budget): number => Math.abs(net) / gross;
  const [worst] = budgets
    .filter(({ isAnchored, gross }) => !isAnchored && gross > 0)
    .sort((a, b) => imbalance(b) - imbalance(a));
  if (!worst) return;

  const place = budgets.length > 1 ? ' in a part of the fluid that obstacles cut off' : '';
  const isPassedThrough = balance.open || balance.inflow > 0;
  if (diffusivity === 0 && !isPassedThrough && !problem.grid.axes.some(({ periodic }) => periodic)) {
    return entry.refuse(
      `${name} has no steady state: it has a source, but neither diffusion nor an inflow takes anything away. ` +
        'Give it a diffusivity, or add "time".',
    );
  }
  const share = imbalance(worst);
  const supply = `a net ${formatNumber(worst.net, 3)} per unit time${place}`;
  const isFromGrid = (): boolean =>
    share <= MOST_FROM_GRID && Math.abs(worst.net) <= changeOnCoarserGrid(problem, n, budgets);
  if (share > ALWAYS_ACCEPTED && !isFromGrid()) {
    const holder = inlet
      ? `the inlet ${inlet}`
      : balance.open
        ? 'a boundary where fluid enters, or a wall,'
        : 'a wall';
    const cure =
      diffusivity > 0 || isPassedThrough
        ? `Give ${holder} a value of ${name}`
        : 'Give it a diffusivity and a wall a value';
    return entry.refuse(
      `${name} has no steady state: its sources and fluxes supply ${supply}, and no fixed value or transfer holds ` +
        `its level. ${cure}, make the supplies add up to zero, or add "time".`,
    );
  }
  if (share > NOTICEABLE) {
    entry.warn(
      `The sources and fluxes of ${name} leave ${supply}, ${formatNumber(100 * share, 2)} % of all that they move. ` +
        'That is taken off evenly, so that a steady state exists.',
    );
  }
}

/** How much of the net supply may be an error of the grid. */
function changeOnCoarserGrid(problem: FlowProblem, n: number, budgets: readonly Budget[]): number {
  const everyOther = problem.grid.axes.map(({ cells }) =>
    [...Array(cells + 1).keys()].filter((i) => cells < 4 || i % 2 === 0 || i === cells),
  );
  const coarse = { ...problem, grid: thinnedOut(problem.grid, everyOther) };
  const netOf = (all: Iterable<Budget>): number =>
    [...all].reduce((sum, { isAnchored, net }) => sum + (isAnchored ? 0 : net), 0);
  return Math.abs(netOf(scalarBudgets(coarse, n, fluxBalance(coarse)).values()) - netOf(budgets));
}
