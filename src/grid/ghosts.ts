/**
 * The one way in which ghosts get their values: value[target] = weights · value[source] + offset, over a list.
 * Boundary conditions are such lists, and periodic images are plain copies.
 * The value may be a vector, and the weights a matrix.
 */
import { sum } from '../kernel/arithmetic.js';
import type { Backend, Step, Storage } from '../kernel/backend.js';
import type { Expr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { pointKernel } from '../kernel/kernel.js';
import { memoised } from '../kernel/memoised.js';
import { element, field, table, variableOf } from '../kernel/variables.js';
import { sequence } from '../kernel/vectors.js';
import { bindImages, type Image } from './images.js';
import { partSharing, type Part } from './partition/part.js';
import { ownRules } from './partition/rules.js';
import type { SparseField } from './sparse-field.js';

const target = table('target', 0, 'i32');
const source = table('source', 0, 'i32');

const filling = memoised((components: number) => {
  const values = Array.from({ length: components }, (_, c) => field(`values ${c}`));
  const weights = values.map((_, row) => values.map((_, column) => table(`weight ${row} ${column}`, 0)));
  const offsets = values.map((_, row) => table(`offset ${row}`, 0));
  const kernel = pointKernel('fill ghosts', {
    stores: values.map((value, row) => [
      element(value, target),
      f`${sum(values, (inner, column) => f`${weights[row][column]} * ${element(inner, source)}`)} + ${offsets[row]}`,
    ]),
  });
  return { kernel, values, coefficients: [...weights.flat(), ...offsets] };
});

export interface BoundRules extends Step {
  /** From a list with the same ghosts. */
  takeCoefficients(rules: GhostRules): void;
}

/** Within one list, no rule may read what another writes. */
export class GhostRules {
  private readonly images: Image[] = [];
  private targets: number[] = [];
  private sources: number[] = [];
  /** The weights, row by row, and then the offsets. */
  private readonly coefficients: number[][];

  constructor(readonly components = 1) {
    this.coefficients = Array.from({ length: components * (components + 1) }, () => []);
  }

  get length(): number {
    return this.targets.length + this.images.length;
  }

  addImage(target: number, source: number): void {
    this.images.push({ target, source });
  }

  add(target: number, source: number, ...coefficients: number[]): void {
    this.targets.push(target);
    this.sources.push(source);
    for (let n = 0; n < coefficients.length; n++) this.coefficients[n].push(coefficients[n]);
  }

  /** Fills the ghosts of a change to a scalar field, for which the offsets cancel. */
  applyToChange(change: Pick<SparseField, 'at' | 'set'>): void {
    const {
      targets,
      sources,
      coefficients: [weights],
    } = this;
    for (let n = 0; n < targets.length; n++) change.set(targets[n], weights[n] * change.at(sources[n]));
    for (const image of this.images) change.set(image.target, change.at(image.source));
  }

  bind(backend: Backend, storages: readonly Storage[]): BoundRules {
    const part = partSharing(storages[0]);
    return part ? this.bindShare(part, storages) : this.bindAll(backend, storages);
  }

  /** On several ranks. */
  private bindShare(part: Part, storages: readonly Storage[]): BoundRules {
    const weighted = ownRules(part, storages, this.targets, this.sources);
    const [targets, sources] = [
      this.images.map(({ target }) => target),
      this.images.map(({ source }) => source),
    ];
    const copies = ownRules(part, storages, targets, sources);
    const own = this.picked(weighted.numbers);
    [own.targets, own.sources] = [weighted.targets, weighted.sources];
    copies.targets.forEach(
      (target, n) => target !== copies.sources[n] && own.addImage(target, copies.sources[n]),
    );
    return GhostRules.afterFetching(
      [weighted.fetch, copies.fetch],
      own.bindAll(part.local, storages),
      weighted.numbers,
    );
  }

  /** Static, so that its closure does not hold the whole list. */
  private static afterFetching(fetches: Step[], bound: BoundRules, numbers: readonly number[]): BoundRules {
    return {
      run: sequence([...fetches, bound]).run,
      takeCoefficients: (rules) => bound.takeCoefficients(rules.picked(numbers)),
    };
  }

  /** A list with nothing but the coefficients of some rules. */
  private picked(numbers: readonly number[]): GhostRules {
    const rules = new GhostRules(this.components);
    this.coefficients.forEach((all, c) => (rules.coefficients[c] = numbers.map((n) => all[n])));
    return rules;
  }

  private bindAll(backend: Backend, storages: readonly Storage[]): BoundRules {
    const { kernel, values, coefficients } = filling(this.components);
    const arrays = new Map(values.map((value, c) => [variableOf(value), storages[c]]));
    const upload = (list: Expr, entries: number[]): void => {
      const copy = backend.allocate(variableOf(list).type, entries.length);
      copy.write(entries);
      arrays.set(variableOf(list), copy);
    };
    upload(target, this.targets);
    upload(source, this.sources);
    // No closure here may hold `this`, or the lists would stay in memory as long as the launch.
    for (const [n, list] of coefficients.entries()) upload(list, this.coefficients[n]);
    const box = { start: [0, 0, 0], end: [this.targets.length, 1, 1], strides: [1, 0, 0] } as const;
    return {
      run: sequence([
        backend.bind(kernel, box, (variable) => arrays.get(variable)!),
        bindImages(backend, this.images, storages),
      ]).run,
      takeCoefficients(rules) {
        coefficients.forEach((list, n) => arrays.get(variableOf(list))!.write(rules.coefficients[n]));
      },
    };
  }
}
