/** Small flows that together use every kind of kernel, ghost rule and transfer, and the blocks to cut each into. */
import { f } from '../../src/index.js';

const uneven = (cells: number, length = 1) => ({
  range: [0, length],
  cells,
  cluster: { at: 'start', ratio: 3 },
});
const LID = { default: 'wall', lid: { side: 'ymax', type: 'wall', velocity: [1, 0] } };
const THROUGH = {
  default: 'wall',
  entry: { side: 'xmin', type: 'inlet', velocity: ['6 * y * (1 - y)', 0] },
  exit: { side: 'xmax', type: 'outlet' },
};
const WALLS = { walls: { side: ['ymin', 'ymax'], type: 'wall' } };
const DISC = { disc: { distance: 'hypot(x - 1, y - 0.45) - 0.23' } };

/** A steady run stops early, while any wrong value in a halo would still show. */
const cavity = (more = {}, solver = {}) => ({
  grid: { x: uneven(13), y: uneven(11) },
  fluid: { viscosity: 0.02 },
  boundaries: LID,
  solver: { maxCycles: 1, ...solver },
  ...more,
});
const duct = (more = {}) =>
  cavity({ grid: { x: uneven(19, 3), y: uneven(10) }, boundaries: THROUGH, ...more });

const inTime = (time: object) => ({ time: { end: 0.06, step: 0.02, ...time }, solver: {} });
const IN_FRACTIONS = inTime({ method: 'fractional-step' });
const even = (cells: number, length = 1) => ({ range: [0, length], cells });
const vortices = (x: number, y: number, z: number) => ({
  grid: { x: even(x), y: even(y), z: even(z), periodic: ['x', 'y', 'z'] },
  fluid: { viscosity: 0.01 },
  boundaries: {},
  initial: { velocity: [0.2, 0, 0], perturbation: { amplitude: 0.2, seed: 1 } },
  ...IN_FRACTIONS,
});
/** The black box shares two levels of such a grid, before it solves the third exactly. */
const around = (obstacles: object, more = {}) =>
  duct({
    grid: { x: even(67, 3), y: even(24) },
    obstacles,
    ...inTime({ end: 0.006, step: 0.002, method: 'fractional-step' }),
    ...more,
  });
const eddies = (turbulence: object) => ({
  grid: {
    x: { range: [0, 3], cells: 7 },
    y: uneven(8),
    z: { range: [0, 2], cells: 6 },
    periodic: ['x', 'z'],
  },
  fluid: { viscosity: 1e-3 },
  boundaries: WALLS,
  forcing: { bulkVelocity: [1, 0, 0] },
  initial: { velocity: [1, 0, 0], perturbation: { amplitude: 0.2, seed: 1 } },
  turbulence,
  ...inTime({ method: 'fractional-step', scheme: 'crank-nicolson' }),
});

const porous = {
  momentum: ({ position: [x], velocity }) => velocity.map((u) => f`-(${x} > 1) * (${x} < 1.7) * 300 * ${u}`),
};

