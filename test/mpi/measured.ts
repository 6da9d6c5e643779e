/**
 * Small flows that together take every kind of measure. No two axes have cells with a common divisor, so an array of the
 * whole grid is known by its length. Nothing is symmetric, so no extremum has a twin.
 */
import { f } from '../../src/index.js';
import { block, plot3dBinary } from '../support/geometry-files.js';

const axis = (cells: number, length = 1) => ({
  range: [0, length],
  cells,
  cluster: { at: 'start', ratio: 2 },
});

/** A single cycle leaves a flow that is rough everywhere, and the same on any number of ranks. */
const ONE_CYCLE = { solver: { maxCycles: 1, fullMultigrid: false } };
const TWO_STEPS = {
  time: { end: 0.02, step: 0.01 },
  solver: { tolerance: 0.1, levels: 1 },
  output: { every: 0.01, average: { after: 0 } },
};

/** Of each field: over the volume, at a point, along a line and over some surfaces. */
function measuresOf(fields: string[], [from, to]: number[][], surfaces: string[]) {
  const direction = to.map((_, m) => 1 + m);
  const measures = [
    ...fields.flatMap((field) => [
      ...[{ min: field }, { max: field }, { mean: field }, { rms: field }],
      ...[
        { value: field, at: to },
        { max: field, along: [from, to] },
      ],
      ...surfaces.map((over) => ({ mean: field, over })),
    ]),
    { mean: 'u^2 + x * v^2' },
    { zero: 'v', along: [from, to] },
    ...surfaces.flatMap((name) => [
      { force: name, direction },
      { force: name, direction, part: 'friction' },
      { moment: name, about: from, ...(to.length === 3 && { axis: direction }) },
      { flux: 'volume', through: name },
      ...(['exit', 'back'].includes(name) ? [] : [{ separation: name }]),
      ...(fields.includes('T')
        ? [
            { flux: 'T', through: name },
            { max: 'flux_T', over: name },
          ]
        : []),
    ]),
  ];
  return {
    measure: Object.fromEntries(measures.map((measure, n) => [`m${n}`, measure])),
    tables: { profiles: { across: { along: [from, to] } }, walls: surfaces },
  };
}

function flow({ measure, tables }: ReturnType<typeof measuresOf>, { output = {}, ...rest }) {
  return { fluid: { viscosity: 0.02 }, ...rest, measure, output: { ...output, ...tables } };
}

const LINE = [
  [0.1, 0.1],
  [2.9, 0.9],
];
const DIAGONAL = [
  [0.1, 0.1, 0.1],
  [0.9, 0.9, 0.9],
];
const THROUGH = {
  floor: { side: 'ymin', type: 'wall', scalars: { T: { flux: 'x / 50' } } },
  roof: { side: 'ymax', type: 'wall' },
  entry: { side: 'xmin', type: 'inlet', velocity: ['6 * y * (1 - y)', 0], scalars: { T: 'y' } },
  exit: { side: 'xmax', type: 'outlet' },
};
const SWIRL = [
  'sin(2 * pi * y) + 0.3 * cos(2 * pi * z)',
  'y * (1 - y) * sin(2 * pi * (x + z) + 1)',
  'y * cos(2 * pi * x + 2)',
];

