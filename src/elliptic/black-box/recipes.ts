/** The variants of black-box multigrid, as combinations of blocks. */
import { toExpr } from '../../kernel/expression.js';
import type { CycleName, Sweeps } from '../../multigrid/cycle.js';
import type { Placing } from '../coarsening/coarse-points.js';
import type { LevelParts } from '../level.js';
import { directionsOf, isSameOffset } from '../operators/stencil.js';
import { inTurn, lexicographic, lines, multicolour, redBlack, zebra } from '../smoothers/gauss-seidel.js';
import { incompleteLines } from '../smoothers/incomplete-lines.js';
import { elimination, incomplete } from '../smoothers/incomplete.js';
import type { Smoother } from '../system.js';
import { collapsed } from '../transfers/collapse.js';
import { triangleOffsets } from '../transfers/triangles.js';
import type { Couplings } from './couplings.js';

type Smoothing = Pick<LevelParts, 'smoother' | 'smootherAfter'>;

export interface Blocks {
  /** Every `factor`th point is kept along the chosen axes. */
  readonly factor: 2 | 3;
  readonly placing: Placing;
  readonly axes: 'all' | 'strong';
  readonly interpolation: typeof collapsed;
  /** For a matrix that is not symmetric: P from its symmetric part and R from its transpose, or else R = Pᵀ. */
  readonly splitsTransfers: boolean;
  /** Where a correction also adds the residual over the diagonal. */
  readonly addsResidual: 'nowhere' | 'between' | 'everywhere';
  smoothing(couplings: Couplings, coarsened: readonly number[]): Smoothing;
  readonly cycle: CycleName;
  readonly sweeps: Sweeps;
  /** A coarse grid with at most this many points is solved exactly. */
  readonly coarsest: number;
  /** If a trial shows a factor per cycle above this, scattered coarse points are tried as well. */
  readonly slowest?: number;
  /** They are tried below each of these levels in turn, until cycles are fast enough. If not given, below the finest, 0. */
  readonly scatteredBelow?: readonly number[];
}

const alongAll =
  (smoother: (axis: number) => Smoother): Smoother =>
  (system) =>
    inTurn(directionsOf(system.operator).map(smoother))(system);

/** Red and black where no point is tied to a diagonal neighbour. */
const points: Smoother = (system) => {
  const isStar = system.operator.stencil.every(({ offset }) => offset.filter(Boolean).length <= 1);
  return (isStar ? redBlack() : multicolour())(system);
};

const symmetricLines = (axis: number): Smoother => inTurn([lines(axis), lines(axis, 'descending')]);

/** The factors may fill the edges of triangles, even where the matrix has none. */
const ilu: Smoother = (system) => {
  const { operator } = system;
  const fill = triangleOffsets(directionsOf(operator))
    .filter((place) => !operator.stencil.some(({ offset }) => isSameOffset(offset, place)))
    .map((offset) => ({ offset, weight: toExpr(0) }));
  const stencil = [...operator.stencil, ...fill];
  return incomplete(elimination())({ ...system, operator: { ...operator, stencil } });
};

export const SMOOTHERS = {
  points,
  'gauss-seidel': lexicographic(),
  zebra: alongAll((axis) => zebra(axis)),
  'symmetric-lines': alongAll(symmetricLines),
  ilu,
  illu: incompleteLines,
} satisfies Record<string, Smoother>;

/** Above this asymmetry, convection matters, and some sweep must follow the flow. */
const CONVECTIVE = 0.1;

function smoothingFor(couplings: Couplings, coarsened: readonly number[]): Smoothing {
  if (couplings.asymmetry > CONVECTIVE) return { smoother: SMOOTHERS['symmetric-lines'] };
  const axes = couplings.lineAxes(coarsened);
  return { smoother: axes.length > 0 ? inTurn(axes.map((axis) => zebra(axis))) : points };
}

/** Lines along x before a correction, and along the other axes after it. */
const symmetricInTurn: Smoothing = {
  smoother: symmetricLines(0),
  smootherAfter: alongAll((axis) => (axis > 0 ? symmetricLines(axis) : inTurn([]))),
};

export const VARIANTS = {
  /** Scott (1985), with the axes and the smoother chosen from each grid's matrix. */
  default: {
    factor: 2,
    placing: 'ends',
    axes: 'strong',
    interpolation: collapsed,
    splitsTransfers: true,
    addsResidual: 'nowhere',
    smoothing: smoothingFor,
    cycle: 'V',
    sweeps: [2, 2],
    coarsest: 300,
    slowest: 0.2,
  },
  /** Hemker, Kettler, Wesseling and de Zeeuw (1983): MGD1, with their operator-induced transfers. */
  sawtooth: {
    factor: 2,
    placing: 'inside',
    axes: 'all',
    interpolation: collapsed,
    splitsTransfers: false,
    addsResidual: 'between',
    smoothing: () => ({ smoother: ilu }),
    cycle: 'V',
    sweeps: [0, 1],
    coarsest: 64,
  },
  /** Bendig and Yavneh (2011). */
  'factor-three': {
    factor: 3,
    placing: 'inside',
    axes: 'all',
    interpolation: collapsed,
    splitsTransfers: true,
    addsResidual: 'everywhere',
    smoothing: () => symmetricInTurn,
    cycle: 'V',
    sweeps: [1, 1],
    coarsest: 81,
  },
} satisfies Record<string, Blocks>;

export interface Recipe {
  readonly variant?: keyof typeof VARIANTS;
  /** With a named smoother, all axes are coarsened, and nothing is chosen from the matrix. */
  readonly smoother?: keyof typeof SMOOTHERS;
  readonly cycle?: CycleName;
  /** In place of the variant's own. */
  readonly blocks?: Partial<Blocks>;
}

export function blocksOf({ variant = 'default', smoother, cycle, blocks }: Recipe): Blocks {
  return {
    ...VARIANTS[variant],
    ...(smoother && {
      axes: 'all',
      slowest: undefined,
      smoothing: () => ({ smoother: SMOOTHERS[smoother] }),
    }),
    ...(cycle && { cycle }),
    ...blocks,
  };
}