export const FLOWS = {
  'a cavity': { blocks: [2, 2, 1], flow: cavity() },
  'a stretched cube': {
    blocks: [1, 2, 2],
    flow: cavity({
      grid: { x: uneven(6), y: uneven(7), z: uneven(9) },
      boundaries: { ...LID, lid: { ...LID.lid, velocity: [1, 0, 0.3] } },
    }),
  },
  'a cube of even cells': {
    blocks: [1, 1, 3],
    flow: cavity({
      grid: Object.fromEntries(['x', 'y', 'z'].map((axis) => [axis, { range: [0, 1], cells: 8 }])),
      boundaries: { ...LID, lid: { ...LID.lid, velocity: [1, 0, 0] } },
    }),
  },
  SIMPLE: { blocks: [2, 2, 1], flow: cavity({}, { smoother: 'simple' }) },
  'red-black cells': { blocks: [2, 2, 1], flow: cavity({}, { smoother: 'scgs', ordering: 'red-black' }) },
  'semi-coarsened grids': { blocks: [1, 3, 1], flow: cavity({}, { coarsening: 'msg' }) },
  'the adaptive cycle': { blocks: [1, 4, 1], flow: cavity({}, { cycle: 'adaptive' }) },
  'an O-grid': { blocks: [2, 2, 1], flow: 'ellipse', set: { n: 8, 'solver.maxCycles': 1 } },
  'a turning, heated disc with buoyancy': {
    blocks: [3, 1, 1],
    flow: duct({
      obstacles: { disc: { ...DISC.disc, velocity: ['0.45 - y', 'x - 1'], scalars: { T: 1 } } },
      scalars: { T: { diffusivity: 0.02, buoyancy: [0, 1], source: 'x * y' } },
      forcing: { acceleration: ['y', '-x'] },
    }),
  },
  'a held flow past a disc in a periodic channel': {
    blocks: [4, 1, 1],
    flow: duct({
      grid: { x: uneven(19, 3), y: uneven(10), periodic: ['x'] },
      boundaries: WALLS,
      obstacles: DISC,
      forcing: { bulkVelocity: [1, 0] },
    }),
  },
  'a start from one layer': {
    blocks: [2, 1, 1],
    flow: duct({
      grid: { x: uneven(6), y: uneven(10), periodic: ['x'] },
      boundaries: WALLS,
      forcing: { acceleration: [1, 0] },
    }),
  },
  'a porous zone on a bent, periodic grid': {
    blocks: [2, 2, 1],
    flow: duct({
      grid: { x: uneven(19, 3), y: uneven(10), periodic: ['x'], terrain: '0.1 * sin(2 * pi * x / 3)' },
      boundaries: WALLS,
      forcing: { acceleration: [1, 0] },
      scalars: { T: { diffusivity: 0.02, source: 'cos(2 * pi * x / 3)' } },
    }),
    sources: porous,
  },
  'a porous zone': { blocks: [3, 1, 1], flow: duct(), sources: porous },
  'k-epsilon behind a step': {
    blocks: [2, 1, 1],
    flow: 'turbulent-step',
    set: { n: 4, 'solver.maxCycles': 1 },
  },
  'a mixing length': {
    blocks: [1, 2, 1],
    flow: duct({ fluid: { viscosity: 1e-4 }, turbulence: { model: 'mixing-length' } }),
  },
  'marching with a convective outlet and a swinging inlet': {
    blocks: [3, 1, 1],
    flow: duct({
      boundaries: {
        ...THROUGH,
        entry: { ...THROUGH.entry, velocity: ['y * (1 + 5 * t)', 0], scalars: { dye: 'y' } },
        exit: { side: 'xmax', type: 'convective' },
      },
      scalars: { dye: { diffusivity: 1e-3 } },
      ...inTime({ end: 0.04 }),
    }),
  },
  'waveform relaxation': {
    blocks: [1, 2, 1],
    flow: cavity({ forcing: { acceleration: ['t * y', 0] }, ...inTime({ method: 'waveform' }) }),
  },
  'parabolic multigrid': { blocks: [2, 1, 1], flow: cavity(inTime({ method: 'parabolic' })) },
  'fractional steps past a disc on a bent grid': {
    blocks: [2, 1, 1],
    flow: duct({
      grid: { x: uneven(19, 3), y: uneven(10), map: ['x + 0.1 * y * sin(x)', 'y'] },
      obstacles: DISC,
      ...IN_FRACTIONS,
    }),
  },
  'transforms of a periodic box, in the blocks and in several batches': {
    blocks: [1, 1, 3],
    flow: vortices(24, 25, 10),
  },
  'transforms of a box of one layer': { blocks: [2, 1, 1], flow: vortices(9, 17, 1) },
  'transforms of a channel with a stretched axis and an outlet': {
    blocks: [2, 1, 1],
    flow: duct({ grid: { x: even(20, 3), y: uneven(11) }, ...IN_FRACTIONS }),
  },
  'transforms of fewer planes than ranks': {
    blocks: [4, 1, 1],
    flow: duct({ grid: { x: even(520, 100), y: uneven(3) }, ...IN_FRACTIONS }),
  },
  'transforms of a duct that is stretched towards its outlet': {
    blocks: [3, 1, 1],
    flow: duct({
      grid: { x: uneven(10, 3), y: even(6), z: even(5) },
      boundaries: { ...THROUGH, entry: { ...THROUGH.entry, velocity: ['y * z', 0, 0] } },
      ...IN_FRACTIONS,
    }),
  },
  'the black box around a disc, on stretched cells': {
    blocks: [2, 2, 1],
    flow: around(DISC, { grid: { x: uneven(51, 3), y: uneven(30) } }),
  },
  'the black box through periodic seams': {
    blocks: [2, 2, 1],
    flow: around(
      { disc: { distance: 'hypot(x - 0.3, y - 0.25) - 0.23' } },
      {
        grid: { x: even(45, 1.5), y: even(34), periodic: ['x', 'y'] },
        boundaries: {},
        forcing: { bulkVelocity: [1, 0] },
      },
    ),
  },
  'the black box with scattered points, past a slanting vane': {
    blocks: [2, 1, 1],
    flow: around({ vane: { distance: 'max(abs(x - 1 - 0.6 * y) - 0.005, y - 0.8)' } }),
  },
  'the black box with scattered points, through narrow gaps': {
    blocks: [1, 3, 1],
    flow: around({
      tubes: { distance: 'max(hypot(mod(x, 0.3) - 0.15, mod(y, 0.3) - 0.15) - 0.135, abs(x - 1.5) - 0.9)' },
    }),
  },
  'the dynamic model': { blocks: [2, 1, 2], flow: eddies({ model: 'dynamic-smagorinsky' }) },
  "Smagorinsky's model with van Driest's damping": {
    blocks: [1, 3, 1],
    flow: eddies({ model: 'smagorinsky' }),
  },
};

export const ranksOf = ({ blocks }) => blocks[0] * blocks[1] * blocks[2];
