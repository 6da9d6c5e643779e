/** Which method solves a problem, and why another cannot. */
import { forEachCell } from '../../grid/grid.js';
import { ORIGIN } from '../../grid/vector.js';
import { MOST_CELL_PECLET } from '../operators/compact.js';
import type { EllipticProblem, EllipticSettings, Method } from '../problem.js';
import { METHODS } from './index.js';
import { smoothSpacing } from './needs.js';

/** For each order, from the fastest and narrowest to the most general. */
const PREFERRED = {
  2: ['sine-transform', 'multigrid', 'black-box'],
  4: ['compact', 'stretched-compact', 'compact-staggered'],
};

/** These fit more problems than they are the best choice for. */
const AT_ITS_BEST: Partial<Record<string, (problem: EllipticProblem) => boolean>> = {
  multigrid: isAnisotropyMild,
  // Where the spacing jumps, it is of third order.
  'stretched-compact': (problem) => isPecletModerate(problem) && !smoothSpacing(problem),
};

const MILD_ANISOTROPY = 10;

/**
 * The first preferred method that fits the problem and heeds the settings, or else any that does. If none does, the
 * most general one, for `refusalOf` to say why.
 */
export function chooseMethod(problem: EllipticProblem, settings: EllipticSettings = {}): string {
  const preferred = PREFERRED[problem.order];
  const suited = preferred.filter((name) => AT_ITS_BEST[name]?.(problem) ?? true);
  const candidates = [...new Set([...suited, ...Object.keys(METHODS)])];
  return candidates.find((name) => !objection(problem, name, settings)) ?? preferred[preferred.length - 1];
}

/** For a constant K. With more anisotropy, geometric cycles slow down on stretched grids, and where a patch ends. */
function isAnisotropyMild({ diffusivity }: EllipticProblem): boolean {
  const values = diffusivity.map((along) => along(ORIGIN));
  return Math.max(...values) <= MILD_ANISOTROPY * Math.min(...values);
}

/** Where a cell's Péclet number is higher, the compact scheme on vertices gives up its order. */
function isPecletModerate({ grid, velocity = [], diffusivity }: EllipticProblem): boolean {
  let largest = 0;
  velocity.forEach((v, a) =>
    forEachCell(grid.range(), (cell) => {
      const centre = grid.position(cell);
      largest = Math.max(
        largest,
        (Math.abs(v(centre)) * grid.axes[a].width(cell[a])) / diffusivity[a](centre),
      );
    }),
  );
  return largest <= MOST_CELL_PECLET;
}

/** Why a method does not fit a problem or its settings, and what would. Undefined if it fits. */
export function refusalOf(
  problem: EllipticProblem,
  name: string,
  settings: EllipticSettings = {},
): string | undefined {
  const reason = objection(problem, name, settings);
  return reason && `The method "${name}" ${reason}. ${cure(problem, name, settings)}`;
}

function objection(problem: EllipticProblem, name: string, settings: EllipticSettings): string | undefined {
  if (!Object.hasOwn(METHODS, name)) return 'does not exist';
  return METHODS[name].misfit(problem) ?? unheededSetting(METHODS[name], settings);
}

/** Why a method does not take some settings, as the end of the sentence "The method …". */
export function unheededSetting(
  { takes, smoothers = [] }: Method,
  settings: EllipticSettings,
): string | undefined {
  const keys = Object.keys(settings) as (keyof EllipticSettings)[];
  const unheeded = keys.filter((key) => settings[key] !== undefined && !takes.includes(key));
  if (unheeded.length > 0)
    return `has no setting ${listed(unheeded, 'or')}; it takes ${listed(takes) || 'none'}`;
  if (settings.smoother !== undefined && !smoothers.includes(settings.smoother))
    return `has no smoother "${settings.smoother}"; it has ${listed(smoothers)}`;
  return undefined;
}

function cure(problem: EllipticProblem, refused: string, settings: EllipticSettings): string {
  const fitting = (posed: EllipticProblem, given: EllipticSettings = {}): string =>
    listed(Object.keys(METHODS).filter((name) => !objection(posed, name, given)));
  const [asItIs, withoutSettings] = [fitting(problem, settings), fitting(problem)];
  if (asItIs) return `What fits: ${asItIs}.`;
  if (!objection(problem, refused, {}))
    return 'No other method takes these settings for this problem either.';
  if (withoutSettings) return `What fits, with other settings: ${withoutSettings}.`;
  const order = problem.order === 4 ? 2 : 4;
  return `No method solves this problem at order ${problem.order}. What fits at order ${order}: ${fitting({ ...problem, order })}.`;
}

function listed(names: readonly string[], conjunction = 'and'): string {
  const quoted = names.map((name) => `"${name}"`);
  return quoted.length > 1
    ? `${quoted.slice(0, -1).join(', ')} ${conjunction} ${quoted.at(-1)}`
    : quoted.join();
}
