/** The arrays of one grid, held by a back end, and the launching of kernels over them. */
import type { Backend, HostArray, Launch, Step, Storage } from '../kernel/backend.js';
import { ALL_AXES, type Expr, type Variable } from '../kernel/expression.js';
import type { Kernel } from '../kernel/kernel.js';
import { parameter, table, variableOf } from '../kernel/variables.js';
import { scalar, sequence } from '../kernel/vectors.js';
import { GHOSTS, type Axis } from './axis.js';
import { CellField } from './cell-field.js';
import type { Block, FieldSource } from './block.js';
import { overlap, sampled, type Grid, type Layout, type Location, type Range } from './grid.js';
import { partOn, shareOn } from './partition/backend.js';
import { haloFilling, outdating } from './partition/halos.js';
import { bindOnPart } from './partition/launches.js';
import { partSharing, type Part } from './partition/part.js';
import type { SparseField } from './sparse-field.js';
import { triple, type Triple } from './vector.js';

type TableEntry = (axis: Axis, index: number) => number;

const tableEntries = new WeakMap<Variable, { axis: number; entry: TableEntry }>();

/** One table per axis, which every grid fills from its own axes, ghosts included. */
export function axisTables(name: string, entry: TableEntry): Expr[] {
  return [0, 1, 2].map((axis) => defined(table(`${name}${axis}`, axis), axis, entry));
}

/** One parameter per axis, likewise. */
export function axisParameters(name: string, value: (axis: Axis) => number): Expr[] {
  return [0, 1, 2].map((axis) => defined(parameter(`${name}${axis}`), axis, value));
}

function defined(expression: Expr, axis: number, entry: TableEntry): Expr {
  tableEntries.set(variableOf(expression), { axis, entry });
  return expression;
}

/** Storage to use for a variable in one launch, in place of the store's own. */
export type Binding = readonly [variable: Expr, storage: Storage];

export class GridStore {
  /** In a run on several ranks: what this one holds of the grid. Ranges and the host's arrays are still of all of it. */
  readonly part: Part | undefined;
  readonly layout: Layout;
  /** The slots that it holds. The host need not work out what it writes to any others. */
  readonly held: Range;
  /** Those of them that no other rank works on. */
  readonly owned: Range;
  private readonly storages = new Map<Variable, Storage>();
  private readonly hostCopies = new Map<Expr, Float64Array>();

  constructor(
    readonly backend: Backend,
    readonly grid: Grid,
    shared: readonly Binding[] = [],
  ) {
    this.part = partOn(backend, grid);
    this.layout = this.part ?? grid;
    this.held = this.part?.held ?? grid.slotRange();
    this.owned = this.part && !this.part.isWhole ? this.part.owned : this.held;
    for (const [variable, storage] of shared) this.share(variable, storage);
  }

  /** The storage of a field, table or parameter. It is allocated when first asked for. */
  of(expression: Expr): Storage {
    return this.storageOf(variableOf(expression));
  }

  /** Makes a variable name storage from elsewhere. */
  share(variable: Expr, storage: Storage): void {
    this.storages.set(variableOf(variable), storage);
  }

  set(parameter: Expr, value: number): void {
    this.of(parameter).write([value]);
  }

  /** Sets a field from an array in the store's own `layout`. */
  writeHeld(variable: Expr, values: HostArray): void {
    const storage = this.of(variable);
    if (this.part) storage.view!().set(values);
    else storage.write(values);
  }

  load(variable: Expr, values: SparseField): void {
    const storage = this.of(variable);
    if (storage.view) values.source(this.held, { layout: this.layout, values: storage.view() });
    else storage.write(values.toArray());
  }

  /** Sets a field from its value in each cell. Ghosts get the values that they mirror or repeat. */
  sampleWithImages(variable: Expr, valueAt: (cell: Triple) => number): void {
    this.writeHeld(variable, new CellField(this.backend, this.grid, valueAt).values);
  }

  /** Sets a field from its value at each cell or face. Ghosts are zero. */
  sample(variable: Expr, location: Location, valueAt: (cell: Triple, position: Triple) => number): void {
    this.writeHeld(variable, sampled(this.grid, location, valueAt, this.held, this.layout));
  }

  /** What this rank holds of a field; only the values that it owns are surely current. It may be the memory itself. */
  async heldBlock(field: Storage): Promise<Block<Float64Array>> {
    return { layout: this.layout, values: (field.view?.() ?? (await field.read())) as Float64Array };
  }

  /** Sets a field. The source is asked only for the cells or faces that this rank holds. Ghosts are zero. */
  fill(field: Storage, location: Location, source: FieldSource): void {
    const values = (field.view?.().fill(0) ?? new Float64Array(field.length)) as Block['values'];
    source(overlap(this.grid.range(location), this.held), { layout: this.layout, values });
    if (!field.view) field.write(values);
  }

  /** Of a number that each rank has found in the slots that it holds. */
  largestOnAnyRank(value: number): number {
    return this.part ? Math.max(...this.part.ranks.allGather([value])) : value;
  }

