/** A user's formula, with the case's parameters already put in. */
import { evaluator } from '../kernel/evaluate.js';
import { apply, inDependencyOrder, toExpr, type Expr } from '../kernel/expression.js';
import type { Operation } from '../kernel/operations.js';
import { parameter } from '../kernel/variables.js';

export class Formula {
  /** The other names that it reads: fields or other measures, and perhaps the time `t`. */
  readonly names: readonly string[];
  /** Takes the values of `names`, in that order. */
  readonly evaluate: (values: ArrayLike<number>) => number;
  /** The parameters that stand for `names` in the expression. */
  readonly inputs: readonly Expr[];
  private square: Formula | undefined;

  /** `variables` gives the parameter that stands for each name. Those that the expression lacks are dropped. */
  constructor(
    readonly expression: Expr,
    variables: Iterable<readonly [string, Expr]>,
  ) {
    const parts = inDependencyOrder([expression]);
    const read = [...variables].filter(([, input]) => parts.includes(input));
    this.names = read.map(([name]) => name);
    this.inputs = read.map(([, input]) => input);
    this.evaluate = evaluator(expression, this.inputs);
  }

  /** The way back from `toJSON`. */
  static fromJSON(steps: readonly string[]): Formula {
    const variables = new Map<string, Expr>();
    const parts: Expr[] = [];
    for (const step of steps) {
      const [, operation, operands] = /^(\w+)\((.*)\)$/.exec(step) ?? [];
      if (step.startsWith('$')) {
        parts.push(parameter(step.slice(1)));
        variables.set(step.slice(1), parts.at(-1)!);
      } else if (operation) {
        parts.push(apply(operation as Operation, ...operands.split(',').map((n) => parts[Number(n)])));
      } else {
        parts.push(toExpr(Number(step)));
      }
    }
    return new Formula(parts.at(-1)!, variables);
  }

  squared(): Formula {
    return (this.square ??= this.withExpression(apply('multiply', this.expression, this.expression)));
  }

  /** The names that a part of its expression reads. */
  namesIn(part: Expr): string[] {
    const parts = inDependencyOrder([part]);
    return this.names.filter((_, n) => parts.includes(this.inputs[n]));
  }

  /** Another formula in the same names. */
  withExpression(expression: Expr): Formula {
    return new Formula(
      expression,
      this.names.map((name, n) => [name, this.inputs[n]]),
    );
  }

  /** Its operations in order. Two formulas that compute alike give the same, in any run. */
  toJSON(): string[] {
    const parts = inDependencyOrder([this.expression]);
    return parts.map((part) => {
      const { node, operands } = part;
      if (node.kind === 'constant') return `${node.value}`;
      if (node.kind !== 'apply') return `$${this.names[this.inputs.indexOf(part)]}`;
      return `${node.operation}(${operands.map((operand) => parts.indexOf(operand)).join()})`;
    });
  }
}
