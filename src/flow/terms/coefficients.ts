/**
 * The parts of source terms that depend on the position alone become fields. A coarse grid takes their means, so
 * it feels a thin porous layer in full, wherever its own cell centres lie.
 */
import { CellField } from '../../grid/cell-field.js';
import { forEachCell, type Grid } from '../../grid/grid.js';
import type { GridStore } from '../../grid/store.js';
import { stepped } from '../../grid/vector.js';
import type { Backend } from '../../kernel/backend.js';
import { evaluator } from '../../kernel/evaluate.js';
import { apply, constantValue, inDependencyOrder, type Expr } from '../../kernel/expression.js';
import { f } from '../../kernel/formula.js';
import { memoised } from '../../kernel/memoised.js';
import { field } from '../../kernel/variables.js';
import type { Parents } from '../../multigrid/network.js';
import { local } from './local.js';

const coefficient = memoised((n: number) => field(`term coefficient ${n}`));

export class Coefficients {
  /** By the coefficient's number: its expression in the position. */
  private readonly parts: Expr[] = [];
  private readonly values: CellField[] = [];

  constructor(
    private readonly backend: Backend,
    private readonly finest: Grid,
  ) {}

  /** The term, with a coefficient in place of each such part. A test of the position becomes the share where it holds. */
  extractedFrom(term: Expr): Expr {
    const withFlow = new Map<Expr, Expr>();
    const replaced = (part: Expr): Expr => withFlow.get(part) ?? this.standingFor(part);
    for (const part of inDependencyOrder([term])) {
      const { node, operands } = part;
      if (node.kind === 'load' && !local.position.includes(part)) withFlow.set(part, part);
      if (node.kind !== 'apply' || !operands.some((operand) => withFlow.has(operand))) continue;
      const [a, b, then, otherwise] = operands;
      if (node.operation === 'ifLess' && !withFlow.has(a) && !withFlow.has(b)) {
        const share = this.standingFor(f`${a} < ${b}`);
        const blend = f`(${share} > 0 ? ${share} * ${replaced(then)} : 0)
          + (${share} < 1 ? (1 - ${share}) * ${replaced(otherwise)} : 0)`;
        withFlow.set(part, blend);
      } else withFlow.set(part, apply(node.operation, ...operands.map(replaced)));
    }
    return replaced(term);
  }

  /** Per axis, the box coordinates of the grid planes at which a coefficient so far starts or ends. */
  edges(): Set<number>[] {
    const { finest } = this;
    const edges = finest.axes.map(() => new Set<number>());
    for (const values of this.values) {
      const { own, crew } = values.share;
      const found = finest.axes.map(() => new Set<number>());
      forEachCell(own, (cell) => {
        const isZero = values.at(cell) === 0;
        for (const a of finest.directions)
          if (cell[a] > 0 && isZero !== (values.at(stepped(cell, a, -1)) === 0)) found[a].add(cell[a]);
      });
      for (const ofRank of crew.gather(found.map((planes) => [...planes])))
        ofRank.forEach((planes, a) => planes.forEach((i) => edges[a].add(finest.axes[a].vertices[i])));
    }
    return edges;
  }

  /** Gives the grids of a hierarchy, the finest first, the mean of each coefficient over their cells. */
  load(stores: readonly GridStore[], parents: Parents): void {
    const { backend, finest, values } = this;
    const write = (store: GridStore, means: readonly CellField[]): void =>
      means.forEach((mean, n) => store.writeHeld(coefficient(n), mean.values));
    write(stores[0], values);
    if (values.length === 0 || stores.length === 1) return;
    const volumes = new CellField(backend, finest, (cell) => finest.volume(cell));
    // Per grid: the volumes, and then the integral of each coefficient.
    const sums = [[volumes, ...values.map((each) => each.map((value, at) => value * volumes.values[at]))]];
    for (let l = 1; l < stores.length; l++) {
      const [total, ...integrals] = (sums[l] = sums[parents[l][0]].map((each) =>
        each.sumsOn(stores[l].grid),
      ));
      const means = integrals.map((each) =>
        each.map((integral, at) => integral && integral / total.values[at]),
      );
      write(stores[l], means);
    }
  }

  /** Where a part has no value, a test of the position keeps the term from using it. It then counts as 0. */
  private sampled(part: Expr): CellField {
    const valueAt = evaluator(part, local.position);
    return new CellField(this.backend, this.finest, (cell) => {
      const value = valueAt(this.finest.position(cell));
      return Number.isFinite(value) ? value : 0;
    });
  }

  private standingFor(part: Expr): Expr {
    if (constantValue(part) !== undefined) return part;
    if (!this.parts.includes(part)) {
      this.parts.push(part);
      this.values.push(this.sampled(part));
    }
    return coefficient(this.parts.indexOf(part));
  }
}
