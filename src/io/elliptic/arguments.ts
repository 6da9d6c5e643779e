/** Checks what a program hands over. It may have no types, so nothing is taken on trust. */
import { formatPosition, quoted, unknownName } from '../../case/wording.js';
import type { EllipticSettings } from '../../elliptic/problem.js';
import { formulaFunction, type ScalarFunction } from '../../grid/functions.js';
import { toExpr } from '../../kernel/expression.js';
import { parameter } from '../../kernel/variables.js';
import { CYCLE_NAMES } from '../../multigrid/cycle.js';
import { InputError } from '../errors.js';
import type { CycleOptions, IterationOptions } from './api.js';

export const ENGINE_KEYS = ['backend', 'threads'];
export const ITERATION_KEYS = ['tolerance', 'maxCycles', 'accelerate', 'signal', 'onCycle'];
export const CYCLE_KEYS = ['cycle', 'smoother'];

const COORDINATES = ['x', 'y', 'z'].map((name) => parameter(name));

export function refuse(key: string, message: string): never {
  throw new InputError(`${key}: ${message}`);
}

export function expected(key: string, what: string, found: unknown): never {
  return refuse(key, `Expected ${what}, but found ${described(found)}.`);
}

function described(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'function') return 'a function';
  if (isList(value)) return `a list of ${value.length}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function isList(given: unknown): given is ArrayLike<unknown> {
  return Array.isArray(given) || (ArrayBuffer.isView(given) && 'length' in given);
}

/** Without `keys`, the user names its members. */
export function checkObject(key: string, given: unknown, keys?: readonly string[]): void {
  if (typeof given !== 'object' || !given || isList(given))
    expected(key, keys ? `an object with ${keys.join(', ')}` : 'an object', given);
  const unknown = keys && Object.keys(given).find((name) => !keys.includes(name));
  if (unknown !== undefined) refuse(key, unknownName('key', unknown, keys!));
}

export function checkChoice(key: string, noun: string, given: unknown, names: readonly string[]): void {
  if (!names.some((name) => name === given)) refuse(key, unknownName(noun, String(given), names));
}

export function checkFunction(key: string, given: unknown): void {
  if (typeof given !== 'function') expected(key, 'a function', given);
}

export function checkSignal(given: unknown): void {
  if (given !== undefined && typeof (given as Partial<AbortSignal> | null)?.aborted !== 'boolean')
    expected('signal', 'an AbortSignal, such as controller.signal', given);
}

export function checkCount(key: string, given: unknown): void {
  if (!Number.isInteger(given) || (given as number) < 1) expected(key, 'a whole number, 1 or more', given);
}

/** A list of finite numbers: any count of them, unless `length` is given. */
export function checkNumbers(key: string, given: unknown, length?: number): void {
  if (!isList(given) || given.length !== (length ?? given.length))
    expected(key, `a list of ${length ?? 'some'} numbers`, given);
  for (let n = 0; n < given.length; n++)
    if (!Number.isFinite(given[n])) expected(`${key}[${n}]`, 'a finite number', given[n]);
}

/** The function throws where it has no finite value, unless `isExcused` there. */
export function functionOf(
  key: string,
  given: unknown,
  directions: readonly number[],
  isExcused?: (position: Parameters<ScalarFunction>[0]) => boolean,
): ScalarFunction {
  if (Number.isFinite(given)) return formulaFunction(toExpr(given as number), COORDINATES);
  if (typeof given !== 'function') expected(key, 'a finite number, or a function of x, y and z', given);
  return (position) => {
    const value: unknown = given(position[0], position[1], position[2]);
    if (Number.isFinite(value) || isExcused?.(position)) return value as number;
    return expected(`${key} at ${formatPosition(position, directions)}`, 'a finite number', value);
  };
}

/** One item for each axis. */
export function perAxis<Item>(
  key: string,
  given: unknown,
  dimension: number,
  read: (key: string, item: unknown) => Item,
): Item[] {
  if (!isList(given) || given.length !== dimension)
    expected(key, `a list of ${dimension}, one for each axis`, given);
  return Array.from(given, (item, axis) => read(`${key}[${axis}]`, item));
}

export function settingsOf(options: IterationOptions & CycleOptions): EllipticSettings {
  const { tolerance, maxCycles, accelerate, cycle, smoother, signal, onCycle } = options;
  if (tolerance !== undefined && !(Number.isFinite(tolerance) && tolerance > 0))
    expected('tolerance', 'a number above zero', tolerance);
  if (maxCycles !== undefined) checkCount('maxCycles', maxCycles);
  if (accelerate !== undefined && typeof accelerate !== 'boolean')
    expected('accelerate', 'true or false', accelerate);
  if (cycle !== undefined) checkChoice('cycle', 'cycle', cycle, CYCLE_NAMES);
  checkSignal(signal);
  if (onCycle !== undefined) checkFunction('onCycle', onCycle);
  return { tolerance, maxCycles, accelerate, cycle, smoother };
}