export const MEASURED = {
  'a heated disc on a cut, with gravity': {
    ranks: 4,
    blocks: '2×2',
    flow: flow(measuresOf(['u', 'p', 'psi', 'vorticity', 'T'], LINE, ['disc', 'exit']), {
      grid: { x: axis(31, 3), y: axis(13) },
      boundaries: THROUGH,
      obstacles: { disc: { distance: 'hypot(x - 1.7, y - 0.45) - 0.24', scalars: { T: 1 } } },
      scalars: { T: { diffusivity: 0.02, buoyancy: [0, 1] } },
      initial: { scalars: { T: 'x * y / 3' } },
      forcing: { acceleration: [0, -2] },
      ...ONE_CYCLE,
    }),
  },
  'k-epsilon on a bent grid, with a block': {
    ranks: 2,
    blocks: '2×1',
    flow: flow(measuresOf(['v', 'k', 'epsilon', 'nut', 'T'], LINE, ['block', 'floor']), {
      grid: { x: axis(29, 3), y: axis(13), map: ['x + 0.05 * y * sin(pi * x)', 'y'] },
      fluid: { viscosity: 1e-4 },
      boundaries: { ...THROUGH, entry: { ...THROUGH.entry, turbulence: { k: 0.01, epsilon: 0.01 } } },
      obstacles: { block: { distance: 'hypot(x - 1.5, y - 0.1) - 0.3', scalars: { T: 2 } } },
      scalars: { T: { diffusivity: 1e-4 } },
      turbulence: { model: 'k-epsilon' },
      ...ONE_CYCLE,
    }),
  },
  'a disc in the corner of two periodic seams, on a bent grid': {
    ranks: 3,
    blocks: '3×1',
    flow: flow(
      measuresOf(
        ['u', 'p', 'psi', 'vorticity'],
        [
          [0.3, 0.2],
          [0.8, 0.7],
        ],
        ['disc'],
      ),
      {
        grid: {
          ...{ x: axis(31), y: axis(17), periodic: ['x', 'y'] },
          map: ['x + 0.02 * sin(2 * pi * y)', 'y + 0.03 * sin(2 * pi * x)'],
        },
        obstacles: { disc: { distance: 'hypot(x - 0.93, y - 0.9) - 0.17' } },
        initial: { velocity: ['1 + sin(2 * pi * y)', 0.4] },
        ...TWO_STEPS,
      },
    ),
  },
  'large eddies past a ball on a seam': {
    ranks: 4,
    blocks: '2×2×1',
    flow: flow(measuresOf(['w', 'p', 'vorticity', 'nut'], DIAGONAL, ['ball', 'walls']), {
      grid: { x: axis(17), y: axis(9), z: axis(5), periodic: ['x', 'z'] },
      boundaries: { walls: { side: ['ymin', 'ymax'], type: 'wall' } },
      obstacles: { ball: { distance: 'hypot(x - 0.95, y - 0.5, z - 0.42) - 0.25' } },
      initial: { velocity: SWIRL },
      turbulence: { model: 'smagorinsky' },
      ...TWO_STEPS,
    }),
  },
  'a twisted box': {
    ranks: 4,
    blocks: '1×2×2',
    flow: flow(measuresOf(['u', 'p', 'vorticity'], DIAGONAL, ['walls']), {
      grid: {
        x: axis(5),
        y: axis(13),
        z: axis(17),
        periodic: ['z'],
        map: ['x + 0.1 * x * y * sin(2 * pi * z)', 'y', 'z'],
      },
      boundaries: { default: 'wall', walls: { side: ['xmin', 'ymax'], type: 'wall' } },
      initial: { velocity: SWIRL },
      ...TWO_STEPS,
    }),
  },
  'a porous zone and a mixing length, on a grid from a file': {
    ranks: 3,
    blocks: '1×1×3',
    gridFile: plot3dBinary([block([8, 12, 20], (u, v, w) => [u + 0.1 * u * v * w, v, w ** 1.2])], {
      hasRecords: true,
    }),
    sources: {
      momentum: ({ position: [, , z], velocity }) => velocity.map((u) => f`-(${z} > 0.6) * 30 * ${u}`),
    },
    flow: flow(measuresOf(['u', 'nut'], DIAGONAL, ['lid']), {
      grid: { x: axis(7), y: axis(11), z: axis(19) },
      boundaries: { default: 'wall', lid: { side: 'ymax', type: 'wall', velocity: [1, 0, 0.3] } },
      turbulence: { model: 'mixing-length' },
      solver: { ...ONE_CYCLE.solver, levels: 2 },
    }),
  },
  'a cube with few walls to measure': {
    ranks: 2,
    blocks: '1×1×2',
    flow: flow(measuresOf(['u', 'p', 'vorticity'], DIAGONAL, ['back']), {
      grid: { x: axis(29), y: axis(31), z: axis(41) },
      boundaries: {
        default: 'wall',
        back: { side: 'xmax', type: 'wall' },
        lid: { side: 'ymax', type: 'wall', velocity: [1, 0, 0.3] },
      },
      solver: { ...ONE_CYCLE.solver, levels: 1 },
    }),
  },
};
