/**
 * The one way in which ghosts get their values: value[target] = weights · value[source] + offset, over a list.
 * Boundary conditions are such lists, and periodic images are plain copies.
 * The value may be a vector, and the weights a matrix.
 */
import { sum } from '../kernel/arithmetic.js';
import type { Backend, HostArray, Step, Storage } from '../kernel/backend.js';
import type { Expr } from '../kernel/expression.js';
import { f } from '../kernel/formula.js';
import { pointKernel } from '../kernel/kernel.js';
import { memoised } from '../kernel/memoised.js';
import { element, field, table, variableOf } from '../kernel/variables.js';
import { sequence } from '../kernel/vectors.js';
import { bindImages, type Image } from './images.js';
import { outdating } from './partition/halos.js';
import { partSharing, type Part } from './partition/part.js';
import { ownRules } from './partition/rules.js';
import { ship, type Route } from './partition/shipping.js';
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

/** Places in the record of a rule. */
const [TARGET, SOURCE, COEFFICIENTS] = [0, 1, 2];

export interface BoundRules extends Step {
  /** From a list with the same ghosts. */
  takeCoefficients(rules: GhostRules): void;
}

/** Within one list, no rule may read what another writes. */
export class GhostRules {
  private readonly images: Image[] = [];
  /** Rule after rule: the target, the source, the weights row by row, and the offsets. It has room to grow. */
  private records = new Float64Array(0);
  private readonly width: number;
  private count = 0;

  constructor(readonly components = 1) {
    this.width = COEFFICIENTS + components * (components + 1);
  }

  get length(): number {
    return this.count + this.images.length;
  }

  addImage(target: number, source: number): void {
    this.images.push({ target, source });
  }

  add(target: number, source: number, ...coefficients: number[]): void {
    const at = this.count++ * this.width;
    if (at === this.records.length) this.grow();
    const { records } = this;
    records[at + TARGET] = target;
    records[at + SOURCE] = source;
    for (let n = 0; n < coefficients.length; n++) records[at + COEFFICIENTS + n] = coefficients[n];
  }

  /** Adds the latest rule again for each of some further targets, with its source moved along. */
  repeat(from: number, to: number): void {
    const { width } = this;
    for (let target = from; target < to; target++) {
      const at = this.count++ * width;
      if (at === this.records.length) this.grow();
      const { records } = this;
      for (let entry = at + COEFFICIENTS; entry < at + width; entry++)
        records[entry] = records[entry - width];
      records[at + SOURCE] = target + records[at - width + SOURCE] - records[at - width + TARGET];
      records[at + TARGET] = target;
    }
  }

  private grow(): void {
    const old = this.records;
    this.records = new Float64Array(4 * this.count * this.width);
    this.records.set(old);
  }

  /** One entry of every rule, or of those with the given numbers. */
  private column(entry: number, numbers?: ArrayLike<number>): Float64Array {
    const { records, width } = this;
    const values = new Float64Array(numbers?.length ?? this.count);
    for (let n = 0; n < values.length; n++) values[n] = records[(numbers ? numbers[n] : n) * width + entry];
    return values;
  }

  /** Fills the ghosts of a change to a scalar field, for which the offsets cancel. */
  applyToChange(change: Pick<SparseField, 'at' | 'set'>, share = this.whole()): void {
    const { targets, sources, images, numbers } = share;
    const weights = this.column(COEFFICIENTS, numbers);
    for (let n = 0; n < targets.length; n++) change.set(targets[n], weights[n] * change.at(sources[n]));
    for (const image of images) change.set(image.target, change.at(image.source));
  }

  private whole(): Share {
    return { targets: this.column(TARGET), sources: this.column(SOURCE), images: this.images };
  }

  /** The rules are also applied to `change` at once. It is laid out as the storages are, but its halo stays as it is. */
  bind(backend: Backend, storages: readonly Storage[], change?: HostArray): BoundRules {
    const part = partSharing(storages[0]);
    const share = part ? shareOf(this.whole(), part) : this.whole();
    if (change) {
      share.fetch?.([change]);
      this.applyToChange({ at: (slot) => change[slot], set: (slot, value) => (change[slot] = value) }, share);
    }
    const bound = GhostRules.bindShare(part?.local ?? backend, share, storages);
    bound.takeCoefficients(this);
    return bound;
  }

  /** Static, so that no closure holds the rules: they would stay in memory as long as the launch. */
  private static bindShare(backend: Backend, share: Share, storages: readonly Storage[]): BoundRules {
    const { numbers, fetch } = share;
    const { length } = share.targets;
    const { kernel, values, coefficients } = filling(storages.length);
    const arrays = new Map(values.map((value, c) => [variableOf(value), storages[c]]));
    for (const list of [target, source, ...coefficients].map(variableOf))
      arrays.set(list, backend.allocate(list.type, length));
    const write = (list: Expr, entries: ArrayLike<number>): void =>
      arrays.get(variableOf(list))!.write(entries);
    write(target, share.targets);
    write(source, share.sources);
    const box = { start: [0, 0, 0], end: [length, 1, 1], strides: [1, 0, 0] } as const;
    return {
      run: sequence([
        ...(fetch ? [{ run: () => fetch(storages.map((storage) => storage.view!())) }] : []),
        ...(numbers ? [outdating(storages)] : []),
        backend.bind(kernel, box, (variable) => arrays.get(variable)!),
        bindImages(backend, share.images, storages),
      ]).run,
      takeCoefficients: (rules) =>
        coefficients.forEach((list, n) => write(list, rules.column(COEFFICIENTS + n, numbers))),
    };
  }
}

/** The rules that one rank runs, by its own slots. */
interface Share {
  readonly targets: ArrayLike<number>;
  readonly sources: ArrayLike<number>;
  readonly images: readonly Image[];
  /** On several ranks: the rules' numbers in the whole list, and what brings the sources that others own. */
  readonly numbers?: ArrayLike<number>;
  readonly fetch?: (arrays: readonly HostArray[]) => void;
}

function shareOf({ targets, sources, images }: Share, part: Part): Share {
  const weighted = ownRules(part, targets, sources);
  const copies = ownRules(
    part,
    images.map(({ target }) => target),
    images.map(({ source }) => source),
  );
  return {
    ...weighted,
    images: Array.from(copies.targets, (target, n) => ({ target, source: copies.sources[n] })).filter(
      ({ target, source }) => target !== source,
    ),
    fetch: shipping(part, [...weighted.routes, ...copies.routes]),
  };
}

function shipping({ ranks }: Part, routes: readonly Route[]): Share['fetch'] {
  if (routes.length === 0) return undefined;
  return (arrays) =>
    ship(
      ranks,
      arrays.map((array) => ({ from: array, to: array, routes })),
    );
}
