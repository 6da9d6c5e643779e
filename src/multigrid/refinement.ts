/**
 * Iterative refinement: a cycle in single precision, on an accelerator, corrects a state u that is held in double.
 *
 * Near the solution, rounding would drown both the residual r = f − N(u) and the correction. So r is found in double
 * precision and magnified s times. The cycle starts from some v₀, and works on
 *
 *     N(v) = N(v₀) + s r.
 *
 * Then u += (v − v₀) / s. As far as N is linear that is the cycle itself, but with rounding errors s times smaller.
 * A linear level takes v₀ = 0, where N(v₀) = 0. Any other takes v₀ = u, where N(v₀) = f − r.
 */
import type { Accelerator, Step, Storage } from '../kernel/backend.js';
import { copy, linearCombination, scalar, sequence, type Term } from '../kernel/vectors.js';
import type { Level } from './level.js';

interface Kept {
  readonly array: Storage;
  /** What it held before the cycle. */
  readonly kept: Storage;
}

/** The arrays that a cycle writes besides those of its level's equations. */
interface Others {
  readonly unknowns?: readonly Storage[];
  /** Each side works these out for itself, on its way to a residual. */
  readonly intermediates?: readonly Storage[];
}

export class Refinement {
  private readonly unknowns: readonly Kept[];
  private readonly sources: readonly Kept[];
  /** What need not cross between the host and the accelerator. */
  private readonly scratch: readonly Storage[];
  /** The weights of r in the right-hand side, and of v and u in the result. */
  private readonly weights: readonly Storage[];
  private readonly magnify: Step;
  private readonly start: Step;
  private readonly shrink: Step;

  /** `level` is the finest of the cycles. */
  constructor(
    private readonly accelerator: Accelerator,
    private readonly level: Level,
    { unknowns = [], intermediates = [] }: Others = {},
  ) {
    const { store, equations, isLinear } = level;
    const { backend } = store;
    const withCopy = (array: Storage): Kept => ({ array, kept: backend.allocate('f64', array.length) });
    const combine = (result: Storage, ...terms: Term[]): Step => linearCombination(backend, result, terms);
    this.unknowns = [...equations.map(({ unknown }) => store.of(unknown)), ...unknowns].map(withCopy);
    this.sources = equations.map(({ rhs }) => withCopy(store.of(rhs)));
    const residuals = equations.map(({ residual }) => store.of(residual));
    this.scratch = [...residuals, ...intermediates];
    const [ofResidual, ofNew, ofOld] = (this.weights = [0, 1, 0].map((value) => scalar(backend, value)));

    this.magnify = sequence([
      ...[...this.unknowns, ...this.sources].map(({ array, kept }) => copy(backend, kept, array)),
      ...this.sources.map(({ array }, n) =>
        combine(array, [isLinear ? 0 : 1, array], [ofResidual, residuals[n]]),
      ),
    ]);
    this.start = sequence(isLinear ? this.unknowns.map(({ array }) => combine(array)) : []);
    this.shrink = sequence([
      ...this.sources.map(({ array, kept }) => copy(backend, array, kept)),
      ...this.unknowns.map(({ array, kept }) => combine(array, [ofNew, array], [ofOld, kept])),
    ]);
  }

  /** The level's residual must be up to date. Afterwards it is not. */
  async around(cycle: () => Promise<void>, s: number): Promise<void> {
    const { accelerator, level } = this;
    const weights = level.isLinear ? [s, 1 / s, 1] : [s - 1, 1 / s, 1 - 1 / s];
    // The level's own equations need no new right-hand side, and the accelerator can keep the one that it has.
    const isOwnProblem = s === 1 && !level.isLinear;
    weights.forEach((weight, n) => this.weights[n].write([weight]));
    if (!isOwnProblem) this.magnify.run();

    accelerator.forget(this.scratch);
    if (level.isLinear) accelerator.forget(this.unknowns.map(({ array }) => array));
    await accelerator.take(() => {
      this.start.run();
      return cycle();
    });
    accelerator.forget(this.scratch);

    if (!isOwnProblem) this.shrink.run();
    level.fillGhosts.run();
  }

  free(): void {
    for (const { kept } of [...this.unknowns, ...this.sources]) kept.free();
  }
}
