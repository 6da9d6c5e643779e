/** Ends an iteration at the accuracy of the discretisation, and not at a residual. */
import type { GridStore } from '../../grid/store.js';
import type { Launch, Step } from '../../kernel/backend.js';
import { f } from '../../kernel/formula.js';
import { pointKernel } from '../../kernel/kernel.js';
import { field } from '../../kernel/variables.js';
import { copy } from '../../kernel/vectors.js';
import { potential } from '../fields.js';
import type { EllipticSolution, Observer, Progress } from '../problem.js';
import { MOST_CYCLES, type Outcome } from '../stopping.js';
import { innerVertices } from './layout.js';

const marked = field('marked potential');

const largest = pointKernel('largest change', {
  totals: [f`abs(${potential} - ${marked})`, f`abs(${potential})`].map((of) => ({ kind: 'max', of })),
});

/** How far φ has moved since it was last marked. */
export class Movement {
  readonly mark: Step;
  private readonly maxima: Launch;

  constructor(store: GridStore) {
    this.mark = copy(store.backend, store.of(marked), store.of(potential));
    this.maxima = store.bind(largest, innerVertices(store.grid));
  }

  /** The largest change, and the largest |φ|. */
  async measure(): Promise<{ change: number; size: number }> {
    const [change, size] = await this.maxima.totals();
    return { change, size };
  }
}

export interface Iteration {
  readonly movement: Movement;
  step(): Promise<void>;
  progress(): Promise<Omit<Progress, 'cycles'>>;
  /** Estimates the largest error of the discretisation, from the change that the first step made and the largest |φ|. */
  discretisationError(firstChange: number, size: number): number | Promise<number>;
}

/** The iteration's error must fall below this share of the discretisation's. */
const SHARE = 0.25;
/** The first steps remove rough errors, and so look faster than the later ones will be. */
const FASTEST_RATE = 0.1;
/** A change below this share of φ is rounding. */
const ROUNDING = 200 * Number.EPSILON;

/** Takes two steps, and more while their changes, summed as a geometric series, leave too large an error. */
export async function settle(
  iteration: Iteration,
  maxCycles = MOST_CYCLES,
  { signal, onCycle }: Observer = {},
): Promise<Outcome> {
  const changes: number[] = [];
  let progress = { ...(await iteration.progress()), cycles: 0 };
  const ending = (status: EllipticSolution['status']): Outcome => ({ status, ...progress });
  while (changes.length < maxCycles) {
    if (signal?.aborted) return ending('interrupted');
    iteration.movement.mark.run();
    await iteration.step();
    const { change, size } = await iteration.movement.measure();
    const before = changes.at(-1) ?? 0;
    progress = { ...(await iteration.progress()), cycles: changes.push(change) };
    await onCycle?.(progress);
    if (!Number.isFinite(progress.residual)) return ending('diverged');
    if (change <= ROUNDING * size) return ending('converged');
    if (change >= before) continue;
    const rate = Math.max(change / before, FASTEST_RATE);
    const left = (change * rate) / (1 - rate);
    if (left <= SHARE * (await iteration.discretisationError(changes[0], size))) return ending('converged');
  }
  return ending(progress.residual > 1 ? 'diverged' : 'stalled');
}
