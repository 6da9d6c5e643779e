/** Black-box multigrid for a program's own matrix. */
import { readArray, systemFromArrays, writeArray } from '../../elliptic/black-box/arrays.js';
import { BlackBox } from '../../elliptic/black-box/black-box.js';
import type { Recipe } from '../../elliptic/black-box/recipes.js';
import { potential, source } from '../../elliptic/fields.js';
import { BLACK_BOXES, blackBoxRecipe } from '../../elliptic/methods/black-box.js';
import { unheededSetting } from '../../elliptic/methods/choice.js';
import { METHODS } from '../../elliptic/methods/index.js';
import { cycleToTolerance } from '../../elliptic/stopping.js';
import { InputError } from '../errors.js';
import type { StencilMatrix, StencilOptions, StencilSolver } from './api.js';
import {
  checkChoice,
  checkNumbers,
  checkObject,
  CYCLE_KEYS,
  ENGINE_KEYS,
  ITERATION_KEYS,
  settingsOf,
} from './arguments.js';
import { explained, openEngine } from './engine.js';
import { CheckedMatrix } from './matrix.js';

const TOLERANCE = 1e-10;

/**
 * Builds the coarse grids of a matrix once, for any number of right sides.
 * @throws InputError for a mistake in the matrix or the options.
 */
export async function stencilSolver(
  given: StencilMatrix,
  options: StencilOptions = {},
): Promise<StencilSolver> {
  const [recipe, matrix] = [recipeOf(options), new CheckedMatrix(given)];
  const backend = await openEngine(options);
  const { system, box } = await explained(async () => {
    const system = systemFromArrays(matrix, backend);
    return { system, box: await BlackBox.of(system, recipe) };
  }).catch((error: unknown) => {
    backend.dispose();
    throw error;
  });

  // All solves share one store, so each waits for the one before.
  let last: Promise<unknown> = Promise.resolve();
  let isDisposed = false;
  const inTurn = <Result>(work: () => Promise<Result>): Promise<Result> => {
    const result = last.then(() => explained(work));
    last = result.catch(() => undefined);
    return result;
  };
  return {
    async solve(rightSide, iteration = {}) {
      if (isDisposed) throw new InputError('This solver has been disposed of. Make a new one.');
      checkObject('options', iteration, ['start', ...ITERATION_KEYS]);
      const { tolerance = TOLERANCE, ...settings } = settingsOf(iteration);
      matrix.checkRightSide(rightSide);
      if (iteration.start !== undefined) checkNumbers('start', iteration.start, matrix.size);
      // The caller may fill its arrays anew while this solve waits.
      const [wanted, start] = [
        Float64Array.from(rightSide),
        iteration.start && Float64Array.from(iteration.start),
      ];
      return inTurn(async () => {
        writeArray(system, source, wanted);
        writeArray(system, potential, new Float64Array(matrix.size));
        const atRest = await box.solver.residualOf();
        if (start) writeArray(system, potential, start);
        const problem = { grid: system.store.grid, order: 2 } as const;
        const outcome = await cycleToTolerance(
          box.solver,
          problem,
          { ...settings, tolerance },
          iteration,
          atRest || undefined,
        );
        return { ...outcome, values: await readArray(system, potential) };
      });
    },
    dispose() {
      if (!isDisposed) void inTurn(async () => backend.dispose());
      isDisposed = true;
    },
  };
}

function recipeOf(options: StencilOptions): Recipe {
  checkObject('options', options, ['method', ...CYCLE_KEYS, ...ENGINE_KEYS]);
  const { method = 'black-box' } = options;
  checkChoice('method', 'method', method, Object.keys(BLACK_BOXES));
  const settings = settingsOf(options);
  const reason = unheededSetting(METHODS[method], settings);
  if (reason) throw new InputError(`The method "${method}" ${reason}.`);
  return blackBoxRecipe(BLACK_BOXES[method], settings);
}
