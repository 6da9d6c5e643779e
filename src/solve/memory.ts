/** What a solve needs on the host, known before anything is allocated. */
import type { TurbulenceName } from '../flow/turbulence/settings.js';
import { FEWEST_CELLS } from '../grid/coarsening.js';
import { paddedRowLength } from '../grid/grid.js';
import type { Coarsening, SolverSettings } from './settings.js';
import type { TimeSettings } from './time/settings.js';
import { windowOf } from './time/stepper.js';

/** The process itself, with its code. */
const BASE_BYTES = 80e6;

/** In 2D and 3D, over all grids, the acceleration's history and the results; then what geometry and models add. */
const BYTES_PER_SLOT = {
  plain: [330, 400],
  curvilinear: [400, 750],
  obstacles: [220, 320],
  turbulence: [200, 220],
  dynamic: [110, 220],
};

/** In 2D and 3D, what time adds: earlier steps, the projection, and on `gpu` the copies for a checkpoint. */
const BYTES_PER_SLOT_IN_TIME = [250, 550];

/** In 2D and 3D, for the sums of `output.average` and the fields that are written from them. */
const BYTES_PER_AVERAGED_SLOT = [220, 290];

/** For each scalar, and what obstacles and time add to that. */
const BYTES_PER_SCALAR_SLOT = { plain: 235, obstacles: 70, inTime: 95, averaged: 50 };

/** In 2D and 3D, for a coarse grid alone. */
const BYTES_PER_COARSE_SLOT = [170, 240];

/** In 2D and 3D, for a scalar problem: by whether its method stores matrices, and then what geometry adds. */
const BYTES_PER_ELLIPTIC_SLOT = {
  matrixFree: [160, 160],
  stored: [750, 850],
  curvilinear: [400, 1250],
  obstacles: [100, 100],
};
const MATRIX_FREE = [
  'sine-transform',
  'streamed-sine-transform',
  'multigrid',
  'compact',
  'compact-fmg',
  'tau-extrapolation',
];

/** For each equation: the refinement's copies of its unknown and right-hand side, on all grids. */
const BYTES_PER_REFINED_SLOT = 24;

/** gpu.js, WebGPU and the compiled shaders. */
const ACCELERATOR_BASE_BYTES = 200e6;

const GHOST_LAYERS = 5;

export interface Features {
  readonly curvilinear?: boolean;
  readonly obstacles?: boolean;
  /** How many. */
  readonly scalars?: number;
  readonly turbulence?: TurbulenceName;
  /** Whether the case has `output.average`. */
  readonly isAveraged?: boolean;
  readonly coarsening?: Coarsening;
  readonly smoother?: SolverSettings['smoother'];
  readonly time?: TimeSettings;
  /** Whether an accelerator runs the cycles. */
  readonly isRefined?: boolean;
  /** Of a scalar problem. Until its method is known, the leanest is assumed. */
  readonly elliptic?: { readonly method?: string };
}

export function estimateMemory(
  cells: readonly number[],
  {
    curvilinear = false,
    obstacles = false,
    scalars: own = 0,
    turbulence,
    isAveraged,
    coarsening,
    time,
    isRefined,
    elliptic,
  }: Features = {},
): number {
  const slots = cells.reduce((total, count) => total * (count + GHOST_LAYERS), 1);
  if (elliptic)
    return BASE_BYTES + slots * ellipticBytes(elliptic.method, cells.length, curvilinear, obstacles);
  const scalars = withTurbulent(own, turbulence);
  const bytes = (kind: keyof typeof BYTES_PER_SLOT): number => BYTES_PER_SLOT[kind][cells.length - 2];
  const perScalar = BYTES_PER_SCALAR_SLOT.plain + (obstacles ? BYTES_PER_SCALAR_SLOT.obstacles : 0);
  const added =
    (curvilinear ? bytes('curvilinear') : 0) +
    (obstacles ? bytes('obstacles') : 0) +
    scalars * perScalar +
    (turbulence ? bytes('turbulence') : 0) +
    (turbulence === 'dynamic-smagorinsky' ? bytes('dynamic') : 0);
  const msgSlots = coarsening === 'msg' ? slotsOfMsg(cells) : 0;
  const copies = isRefined ? (cells.length + 1 + scalars) * BYTES_PER_REFINED_SLOT : 0;
  const base = BASE_BYTES + (isRefined ? ACCELERATOR_BASE_BYTES : 0);
  const perStep =
    slots * (bytes('plain') + added + copies) + msgSlots * (BYTES_PER_COARSE_SLOT[cells.length - 2] + added);
  if (!time) return base + perStep;
  // Every step of a window has its own grids.
  return (
    base +
    windowOf(time) * perStep +
    (isAveraged
      ? slots * (BYTES_PER_AVERAGED_SLOT[cells.length - 2] + scalars * BYTES_PER_SCALAR_SLOT.averaged)
      : 0) +
    slots * (BYTES_PER_SLOT_IN_TIME[cells.length - 2] + scalars * BYTES_PER_SCALAR_SLOT.inTime)
  );
}

/** k and ε are scalars too. */
export function withTurbulent(scalars: number, turbulence: TurbulenceName | undefined): number {
  return scalars + (turbulence === 'k-epsilon' ? 2 : 0);
}

function ellipticBytes(
  method: string | undefined,
  dimension: number,
  curvilinear: boolean,
  obstacles: boolean,
): number {
  const bytes = (kind: keyof typeof BYTES_PER_ELLIPTIC_SLOT): number =>
    BYTES_PER_ELLIPTIC_SLOT[kind][dimension - 2];
  const own = bytes(method === undefined || MATRIX_FREE.includes(method) ? 'matrixFree' : 'stored');
  return own + (curvilinear ? bytes('curvilinear') : 0) + (obstacles ? bytes('obstacles') : 0);
}

/** Of the coarse grids: one for every combination of the axes' halvings. Many are so short that padding counts. */
export function slotsOfMsg(cells: readonly number[]): number {
  const slotsAlong = (count: number, axis: number): number =>
    axis === 0 ? paddedRowLength(count + GHOST_LAYERS) : count + GHOST_LAYERS;
  const withHalvings = (count: number, axis: number): number => {
    const half = Math.ceil(count / 2);
    return slotsAlong(count, axis) + (half >= FEWEST_CELLS ? withHalvings(half, axis) : 0);
  };
  const product = (values: number[]): number => values.reduce((a, b) => a * b);
  return product(cells.map(withHalvings)) - product(cells.map(slotsAlong));
}
