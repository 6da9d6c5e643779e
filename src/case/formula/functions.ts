/**
 * The constants, operators and functions that formulas may use, under their mathjs names, each built from
 * the kernel language. Nothing is simplified, and NaN passes through every one, so that checks see it.
 */
import { apply, toExpr, type Expr, type Operand } from '../../kernel/expression.js';
import { libraryFunctions, type Operation } from '../../kernel/operations.js';

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['pi', Math.PI],
  ['PI', Math.PI],
  ['π', Math.PI],
  ['tau', 2 * Math.PI],
  ['e', Math.E],
]);

export interface FormulaFunction {
  readonly fewestArguments: number;
  readonly mostArguments: number;
  readonly build: (...operands: Expr[]) => Expr;
}

type Binary = (a: Operand, b: Operand) => Expr;

const plus: Binary = (a, b) => apply('add', a, b);
const minus: Binary = (a, b) => apply('subtract', a, b);
const times: Binary = (a, b) => apply('multiply', a, b);
const over: Binary = (a, b) => apply('divide', a, b);
const abs = (a: Operand): Expr => apply('abs', a);
const log = (a: Operand): Expr => apply('log', a);
const sqrt = (a: Operand): Expr => apply('sqrt', a);
const square = (a: Operand): Expr => times(a, a);

/** `then` where a < b, `otherwise` where not, and NaN where either is NaN. */
function ifLess(a: Operand, b: Operand, then: Operand, otherwise: Operand): Expr {
  const unlessNaN = (test: Operand, result: Expr): Expr => apply('ifLess', -1, abs(test), result, NaN);
  return unlessNaN(a, unlessNaN(b, apply('ifLess', a, b, then, otherwise)));
}

/** Only the chosen branch counts: the other may be NaN. */
export function choose(condition: Operand, then: Operand, otherwise: Operand): Expr {
  return ifLess(0, abs(condition), then, otherwise);
}

const not = (a: Operand): Expr => choose(a, 0, 1);
const truth = (a: Operand): Expr => choose(a, 1, 0);
export const and: Binary = (a, b) => choose(a, truth(b), 0);
const min: Binary = (a, b) => ifLess(a, b, a, b);
const max: Binary = (a, b) => ifLess(a, b, b, a);
const sign = (a: Operand): Expr => ifLess(a, 0, -1, ifLess(0, a, 1, 0));

/** As in mathjs, numbers that differ by rounding are equal: 0.1 + 0.2 == 0.3. */
const equal: Binary = (a, b) => {
  const tolerance = max(times(1e-12, max(abs(a), abs(b))), 1e-15);
  return ifLess(abs(minus(a, b)), tolerance, 1, 0);
};
const smaller: Binary = (a, b) => ifLess(a, b, not(equal(a, b)), 0);

/** A number within rounding of an integer is that integer: floor(0.3 / 0.1) is 3. */
function floor(a: Operand): Expr {
  const nearest = apply('floor', plus(a, 0.5));
  return choose(equal(a, nearest), nearest, apply('floor', a));
}

/** Extends a function of positive numbers by f(-a) = -f(a). */
function odd(a: Operand, ofMagnitude: (magnitude: Expr) => Expr): Expr {
  return times(sign(a), ofMagnitude(abs(a)));
}

function round(a: Expr, decimals: Operand = 0): Expr {
  const scale = apply('pow', 10, decimals);
  return odd(a, (magnitude) => over(floor(plus(times(magnitude, scale), 0.5)), scale));
}

const mod: Binary = (a, b) => choose(b, minus(a, times(b, floor(over(a, b)))), a);

function nthRoot(a: Expr, degree: Operand = 2): Expr {
  const root = (radicand: Expr): Expr => apply('pow', radicand, over(1, degree));
  return choose(equal(mod(degree, 2), 1), odd(a, root), root(a));
}

function taking(fewest: number, build: FormulaFunction['build'], most = fewest): FormulaFunction {
  return { fewestArguments: fewest, mostArguments: most, build };
}

function folding(combine: Binary): FormulaFunction {
  return taking(1, (...operands) => operands.reduce((total, operand) => combine(total, operand)), Infinity);
}

function reciprocalOf(operation: Operation): FormulaFunction {
  return taking(1, (a) => over(1, apply(operation, a)));
}

const kernelFunctions = Object.entries(libraryFunctions).map(([name, { length }]) => {
  return [name, taking(length, (...operands) => apply(name as Operation, ...operands))] as const;
});

/** Those that give 1 for true and 0 for false. */
export const CONDITIONS: ReadonlyMap<string, FormulaFunction> = new Map(
  Object.entries({
    equal: taking(2, equal),
    unequal: taking(2, (a, b) => not(equal(a, b))),
    smaller: taking(2, smaller),
    larger: taking(2, (a, b) => smaller(b, a)),
    smallerEq: taking(2, (a, b) => not(smaller(b, a))),
    largerEq: taking(2, (a, b) => not(smaller(a, b))),
    and: taking(2, and),
    or: taking(2, (a, b) => choose(a, 1, truth(b))),
    xor: taking(2, (a, b) => choose(a, not(b), truth(b))),
    not: taking(1, not),
  }),
);

export const OPERATORS: ReadonlyMap<string, FormulaFunction> = new Map([
  ...CONDITIONS,
  ...Object.entries({
    add: taking(2, plus),
    subtract: taking(2, minus),
    multiply: taking(2, times),
    divide: taking(2, over),
    unaryMinus: taking(1, (a) => minus(0, a)),
    unaryPlus: taking(1, toExpr),
  }),
]);

export const FUNCTIONS: ReadonlyMap<string, FormulaFunction> = new Map([
  ...kernelFunctions,
  ...Object.entries({
    abs: taking(1, abs),
    sign: taking(1, sign),
    min: folding(min),
    max: folding(max),
    mod: taking(2, mod),
    floor: taking(1, floor),
    ceil: taking(1, (a) => minus(0, floor(minus(0, a)))),
    fix: taking(1, (a) => odd(a, floor)),
    round: taking(1, round, 2),
    square: taking(1, square),
    cube: taking(1, (a) => times(a, square(a))),
    sqrt: taking(1, sqrt),
    cbrt: taking(1, (a) => nthRoot(a, 3)),
    nthRoot: taking(1, nthRoot, 2),
    hypot: taking(1, (...sides) => sqrt(sides.map(square).reduce((a, b) => plus(a, b))), Infinity),
    log: taking(1, (a, base?: Expr) => (base ? over(log(a), log(base)) : log(a)), 2),
    log2: taking(1, (a) => over(log(a), Math.LN2)),
    log10: taking(1, (a) => over(log(a), Math.LN10)),
    sec: reciprocalOf('cos'),
    csc: reciprocalOf('sin'),
    cot: reciprocalOf('tan'),
    sech: reciprocalOf('cosh'),
    csch: reciprocalOf('sinh'),
    coth: reciprocalOf('tanh'),
    asinh: taking(1, (a) => odd(a, (magnitude) => log(plus(magnitude, sqrt(plus(square(a), 1)))))),
    acosh: taking(1, (a) => log(plus(a, sqrt(minus(square(a), 1))))),
    atanh: taking(1, (a) => over(log(over(plus(1, a), minus(1, a))), 2)),
  }),
]);