  /** Of numbers that each rank has summed over the slots that it owns. */
  totalsOverRanks(sums: readonly number[]): readonly number[] {
    return shareOn(this.backend, this.grid).crew.sums(sums);
  }

  /** Each rank gives a number and what goes with it. All get the list with the highest number. */
  highestOnAnyRank(found: readonly number[]): readonly number[] {
    const all = [...(this.part?.ranks.allGather(found) ?? found)];
    let best = 0;
    for (let at = 0; at < all.length; at += found.length) if (all[at] > all[best]) best = at;
    return all.slice(best, best + found.length);
  }

  /** The slots that it holds, and those which the periodic ghosts among them repeat. */
  heldWithOriginals(): Range {
    const [{ start, end }, all] = [this.held, this.grid.slotRange()];
    const isAtSeam = (a: number): boolean =>
      this.grid.axes[a]?.periodic && (start[a] < 0 || end[a] > this.grid.cells[a]);
    return {
      start: triple((a) => (isAtSeam(a) ? all.start : start)[a]),
      end: triple((a) => (isAtSeam(a) ? all.end : end)[a]),
    };
  }

  /**
   * The values of a variable in double precision, for results. Each call fills the same array: new ones would keep the
   * collector busy. A field comes in the store's `layout`, with a current halo; on several ranks, asking takes all.
   */
  async hostCopy(variable: Expr): Promise<Float64Array> {
    const values = await this.readResult(this.of(variable), this.hostCopies.get(variable));
    this.hostCopies.set(variable, values);
    return values;
  }

  /** The same of any array, into a new one unless that is given. */
  async readResult(storage: Storage, into?: Float64Array): Promise<Float64Array> {
    const part = partSharing(storage);
    if (!part) return (await storage.read(into)) as Float64Array;
    into ??= new Float64Array(part.size);
    into.set(storage.view!());
    part.fillHalo(into);
    return into;
  }

  /** Gives some fields the values of the neighbouring ranks, as deep as ghosts go. */
  haloFilling(fields: readonly Storage[]): Step {
    if (!this.part) return sequence([]);
    const needs = fields.map((field) => [field, [GHOSTS, GHOSTS]] as const);
    return sequence([outdating(fields), haloFilling(this.part, needs)]);
  }

  /** A new field, which no variable names. */
  allocateField(type: Variable['type']): Storage {
    return this.part?.allocateField(type) ?? this.backend.allocate(type, this.grid.size, GHOSTS);
  }

  /** A new table that holds the given values from cell 0 on. */
  allocateTable(type: Variable['type'], axis: number, values: readonly number[]): Storage {
    return this.tableOf(type, axis, [...new Array<number>(this.grid.padding[axis]).fill(0), ...values]);
  }

  /** `fetched` matters only on several ranks: see `bindOnPart`. */
  bind(
    kernel: Kernel,
    range: Range,
    bindings: readonly Binding[] = [],
    fetched: readonly Expr[] = [],
  ): Launch {
    const bound = new Map(bindings.map(([variable, storage]) => [variableOf(variable), storage]));
    const storageOf = (variable: Variable): Storage => bound.get(variable) ?? this.storageOf(variable);
    if (this.part) return bindOnPart(this.part, kernel, range, storageOf, fetched.map(variableOf));
    const { padding, strides } = this.grid;
    const start = triple((a) => range.start[a] + padding[a]);
    const end = triple((a) => range.end[a] + padding[a]);
    return this.backend.bind(kernel, { start, end, strides }, storageOf);
  }

  /** The entries start with those of the ghosts. */
  private tableOf(type: Variable['type'], axis: number, entries: ArrayLike<number>): Storage {
    if (this.part) return this.part.allocateTable(type, axis, entries);
    const storage = this.backend.allocate(type, entries.length, this.grid.padding[axis]);
    storage.write(entries);
    return storage;
  }

  private storageOf(variable: Variable): Storage {
    let storage = this.storages.get(variable);
    if (!storage) this.storages.set(variable, (storage = this.create(variable)));
    return storage;
  }

  private create(variable: Variable): Storage {
    if (variable.axes === ALL_AXES) return this.allocateField(variable.type);
    const definition = tableEntries.get(variable);
    if (!definition) {
      if (variable.axes === 0) return this.backend.allocate(variable.type, 1);
      throw new Error(`Nothing says what the table ${variable.name} holds.`);
    }
    const axis = this.grid.axes[definition.axis];
    if (variable.axes === 0) return scalar(this.backend, definition.entry(axis, 0));
    const entries = new Float64Array(axis.cells + 2 * GHOSTS + 1).map((_, slot) =>
      definition.entry(axis, slot - GHOSTS),
    );
    return this.tableOf('f64', definition.axis, entries);
  }

  /** Frees one variable's storage. Launches that were bound to it must not run again. */
  release(expression: Expr): void {
    this.storages.get(variableOf(expression))?.free();
    this.storages.delete(variableOf(expression));
  }

  free(): void {
    for (const storage of this.storages.values()) storage.free();
    this.storages.clear();
  }
}
