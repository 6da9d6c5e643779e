import { burgessCycle } from '../../../src/elliptic/methods/compact-fmg.js';
import { compact } from '../../../src/elliptic/methods/compact.js';
import { tauPass } from '../../../src/elliptic/methods/tau-extrapolation.js';
import { injection } from '../../../src/elliptic/transfers/vertices.js';
import type { VertexRecipe } from '../../../src/elliptic/vertices/hierarchy.js';
import { mehrstellen, secondOrder } from '../../../src/elliptic/vertices/schemes.js';
import { f } from '../../../src/kernel/formula.js';
import { errorIn, errorOf, manufactured, unitSquare, x, y } from '../vertex-problems.js';
import { within, withinPercent, type Paper } from './figures.js';
import { cycleToTruncation, fullHierarchy } from './truncation.js';

const CELLS = [16, 32, 64];
const TRUNCATION = [3.426e-2, 2.197e-3, 1.382e-4];
const MGV4F = { errors: [4.678e-4, 2.828e-5, 1.758e-6], cycles: [3, 5, 7] };
const MGV4 = { errors: [4.73e-4, 3.163e-5, 1.823e-6], cycles: [4, 5, 7] };
const FMG4C = [4.645e-4, 2.859e-5, 1.713e-6];
const FMG4 = [4.41e-4, 2.609e-5, 1.593e-6];
const FMG4F = [4.589e-4, 2.868e-5, 1.907e-6];
const TAU4 = [2.366e-3, 1.685e-4, 1.059e-5];
/** From an independent calculation, and not in the paper. */
const CONVERGED = [4.575e-4, 2.823e-5, 1.758e-6];

export const burgessFulton: Paper = {
  source: 'N. M. Burgess and S. R. Fulton (1999), Experiments with Higher Order Multigrid Methods',
  setting:
    'φ = sin πx cos 3πy on the unit square with n cells a side, in the maximum norm. V-cycles (MGV) run until the ' +
    'residual is below the truncation error. FMG4C is `compact-fmg` and TAU4 is `tau-extrapolation`, each held to ' +
    "the paper's two steps. The converged errors are from an independent calculation.",
  async *figures(backend, isFull) {
    for (const [row, n] of CELLS.slice(0, isFull ? 3 : 1).entries()) {
      const problem = manufactured(unitSquare(n), f`sin(${Math.PI} * ${x}) * cos(${3 * Math.PI} * ${y})`);
      const [L2, L4] = [secondOrder(problem), mehrstellen(problem)];
      const [mgv2, mgv4, mgv4f] = [
        burgessCycle(problem, L2),
        burgessCycle(problem, L4),
        burgessCycle(problem, L4, L2),
      ];
      const mgv2Injecting = { ...mgv2, transfers: { ...mgv2.transfers, restrictResidual: injection } };

      const top = await cycleToTruncation(problem, mgv4f, backend, 'max');
      yield withinPercent(`n = ${n}: truncation error`, TRUNCATION[row], top.truncation, 1);
      yield withinPercent(`n = ${n}, MGV4F: error`, MGV4F.errors[row], top.error, 1);
      yield within(`n = ${n}, MGV4F: cycles`, MGV4F.cycles[row], top.cycles, 0);
      const all = await cycleToTruncation(problem, mgv4, backend, 'max');
      yield withinPercent(`n = ${n}, MGV4: error`, MGV4.errors[row], all.error, 15);
      yield within(`n = ${n}, MGV4: cycles`, MGV4.cycles[row], all.cycles, 1);

      /** Two cycles on each grid from n = 8 to the last but one. */
      const started = async (recipe: VertexRecipe) => {
        const hierarchy = fullHierarchy(problem, backend);
        await hierarchy.start(recipe, (level) => hierarchy.cycle(recipe, level, 2), Math.log2(n / 8));
        return hierarchy;
      };
      for (const [name, published, below, finest, cycles, percent] of [
        ['FMG4C', FMG4C, mgv4f, mgv4f, 2, 1],
        ['FMG4', FMG4, mgv4, mgv4, 2, 15],
        ['FMG4F', FMG4F, mgv2Injecting, mgv4f, 3, 15],
      ] as const) {
        const hierarchy = await started(below);
        hierarchy.posed(finest);
        await hierarchy.cycle(finest, 0, cycles);
        const error = await errorIn(problem, hierarchy.stores[0]);
        yield withinPercent(`n = ${n}, ${name}: error`, published[row], error.max, percent);
      }

      const hierarchy = await started(mgv2);
      hierarchy.posed(mgv2);
      const pass = tauPass(hierarchy, mgv2);
      await pass();
      await pass();
      yield withinPercent(
        `n = ${n}, TAU4: error`,
        TAU4[row],
        (await errorIn(problem, hierarchy.stores[0])).max,
        1,
      );

      const { values } = await compact.solve(problem, {}, backend);
      yield withinPercent(`n = ${n}, converged: error`, CONVERGED[row], errorOf(problem, values).max, 1);
    }
  },
};
