/** Second-order finite volumes for any problem, solved by the variants of black-box multigrid. */
import { SMOOTHERS, type Recipe } from '../black-box/recipes.js';
import { SecondOrderCells } from '../operators/cells/matrix.js';
import type { Method } from '../problem.js';
import * as need from './needs.js';
import { solveOnCells, type CellRecipe } from './on-cells.js';

type SmootherName = keyof typeof SMOOTHERS;

const discretisation: CellRecipe['discretisation'] = (equations, system) =>
  new SecondOrderCells(equations, system);

function finiteVolumes(variant: Recipe['variant'], choices: Pick<Method, 'takes' | 'smoothers'>): Method {
  return {
    ...choices,
    takes: ['tolerance', 'maxCycles', 'accelerate', ...choices.takes],
    misfit: need.secondOrder,
    solve(problem, settings, backend, observer) {
      const smoother =
        settings.smoother === 'auto' ? undefined : (settings.smoother as SmootherName | undefined);
      const multigrid = { variant, smoother, cycle: settings.cycle };
      return solveOnCells(problem, { discretisation, multigrid }, settings, backend, observer);
    },
  };
}

export const blackBox = finiteVolumes('default', {
  takes: ['cycle', 'smoother'],
  smoothers: ['auto', ...Object.keys(SMOOTHERS)],
});

export const sawtooth = finiteVolumes('sawtooth', {
  takes: ['smoother'],
  smoothers: ['ilu', 'illu', 'zebra'] satisfies SmootherName[],
});

export const factorThree = finiteVolumes('factor-three', {
  takes: ['cycle'],
});
