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

  private grow(): void {
    const old = this.records;
    this.records = new Float64Array(4 * this.count * this.width);
    this.records.set(old);
  }

  /** One entry of every rule, or of those with the given numbers. */
  private column(entry: number, numbers?: readonly number[]): Float64Array {
    const { records, width } = this;
    const values = new Float64Array(numbers?.length ?? this.count);
    for (let n = 0; n < values.length; n++) values[n] = records[(numbers ? numbers[n] : n) * width + entry];
    return values;
  }

  /** Fills the ghosts of a change to a scalar field, for which the offsets cancel. */
  applyToChange(change: Pick<SparseField, 'at' | 'set'>): void {
    const { records, count, width } = this;
    for (let at = 0; at < count * width; at += width)
      change.set(records[at + TARGET], records[at + COEFFICIENTS] * change.at(records[at + SOURCE]));
    for (const image of this.images) change.set(image.target, change.at(image.source));
  }

  bind(backend: Backend, storages: readonly Storage[]): BoundRules {
    const part = partSharing(storages[0]);
    const all = { targets: this.column(TARGET), sources: this.column(SOURCE), images: this.images };
    const share: Share = part ? shareOf(all, part, storages) : all;
    const bound = GhostRules.bindShare(part?.local ?? backend, share, storages);
    bound.takeCoefficients(this);
    return bound;
  }

  /** Static, so that no closure holds the rules: they would stay in memory as long as the launch. */
  private static bindShare(backend: Backend, share: Share, storages: readonly Storage[]): BoundRules {
    const { numbers, fetches = [] } = share;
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
        ...fetches,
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
  /** Of the rules in the whole list, unless they are all of it. */
  readonly numbers?: readonly number[];
  /** These bring the sources that other ranks own. */
  readonly fetches?: readonly Step[];
}

function shareOf({ targets, sources, images }: Share, part: Part, storages: readonly Storage[]): Share {
  const weighted = ownRules(part, storages, targets, sources);
  const copies = ownRules(
    part,
    storages,
    images.map(({ target }) => target),
    images.map(({ source }) => source),
  );
  return {
    ...weighted,
    images: copies.targets
      .map((target, n) => ({ target, source: copies.sources[n] }))
      .filter(({ target, source }) => target !== source),
    fetches: [weighted.fetch, copies.fetch],
  };
}
