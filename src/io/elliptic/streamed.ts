/** The direct solver for boxes that do not fit in memory, for a program. */
import { unknownCount, type Box } from '../../elliptic/direct/transform/box.js';
import { solveStreamed as solve, StreamError } from '../../elliptic/direct/transform/streamed.js';
import { InputError } from '../errors.js';
import { planeFileIn } from '../plane-file.js';
import type { Plane, StreamedOptions, StreamedProblem } from './api.js';
import {
  checkChoice,
  checkFunction,
  checkNumbers,
  checkObject,
  checkSignal,
  ENGINE_KEYS,
  expected,
  isList,
} from './arguments.js';
import { withEngine } from './engine.js';
import { axesOf, sidesNamed, sidesOf } from './grid.js';

/**
 * Solves −∇·(K∇φ) + μ φ = s plane by plane, through a temporary file. Where nothing fixes the level of φ, its mean over
 * the last plane is zero.
 * @throws InputError for a mistake in the problem, or if the file cannot be written.
 */
export async function solveStreamed(given: StreamedProblem, options: StreamedOptions = {}): Promise<void> {
  checkObject('problem', given, ['grid', 'at', 'diffusivity', 'absorption', 'fixed', 'source', 'solution']);
  checkObject('options', options, ['folder', 'signal', ...ENGINE_KEYS]);
  checkSignal(options.signal);
  if (options.folder !== undefined && typeof options.folder !== 'string')
    expected('folder', 'a path', options.folder);
  checkFunction('source', given.source);
  checkFunction('solution', given.solution);
  const box = boxOf(given);
  const coordinates = box.axes.map((along) =>
    Float64Array.from({ length: unknownCount(along, box.at) }, (_, n) =>
      box.at === 'centres' ? along.axis.centre(n) : along.axis.vertex(n + Number(along.isFixed[0])),
    ),
  );
  const positions = coordinates.pop()!;
  const planeOf = (index: number, values: Float64Array): Plane => ({
    index,
    position: positions[index],
    coordinates,
    values,
  });
  const stream = {
    source: (index: number, values: Float64Array) => given.source(planeOf(index, values)),
    solution(index: number, values: Float64Array) {
      // The solver's own equation has the other sign.
      for (let n = 0; n < values.length; n++) values[n] = -values[n];
      return given.solution(planeOf(index, values));
    },
    openStore: planeFileIn(options.folder),
    signal: options.signal,
  };
  try {
    await withEngine(options, (backend) => solve(box, stream, backend));
  } catch (error) {
    throw error instanceof StreamError ? new InputError(error.message, { cause: error }) : error;
  }
}

function boxOf({ grid, at = 'centres', diffusivity = 1, absorption = 0, fixed }: StreamedProblem): Box {
  const axes = axesOf(grid);
  const diffusivities = typeof diffusivity === 'number' ? axes.map(() => diffusivity) : diffusivity;
  checkChoice('at', 'place', at, ['centres', 'vertices']);
  checkNumbers('diffusivity', diffusivities, axes.length);
  if (typeof absorption !== 'number') expected('absorption', 'a number', absorption);
  if (fixed !== undefined && !isList(fixed)) expected('fixed', 'a list of sides', fixed);
  const sides = fixed ? sidesNamed('fixed', fixed, axes) : sidesOf(axes);
  const isFixed = (a: number, end: number): boolean =>
    sides.some(({ axis, outward }) => axis === a && outward === end);
  return {
    at,
    absorption,
    axes: axes.map((axis, a) => ({
      axis,
      diffusivity: diffusivities[a],
      isFixed: [isFixed(a, -1), isFixed(a, 1)],
    })),
  };
}
