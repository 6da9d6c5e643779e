/** Second-order finite volumes for any problem, solved by the variants of black-box multigrid. */
import { SMOOTHERS, type Recipe } from '../black-box/recipes.js';
import { SecondOrderCells } from '../operators/cells/matrix.js';
import type { EllipticSettings, Method } from '../problem.js';
import * as need from './needs.js';
import { solveOnCells, type CellRecipe } from './on-cells.js';

type SmootherName = keyof typeof SMOOTHERS;

const discretisation: CellRecipe['discretisation'] = (equations, system) =>
  new SecondOrderCells(equations, system);

type Variant = Pick<Method, 'takes' | 'smoothers'> & Pick<Recipe, 'variant'>;

/** By the names of their methods. `takes` has the settings that shape their cycles. */
export const BLACK_BOXES = {
  'black-box': {
    variant: 'default',
    takes: ['cycle', 'smoother'],
    smoothers: ['auto', ...Object.keys(SMOOTHERS)],
  },
  sawtooth: {
    variant: 'sawtooth',
    takes: ['smoother'],
    smoothers: ['ilu', 'illu', 'zebra'] satisfies SmootherName[],
  },
  'factor-three': { variant: 'factor-three', takes: ['cycle'] },
} satisfies Record<string, Variant>;

export function blackBoxRecipe({ variant }: Variant, { smoother, cycle }: EllipticSettings): Recipe {
  return {
    variant,
    cycle,
    smoother: smoother === 'auto' ? undefined : (smoother as SmootherName | undefined),
  };
}

function onFiniteVolumes(variant: Variant): Method {
  return {
    takes: ['tolerance', 'maxCycles', 'accelerate', ...variant.takes],
    smoothers: variant.smoothers,
    misfit: need.secondOrder,
    solve(problem, settings, backend, observer) {
      const multigrid = blackBoxRecipe(variant, settings);
      return solveOnCells(problem, { discretisation, multigrid }, settings, backend, observer);
    },
  };
}

export const blackBox = onFiniteVolumes(BLACK_BOXES['black-box']);
export const sawtooth = onFiniteVolumes(BLACK_BOXES.sawtooth);
export const factorThree = onFiniteVolumes(BLACK_BOXES['factor-three']);
