/**
 * The one way in which ghosts get their values: field[target] = weight · field[source] + offset, over a list.
 * Boundary conditions and periodic images are such lists.
 */
import type { Backend, Launch, Storage } from '../kernel/backend.js';
import type { Expr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { pointKernel } from '../kernel/kernel.js';
import { element, field, table, variableOf } from '../kernel/variables.js';

const values = field('values');
const target = table('target', 0, 'i32');
const source = table('source', 0, 'i32');
const weight = table('weight', 0);
const offset = table('offset', 0);

const fillGhosts = pointKernel('fill ghosts', {
  stores: [[element(values, target), f`${weight} * ${element(values, source)} + ${offset}`]],
});

/** Within one list, no rule may read what another writes. */
export class GhostRules {
  private readonly targets: number[] = [];
  private readonly sources: number[] = [];
  private readonly weights: number[] = [];
  private readonly offsets: number[] = [];

  get length(): number {
    return this.targets.length;
  }

  add(target: number, source: number, weight: number, offset: number): void {
    this.targets.push(target);
    this.sources.push(source);
    this.weights.push(weight);
    this.offsets.push(offset);
  }

  /** Fills the ghosts of a change to the field, for which the offsets cancel. */
  applyToChange(change: Float32Array): void {
    const { targets, sources, weights } = this;
    for (let n = 0; n < targets.length; n++) change[targets[n]] = weights[n] * change[sources[n]];
  }

  bind(backend: Backend, storage: Storage): Launch {
    const arrays = new Map([[variableOf(values), storage]]);
    const upload = (list: Expr, entries: number[]): void => {
      const copy = backend.allocate(variableOf(list).type, entries.length);
      copy.write(entries);
      arrays.set(variableOf(list), copy);
    };
    upload(target, this.targets);
    upload(source, this.sources);
    upload(weight, this.weights);
    upload(offset, this.offsets);
    const box = { start: [0, 0, 0], end: [this.length, 1, 1], strides: [1, 0, 0] } as const;
    return backend.bind(fillGhosts, box, (variable) => arrays.get(variable)!);
  }
}
