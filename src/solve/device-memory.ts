/** What the solve of a flow needs on an accelerator, known before anything is allocated. It errs on the high side. */
import type { Grid } from '../grid/grid.js';
import { slotsOfMsg, withTurbulent, type Features } from './memory.js';
import { windowOf } from './time/stepper.js';

/** In 2D and 3D, for the cycles of a flow, or for the solves of a fractional step. */
const BYTES_PER_SLOT = {
  cycles: {
    plain: [225, 280],
    simple: [30, 80],
    curvilinear: [215, 540],
    obstacles: [55, 90],
    turbulence: [100, 105],
    anyScalar: [50, 60],
    perScalar: [45, 45],
    perScalarAtObstacles: [45, 45],
  },
  fractionalStep: { plain: [180, 165], curvilinear: [70, 135], obstacles: [40, 70], perScalar: [10, 10] },
};

/** In 2D and 3D, what a slot of a semi-coarsened grid takes, over one of the finest with its usual coarse grids. */
const SHARE_OF_MSG_SLOT = [0.6, 0.4];

export function estimateDeviceMemory(grid: Grid, features: Features): number {
  const { curvilinear, obstacles, turbulence, smoother, coarsening, time } = features;
  const cells = grid.cells.slice(0, grid.dimension);
  const column = grid.dimension - 2;
  const scalars = withTurbulent(features.scalars ?? 0, turbulence);
  const counts: Record<string, number | boolean | undefined> = {
    plain: true,
    simple: smoother?.startsWith('simple'),
    curvilinear,
    obstacles,
    turbulence: turbulence !== undefined,
    anyScalar: scalars > 0,
    perScalar: scalars,
    perScalarAtObstacles: obstacles && scalars,
  };
  const parts = BYTES_PER_SLOT[time?.method === 'fractional-step' ? 'fractionalStep' : 'cycles'];
  const perSlot = Object.entries(parts).reduce(
    (total, [part, bytes]) => total + Number(counts[part] ?? 0) * bytes[column],
    0,
  );
  const msgSlots = coarsening === 'msg' ? SHARE_OF_MSG_SLOT[column] * slotsOfMsg(cells) : 0;
  return (time ? windowOf(time) : 1) * (grid.size + msgSlots) * perSlot;
}
