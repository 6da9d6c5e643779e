/** A syntax tree to an expression graph. Only the kinds of node named here get through. */
import type { ConditionalNode, FunctionNode, MathNode, RelationalNode, SymbolNode } from 'mathjs/number';
import { toExpr, type Expr } from '../../kernel/expression.js';
import { quoted, unknownName } from '../wording.js';
import { and, choose, CONDITIONS, FUNCTIONS, OPERATORS } from './functions.js';
import { FormulaError, isConstant, isOperator, isSymbol, withoutParentheses } from './parse.js';

export interface Names {
  /** The value that a symbol stands for. */
  valueOf(symbol: SymbolNode): Expr;
  isValue(name: string): boolean;
}

const WHY_NOT = new Map([
  ['AssignmentNode', 'A formula cannot assign. To compare, write ==.'],
  ['ArrayNode', 'A formula gives one number. Write a list in YAML, outside the quotes.'],
  ['AccessorNode', 'A formula cannot look inside a value with "." or [ ].'],
]);
const ONLY = 'A formula holds only numbers, names, operators and functions.';

export function translate(root: MathNode, names: Names): Expr {
  const visit = (wrapped: MathNode): Expr => {
    const node = withoutParentheses(wrapped);
    if (isSymbol(node)) return names.valueOf(node);
    if (isConstant(node) && ['number', 'boolean'].includes(typeof node.value))
      return toExpr(Number(node.value));
    if (isOperator(node)) {
      if (OPERATORS.has(node.fn) || FUNCTIONS.has(node.fn)) return call(node.fn, node.args.map(visit));
      throw new FormulaError(`The operator ${quoted(node.op)} cannot be used in a formula.`);
    }
    if (node.type === 'FunctionNode') {
      const { fn, args } = node as FunctionNode<MathNode>;
      if (!isSymbol(fn)) throw new FormulaError(ONLY);
      if (names.isValue(fn.name) && !FUNCTIONS.has(fn.name)) {
        throw new FormulaError(
          `${quoted(fn.name)} is not a function. To multiply, write ${fn.name} * (...).`,
        );
      }
      return call(fn.name, args.map(visit));
    }
    if (node.type === 'ConditionalNode') {
      const { condition, trueExpr, falseExpr } = node as ConditionalNode;
      return choose(visit(condition), visit(trueExpr), visit(falseExpr));
    }
    if (node.type === 'RelationalNode') {
      // A chain, such as 0 < y < 1.
      const { conditionals, params } = node as RelationalNode;
      const terms = params.map(visit);
      return conditionals.map((name, i) => call(name, terms.slice(i, i + 2))).reduce((a, b) => and(a, b));
    }
    throw new FormulaError(WHY_NOT.get(node.type) ?? ONLY);
  };
  return visit(root);
}

function call(name: string, operands: readonly Expr[]): Expr {
  const definition = OPERATORS.get(name) ?? FUNCTIONS.get(name);
  if (!definition) throw new FormulaError(unknownName('function', name, [...FUNCTIONS.keys()]));
  const { fewestArguments: fewest, mostArguments: most, build } = definition;
  if (operands.length >= fewest && operands.length <= most) return build(...operands);
  const count = fewest === most ? fewest : `${fewest} or ${most === Infinity ? 'more' : most}`;
  throw new FormulaError(`${name} takes ${count} argument${most > 1 ? 's' : ''}, not ${operands.length}.`);
}

/** Whether the formula is a test, such as `y > 0`, and not arithmetic, such as `y - 1`. */
export function isCondition(root: MathNode): boolean {
  const node = withoutParentheses(root);
  if (isOperator(node)) return CONDITIONS.has(node.fn);
  if (isConstant(node)) return typeof node.value === 'boolean';
  if (node.type === 'FunctionNode') return CONDITIONS.has((node as FunctionNode).fn.name);
  return node.type === 'RelationalNode' || node.type === 'ConditionalNode';
}
