/** A block of statements under construction, and the values that are in scope in it. */
import type { Expr } from '../expression.js';
import type { Dialect, Integer, IntegerOperator } from './dialect.js';

export class Block {
  readonly statements: string[] = [];
  private readonly known = new Map<Expr | string, string>();
  private readonly names: { count: number };

  constructor(
    readonly dialect: Dialect,
    private readonly parent?: Block,
  ) {
    this.names = parent?.names ?? { count: 0 };
  }

  /** The text that reads an expression, or an integer formula, if this block or one around it has it. */
  lookUp(key: Expr | string): string | undefined {
    return this.known.get(key) ?? this.parent?.lookUp(key);
  }

  private remember(key: Expr | string, text: string): string {
    this.known.set(key, text);
    return text;
  }

  /** Defines a vector variable, and gives its name. */
  defineVector(value: string): string {
    const name = `v${this.names.count++}`;
    this.statements.push(this.dialect.defineVector(name, value));
    return name;
  }

  /** Gives an expression its value for the rest of this block. */
  define(expression: Expr, value: string): string {
    return this.remember(expression, this.dialect.read(this.defineVector(value)));
  }

  /** Holds an integer formula in a variable, once. */
  hold(value: Integer): string {
    const formula = `${value}`;
    const known = this.lookUp(formula);
    if (known) return known;
    const name = `i${this.names.count++}`;
    this.statements.push(this.dialect.defineInteger(name, value));
    return this.remember(formula, this.dialect.read(name));
  }

  integer(a: Integer, operator: IntegerOperator, b: Integer): Integer {
    if (operator === '+' && (a === 0 || b === 0)) return a === 0 ? b : a;
    if (operator === '*' && (a === 0 || b === 0)) return 0;
    if (operator === '*' && (a === 1 || b === 1)) return a === 1 ? b : a;
    return this.dialect.integer(operator, a, b);
  }

  /** base + factor · count */
  advanced(base: Integer, factor: Integer, count: Integer): Integer {
    return this.integer(base, '+', this.integer(factor, '*', count));
  }

  nested(fill: (block: Block) => void): string[] {
    const block = new Block(this.dialect, this);
    fill(block);
    return block.statements;
  }

  loop(from: Integer, below: Integer, step: number, fill: (body: Block, counter: string) => void): void {
    const name = `i${this.names.count++}`;
    const body = this.nested((block) => fill(block, this.dialect.read(name)));
    this.statements.push(this.dialect.loop(name, from, below, step, body));
  }
}
