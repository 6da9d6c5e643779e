/** Every operation of the kernel language, with its meaning on numbers. */

/** Exactly rounded by IEEE 754, so every back end gives the same bits. */
export const primitives = {
  add: (a: number, b: number): number => a + b,
  subtract: (a: number, b: number): number => a - b,
  multiply: (a: number, b: number): number => a * b,
  divide: (a: number, b: number): number => a / b,
  negate: (a: number): number => -a,
  abs: Math.abs,
  sqrt: Math.sqrt,
  ifLess: (a: number, b: number, then: number, otherwise: number): number => (a < b ? then : otherwise),
};

/** Taken from the platform's mathematics library, where they have the same names. Last bits may differ. */
export const libraryFunctions = {
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  exp: Math.exp,
  log: Math.log,
  pow: Math.pow,
  floor: Math.floor,
};

export type Primitive = keyof typeof primitives;
export type LibraryFunction = keyof typeof libraryFunctions;
export type Operation = Primitive | LibraryFunction;

export const operations: Record<Operation, (...operands: number[]) => number> = {
  ...primitives,
  ...libraryFunctions,
};

export function isPrimitive(operation: Operation): operation is Primitive {
  return operation in primitives;
}
